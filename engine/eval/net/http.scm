;; HttpClient: HTTP/1.0, one connection for each request, answering with the list of status and body.

(define %http-read-size 262144)
(define %http-longest-head 1048576)
;; A simple server may neither state a body's length nor close. Its body ends after this many silent seconds.
(define %http-silence 5)

(define (HttpClient host port)
  (%entity (lambda (endpoint message)
             (case message
               ((get) (lambda (path) (%http-exchange host port (%http-head "GET" host port path ""))))
               ((post) (lambda (path body) (%http-post host port path (%as-bytes body))))
               ((close dispose) (lambda () (%endpoint-close! endpoint)))
               ((host) host)
               ((port) port)
               ((__type__) '__http_client__)
               (else (error "HttpClient: unknown message" message))))
           (%make-endpoint (string-append "http-client " (%host-and-port (%expect-host host) (%port-number port))))))

(define (%http-head method host port path headers)
  (string->utf8 (string-append method " " (%request-target path) " HTTP/1.0\r\n"
                               "Host: " (%http-authority host (%port-number port)) "\r\n"
                               headers "Connection: close\r\n\r\n")))

(define (%http-authority host port)
  (let ((name (if (memv #\: (string->list host)) (string-append "[" host "]") host)))
    (if (= port 80) name (%host-and-port name port))))

(define (%http-post host port path body)
  (let ((headers (string-append "Content-Length: " (number->string (bytevector-length body))
                                "\r\nContent-Type: text/plain\r\n")))
    (%http-exchange host port (bytevector-append (%http-head "POST" host port path headers) body))))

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
             (let ((status (vector-ref head 0))
                   (rest (bytevector-copy received (vector-ref head 1))))
               ;; An interim response is followed by the real one, unless it switches to another protocol.
               (if (and (<= 100 status 199) (not (= status 101)))
                   (loop rest)
                   (list status (%http-body descriptor rest (vector-ref head 2))))))
            ((> (bytevector-length received) %http-longest-head)
             (%raise-network-error "HttpClient: the response's headers are longer than 1 MiB"))
            ((recv descriptor %http-read-size) => (lambda (more) (loop (bytevector-append received more))))
            (else (list 0 ""))))))

(define (%http-body descriptor arrived framing)
  (let ((body (open-output-bytevector)))
    (case framing
      ((chunked) (%http-read-chunks descriptor arrived body))
      ((close) (%http-read-to-end descriptor arrived body 0))
      ((silence) (%http-read-to-end descriptor arrived body %http-silence))
      (else (%http-read-exactly descriptor arrived body framing)))
    (utf8->string (get-output-bytevector body))))

(define (%http-read-to-end descriptor arrived body patience)
  (%ask "net.setTimeout" descriptor patience)
  (let loop ((piece arrived))
    (when piece
      (write-bytevector piece body)
      (loop (recv descriptor %http-read-size)))))

(define (%http-read-exactly descriptor arrived body length)
  (let loop ((piece arrived) (count 0))
    (unless piece
      (%raise-network-error (string-append "HttpClient: the response ends after " (number->string count)
                                           " of its " (number->string length) " bytes")))
    (let ((size (min (bytevector-length piece) (- length count))))
      (write-bytevector piece body 0 size)
      (when (< (+ count size) length)
        (loop (recv descriptor %http-read-size) (+ count size))))))

(define (%http-read-chunks descriptor arrived body)
  (let loop ((decoded (%decode-chunks arrived -1)))
    (write-bytevector (vector-ref decoded 0) body)
    (when (vector-ref decoded 2)
      (let ((more (or (recv descriptor %http-read-size)
                      (%raise-network-error "HttpClient: the response ends before its last chunk"))))
        (loop (%decode-chunks (bytevector-append (vector-ref decoded 1) more) (vector-ref decoded 2)))))))
