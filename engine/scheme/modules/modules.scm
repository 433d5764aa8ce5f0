;; Libraries and `load`: the steps that run program code. Import sets and declarations arrive as forms, so that a
;; fault in one has its place.

(define (%define-library form)
  (let ((library (%parse-library form)))
    (%import (%library-imports library) (%library-environment library))
    (%run-forms (%library-body library) (%library-environment library))
    (%publish-library! library)))

(define (%import sets environment)
  (vector-for-each (lambda (set)
                     (let ((name (%missing-library set)))
                       (when name (%load-library name)))
                     (%import-set! set environment))
                   sets))

(define (%load-library name)
  (let* ((waiting (%thread-state '%loading-libraries '()))
         (source (%library-source name waiting)))
    (when source
      (dynamic-wind (lambda () (%set-thread-state! '%loading-libraries (cons name waiting)))
                    (lambda () (%run-forms (%source-forms source) (%source-environment source)))
                    (lambda () (%set-thread-state! '%loading-libraries waiting))))))

(define (environment . sets)
  (let ((result (%empty-environment)))
    (%import (vector-map %datum->form (list->vector sets)) result)
    result))

;; An error goes to the program's handler if it has one; otherwise it is reported and the result is #f. The handler
;; that an outer `load` installs for that purpose does not count as the program's.
(define (load path . optional)
  (define (run)
    (%run-forms (%forms-to-load path) (apply %chosen-environment optional))
    #t)
  (let ((outer (%thread-state '%load-handlers '()))
        (handlers (%active-handlers)))
    (if (or (null? handlers) (eq? handlers outer))
        (let ((result (%try (lambda ()
                              (%set-thread-state! '%load-handlers (%active-handlers))
                              (run))
                            (lambda (raised)
                              (%report-load-error raised)
                              #f))))
          (%set-thread-state! '%load-handlers outer)
          result)
        (run))))
