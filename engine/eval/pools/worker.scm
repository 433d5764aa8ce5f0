;; The main thread of a pool worker. Each job has a green thread of its own, so a job that calls a foreign continuation
;; abandons nothing but itself, and that thread's result is still the job's.

(define (%serve-pool client)
  (%become-worker client)
  (let loop ()
    (let* ((assignment (%request "pool.nextJob"))
           (thread (%start-job (lambda () (%run-job assignment)))))
      (%wait-for-thread thread)
      (%finish-job thread)
      (loop))))
