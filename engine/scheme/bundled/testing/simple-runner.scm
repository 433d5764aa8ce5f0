;; SRFI 64: the runner that prints failures and a summary. It writes no log file, so a failure's details are printed.

(define (test-runner-simple)
  (let ((runner (test-runner-null)))
    (test-runner-on-test-begin! runner test-on-test-begin-simple)
    (test-runner-on-test-end! runner test-on-test-end-simple)
    (test-runner-on-group-begin! runner test-on-group-begin-simple)
    (test-runner-on-group-end! runner test-on-group-end-simple)
    (test-runner-on-bad-count! runner test-on-bad-count-simple)
    (test-runner-on-bad-end-name! runner test-on-bad-end-name-simple)
    (test-runner-on-final! runner test-on-final-simple)
    runner))

(define (test-on-test-begin-simple runner) #f)

(define (test-on-test-end-simple runner)
  (define (detail key label show)
    (let ((entry (assq key (test-result-alist runner))))
      (when entry (%print "  " label (show (cdr entry))))))
  (let ((kind (test-result-kind runner)) (name (test-runner-test-name runner)))
    (when (memq kind '(fail xpass))
      (when (test-result-ref runner 'source-line)
        (for-each display (list (test-result-ref runner 'source-file "") ":" (test-result-ref runner 'source-line) ": ")))
      (%print (if (eq? kind 'fail) "FAIL" "XPASS") (if (equal? name "") "" " ") name))
    (when (eq? kind 'fail)
      (detail 'expected-value "expected: " %written)
      (detail 'expected-error "expected: " (lambda (type) (if (eq? type #t) "an error" "an error of the given type")))
      (detail 'actual-value "actual:   " %written)
      (detail 'actual-error "raised:   " %describe-error))))

(define (test-on-group-begin-simple runner name count)
  (when (null? (%open-groups runner)) (%print "%%%% Starting test " name)))

(define (test-on-group-end-simple runner) #f)

(define (test-on-bad-count-simple runner count promised)
  (%print "*** Total number of tests was " count " but should be " promised ". ***"))

(define (test-on-bad-end-name-simple runner begin-name end-name)
  (error "test-end does not name the group that test-begin opened" end-name begin-name))

(define (test-on-final-simple runner)
  (for-each (lambda (label count) (when (> count 0) (%print label count)))
            '("# of expected passes      " "# of expected failures    " "# of unexpected successes "
              "# of unexpected failures  " "# of skipped tests        ")
            (list (test-runner-pass-count runner) (test-runner-xfail-count runner) (test-runner-xpass-count runner)
                  (test-runner-fail-count runner) (test-runner-skip-count runner))))
