;; Mutex, Monitor, ReadWriteLock and Semaphore. Taking one gives a guard, which `with` closes.

;; Only the first `close` releases, so a second one cannot take the lock from its next holder.
(define (%make-guard release lock)
  (let ((open? #t))
    (%entity (lambda (guard message)
               (case message
                 ((close) (lambda ()
                            (when open?
                              (set! open? #f)
                              (release lock))))
                 (else (error "guard: unknown message" message))))
             (%wrapper 'Guard))))

(define (%guarded-lock mutex timeout)
  (and (mutex-lock! mutex timeout) (%make-guard mutex-unlock! mutex)))

(define (Mutex . name)
  (%entity %mutex-member (%wrapper 'Mutex (apply make-mutex name))))

(define (%mutex-member wrapper message)
  (let ((mutex (%unwrap wrapper 'Mutex)))
    (case message
      ((lock) (lambda () (%guarded-lock mutex #f)))
      ((try_lock) (lambda () (%guarded-lock mutex 0)))
      ((unlock) (lambda () (mutex-unlock! mutex)))
      ((__raw__) mutex)
      ((__type__) '__mutex__)
      (else (error "Mutex: unknown message" message)))))

(define (Monitor . name)
  (let ((mutex (apply make-mutex name))
        (pulsed (apply make-condition-variable name)))
    (define (wait timeout)
      (let ((in-time? (mutex-unlock! mutex pulsed timeout)))
        (mutex-lock! mutex)
        in-time?))
    (%entity (lambda (wrapper message)
               (case message
                 ((enter) (lambda () (%guarded-lock mutex #f)))
                 ((exit) (lambda () (mutex-unlock! mutex)))
                 ((wait) (lambda () (wait #f)))
                 ((wait_timeout) wait)
                 ((pulse) (lambda () (condition-variable-signal! pulsed)))
                 ((pulse_all) (lambda () (condition-variable-broadcast! pulsed)))
                 ((__type__) '__monitor__)
                 (else (error "Monitor: unknown message" message))))
             (%wrapper 'Monitor mutex pulsed))))

(define (ReadWriteLock)
  (%entity %read-write-lock-member (%make-read-write-lock)))

(define (%read-write-lock-member lock message)
  (define (guard)
    (let ((holder (current-thread)))
      (%make-guard (lambda (lock) (%leave-read-write-lock! lock holder)) lock)))
  (case message
    ((read_lock) (lambda () (%lock-for-reading! lock) (guard)))
    ((write_lock) (lambda () (%lock-for-writing! lock) (guard)))
    ((__type__) '__rw_lock__)
    (else (error "ReadWriteLock: unknown message" message))))

(define (Semaphore permits)
  (%entity %semaphore-member (%make-semaphore permits)))

(define (%semaphore-member semaphore message)
  (define (acquire wait?)
    (let ((holder (current-thread)))
      (and (%acquire-permit! semaphore wait?)
           (%make-guard (lambda (semaphore) (%release-permit! semaphore holder)) semaphore))))
  (case message
    ((acquire) (lambda () (acquire #t)))
    ((try_acquire) (lambda () (acquire #f)))
    ((release) (lambda () (%release-permit! semaphore (current-thread))))
    ((get_count) (lambda () (%permit-count semaphore)))
    ((__type__) '__semaphore__)
    (else (error "Semaphore: unknown message" message))))
