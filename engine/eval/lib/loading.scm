; Running other text. Wherever it is asked for, it runs at the top level of the main program.

(define (eval-include path)
  (let* ((depth (%thread-state '%include-depth 0))
         (forms (%included-forms path depth)))
    (dynamic-wind (lambda () (%set-thread-state! '%include-depth (+ depth 1)))
                  (lambda () (%run-forms forms (interaction-environment)))
                  (lambda () (%set-thread-state! '%include-depth depth)))))

(define (eval-scheme text)
  (%within-boundary (lambda () (%run-forms (%first-expression text) (interaction-environment)))))
