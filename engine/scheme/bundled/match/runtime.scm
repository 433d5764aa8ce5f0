;; What the code that `match` writes calls.

(define (%no-match value) (error "match: no pattern matches" value))

(define (%vector-of? value size) (and (vector? value) (= (vector-length value) size)))

(define (%field-ref record key) (%record-ref record (%type-of record) (%field-index record key) 'match))

(define (%field-set! record key value) (%record-set! record (%type-of record) (%field-index record key) 'match value))

;; How many of a list's items are left for a repetition when `kept` are kept back; #f if that is out of its bounds.
(define (%repetitions items kept least most)
  (and (not (circular-list? items))
       (do ((rest items (cdr rest))
            (count (- kept) (+ count 1)))
           ((not (pair? rest)) (and (<= least count (or most count)) count)))))

;; Looks depth first for a part that `goal` accepts, inside lists whose heads `step` accepts. Each gives a vector of
;; variables, or #f. The result pairs a vector of `width` lists, along the path, with what `goal` gave.
(define (%search-tree tree step goal width)
  (let search ((node tree) (path '()))
    (cond ((goal node)
           => (lambda (found)
                (let ((column (lambda (index) (map (lambda (row) (vector-ref row index)) (reverse path)))))
                  (cons (list->vector (list-tabulate width column)) found))))
          ((and (pair? node) (step (car node)))
           => (lambda (row)
                (let children ((rest (cdr node)))
                  (and (pair? rest) (or (search (car rest) (cons row path)) (children (cdr rest)))))))
          (else #f))))
