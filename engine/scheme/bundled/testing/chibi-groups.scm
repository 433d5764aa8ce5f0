;; (chibi test): groups. A group is a list of its name and its properties, among them a count for each status.

(define current-test-group (%new-setting #f))
(define current-test-group-filters (%new-setting '()))
(define current-test-group-removers (%new-setting '()))
(define test-failure-count (%new-setting 0))

(define (test-group-name group) (car group))

(define (test-group-ref group key . default) (%lookup key (cdr group) (%optional default #f)))

(define (test-group-set! group key value) (set-cdr! group (%with-entry key value (cdr group))))

(define (test-group-inc! group key . amount)
  (test-group-set! group key (+ (test-group-ref group key 0) (%optional amount 1))))

(define (test-group-push! group key value)
  (test-group-set! group key (cons value (test-group-ref group key '()))))

(define (%in-skipped-group?)
  (and (current-test-group) (test-group-ref (current-test-group) 'skip-group?)))

(define (test-begin . name)
  (let* ((parent (current-test-group))
         (group (list (%optional name "")
                      (cons 'parent parent)
                      (cons 'level (if parent (+ (test-group-ref parent 'level 0) 1) 0)))))
    (define (chosen? filters variable)
      (%chosen? group (car group) filters (current-test-group-removers) variable "TEST_GROUP_REMOVE"))
    ;; A group that a filter passes over may hold one that it chooses. A removed group is removed whole.
    (let ((removed? (or (and parent (test-group-ref parent 'removed?)) (not (chosen? '() #f)))))
      (test-group-set! group 'removed? removed?)
      (test-group-set! group 'skip-group?
                       (or removed?
                           (and (or (not parent) (test-group-ref parent 'skip-group?))
                                (not (chosen? (current-test-group-filters) "TEST_GROUP_FILTER"))))))
    (%end-line)
    (current-test-group group)))

(define (test-end . name)
  (let ((group (current-test-group)))
    (when group
      (when (and (pair? name) (not (equal? (car name) (test-group-name group))))
        (%end-line)
        (%print "WARNING: test-end names " (%written (car name)) ", but the group is " (%written (test-group-name group))))
      ((current-test-group-reporter) group)
      (let ((parent (test-group-ref group 'parent)))
        (when parent
          (for-each (lambda (key) (test-group-inc! parent key (test-group-ref group key 0))) '(PASS FAIL ERROR SKIP))
          (test-group-inc! parent 'subgroups-count)
          (when (zero? (%group-faults group)) (test-group-inc! parent 'subgroups-pass)))
        (current-test-group parent)))))

(define (%group-faults group) (+ (test-group-ref group 'FAIL 0) (test-group-ref group 'ERROR 0)))

(define-syntax test-group
  (syntax-rules ()
    ((_ name body ...) (%run-group name (lambda () body ... (if #f #f))))))

(define (%run-group name thunk)
  (test-begin name)
  (let ((group (current-test-group)))
    (%try thunk
          (lambda (raised)
            (current-test-group group)
            ((current-test-reporter) 'ERROR (%info "in the group, outside its tests" #f (list (cons 'exception raised))))))
    (test-end name)))

(define (test-exit)
  (%end-line)
  (exit (zero? (test-failure-count))))
