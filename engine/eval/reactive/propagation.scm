;; Reading, writing and running nodes. A failing run is noticed by a clean-up and not by a handler, so its error is
;; still uncaught, with its whole stack, where it is raised.

(define (%do-nothing) #f)

;; Calls a thunk, and `on-escape` if an error or a jump leaves it.
(define (%unless-escaped thunk on-escape)
  (let ((outer (%winds)))
    (%push-wind! %do-nothing on-escape)
    (let ((result (thunk)))
      (%set-winds! outer)
      result)))

(define (untracked thunk)
  (let ((outer (%parameters)))
    (%stop-tracking)
    (let ((result (thunk)))
      (%set-parameters! outer)
      result)))

(define (%unchanged? node value)
  (let ((same? (%node-equality node)))
    (cond ((not (%node-has-value? node)) #f)
          (same? (untracked (lambda () (same? (%read node #f) value))))
          (else (equal? (%read node #f) value)))))

;;; Computeds

(define (%read-computed node tracked?)
  (cond ((%node-disposed? node))
        ((%node-stale? node)
         (when (or (%must-run? node) (%node-failed? node))
           (%run-computed node tracked? #f)))
        ((%node-failed? node)
         (%raise-held-error node tracked?)
         (%must-run? node)
         (%run-computed node tracked? #f)))
  (%read node tracked?))

;; Brings a node's sources up to date, as far as it takes to know.
(define (%must-run? node)
  (let ((check (%begin-check node)))
    (let loop ()
      (let ((next (%next-to-run check)))
        (cond ((not next) #f)
              ((eq? next node) #t)
              (else (%run-holding-error next) (loop)))))))

(define (%run-holding-error node)
  (%try (lambda () (%run-computed node #f #t))
        (lambda (raised) (%hold-error! node raised))))

(define (%run-computed node tracked? for-check?)
  (let* ((outer (%parameters))
         (run (%begin-run node tracked? for-check?)))
    (%unless-escaped (lambda ()
                       (let ((value ((%node-procedure node))))
                         (%finish-computed run value (not (%unchanged? node value)))))
                     (lambda () (%abandon-run run)))
    (%set-parameters! outer)))

;;; Effects

(define (%update-effect effect)
  (let loop ((reruns 0))
    ;; Checking can run computeds, and so let another thread get to the effect first.
    (when (and (%effect-due? effect reruns) (%must-run? effect) (%effect-due? effect reruns))
      (%run-effect effect)
      (loop (+ reruns 1)))))

(define (%run-effect effect)
  (let* ((outer (%parameters))
         (run (%begin-run effect #f #f)))
    (%unless-escaped (lambda ()
                       (%clean-up effect)
                       (let ((result (and (not (%node-disposed? effect)) ((%node-procedure effect)))))
                         (%finish-effect run (and (procedure? result) result))))
                     (lambda () (%abandon-run run)))
    (%set-parameters! outer)
    (when (%node-disposed? effect) (%clean-up effect))))

(define (%clean-up effect)
  (let ((clean-up (%take-clean-up! effect)))
    (when clean-up
      (%try (lambda () (untracked clean-up)) (lambda (raised) #f)))))

;; One effect's error does not keep the others from running.
(define (%run-effects queue)
  (let ((effect (%take-effect! queue)))
    (when effect
      (%unless-escaped (lambda () (%update-effect effect))
                       (lambda () (%run-effects queue)))
      (%run-effects queue))))

;;; Writing

(define (%write! signal value)
  (unless (%unchanged? signal value)
    (let ((queue (%store! signal value)))
      (%announce signal)
      (when queue (%run-effects queue)))))

(define (batch thunk)
  (let* ((outer (%parameters))
         (queue (%open-batch)))
    (if queue
        (let* ((flush (lambda () (%run-effects (%close-batch! queue))))
               (result (%unless-escaped thunk flush)))
          (%set-parameters! outer)
          (flush)
          result)
        (thunk))))
