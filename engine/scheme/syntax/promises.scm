;; Promises. A promise points at a pair of "done?" and a value or a thunk. The promises of a `delay-force` chain come
;; to share one pair, so forcing the chain takes constant space.

(define-record-type %promise
  (%new-promise state)
  promise?
  (state %promise-state %set-promise-state!))

(define (%lazy-promise thunk) (%new-promise (cons #f thunk)))

(define (%forced-promise value) (%new-promise (cons #t value)))

(define-syntax delay-force
  (syntax-rules ()
    ((_ expression) (%lazy-promise (%function () expression)))))

(define-syntax delay
  (syntax-rules ()
    ((_ expression) (delay-force (%forced-promise expression)))))

(define (make-promise value)
  (if (promise? value) value (%forced-promise value)))

(define (force promise)
  (cond ((not (promise? promise)) promise)
        ((car (%shared-safely (%promise-state promise))) (cdr (%promise-state promise)))
        (else
         (let* ((next (make-promise ((cdr (%promise-state promise)))))
                (state (%shared-safely (%promise-state promise))))
           ;; The thunk may have forced this very promise; the first value stands.
           (unless (car state)
             (set-car! state (car (%promise-state next)))
             (set-cdr! state (cdr (%promise-state next)))
             (%set-promise-state! next state))
           (force promise)))))
