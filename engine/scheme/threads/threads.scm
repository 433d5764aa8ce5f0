;; Joining a thread, telling apart what that can raise, and locking a mutex for another owner.

(define thread-join!
  (case-lambda
    ((thread) (thread-join! thread #f))
    ((thread timeout)
     (if (%wait-for-end thread timeout) (%thread-outcome thread) (error "timed out waiting for thread")))
    ((thread timeout fallback)
     (if (%wait-for-end thread timeout) (%thread-outcome thread) fallback))))

(define (%thread-outcome thread)
  (case (%thread-status thread)
    ((done) (%thread-result thread))
    ((terminated) (error "thread terminated"))
    (else (%set-thread-state! '%failed-thread thread)
          (raise (%thread-result thread)))))

(define (%error-saying? message value)
  (and (error-object? value) (equal? (error-object-message value) message)))

(define (join-timeout-exception? value) (%error-saying? "timed out waiting for thread" value))

(define (terminated-thread-exception? value) (%error-saying? "thread terminated" value))

;; A join raises the failed thread's own object, with no wrapper, so that object is its own reason.
(define (uncaught-exception? value)
  (let ((failed (%thread-state '%failed-thread #f)))
    (and failed (eqv? value (%thread-result failed)))))

(define (uncaught-exception-reason value) value)

;; A mutex stays locked when its owner ends, since any thread may unlock it. So none is ever abandoned.
(define (abandoned-mutex-exception? value) #f)

(define (%lock-for mutex timeout owner)
  (and (mutex-lock! mutex timeout) (%pass-mutex! mutex owner)))
