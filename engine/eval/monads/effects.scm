; The monads that carry something along with a value: a log, an environment or a state.

;;; Writer

(define (Writer value log) (%entity %writer-member (%variant 'Writer value log)))

(define (%writer-member data message)
  (let ((value (%held data)) (log (vector-ref (%contents data) 1)))
    (case message
      ((bind) (lambda (f)
                (let ((next (f value)))
                  (Writer (__send__ next 'value) (append log (__send__ next 'log))))))
      ((value) value)
      ((log) log)
      ((run) (lambda () (list value log)))
      ((map) (lambda (f) (Writer (f value) log)))
      ((pure) (lambda (value) (Writer value '())))
      (else (%other-member data message)))))

(define (tell entry) (Writer '() (list entry)))

;;; Reader

(define (Reader run) (%entity %reader-member (%variant 'Reader run)))

(define (%reader-member data message)
  (let ((run (%held data)))
    (case message
      ((run) run)
      ((bind) (lambda (f) (Reader (lambda (environment) (run_reader (f (run environment)) environment)))))
      ((map) (lambda (f) (Reader (compose f run))))
      ((pure) (lambda (value) (Reader (const value))))
      (else (%other-member data message)))))

(define (ask) (Reader (lambda (environment) environment)))
(define (asks f) (Reader f))
(define (run_reader reader environment) (%call reader run environment))

;;; State

(define (State run) (%entity %state-member (%variant 'State run)))

(define (%state-member data message)
  (let ((run (%held data)))
    (case message
      ((run) run)
      ((bind) (lambda (f) (State (lambda (state) (let ((step (run state))) (run_state (f (car step)) (cadr step)))))))
      ((map) (lambda (f) (State (lambda (state) (let ((step (run state))) (list (f (car step)) (cadr step)))))))
      ((pure) (lambda (value) (State (lambda (state) (list value state)))))
      (else (%other-member data message)))))

(define (get_state) (State (lambda (state) (list state state))))
(define (put_state state) (modify_state (const state)))
(define (modify_state f) (State (lambda (state) (list '() (f state)))))
(define (run_state action state) (%call action run state))
