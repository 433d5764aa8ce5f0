;; SRFI 41: the stream type and its syntax. A stream is a promise of a node or of the empty list. As with `delay-force`,
;; a chain of them comes to share one state, so forcing it takes constant space.

(define-record-type %stream
  (%new-stream state)
  stream?
  (state %stream-state %set-stream-state!))

(define-record-type %stream-node
  (%new-node first rest)
  %node?
  (first %node-first)
  (rest %node-rest))

(define stream-null (%record %stream (cons #t '())))

(define (%lazy-stream thunk) (%new-stream (cons #f thunk)))

(define (%stream-pair first rest) (%new-stream (cons #t (%new-node first rest))))

(define (%expect-stream who value)
  (if (stream? value) value (error (string-append who ": not a stream") value)))

(define (%force-stream stream)
  (if (car (%shared-safely (%stream-state stream)))
      (cdr (%stream-state stream))
      (let* ((next (%expect-stream "the body of a stream" ((cdr (%stream-state stream)))))
             (state (%shared-safely (%stream-state stream))))
        (unless (car state)
          (set-car! state (car (%stream-state next)))
          (set-cdr! state (cdr (%stream-state next)))
          ;; A forced stream is left alone: it may be `stream-null`, which no snapshot holds.
          (unless (car state) (%set-stream-state! next state)))
        (%force-stream stream))))

(define (stream-null? value) (and (stream? value) (null? (%force-stream value))))

(define (stream-pair? value) (and (stream? value) (%node? (%force-stream value))))

(define (%expect-node who stream)
  (let ((node (%force-stream (%expect-stream who stream))))
    (if (null? node) (error (string-append who ": the stream is empty")) node)))

(define (stream-car stream) (force (%node-first (%expect-node "stream-car" stream))))

(define (stream-cdr stream) (%node-rest (%expect-node "stream-cdr" stream)))

(define-syntax stream-cons
  (syntax-rules ()
    ((_ first rest) (%stream-pair (delay first) (%lazy-stream (%function () rest))))))

(define-syntax stream-lambda
  (syntax-rules ()
    ((_ parameters first body ...) (lambda parameters (%lazy-stream (%function () first body ...))))))

(define-syntax define-stream
  (syntax-rules ()
    ((_ (name . parameters) first body ...)
     (define name (%function parameters (%lazy-stream (%function () first body ...)))))))

(define-syntax stream-let
  (syntax-rules ()
    ((_ name ((variable value) ...) first body ...)
     ((letrec ((name (stream-lambda (variable ...) first body ...))) name) value ...))))

(define-syntax stream
  (syntax-rules ()
    ((_) stream-null)
    ((_ first item ...) (stream-cons first (stream item ...)))))

(define-syntax stream-match
  (syntax-rules ()
    ((_ expression clause ...)
     (let ((subject (%expect-stream "stream-match" expression)))
       (%stream-clauses subject clause ...)))))

(define-syntax %stream-clauses
  (syntax-rules ()
    ((_ subject) (error "stream-match: no pattern matches" subject))
    ((_ subject (pattern result) clause ...) (%stream-clauses subject (pattern #t result) clause ...))
    ((_ subject (pattern fender result) clause ...)
     (let ((next (lambda () (%stream-clauses subject clause ...))))
       (%stream-pattern subject pattern () (if fender result (next)) (next))))
    ((_ subject malformed clause ...)
     (syntax-error "stream-match: expected (pattern result) or (pattern fender result), not" malformed))))

;; Items are bound last, so none is computed for a stream of the wrong length.
(define-syntax %stream-pattern
  (syntax-rules (_)
    ((keyword subject () bindings success failure) (if (stream-null? subject) (let bindings success) failure))
    ((keyword subject _ bindings success failure) (let bindings success))
    ((keyword subject (_ . patterns) bindings success failure)
     (if (stream-pair? subject)
         (let ((rest (stream-cdr subject))) (%stream-pattern rest patterns bindings success failure))
         failure))
    ((keyword subject (name . patterns) (binding ...) success failure)
     (%stream-pattern subject (_ . patterns) (binding ... (name (stream-car subject))) success failure))
    ((keyword subject name (binding ...) success failure) (let (binding ... (name subject)) success))))

(define-syntax stream-of
  (syntax-rules ()
    ((_ expression clause ...) (%stream-of expression stream-null clause ...))))

;; The items that the clauses give, followed by the stream `later`.
(define-syntax %stream-of
  (syntax-rules (in is)
    ((_ expression later) (stream-cons expression later))
    ((_ expression later (name in source) clause ...)
     (stream-let loop ((rest source))
       (if (stream-null? rest)
           later
           (let ((name (stream-car rest)))
             (%stream-of expression (loop (stream-cdr rest)) clause ...)))))
    ((_ expression later (name is value) clause ...) (let ((name value)) (%stream-of expression later clause ...)))
    ((_ expression later test clause ...) (if test (%stream-of expression later clause ...) later))))
