(define (%run-job order)
  (let ((call (%unpack-job order)))
    (apply (vector-ref call 0) (vector-ref call 1))))

;; The main thread of a machine that is nothing but a pool worker.

(define (%serve-pool client)
  (let ((worker (%become-worker client)))
    (let loop ()
      (%start-job worker (%request "pool.nextJob"))
      (loop))))
