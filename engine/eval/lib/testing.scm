; The test framework. Its counts are the machine's, and `test_begin` resets them.

(define (%count-test! key)
  (%set-state! key (+ (%state key 0) 1)))

(define (%report . parts)
  (for-each display parts)
  (newline))

(define (test-begin . name)
  (for-each (lambda (key) (%set-state! key 0)) '(test-passes test-failures test-errors))
  (%set-state! 'test-group-open #t)
  (%report "-- " (if (pair? name) (car name) "") " -------"))

(define (test-end . name)
  (let ((failures (%state 'test-failures 0)) (errors (%state 'test-errors 0)))
    (when (%state 'test-group-open #f)
      (%set-state! 'test-group-open #f)
      (%report "-- " (%state 'test-passes 0) " pass, " failures " fail, " errors " error"))
    (+ failures errors)))

; Reports a test, and for a failed one the lines that explain it. `details` are the keys and values of `%assertion`.
(define (%judge name passed? details . explanation)
  (apply %assertion (if passed? 'pass 'fail) name details)
  (%count-test! (if passed? 'test-passes 'test-failures))
  (display (if passed? "  PASS" "  FAIL"))
  (if name (%report ": " name) (newline))
  (unless passed?
    (for-each (lambda (line) (apply %report "    " line)) explanation)))

(define (%close-enough? expected actual)
  (or (equal? expected actual)
      (and (number? expected)
           (number? actual)
           (or (inexact? expected) (inexact? actual))
           (< (magnitude (- expected actual)) 1e-10))))

(define test
  (case-lambda
    ((expected actual) (test #f expected actual))
    ((name expected actual)
     (%judge name (%close-enough? expected actual) (list 'expected expected 'actual actual)
             (list "expected: " expected) (list "actual:   " actual)))))

(define test-assert
  (case-lambda
    ((value) (test-assert #f value))
    ((name value) (%judge name value '(wanted "a true value" actual #f) '("value was false")))))

(define test-error
  (case-lambda
    ((thunk) (test-error #f thunk))
    ((name thunk)
     (%judge name (%try (lambda () (thunk) #f) (lambda (raised) #t)) '(wanted "an error")
             '("expected error but got none")))))

(define (test-group name thunk)
  (test-begin name)
  (%try thunk
        (lambda (raised)
          (%count-test! 'test-errors)
          (%assertion 'fail name 'raised raised)
          (%report "  ERROR: uncaught exception: " (if (error-object? raised) (error-object-message raised) raised))))
  (test-end))
