;; SRFI 64: groups and test cases.

(define (test-begin name . count)
  (let ((runner (%runner)))
    (unless (%state '%outermost-runner #f) (%set-state! '%outermost-runner runner))
    (test-result-alist! runner (list (cons 'test-name name)))
    ((test-runner-on-group-begin runner) runner name (%optional count #f))
    (%count-case! runner)
    (%set-open-groups! runner (cons (%new-group name (%optional count #f) 0 (%skipped runner) (%doomed runner))
                                    (%open-groups runner)))))

(define (test-end . name)
  (let* ((runner (test-runner-get))
         (groups (%open-groups runner))
         (group (if (pair? groups) (car groups) (error "test-end without a test-begin"))))
    (when (and (%optional name #f) (not (equal? (car name) (%group-name group))))
      ((test-runner-on-bad-end-name runner) runner (%group-name group) (car name)))
    (when (and (%group-promised group) (not (= (%group-promised group) (%group-count group))))
      ((test-runner-on-bad-count runner) runner (%group-count group) (%group-promised group)))
    ((test-runner-on-group-end runner) runner)
    (%set-open-groups! runner (cdr groups))
    (%set-skipped! runner (%group-skipped group))
    (%set-doomed! runner (%group-doomed group))
    (when (null? (cdr groups)) (%end-suite runner))))

(define (%end-suite runner)
  (when (eq? (%state '%outermost-runner #f) runner) (%set-state! '%outermost-runner #f))
  (unless (eq? (%origin runner) 'applied) ((test-runner-on-final runner) runner))
  (when (eq? (%origin runner) 'made) (%set-origin! runner 'spent)))

(define (%count-case! runner)
  (when (pair? (%open-groups runner))
    (let ((group (car (%open-groups runner))))
      (%set-group-count! group (+ (%group-count group) 1)))))

(define-syntax test-group
  (syntax-rules ()
    ((_ name body ...) (%run-group name (lambda () body ... (if #f #f))))))

(define-syntax test-group-with-cleanup
  (syntax-rules ()
    ((_ name) (test-group name))
    ((_ name body ... cleanup) (test-group name (%with-cleanup () (body ...) cleanup)))))

;; The definitions that a body starts with stay outside the `dynamic-wind`, as the clean-up may use them.
(define-syntax %with-cleanup
  (syntax-rules (define)
    ((_ (definition ...) ((define . parts) form ...) cleanup)
     (%with-cleanup (definition ... (define . parts)) (form ...) cleanup))
    ((_ (definition ...) (form ...) cleanup)
     (let () definition ... (dynamic-wind %ignore (lambda () form ... #f) (lambda () cleanup #f))))))

(define (%run-group name thunk)
  (let ((runner (%runner)))
    (test-result-alist! runner (list (cons 'test-name name)))
    (if (eq? (%forecast! runner) 'skip)
        (begin (%count-case! runner) (%tell-machine runner))
        (dynamic-wind (lambda () (test-begin name)) thunk (lambda () (test-end name))))))

;; Asks the specifiers what is to become of the case or group at hand: skip, xfail or #f.
(define (%forecast! runner)
  (let ((kind (cond ((and (pair? (%selected runner)) (not (%any-matches? (%selected runner) runner))) 'skip)
                    ((%any-matches? (%skipped runner) runner) 'skip)
                    ((%any-matches? (%doomed runner) runner) 'xfail)
                    (else #f))))
    (when kind (test-result-set! runner 'result-kind kind))
    kind))

;; `passes?` takes a procedure that notes a property of the result.
(define (%run-case name form passes?)
  (let ((runner (%runner)) (place (%call-place)))
    (test-result-alist! runner (append (if name (list (cons 'test-name name)) '())
                                       (if place (list (cons 'source-file (car place)) (cons 'source-line (cdr place))) '())
                                       (list (cons 'source-form form))))
    (let ((forecast (%forecast! runner)))
      ((test-runner-on-test-begin runner) runner)
      (unless (eq? forecast 'skip)
        (let* ((result (test-result-alist runner))
               (note! (lambda (key value) (set! result (%with-entry key value result)) value))
               (passed? (%try (lambda () (passes? note!)) (lambda (raised) (note! 'actual-error raised) #f))))
          (note! 'result-kind (if forecast (if passed? 'xpass 'xfail) (if passed? 'pass 'fail)))
          ;; The tested code may have run cases of its own.
          (test-result-alist! runner (append result (remove (lambda (entry) (or (assq (car entry) result)
                                                                                 (memq (car entry) %case-keys)))
                                                            (test-result-alist runner)))))))
    (%count-case! runner)
    (%count-result! runner)
    (%tell-machine runner)
    ((test-runner-on-test-end runner) runner)
    (if #f #f)))

(define %case-keys '(test-name expected-value expected-error actual-value actual-error))

(define (%count-result! runner)
  (define (increment! count count!) (count! runner (+ (count runner) 1)))
  (case (test-result-kind runner)
    ((pass) (increment! test-runner-pass-count test-runner-pass-count!))
    ((fail) (increment! test-runner-fail-count test-runner-fail-count!))
    ((xpass) (increment! test-runner-xpass-count test-runner-xpass-count!))
    ((xfail) (increment! test-runner-xfail-count test-runner-xfail-count!))
    (else (increment! test-runner-skip-count test-runner-skip-count!))))

;; A runner that is used inside another's suite is itself under test, and its failures may be meant.
(define (%tell-machine runner)
  (define (detail key word)
    (let ((entry (assq key (test-result-alist runner))))
      (if entry (list word (cdr entry)) '())))
  (when (eq? runner (or (%state '%outermost-runner #f) runner))
    (let ((name (test-result-ref runner 'test-name)))
      (case (test-result-kind runner)
        ((pass xfail) (%assertion 'pass name))
        ((skip) (%assertion 'skip name))
        ((xpass) (%assertion 'fail name 'wanted "a failure"))
        (else (apply %assertion 'fail name
                     (append (cond ((assq 'expected-value (test-result-alist runner)) (detail 'expected-value 'expected))
                                   ((test-result-ref runner 'expected-error) '(wanted "an error"))
                                   ((assq 'actual-value (test-result-alist runner)) '(wanted "a true value"))
                                   (else '()))
                             (detail 'actual-value 'actual)
                             (detail 'actual-error 'raised))))))))

(define-syntax test-assert
  (syntax-rules ()
    ((_ expression) (%truth #f (test-assert expression) expression))
    ((_ name expression) (%truth name (test-assert name expression) expression))))

(define-syntax %truth
  (syntax-rules ()
    ((_ name form expression) (%run-case name 'form (lambda (note!) (note! 'actual-value expression))))))

(define-syntax %comparison
  (syntax-rules ()
    ((_ form same? expected expression) (%comparison form same? #f expected expression))
    ((_ form same? name expected expression)
     (%run-case name 'form (lambda (note!)
                             (let* ((wanted (note! 'expected-value expected))
                                    (actual (note! 'actual-value expression)))
                               (same? wanted actual)))))))

(define-syntax test-eq
  (syntax-rules ()
    ((_ expected expression) (%comparison (test-eq expected expression) eq? expected expression))
    ((_ name expected expression) (%comparison (test-eq name expected expression) eq? name expected expression))))

(define-syntax test-eqv
  (syntax-rules ()
    ((_ expected expression) (%comparison (test-eqv expected expression) eqv? expected expression))
    ((_ name expected expression) (%comparison (test-eqv name expected expression) eqv? name expected expression))))

(define-syntax test-equal
  (syntax-rules ()
    ((_ expected expression) (%comparison (test-equal expected expression) equal? expected expression))
    ((_ name expected expression) (%comparison (test-equal name expected expression) equal? name expected expression))))

(define-syntax test-approximate
  (syntax-rules ()
    ((_ expected expression margin)
     (%comparison (test-approximate expected expression margin) (%within margin) expected expression))
    ((_ name expected expression margin)
     (%comparison (test-approximate name expected expression margin) (%within margin) name expected expression))))

(define (%within margin)
  (lambda (expected actual)
    (every (lambda (part) (<= (- (part expected) margin) (part actual) (+ (part expected) margin)))
           (list real-part imag-part))))

(define-syntax test-error
  (syntax-rules ()
    ((_ expression) (%run-error-case #f #t '(test-error expression) (lambda () expression)))
    ((_ first expression)
     (let ((given first))
       (%run-error-case (and (string? given) given) (or (string? given) given) '(test-error first expression)
                        (lambda () expression))))
    ((_ name type expression) (%run-error-case name type '(test-error name type expression) (lambda () expression)))))

;; A procedure is a predicate for what is raised. Any other type stands for every error.
(define (%run-error-case name type form thunk)
  (%run-case name form
             (lambda (note!)
               (note! 'expected-error type)
               (%try (lambda () (note! 'actual-value (thunk)) #f)
                     (lambda (raised)
                       (note! 'actual-error raised)
                       (or (not (procedure? type)) (type raised)))))))

(define (test-read-eval-string text)
  (let* ((port (open-input-string text)) (datum (read port)))
    (cond ((eof-object? datum) (error "test-read-eval-string: there is no datum in" text))
          ((eof-object? (read-char port)) (eval datum (interaction-environment)))
          (else (error "test-read-eval-string: characters are left after the datum in" text)))))
