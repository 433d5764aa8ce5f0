(define (%run-job order)
  (let ((call (%unpack-job order)))
    (apply (vector-ref call 0) (vector-ref call 1))))

;; The main thread of a machine that is nothing but a pool worker.

(define (%serve-pool client)
  (let ((worker (%become-worker client)))
    (let loop ()
      ;; While a request is under way, a job must stop every so often to let the host answer.
      (cond ((%start-job worker (%request "pool.nextJob")) => %wait-for-end))
      (loop))))
