;; As much of R7RS as the benchmark's programs need of Chez Scheme, which implements R6RS.

(import (rename (only (rnrs) define-record-type) (define-record-type r6rs:define-record-type)))

(define-syntax (define-record-type form)
  (syntax-case form ()
    ((_ type (make given ...) is? part ...)
     (let ((name-of (lambda (part) (syntax-case part () ((name . rest) #'name))))
           (is-given? (lambda (name) (memp (lambda (other) (bound-identifier=? name other)) #'(given ...)))))
       (with-syntax (((initial ...) (map (lambda (name) (and (is-given? name) name)) (map name-of #'(part ...))))
                     ((kind ...) (map (lambda (part) (syntax-case part () ((a b c) #'mutable) (_ #'immutable)))
                                      #'(part ...))))
         #'(r6rs:define-record-type (private make is?)
             (fields (kind . part) ...)
             (protocol (lambda (new) (lambda (given ...) (new initial ...))))))))))

(define (square x) (* x x))
(define (exact-integer? x) (and (integer? x) (exact? x)))
(define (read-line port) (get-line port))
(define (write-string text . port) (put-string (if (null? port) (current-output-port) (car port)) text))
(define (open-output-file path) (#%open-output-file path 'replace))
(define (call-with-output-file path use) (#%call-with-output-file path use 'replace))
(define (error message . irritants) (apply #%error #f message irritants))
(define (digit-value char) (and (char<=? #\0 char #\9) (- (char->integer char) 48)))
