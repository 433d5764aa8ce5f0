;; Control: top levels, multiple values, dynamic-wind, handlers, parameters and generators.
;; The machine itself calls the procedures that start with % and are not used here.

;; Each form is compiled just before it runs, so it sees the macros of those before it.
(define (%run-forms forms environment)
  (%declare-definitions forms environment)
  (let ((last (- (vector-length forms) 1)))
    (let loop ((index 0))
      (cond ((< index last)
             (%run-form (vector-ref forms index) environment)
             (loop (+ index 1)))
            ((= index last) (%run-form (vector-ref forms index) environment))))))

(define (%run-form form environment)
  (let ((unit (%compile form environment)))
    (if (vector? unit) (%run-forms unit environment) (unit))))

(define (call-with-values producer consumer)
  (%apply-values consumer (producer)))

;; Leaves through a continuation that its frame tells from its first return by the pair.
(define (%escaper exit)
  (lambda (value) (exit (cons value '()))))

(define (dynamic-wind before thunk after)
  (before)
  (let ((outer (%winds)))
    (%push-wind! before after)
    (let ((result (thunk)))
      (%set-winds! outer)
      (after)
      result)))

;; Runs the after and before thunks between here and the target, each in the extent of its dynamic-wind.
(define (%travel-to target)
  (let ((handlers (%handlers)) (parameters (%parameters)))
    (let loop ((steps (%wind-steps target)))
      (when (pair? steps)
        (%step-outside! (cdr (car steps)))
        ((car (car steps)))
        (loop (cdr steps))))
    (%set-winds! target)
    (%set-handlers! handlers)
    (%set-parameters! parameters)))

(define (%travel-and-continue winds continuation result)
  (%travel-to winds)
  (continuation result))

(define (with-exception-handler handler thunk)
  (unless (procedure? handler) (error "invalid type, expected Procedure" handler))
  (let ((outer (%handlers)))
    (%set-handlers! (cons handler outer))
    (let ((result (thunk)))
      (%set-handlers! outer)
      result)))

(define (%call-handler handlers raised continuable?)
  (let ((inner (%handlers)))
    (%set-handlers! (cdr handlers))
    (let ((result ((car handlers) raised)))
      (unless continuable? (error "exception handler returned from a non-continuable raise" raised))
      (%set-handlers! inner)
      result)))

(define (%try thunk handler)
  (let* ((outer (%handlers))
         (catcher (%push-catcher!))
         (result (thunk)))
    (%set-handlers! outer)
    (if (%caught? result catcher) (handler (%caught-value result)) result)))

(define (%unwind-and-fail)
  (%travel-to '())
  (%fail-thread))

(define (emergency-exit . status)
  (%exit (cond ((or (null? status) (eq? (car status) #t)) 0)
               ((exact-integer? (car status)) (modulo (car status) 256))
               (else 1))))

(define (exit . status)
  (%travel-to '())
  (apply emergency-exit status))

(define make-parameter
  (case-lambda
    ((value) (%entity %parameter-value (%make-parameter value #f)))
    ((value converter) (%entity %parameter-value (%make-parameter (converter value) converter)))))

(define (%set-parameter! key convert value)
  (%store-parameter! key (if convert (convert value) value)))

(define (%parameterize parameters new-values thunk)
  (let ((outer (%parameters)))
    (let bind ((parameters parameters) (new-values new-values) (inner outer))
      (if (pair? parameters)
          (let* ((key (%parameter-key (car parameters)))
                 (convert (parameter-converter (car parameters)))
                 (value (if convert (convert (car new-values)) (car new-values))))
            (bind (cdr parameters) (cdr new-values) (cons (cons key value) inner)))
          (%set-parameters! inner)))
    (let ((result (thunk)))
      (%set-parameters! outer)
      result)))

(define (make-coroutine-generator body)
  (%entity %resume (%make-generator body)))

(define (%unwind-and-yield generator value)
  (let ((inside (%winds)))
    (%travel-to generator)
    (%yield generator value)
    (%travel-to inside)
    #f))
