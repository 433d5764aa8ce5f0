;;; The parts of SRFI 27 that are not primitives: the default source, and procedures that draw from a given one.

(define default-random-source (%default-random-source))

(define (random-source-make-integers source)
  (let ((source (%resolve-random-source source)))
    (lambda (bound) (%random-integer source bound))))

;; An exact unit asks for exact results, spaced no further apart than it.
(define (random-source-make-reals source . options)
  (let ((source (%resolve-random-source source))
        (unit (if (pair? options) (car options) 0.5)))
    (cond ((not (< 0 unit 1))
           (error "random-source-make-reals: the unit must be between 0 and 1" unit))
          ((exact? unit)
           (let ((steps (ceiling (/ unit))))
             (lambda () (/ (+ 1 (%random-integer source (- steps 1))) steps))))
          (else
           (lambda () (%random-real source))))))
