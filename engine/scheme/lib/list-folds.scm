;; SRFI 1: building, folding and mapping lists. As in traversal.scm, the stack stays flat and nothing is changed in
;; place, except by the names ending in ! whose callers are known to count on it.

(define (xcons tail head) (cons head tail))

(define (car+cdr pair) (values (car pair) (cdr pair)))

(define (list-tabulate size procedure) (%map procedure (iota size)))

(define (list= same? . lists)
  (or (null? lists)
      (let loop ((left (car lists)) (others (cdr lists)))
        (or (null? others)
            (and (= (length left) (length (car others)))
                 (every same? left (car others))
                 (loop (car others) (cdr others)))))))

(define (zip items . others) (apply map list items others))

(define (unzip1 rows) (%map car rows))

(define (unzip2 rows) (values (%map car rows) (%map cadr rows)))

(define (unzip3 rows) (values (%map car rows) (%map cadr rows) (%map caddr rows)))

(define (unzip4 rows) (values (%map car rows) (%map cadr rows) (%map caddr rows) (%map cadddr rows)))

(define (unzip5 rows)
  (values (%map car rows) (%map cadr rows) (%map caddr rows) (%map cadddr rows) (%map fifth rows)))

(define (%fold combine seed items)
  (let loop ((rest (%check-list items)) (result seed))
    (if (pair? rest)
        (loop (cdr rest) (combine (car rest) result))
        result)))

(define fold
  (case-lambda
    ((combine seed items) (%fold combine seed items))
    ((combine seed items . others)
     (let loop ((lists (cons items others)) (result seed))
       (if (%all-pairs? lists)
           (loop (%cdrs lists) (apply combine (%cars lists (list result))))
           result)))))

;; Folds over lists of arguments, each of which gets the result so far added at its end.
(define (%fold-rows combine seed rows)
  (%fold (lambda (row result) (apply combine (append row (list result)))) seed rows))

(define fold-right
  (case-lambda
    ((combine seed items) (%fold combine seed (reverse items)))
    ((combine seed items . others) (%fold-rows combine seed (reverse (apply zip items others))))))

(define (pair-fold combine seed items . others)
  (let loop ((lists (cons items others)) (result seed))
    (if (%all-pairs? lists)
        (let ((tails (%cdrs lists)))
          (loop tails (apply combine (append lists (list result)))))
        result)))

(define (pair-fold-right combine seed items . others)
  (let loop ((lists (cons items others)) (rows '()))
    (if (%all-pairs? lists)
        (loop (%cdrs lists) (cons lists rows))
        (%fold-rows combine seed rows))))

(define (pair-for-each procedure items . others)
  (let loop ((lists (cons items others)))
    (when (%all-pairs? lists)
      (let ((tails (%cdrs lists)))
        (apply procedure lists)
        (loop tails)))))

(define (reduce combine identity items)
  (if (null? items) identity (%fold combine (car items) (cdr items))))

(define (reduce-right combine identity items)
  (reduce combine identity (reverse items)))

(define (unfold stop? item-of next seed . tail-of)
  (let loop ((seed seed) (results '()))
    (if (stop? seed)
        (append-reverse results (if (pair? tail-of) ((car tail-of) seed) '()))
        (let ((item (item-of seed)))
          (loop (next seed) (cons item results))))))

(define (unfold-right stop? item-of next seed . tail)
  (let loop ((seed seed) (results (if (pair? tail) (car tail) '())))
    (if (stop? seed)
        results
        (let ((item (item-of seed)))
          (loop (next seed) (cons item results))))))

(define count
  (case-lambda
    ((test? items)
     (let loop ((rest (%check-list items)) (total 0))
       (if (pair? rest)
           (loop (cdr rest) (if (test? (car rest)) (+ total 1) total))
           total)))
    ((test? items . others) (length (apply filter-map test? items others)))))

(define append-map
  (case-lambda
    ((procedure items) (concatenate (%map procedure items)))
    ((procedure items . others) (concatenate (apply map procedure items others)))))

(define filter-map
  (case-lambda
    ((procedure items)
     (let loop ((rest (%check-list items)) (results '()))
       (if (pair? rest)
           (let ((result (procedure (car rest))))
             (loop (cdr rest) (if result (cons result results) results)))
           (reverse results))))
    ((procedure items . others) (remove not (apply map procedure items others)))))

(define (%overwrite-list! items replacements)
  (pair-for-each (lambda (pair source) (set-car! pair (car source))) items replacements)
  items)

(define (map! procedure items . others)
  (%overwrite-list! items (apply map procedure items others)))

(define map-in-order map)
(define append-map! append-map)
(define reverse! reverse)
(define append-reverse! append-reverse)
(define split-at! split-at)
