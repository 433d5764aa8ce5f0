;; The reactive objects and their members. Calling one with no argument reads it.

(define (%reactive-member object message title)
  (if (eq? message '__type__)
      (%reactive-type object)
      (error (string-append title ": unknown message") message)))

(define Signal
  (case-lambda
    ((value) (Signal value #f))
    ((value same?) (%adopt (%entity %call-signal (%make-signal value same?))))))

(define %call-signal
  (case-lambda
    ((node) (%read node #t))
    ((node message)
     (case message
       ((set) (lambda (value) (%write! node value)))
       ((update) (lambda (change) (%write! node (change (%read node #f)))))
       ((peek) (%read node #f))
       ((dispose close) (lambda () (%disconnect! node)))
       (else (%reactive-member node message "Signal"))))))

(define Computed
  (case-lambda
    ((compute) (Computed compute #f))
    ((compute same?) (%adopt (%entity %call-computed (%make-computed compute same? #f))))))

(define (WritableComputed compute write)
  (unless (procedure? write) (%wrong-type "Procedure" write))
  (%adopt (%entity %call-computed (%make-computed compute #f write))))

(define %call-computed
  (case-lambda
    ((node) (%read-computed node #t))
    ((node message)
     (let ((write (%node-setter node)))
       (cond ((eq? message 'peek) (%read-computed node #f))
             ((eq? message 'dirty?) (or (%node-stale? node) (%node-failed? node)))
             ((memq message '(dispose close)) (lambda () (%dispose-computed node)))
             ((not write) (%reactive-member node message "Computed"))
             ((eq? message 'set) write)
             ((eq? message 'update) (lambda (change) (write (change (%read-computed node #f)))))
             (else (%reactive-member node message "WritableComputed")))))))

;; It keeps the value that it has at this moment, so a stale one is brought up to date first.
(define (%dispose-computed node)
  (when (%node-stale? node)
    (%try (lambda () (%read-computed node #f)) (lambda (raised) #f)))
  (%disconnect! node))

(define (Effect action)
  (let* ((node (%make-effect action))
         (effect (%adopt (%entity %effect-member node))))
    (%update-effect node)
    effect))

(define (%effect-member node message)
  (case message
    ((dispose close) (lambda () (%disconnect! node) (%clean-up node) (%void)))
    (else (%reactive-member node message "Effect"))))

(define (readonly source)
  (%entity %call-view (%make-view source)))

(define %call-view
  (case-lambda
    ((view) ((%view-source view)))
    ((view message)
     (case message
       ((set update dispose close mutate) (error (string-append "readonly: cannot " (symbol->string message))))
       ((__type__) (%reactive-type view))
       (else ((%view-source view) message))))))

(define (scope body)
  (let* ((outer (%parameters))
         (owner (%open-scope)))
    (body)
    (%set-parameters! outer)
    (%entity %scope-member owner)))

(define (%scope-member owner message)
  (case message
    ((dispose close) (lambda () (for-each dispose (%take-owned! owner))))
    (else (%reactive-member owner message "scope"))))

(define (dispose object)
  ((%send object 'dispose)))

(define (signal? value) (eq? (%reactive-type value) '__signal__))

(define (computed? value) (eq? (%reactive-type value) '__computed__))

(define (writable-computed? value) (eq? (%reactive-type value) '__writable-computed__))

(define (effect? value) (eq? (%reactive-type value) '__effect__))

(define (readonly? value) (eq? (%reactive-type value) '__readonly__))

(define (scope? value) (eq? (%reactive-type value) '__scope__))

(define (resource? value) (eq? (%reactive-type value) '__resource__))
