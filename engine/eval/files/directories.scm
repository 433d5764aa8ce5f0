;; The directory procedures that call a procedure.

(define (directory-fold directory combine seed)
  (fold combine seed (directory-files directory)))

;; `down` and `up` see each directory before and after its entries, and `here` every other file; any of them may be
;; false. Symbolic links below the root are not followed, so the walk always ends.
(define (directory-fold-tree root down up here . seed)
  (define (visit procedure path result)
    (if procedure (procedure path result) result))
  (define (walk-directory path result)
    (define (walk-entry name result)
      (let ((entry (make-path path name)))
        (cond ((member name '("." "..")) result)
              ((file-directory? (or (file-link-status entry) entry)) (walk-directory entry result))
              (else (visit here entry result)))))
    (visit up path (directory-fold path walk-entry (visit down path result))))
  (let ((seed (if (pair? seed) (car seed) '())))
    (if (file-directory? root)
        (walk-directory root seed)
        (visit here root seed))))

(define (with-directory directory thunk)
  (let ((previous (current-directory)))
    (dynamic-wind (lambda () (%enter-directory directory))
                  thunk
                  (lambda () (change-directory previous)))))
