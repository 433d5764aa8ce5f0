; The run-time side of `->`, inheritance and records.

(define (%built-in-member receiver name of-list of-vector of-string of-dict)
  (let ((accessor (cond ((or (pair? receiver) (null? receiver)) of-list)
                        ((string? receiver) of-string)
                        ((vector? receiver) of-vector)
                        (else (and (hash-table? receiver) of-dict)))))
    (if accessor (accessor receiver) (%field receiver name))))

; While the parent is being made, `%in-super` is in scope: an abstract class looks for that on the stack.
(define-syntax __add-parent__
  (syntax-rules ()
    ((_ parents parent) (let ((%in-super parents)) (%add-parent %in-super parent)))))

(define (%add-parent parents parent)
  (if (null? parents) (cons parent '()) (append parents (list parent))))

(define (__inherit__ parents message)
  (cond ((null? parents) (%unknown-message message))
        ((null? (cdr parents)) (%ask-parent (car parents) message))
        (else (%try (lambda () (%ask-parent (car parents) message))
                    (lambda (raised)
                      (if (%unknown-member? raised message) (__inherit__ (cdr parents) message) (raise raised)))))))

(define (%ask-parent parent message)
  (if (procedure? parent) (parent message) (%send parent message)))

; Any object can pass for a record by answering `__type__`.
(define (__has-type?__ value type)
  (and (procedure? value)
       (eq? type (or (%record-name value) (%try (lambda () (value '__type__)) (lambda (raised) #f))))))
