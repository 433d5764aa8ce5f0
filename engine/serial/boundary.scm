;; The boundary of continuations that travel; see boundary.ts.

;; `outside` is used after the thunk returns, so that this frame holds it meanwhile.
(define (%within-boundary thunk)
  (let* ((outside (call/cc values))
         (result (thunk)))
    (%leave-boundary result outside)))

(define (%leave-boundary result outside)
  result)
