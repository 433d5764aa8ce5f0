;; What SRFI 64 and (chibi test) share.

;; The procedure of a parameter that a library defines. A library's constants are no part of a snapshot, so a value
;; given outside `parameterize` is kept in the machine's state.
(define (%setting key . new)
  (let ((bound (assq key (%parameters))))
    (cond ((null? new) (if bound (cdr bound) (%state key (%parameter-value key))))
          (bound (set-cdr! bound (car new)))
          (else (%set-state! key (car new))))))

(define-syntax %new-setting
  (syntax-rules ()
    ((_ value) (%entity %setting (%make-parameter value #f)))))

(define (%print . parts)
  (for-each display parts)
  (newline))

(define (%written value)
  (call-with-output-string (lambda (port) (write value port))))

(define (%lookup key alist default)
  (let ((entry (assq key alist)))
    (if entry (cdr entry) default)))

(define (%optional given default)
  (if (pair? given) (car given) default))

;; A new list, as the old one may have been handed out.
(define (%with-entry key value alist)
  (cons (cons key value) (alist-delete key alist eq?)))
