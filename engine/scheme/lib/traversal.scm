;; The procedures of R7RS that call a procedure on the items of lists, vectors and strings. Results are gathered in
;; reverse and never changed in place, so the stack stays flat and a continuation can re-enter any of them.

;; Several lists are walked together until the shortest ends.
(define (%all-pairs? lists)
  (let loop ((lists lists))
    (cond ((null? lists) #t)
          ((pair? (car lists)) (loop (cdr lists)))
          (else (%check-list (car lists)) #f))))

(define (%cars lists tail)
  (if (pair? lists) (cons (caar lists) (%cars (cdr lists) tail)) tail))

(define (%cdrs lists)
  (if (pair? lists) (cons (cdar lists) (%cdrs (cdr lists))) '()))

;; Most lists are short, and the first three results wait in variables, which spares them the reversal.
(define (%map procedure items)
  (if (pair? (%check-list items))
      (let* ((after-a (cdr items)) (a (procedure (car items))))
        (if (pair? after-a)
            (let* ((after-b (cdr after-a)) (b (procedure (car after-a))))
              (if (pair? after-b)
                  (let* ((after-c (cdr after-b)) (c (procedure (car after-b))))
                    (let loop ((rest after-c) (results '()))
                      (if (pair? rest)
                          (loop (cdr rest) (cons (procedure (car rest)) results))
                          (cons a (cons b (cons c (reverse results)))))))
                  (list a b)))
            (list a)))
      '()))

(define map
  (case-lambda
    ((procedure items) (%map procedure items))
    ((procedure left right)
     (let loop ((left left) (right right) (results '()))
       (cond ((and (pair? left) (pair? right))
              (loop (cdr left) (cdr right) (cons (procedure (car left) (car right)) results)))
             (else (%check-list (if (pair? left) right left))
                   (reverse results)))))
    ((procedure items . others)
     (let loop ((lists (cons items others)) (results '()))
       (if (%all-pairs? lists)
           (loop (%cdrs lists) (cons (apply procedure (%cars lists '())) results))
           (reverse results))))))

(define for-each
  (case-lambda
    ((procedure items)
     (let loop ((rest items))
       (cond ((pair? rest) (procedure (car rest)) (loop (cdr rest)))
             ((not (null? rest)) (%wrong-type "List" items)))))
    ((procedure left right)
     (let loop ((left left) (right right))
       (cond ((and (pair? left) (pair? right)) (procedure (car left) (car right)) (loop (cdr left) (cdr right)))
             (else (%check-list (if (pair? left) right left))
                   (%void)))))
    ((procedure items . others)
     (let loop ((lists (cons items others)))
       (when (%all-pairs? lists)
         (apply procedure (%cars lists '()))
         (loop (%cdrs lists)))))))

(define member
  (case-lambda
    ((item items) (%member item items))
    ((item items same?)
     (let loop ((rest (%check-list items)))
       (and (pair? rest)
            (if (same? item (car rest)) rest (loop (cdr rest))))))))

(define assoc
  (case-lambda
    ((key entries) (%assoc key entries))
    ((key entries same?)
     (let loop ((rest (%check-list entries)))
       (and (pair? rest)
            (if (same? key (caar rest)) (car rest) (loop (cdr rest))))))))

(define vector-map
  (case-lambda
    ((procedure items)
     (let loop ((index 0) (results '()))
       (if (< index (vector-length items))
           (loop (+ index 1) (cons (procedure (vector-ref items index)) results))
           (list->vector (reverse results)))))
    ((procedure items . others)
     (list->vector (apply map procedure (%map vector->list (cons items others)))))))

(define vector-for-each
  (case-lambda
    ((procedure items)
     (let loop ((index 0))
       (when (< index (vector-length items))
         (procedure (vector-ref items index))
         (loop (+ index 1)))))
    ((procedure items . others)
     (apply for-each procedure (%map vector->list (cons items others))))))

(define (string-map procedure text . others)
  (list->string (apply map procedure (%map string->list (cons text others)))))

(define string-for-each
  (case-lambda
    ((procedure text)
     (let loop ((index 0))
       (when (< index (string-length text))
         (procedure (string-ref text index))
         (loop (+ index 1)))))
    ((procedure text . others)
     (apply for-each procedure (%map string->list (cons text others))))))
