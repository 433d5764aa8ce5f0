;; The low-level socket calls, under chibi-scheme's names and with Linux's constants. A descriptor is the host's handle.
;; As in C, most calls report a failure by their result. A call that waits suspends only its own green thread.

(define address-family/unspecified 0)
(define address-family/unix 1)
(define address-family/inet 2)
(define address-family/inet6 10)
(define socket-type/stream 1)
(define socket-type/datagram 2)
(define socket-type/raw 3)
(define ip-proto/ip 0)
(define ip-proto/icmp 1)
(define ip-proto/tcp 6)
(define ip-proto/udp 17)
(define ai/passive 1)
(define ai/canonname 2)
(define ai/numeric-host 4)
(define level/socket 1)
(define socket-opt/debug 1)
(define socket-opt/reuseaddr 2)
(define socket-opt/dontroute 5)
(define socket-opt/broadcast 6)
(define socket-opt/sndbuf 7)
(define socket-opt/rcvbuf 8)
(define socket-opt/keepalive 9)
(define socket-opt/oobinline 10)
(define socket-opt/rcvlowat 18)
(define socket-opt/sndlowat 19)

(define %loopback "127.0.0.1")

;; The host's answer, or `fallback` if the operation fails.
(define (%request-or fallback . request)
  (%try (lambda () (apply %request request))
        (lambda (failure) fallback)))

;; The host's answer; a failure is raised as "CONTEXT: cause".
(define (%request-explained context . request)
  (%try (lambda () (apply %request request))
        (lambda (failure) (%raise-network-error (string-append context ": " (error-object-message failure))))))

(define (%expect-descriptor descriptor)
  (if (exact-integer? descriptor) descriptor (%wrong-type "File-Descriptor" descriptor)))

(define (%expect-host host)
  (if (string? host) host (%wrong-type "String" host)))

(define (%port-number port)
  (let ((number (cond ((equal? port "http") 80)
                      ((equal? port "https") 443)
                      ((string? port) (string->number port))
                      (else port))))
    (if (and (exact-integer? number) (<= 0 number 65535))
        number
        (error "invalid port, expected 0 to 65535" port))))

(define (%host-and-port host port)
  (string-append host ":" (number->string port)))

(define (%as-bytes data)
  (cond ((string? data) (string->utf8 data))
        ((bytevector? data) data)
        (else (%wrong-type "String or Bytevector" data))))

;;; Addresses

(define-record-type sockaddr
  (%make-sockaddr name port)
  sockaddr?
  (name sockaddr-name %set-sockaddr-name!)
  (port sockaddr-port %set-sockaddr-port!))

(define (make-sockaddr)
  (%make-sockaddr "0.0.0.0" 0))

(define (%fill-sockaddr! address name port)
  (%set-sockaddr-name! address name)
  (%set-sockaddr-port! address port))

(define-record-type address-info
  (%make-address-info family socket-type protocol flags address canonname next)
  address-info?
  (family address-info-family)
  (socket-type address-info-socket-type)
  (protocol address-info-protocol)
  (flags address-info-flags)
  (address address-info-address)
  (canonname address-info-canonname)
  (next address-info-next))

(define (address-info-address-length info)
  (if (= (address-info-family info) address-family/inet6) 28 16))

