; TaskPool, AsyncPool and `parallel async`. A task is a job of a pool that deals its jobs out at once.

(define (TaskPool workers)
  (%entity %task-pool-member (%crew (%make-pool workers #t))))

(define (%task-pool-member crew message)
  (case message
    ((submit) (lambda (thunk) (%start-task crew thunk '())))
    ((run) (lambda (thunk) (__await__ (%start-task crew thunk '()))))
    ((map) (lambda (items f)
             (map-in-order __await__ (map-in-order (lambda (item) (%start-task crew f (list item))) (%items-of items)))))
    ((pending_count) (lambda () (length (%crew-pending crew))))
    ((drain) (lambda () (%drain crew)))
    ((channel) (lambda (name) (pool-channel (%crew-pool crew) name)))
    ((shutdown close dispose) (lambda () (%drain crew) ((%pool-member (%crew-pool crew) 'shutdown))))
    ((size) (%crew-size crew))
    ((__type__) '__task_pool__)
    (else (error "TaskPool: unknown message" message))))

(define (%drain crew)
  (let ((pending (%crew-pending crew)))
    (when (pair? pending)
      (for-each %wait-for-job pending)
      (%drain crew))))

(define (%start-task crew procedure arguments)
  (%entity %task-member (%add-task! crew (%submit-call (%crew-pool crew) procedure arguments))))

(define (%task-member task message)
  (case message
    ((ready?) (future-ready? (%task-job task)))
    ((__type__) '__promise__)
    (else (error "Promise: unknown message" message))))

; Only the message of a task's error is raised.
(define (%task-result job)
  (%wait-for-job job)
  (cond ((%job-failure job) => raise)
        (else (%job-result job))))

;;; The current async pool

(define (get_async_pool) (%state '%async-pool #f))
(define (set_async_pool pool) (%set-state! '%async-pool pool))

(define (__parallel_async_dispatch__ thunk)
  (unless (get_async_pool)
    (error "parallel async requires a pool -- use AsyncPool(n) or set_async_pool(pool)"))
  ((__send__ (get_async_pool) 'submit) thunk))

(define (AsyncPool workers)
  (let ((pool (TaskPool workers)) (previous (get_async_pool)))
    (set_async_pool pool)
    (%entity %async-pool-member (%wrapper 'AsyncPool (cons pool previous)))))

(define (%async-pool-member data message)
  (let* ((parts (%unwrap data 'AsyncPool)) (pool (car parts)) (crew (%entity-data pool)))
    (case message
      ((pool) pool)
      ((submit run map drain pending_count size) (pool message))
      ((close dispose) (lambda ()
                         (%drain crew)
                         (unless (%pool-shut-down? (%crew-pool crew)) (set_async_pool (cdr parts)))
                         ((pool 'shutdown))))
      ((__type__) '__async_pool__)
      (else (error "AsyncPool: unknown message" message)))))
