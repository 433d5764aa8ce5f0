; The members of dicts. A dict is a hash table whose methods turn a string key into a symbol. Callbacks receive the key
; and the value, and see the entries as they were when the method was called.

(define dict? hash-table?)

; SRFI 69's; the Scheme front end has a constructor of this name.
(define hash %equal-hash)

(define (%dict:length table) (hash-table-size table))
(define (%dict:size table) (hash-table-size table))
(define (%dict:empty? table) (= (hash-table-size table) 0))
(define (%dict:keys table) (hash-table-keys table))
(define (%dict:values table) (hash-table-values table))
(define (%dict:entries table) (hash-table->alist table))

(define (%dict:get table)
  (lambda (key . default)
    (hash-table-ref/default table (%dict-key key) (and (pair? default) (car default)))))

(define (%dict:has? table) (lambda (key) (hash-table-exists? table (%dict-key key))))
(define (%dict:set table) (lambda (key value) (hash-table-set! table (%dict-key key) value)))
(define (%dict:delete table) (lambda (key) (hash-table-delete! table (%dict-key key)) (%void)))
(define (%dict:update table) (lambda (key f) (hash-table-update!/default table (%dict-key key) f #f)))
(define (%dict:clear table) (lambda () (%dict-clear! table)))
(define (%dict:to_list table) (lambda () (hash-table->alist table)))
(define (%dict:copy table) (lambda () (hash-table-copy table)))

(define (%dict-add! table entries)
  (for-each (lambda (entry) (hash-table-set! table (car entry) (cdr entry))) entries)
  table)

(define (%dict:merge! table) (lambda (other) (%dict-add! table (hash-table->alist other))))
(define (%dict:merge table) (lambda (other) (%dict-add! (hash-table-copy table) (hash-table->alist other))))

; Applies a list procedure to the entries, with a callback of key and value.
(define (%over-entries walk f table)
  (walk (lambda (entry) (f (car entry) (cdr entry))) (hash-table->alist table)))

(define (%dict:for_each table) (lambda (f) (%over-entries for-each f table)))
(define (%dict:any table) (lambda (test) (and (%over-entries any test table) #t)))
(define (%dict:every table) (lambda (test) (and (%over-entries every test table) #t)))
(define (%dict:count table) (lambda (test) (%over-entries count test table)))
(define (%dict:find table) (lambda (test) (%over-entries find test table)))
(define (%dict:filter table) (lambda (keep?) (%dict-add! (make-hash-table) (%over-entries filter keep? table))))
(define (%dict:reject table) (lambda (drop?) (%dict-add! (make-hash-table) (%over-entries remove drop? table))))

(define (%dict:map table)
  (lambda (f)
    (%dict-add! (make-hash-table) (%over-entries map (lambda (key value) (cons key (f key value))) table))))

(define (%dict:fold table)
  (lambda (f seed)
    (fold (lambda (entry result) (f (car entry) (cdr entry) result)) seed (hash-table->alist table))))