(define (make-address-info family socket-type protocol . flags)
  (%make-address-info family socket-type protocol (if (pair? flags) (car flags) ai/passive) #f #f #f))

;; A chain of the host's addresses, IPv4 first, or false if it has none. Without a host it is the loopback address.
(define (get-address-info host port . optional-hints)
  (let* ((hints (if (and (pair? optional-hints) (car optional-hints))
                    (car optional-hints)
                    (make-address-info address-family/unspecified socket-type/stream ip-proto/tcp)))
         (version (cond ((= (address-info-family hints) address-family/inet) 4)
                        ((= (address-info-family hints) address-family/inet6) 6)
                        (else 0)))
         (port (%port-number port)))
    (fold-right (lambda (name next)
                  (%make-address-info (if (memv #\: (string->list name)) address-family/inet6 address-family/inet)
                                      (address-info-socket-type hints)
                                      (address-info-protocol hints)
                                      (address-info-flags hints)
                                      (%make-sockaddr name port)
                                      host
                                      next))
                #f
                (vector->list (%request-or #() "net.resolve" (%expect-host (or host %loopback)) version)))))

;;; Connecting and listening

(define (socket family type protocol)
  (cond ((not (memv family (list address-family/inet address-family/inet6))) -1)
        ((eqv? type socket-type/stream) (%request "net.create" "stream"))
        ((eqv? type socket-type/datagram) (%request "net.create" "datagram"))
        (else -1)))

(define (%attach operation descriptor address)
  (%request-or #f operation (%expect-descriptor descriptor) (sockaddr-name address) (sockaddr-port address)))

(define (connect descriptor address length)
  (if (%attach "net.connect" descriptor address) 0 -1))

(define (bind descriptor address length)
  (and (%attach "net.bind" descriptor address) #t))

;; The host listens from the moment a socket is bound, with a backlog of its own choosing.
(define (listen descriptor backlog)
  (%expect-descriptor descriptor)
  #t)

;; A new socket that has connected or is bound, paired with its own port.
(define (%open-socket type operation context host port)
  (let ((context (string-append context " " (%host-and-port host port)))
        (descriptor (socket address-family/inet type ip-proto/ip)))
    (%try (lambda () (cons descriptor (%request-explained context operation descriptor host port)))
          (lambda (failure)
            (close-file-descriptor descriptor)
            (raise failure)))))

(define (%connect-to context host port)
  (car (%open-socket socket-type/stream "net.connect" context (%expect-host host) (%port-number port))))

(define (make-listener-socket info . backlog)
  (let ((address (address-info-address info)))
    (car (%open-socket (address-info-socket-type info) "net.bind" "couldn't listen on"
                       (sockaddr-name address) (sockaddr-port address)))))

(define (accept listener address length)
  (let ((accepted (%request-or #f "net.accept" (%expect-descriptor listener))))
    (and accepted
         (begin
           (when address (%fill-sockaddr! address (vector-ref accepted 1) (vector-ref accepted 2)))
           (vector-ref accepted 0)))))

(define (get-peer-name descriptor . optional-address)
  (let ((peer (%request-or #f "net.peerAddress" (%expect-descriptor descriptor)))
        (address (if (pair? optional-address) (car optional-address) (make-sockaddr))))
    (and peer
         (begin
           (%fill-sockaddr! address (vector-ref peer 0) (vector-ref peer 1))
           address))))

(define (close-file-descriptor descriptor)
  (hash-table-delete! (%socket-options) (%expect-descriptor descriptor))
  (%try (lambda () (%ask "net.close" descriptor) #t)
        (lambda (failure) #f)))

;;; Data

(define (send descriptor data . flags)
  (%request-or -1 "net.write" (%expect-descriptor descriptor) (%as-bytes data)))

;; A connection that was reset has ended like any other.
(define (recv descriptor most . flags)
  (unless (and (exact-integer? most) (positive? most)) (%wrong-type "Positive-Integer" most))
  (let ((bytes (%request-or #f "net.read" (%expect-descriptor descriptor) most)))
    (and bytes (positive? (bytevector-length bytes)) bytes)))

(define send/non-blocking send)
(define receive/non-blocking recv)

(define (open-net-io host port)
  (let ((descriptor (%connect-to "couldn't connect to" host port)))
    (list descriptor (open-input-file-descriptor descriptor) (open-output-file-descriptor descriptor))))

(define (with-net-io host port procedure)
  (let ((io (open-net-io host port)))
    (dynamic-wind (lambda () #f)
                  (lambda () (apply procedure (cdr io)))
                  (lambda () (close-file-descriptor (car io))))))

;;; Options

;; Each descriptor's options as an association list. Only keep-alive reaches the system; addresses are always reusable.
(define (%socket-options)
  (unless (%state '%socket-options #f) (%set-state! '%socket-options (make-hash-table)))
  (%state '%socket-options #f))

(define (set-socket-option! descriptor level option value)
  (let ((number (case value ((#t) 1) ((#f) 0) (else value))))
    (hash-table-update!/default (%socket-options)
                                (%expect-descriptor descriptor)
                                (lambda (options) (alist-cons (cons level option) number options))
                                '())
    (when (and (eqv? level level/socket) (eqv? option socket-opt/keepalive))
      (%request-or #f "net.setKeepAlive" descriptor (not (eqv? number 0))))
    #t))

(define (get-socket-option descriptor level option)
  (let* ((options (hash-table-ref/default (%socket-options) (%expect-descriptor descriptor) '()))
         (entry (assoc (cons level option) options)))
    (if entry (cdr entry) 0)))
