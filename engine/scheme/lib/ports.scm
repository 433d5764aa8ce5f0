;; Port procedures that call a procedure or wait: those of R7RS, then chibi-scheme's helpers.

;; An input primitive that has run out of bytes calls this in its own place.
(define (%refill-and-retry port request reader arguments)
  (%port-feed! port (apply %request request))
  (apply reader arguments))

(define (call-with-port port procedure)
  (unless (port? port) (%wrong-type "Port" port))
  (call-with-values (lambda () (procedure port))
    (lambda results
      (close-port port)
      (apply values results))))

(define (call-with-input-file path procedure)
  (call-with-port (open-input-file path) procedure))

(define (call-with-output-file path procedure)
  (call-with-port (open-output-file path) procedure))

(define (%with-port parameter port thunk)
  (call-with-port port (lambda (port) (%parameterize (list parameter) (list port) thunk))))

(define (with-input-from-file path thunk)
  (%with-port current-input-port (open-input-file path) thunk))

(define (with-output-to-file path thunk)
  (%with-port current-output-port (open-output-file path) thunk))

(define (call-with-input-string text procedure)
  (procedure (open-input-string text)))

(define (call-with-output-string procedure)
  (let ((port (open-output-string)))
    (procedure port)
    (get-output-string port)))

(define (with-input-from-string text thunk)
  (%with-port current-input-port (open-input-string text) thunk))

(define (with-output-to-string thunk)
  (call-with-output-string (lambda (port) (%with-port current-output-port port thunk))))

(define (file->string path)
  (call-with-input-file path port->string))

(define (file->bytevector path)
  (call-with-port (open-binary-input-file path) port->bytevector))

(define port-fold
  (case-lambda
    ((combine seed) (port-fold combine seed read))
    ((combine seed reader) (port-fold combine seed reader (current-input-port)))
    ((combine seed reader port)
     (let loop ((result seed))
       (let ((item (reader port)))
         (if (eof-object? item) result (loop (combine item result))))))))

(define (port-fold-right combine seed . reader-and-port)
  (fold combine seed (apply port-fold cons '() reader-and-port)))

(define (port-map procedure . reader-and-port)
  (reverse (apply port-fold (lambda (item results) (cons (procedure item) results)) '() reader-and-port)))

(define (port->list reader port)
  (reverse (port-fold cons '() reader port)))

(define (port->string-list port)
  (port->list read-line port))

(define (port->sexp-list port)
  (port->list read port))

(define seek/set 0)
(define seek/cur 1)
(define seek/end 2)
