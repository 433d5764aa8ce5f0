;; `async` and `await`. A promise is a thread whose error is kept for whoever awaits it.

(define (__async__ thunk)
  (%entity %promise-member (%wrapper 'Promise (%start-quiet-thread thunk))))

(define (%promise-member promise message)
  (case message
    ((ready?) (%wait-for-end (%unwrap promise 'Promise) 0))
    ((__type__) '__promise__)
    (else (error "Promise: unknown message" message))))

(define (promise? value)
  (and (or (%unwrap value 'Promise) (%task-job value)) #t))

(define (__await__ value)
  (cond ((%unwrap value 'Promise) => thread-join!)
        ((%task-job value) => %task-result)
        ((and (%entity-data value) (__has-type?__ value '__future__)) ((value 'result)))
        (else (error "await: expected a promise or a future" value))))
