;; Reading, writing and running nodes. A failing run is noticed by a clean-up and not by a handler, so its error is
;; still uncaught, with its whole stack, where it is raised.

(define (%do-nothing) #f)

;; Gives the value of `body`. Only if an error or a jump leaves it is `response` evaluated.
(define-syntax %on-escape
  (syntax-rules ()
    ((_ response body)
     (let ((outer (%winds)))
       (%push-wind! %do-nothing (lambda () response))
       (let ((result body))
         (%set-winds! outer)
         result)))))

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
    (%continue-check check node (%next-to-run check))))

;; A source's error is held back for the reader that will come to it, and the check goes on.
(define (%continue-check check node source)
  (cond ((not source) #f)
        ((eq? source node) #t)
        (else
         (%try (lambda ()
                 (let loop ()
                   (%run-computed source #f #t)
                   (set! source (%next-to-run check))
                   (when (and source (not (eq? source node))) (loop))))
               (lambda (raised)
                 (%hold-error! source raised)
                 (set! source (%next-to-run check))))
         (%continue-check check node source))))

(define (%run-computed node tracked? for-check?)
  (let* ((outer (%parameters))
         (run (%begin-run node tracked? for-check?)))
    (%on-escape (%abandon-run run)
      (let ((value ((%node-procedure node))))
        (%finish-computed run value (not (%unchanged? node value)))))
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
    (%on-escape (%abandon-run run)
      (begin
        (%clean-up effect)
        (let ((result (and (not (%node-disposed? effect)) ((%node-procedure effect)))))
          (%finish-effect run (and (procedure? result) result)))))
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
      (%on-escape (%run-effects queue) (%update-effect effect))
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
               (result (%on-escape (flush) (thunk))))
          (%set-parameters! outer)
          (flush)
          result)
        (thunk))))
