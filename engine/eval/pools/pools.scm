;; Pools, futures and channels. The low-level calls and the objects share one representation, so each accepts the other.

;;; Pools

(define (make-pool workers)
  (%entity %pool-member (%make-pool workers)))

(define Pool make-pool)

(define (%pool-member pool message)
  (case message
    ((submit) (lambda (task) (pool-submit pool task)))
    ((apply) (lambda (procedure arguments) (pool-apply pool procedure arguments)))
    ((channel) (lambda (name) (pool-channel pool name)))
    ((shutdown close dispose) (lambda () (unless (%pool-shut-down? pool) (pool-shutdown pool))))
    ((__raw__) (%entity %pool-member pool))
    ((__type__) '__pool__)
    (else (error "Pool: unknown message" message))))

(define pool-submit
  (case-lambda
    ((task) (pool-submit (%newest-pool) task))
    ((pool task) (%entity %future-member (%submit pool task)))))

(define pool-apply
  (case-lambda
    ((procedure arguments) (pool-apply (%newest-pool) procedure arguments))
    ((pool procedure arguments) (%entity %future-member (%submit-call pool procedure arguments)))))

(define (pool-shutdown pool)
  (%ask-pools "shutdown" pool (%retire-pool pool))
  (%void))

;; The hub's answer, after whatever the workers printed before it. The answer "idle" means that no job can go on, so
;; only another green thread can help; waiting for that, unlike waiting for the host, can be seen to be a deadlock.
(define (%ask-pools operation awaited . arguments)
  (let* ((activity (%pool-activity))
         (answer (apply %request-of-hub operation awaited arguments)))
    (%take-pool-events)
    (cond ((equal? answer "idle")
           (when (= activity (%pool-activity)) (%wait-for-pool-activity awaited))
           (apply %ask-pools operation awaited arguments))
          (else answer))))

;; Runs in a thread of its own while any job can go on, and shows the workers' output as it comes.
(define (%listen-to-pools)
  (%request "pool.awaitEvents")
  (if (%take-pool-events)
      (%listen-to-pools)
      (%stop-listening-to-pools)))

;;; Futures

(define (%future-member job message)
  (case message
    ((result) (lambda () (future-result job)))
    ((ready?) (future-ready? job))
    ((__raw__) (%entity %future-member job))
    ((__type__) '__future__)
    (else (error "Future: unknown message" message))))

(define (future-result future)
  (%wait-for-job future)
  (%job-result future))

(define pool-result future-result)

;;; Channels

(define (pool-channel pool name)
  (%entity %channel-member (%named-channel pool name)))

;; A number is a capacity, which is not enforced.
(define make-channel
  (case-lambda
    (() (%entity %channel-member (%unnamed-channel)))
    ((name) (if (number? name) (make-channel) (pool-channel (%newest-pool) name)))))

(define (%channel-member channel message)
  (case message
    ((send) (lambda (value) (channel-send channel value)))
    ((recv) (lambda () (channel-recv channel)))
    ((try_recv) (lambda () (channel-try-recv channel)))
    ((close dispose) (lambda () (channel-close channel)))
    ((__raw__) (%entity %channel-member channel))
    ((__type__) '__channel__)
    (else (error "Channel: unknown message" message))))

(define (channel-recv channel)
  (let ((delivery (%ask-pools "receive" channel (%channel-id channel))))
    (if (bytevector? delivery) (%open-message delivery) (eof-object))))

(define (channel-try-recv channel)
  (let ((delivery (%ask-pools "tryReceive" channel (%channel-id channel))))
    (and (bytevector? delivery) (list (%open-message delivery)))))
