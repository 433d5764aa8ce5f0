;; HttpClient: HTTP/1.0, one connection for each request, answering with the list of status and body.

(define %http-read-size 262144)
(define %http-longest-head 1048576)
;; A body of unstated length ends when the server closes, or falls silent for this many seconds.
(define %http-silence 1)

(define (HttpClient host port)
  (%entity (lambda (endpoint message)
             (case message
               ((get) (lambda (path) (%http-exchange host port (%http-head "GET" host path ""))))
               ((post) (lambda (path body) (%http-post host port path (%as-bytes body))))
               ((close dispose) (lambda () (%endpoint-close! endpoint)))
               ((host) host)
               ((port) port)
               ((__type__) '__http_client__)
               (else (error "HttpClient: unknown message" message))))
           (%make-endpoint (string-append "http-client " (%host-and-port (%expect-host host) (%port-number port))))))

(define (%http-head method host path headers)
  (unless (string? path) (%wrong-type "String" path))
  (when (any (lambda (char) (char<? char #\space)) (string->list path))
    (error "HttpClient: control character in path" path))
  (string->utf8 (string-append method " " path " HTTP/1.0\r\nHost: " host "\r\n" headers "Connection: close\r\n\r\n")))

(define (%http-post host port path body)
  (let ((headers (string-append "Content-Length: " (number->string (bytevector-length body))
                                "\r\nContent-Type: text/plain\r\n")))
    (%http-exchange host port (bytevector-append (%http-head "POST" host path headers) body))))

(define (%http-exchange host port request)
  (let ((descriptor (%connect-to "HttpClient: couldn't connect to" host port)))
    (dynamic-wind (lambda () #f)
                  (lambda ()
                    (send descriptor request)
                    (%http-response descriptor))
                  (lambda () (close-file-descriptor descriptor)))))

(define (%http-response descriptor)
  (let loop ((received (bytevector)))
    (let ((head (%parse-response-head received)))
      (cond (head
             (list (vector-ref head 0)
                   (%http-body descriptor (bytevector-copy received (vector-ref head 1)) (vector-ref head 2))))
            ((> (bytevector-length received) %http-longest-head)
             (%raise-network-error "HttpClient: the response's headers are longer than 1 MiB"))
            ((recv descriptor %http-read-size) => (lambda (more) (loop (bytevector-append received more))))
            (else (list 0 ""))))))

(define (%http-body descriptor arrived length)
  (let ((body (open-output-bytevector)))
    (unless length (%ask "net.setTimeout" descriptor %http-silence))
    (let loop ((piece arrived) (missing length))
      (when piece
        (let* ((size (bytevector-length piece))
               (complete? (and missing (>= size missing))))
          (write-bytevector piece body 0 (if complete? missing size))
          (unless complete?
            (loop (recv descriptor %http-read-size) (and missing (- missing size)))))))
    (utf8->string (get-output-bytevector body))))
