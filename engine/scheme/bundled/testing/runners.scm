;; SRFI 64: runners, the properties of a result, and specifiers.

(define-record-type %test-runner
  (%blank-runner)
  test-runner?
  (passes test-runner-pass-count test-runner-pass-count!)
  (failures test-runner-fail-count test-runner-fail-count!)
  (unexpected-passes test-runner-xpass-count test-runner-xpass-count!)
  (expected-failures test-runner-xfail-count test-runner-xfail-count!)
  (skips test-runner-skip-count test-runner-skip-count!)
  (groups %open-groups %set-open-groups!)
  (selected %selected %set-selected!)
  (skipped %skipped %set-skipped!)
  (doomed %doomed %set-doomed!)
  (origin %origin %set-origin!)
  (result test-result-alist test-result-alist!)
  (aux test-runner-aux-value test-runner-aux-value!)
  (on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
  (on-test-end test-runner-on-test-end test-runner-on-test-end!)
  (on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
  (on-group-end test-runner-on-group-end test-runner-on-group-end!)
  (on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
  (on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
  (on-final test-runner-on-final test-runner-on-final!))

;; A group keeps the specifiers that were in force outside it, to put them back at its end.
(define-record-type %test-group
  (%new-group name promised count skipped doomed)
  %group?
  (name %group-name)
  (promised %group-promised)
  (count %group-count %set-group-count!)
  (skipped %group-skipped)
  (doomed %group-doomed))

(define (test-runner-reset runner)
  (for-each (lambda (set-count!) (set-count! runner 0))
            (list test-runner-pass-count! test-runner-fail-count! test-runner-xpass-count! test-runner-xfail-count!
                  test-runner-skip-count!))
  (for-each (lambda (set-list!) (set-list! runner '()))
            (list %set-open-groups! %set-selected! %set-skipped! %set-doomed! test-result-alist!)))

(define (%ignore . arguments) #f)

(define (test-runner-null)
  (let ((runner (%blank-runner)))
    (test-runner-reset runner)
    (%set-origin! runner 'given)
    (test-runner-aux-value! runner #f)
    (for-each (lambda (set-callback!) (set-callback! runner %ignore))
              (list test-runner-on-test-begin! test-runner-on-test-end! test-runner-on-group-begin!
                    test-runner-on-group-end! test-runner-on-bad-count! test-runner-on-bad-end-name!
                    test-runner-on-final!))
    runner))

(define test-runner-current (%new-setting #f))

(define test-runner-factory (%new-setting test-runner-simple))

(define (test-runner-create) ((test-runner-factory)))

(define (test-runner-get)
  (or (test-runner-current) (error "there is no test runner: test-begin has not been called")))

;; A runner that was made for one suite stays current after it, so that its counts can be read, but runs no other.
(define (%live-runner)
  (let ((runner (test-runner-current)))
    (and runner (not (eq? (%origin runner) 'spent)) runner)))

(define (%runner)
  (or (%live-runner)
      (let ((runner (test-runner-create)))
        (%set-origin! runner 'made)
        (test-runner-current runner)
        runner)))

(define (test-runner-group-stack runner) (map %group-name (%open-groups runner)))

(define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

(define (test-runner-test-name runner) (test-result-ref runner 'test-name ""))

(define (test-result-ref runner name . default)
  (%lookup name (test-result-alist runner) (%optional default #f)))

(define (test-result-set! runner name value)
  (test-result-alist! runner (%with-entry name value (test-result-alist runner))))

(define (test-result-remove runner name)
  (test-result-alist! runner (alist-delete name (test-result-alist runner) eq?)))

(define (test-result-clear runner) (test-result-alist! runner '()))

(define (test-result-kind . runner)
  (test-result-ref (if (pair? runner) (car runner) (test-runner-get)) 'result-kind))

(define (test-passed? . runner)
  (and (memq (apply test-result-kind runner) '(pass xpass)) #t))

(define (test-match-name name)
  (lambda (runner) (equal? name (test-runner-test-name runner))))

(define (test-match-nth first . count)
  (let ((seen 0) (end (+ first (%optional count 1))))
    (lambda (runner)
      (set! seen (+ seen 1))
      (and (<= first seen) (< seen end)))))

(define (%specifier given)
  (cond ((procedure? given) given)
        ((exact-integer? given) (test-match-nth 1 given))
        ((string? given) (test-match-name given))
        (else (error "not a test specifier: expected a procedure, a count or a name" given))))

;; Specifiers count their calls, so every one is asked.
(define (%verdicts specifiers runner)
  (map-in-order (lambda (specifier) (and (specifier runner) #t)) specifiers))

(define (%any-matches? specifiers runner) (and (memq #t (%verdicts specifiers runner)) #t))

(define (test-match-any . given)
  (let ((specifiers (map %specifier given)))
    (lambda (runner) (%any-matches? specifiers runner))))

(define (test-match-all . given)
  (let ((specifiers (map %specifier given)))
    (lambda (runner) (not (memq #f (%verdicts specifiers runner))))))

(define (test-skip . specifiers)
  (let ((runner (%runner)))
    (%set-skipped! runner (cons (apply test-match-all specifiers) (%skipped runner)))))

(define (test-expect-fail . specifiers)
  (let ((runner (%runner)))
    (%set-doomed! runner (cons (apply test-match-all specifiers) (%doomed runner)))))

(define-syntax test-with-runner
  (syntax-rules ()
    ((_ runner body ...) (parameterize ((test-runner-current runner)) body ...))))

(define (test-apply first . rest)
  (cond ((test-runner? first) (test-with-runner first (apply test-apply rest)))
        ((%live-runner) (%run-selected (%live-runner) (cons first rest)))
        (else (let ((runner (test-runner-create)))
                (%set-origin! runner 'applied)
                (test-with-runner runner (%run-selected runner (cons first rest)))
                ((test-runner-on-final runner) runner)))))

(define (%run-selected runner arguments)
  (let* ((outer (%selected runner))
         (inner (append (map %specifier (drop-right arguments 1)) outer)))
    (dynamic-wind (lambda () (%set-selected! runner inner))
                  (last arguments)
                  (lambda () (%set-selected! runner outer)))))
