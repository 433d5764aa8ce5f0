; Backtracking. A stack of choice points is a vector of the points, what to do when none is left, and the stack around
; it. A point is a continuation with the operands that it has yet to try, as procedures. The program has one stack, and
; each `amb_collect` binds another like a parameter, so that neither an error nor another thread can disturb it.

(define (%choices)
  (or (%choice-stack)
      (let ((stack (vector '() #f #f)))
        (%set-state! (%choice-key) stack)
        stack)))

; Gives the operand whose turn it is. Code that was compiled before the program defined its own `amb` calls that one.
(define (%choose . operands)
  (let ((own (%own-amb)))
    (cond (own (lambda () (apply own (map (lambda (operand) (operand)) operands))))
          ((null? operands) (%backtrack))
          (else (%take-turn (call/cc (lambda (resume) (cons resume operands))))))))

(define (%take-turn point)
  (let ((stack (%choices)) (left (cddr point)))
    (when (pair? left)
      (vector-set! stack 0 (cons (cons (car point) left) (vector-ref stack 0))))
    (cadr point)))

(define (%backtrack)
  (let* ((stack (%choices)) (points (vector-ref stack 0)))
    (cond ((pair? points)
           (vector-set! stack 0 (cdr points))
           ((car (car points)) (car points)))
          ((vector-ref stack 1) ((vector-ref stack 1) #f))
          (else (error "amb: no more choices")))))

(define (require condition)
  (unless condition (%backtrack)))

(define (amb-collect thunk)
  (let ((found '()) (outer (%choices)))
    (call/cc (lambda (finish)
               (%set-parameters! (cons (cons (%choice-key) (vector '() finish outer)) (%parameters)))
               (let ((value (thunk)))
                 (set! found (cons value found))
                 (%backtrack))))
    (reverse found)))
