;; SRFI 69. A table compares keys natively when its equivalence is a built-in one. With any other, it stores entries by
;; identity and keeps an index from the program's hash codes to the stored keys, which turns a key into its stored twin.
;; A table's procedures are #f, or a vector of its equivalence, its hash function and that index or #f.

(define make-hash-table
  (case-lambda
    (() (%make-table #t #f))
    ((same?) (make-hash-table same? (%default-hash same?)))
    ((same? hash . ignored)
     (unless (procedure? same?) (%wrong-type "Procedure" same?))
     (unless (procedure? hash) (%wrong-type "Procedure" hash))
     (let ((by-content? (or (eq? same? equal?) (eq? same? string=?)))
           (by-identity? (or (eq? same? eq?) (eq? same? eqv?) (eq? same? char=?))))
       (%make-table by-content? (vector same? hash (and (not by-content?) (not by-identity?) (make-hash-table))))))))

(define (%default-hash same?)
  (cond ((eq? same? eq?) hash-by-identity)
        ((eq? same? string=?) string-hash)
        ((eq? same? string-ci=?) string-ci-hash)
        (else %equal-hash)))

(define (hash-table-equivalence-function table)
  (let ((procedures (%table-procedures table)))
    (if procedures (vector-ref procedures 0) equal?)))

(define (hash-table-hash-function table)
  (let ((procedures (%table-procedures table)))
    (if procedures (vector-ref procedures 1) %equal-hash)))

(define (%key-index table)
  (let ((procedures (%table-procedures table)))
    (and procedures (vector-ref procedures 2))))

;; Some programs write hash functions that insist on a bound.
(define (%key-code table key)
  (let ((hash (hash-table-hash-function table)))
    (if (%needs-bound? hash) (hash key 1073741789) (hash key))))

;; `action` is #f to look, `add` to enter a new key in the index, or `drop` to take the stored one out.
(define (%indexed-key table key action)
  (let* ((index (%key-index table))
         (code (%key-code table key))
         (found (member key (hash-get index code '()) (hash-table-equivalence-function table))))
    (cond ((and found (eq? action 'drop))
           (let ((others (delete (car found) (hash-get index code '()) eq?)))
             (if (null? others) (hash-remove! index code) (hash-add! index code others))))
          ((and (not found) (eq? action 'add))
           (hash-add! index code (cons key (hash-get index code '())))))
    (if found (car found) key)))

(define (%stored-key table key action)
  (if (%key-index table) (%indexed-key table key action) key))

(define (hash-table-ref/default table key default)
  (hash-get table (%stored-key table key #f) default))

;; Stands for a missing entry; no program can name it.
(define (%absent) #f)

(define (hash-table-exists? table key)
  (not (eq? (hash-table-ref/default table key %absent) %absent)))

(define hash-table-ref
  (case-lambda
    ((table key)
     (let ((value (hash-table-ref/default table key %absent)))
       (if (eq? value %absent) (%out-of-range "hash-table-ref: key not found" key) value)))
    ((table key failure)
     (let ((value (hash-table-ref/default table key %absent)))
       (if (eq? value %absent) (failure) value)))
    ((table key failure success)
     (let ((value (hash-table-ref/default table key %absent)))
       (if (eq? value %absent) (failure) (success value))))))

;; The entry as a fresh pair, or #f. With a true third argument, a missing entry is made with that as its value.
(define (hash-table-cell table key . create)
  (when (and (pair? create) (car create) (not (hash-table-exists? table key)))
    (hash-table-set! table key (car create)))
  (hash-table-ref table key (lambda () #f) (lambda (value) (cons key value))))

(define (hash-table-set! table key value)
  (hash-add! table (%stored-key table key 'add) value)
  (%void))

(define (hash-table-delete! table key)
  (hash-remove! table (%stored-key table key 'drop))
  (%void))

(define (hash-table-clear! table)
  (when (%key-index table) (%table-clear! (%key-index table)))
  (%table-clear! table))

(define hash-table-update!
  (case-lambda
    ((table key update) (hash-table-set! table key (update (hash-table-ref table key))))
    ((table key update failure) (hash-table-set! table key (update (hash-table-ref table key failure))))))

(define (hash-table-update!/default table key update default)
  (hash-table-set! table key (update (hash-table-ref/default table key default))))

;; These see the entries as they were at the start, so the procedure may change the table.
(define (hash-table-walk table procedure)
  (for-each (lambda (entry) (procedure (car entry) (cdr entry))) (hash-table->alist table)))

(define (hash-table-fold table combine seed)
  (%fold (lambda (entry result) (combine (car entry) (cdr entry) result)) seed (hash-table->alist table)))

(define (hash-table-copy table . ignored)
  (%table-copy table
               (if (%key-index table)
                   (vector (hash-table-equivalence-function table)
                           (hash-table-hash-function table)
                           (hash-table-copy (%key-index table)))
                   (%table-procedures table))))

(define (%add-new-entries! table entries)
  (for-each (lambda (entry)
              (unless (hash-table-exists? table (car entry))
                (hash-table-set! table (car entry) (cdr entry))))
            entries)
  table)

;; On a shared key the first table keeps its value, as in chibi-scheme.
(define (hash-table-merge! table other)
  (%add-new-entries! table (hash-table->alist other)))

(define (alist->hash-table entries . options)
  (%add-new-entries! (apply make-hash-table options) (%check-list entries)))
