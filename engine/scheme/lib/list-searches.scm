;; SRFI 1: filtering, searching and deleting. The searches accept circular lists.

(define (filter keep? items)
  (let loop ((rest (%check-list items)) (kept '()))
    (if (pair? rest)
        (let ((item (car rest)))
          (loop (cdr rest) (if (keep? item) (cons item kept) kept)))
        (reverse kept))))

(define (remove drop? items)
  (filter (lambda (item) (not (drop? item))) items))

(define (partition test? items)
  (let loop ((rest (%check-list items)) (passed '()) (failed '()))
    (cond ((not (pair? rest)) (values (reverse passed) (reverse failed)))
          ((test? (car rest)) (loop (cdr rest) (cons (car rest) passed) failed))
          (else (loop (cdr rest) passed (cons (car rest) failed))))))

(define (find-tail test? items)
  (let loop ((rest items))
    (cond ((pair? rest) (if (test? (car rest)) rest (loop (cdr rest))))
          ((null? rest) #f)
          (else (%wrong-type "List" items)))))

(define (find test? items)
  (let ((tail (find-tail test? items)))
    (and tail (car tail))))

;; Both `any` and `every` call the test on the last item in tail position.
(define any
  (case-lambda
    ((test? items)
     (let loop ((rest items))
       (cond ((null? rest) #f)
             ((not (pair? rest)) (%wrong-type "List" items))
             ((null? (cdr rest)) (test? (car rest)))
             (else (or (test? (car rest)) (loop (cdr rest)))))))
    ((test? items . others)
     (and (%all-pairs? (cons items others))
          (let loop ((lists (cons items others)))
            (let ((row (%cars lists '())) (tails (%cdrs lists)))
              (if (%all-pairs? tails)
                  (or (apply test? row) (loop tails))
                  (apply test? row))))))))

(define every
  (case-lambda
    ((test? items)
     (let loop ((rest items))
       (cond ((null? rest) #t)
             ((not (pair? rest)) (%wrong-type "List" items))
             ((null? (cdr rest)) (test? (car rest)))
             (else (and (test? (car rest)) (loop (cdr rest)))))))
    ((test? items . others)
     (or (not (%all-pairs? (cons items others)))
         (let loop ((lists (cons items others)))
           (let ((row (%cars lists '())) (tails (%cdrs lists)))
             (if (%all-pairs? tails)
                 (and (apply test? row) (loop tails))
                 (apply test? row))))))))

(define list-index
  (case-lambda
    ((test? items)
     (let loop ((rest items) (index 0))
       (cond ((pair? rest) (if (test? (car rest)) index (loop (cdr rest) (+ index 1))))
             ((null? rest) #f)
             (else (%wrong-type "List" items)))))
    ((test? items . others)
     (let loop ((lists (cons items others)) (index 0))
       (and (%all-pairs? lists)
            (if (apply test? (%cars lists '())) index (loop (%cdrs lists) (+ index 1))))))))

(define (span test? items)
  (let loop ((rest items) (passed '()))
    (if (and (not (null-list? rest)) (test? (car rest)))
        (loop (cdr rest) (cons (car rest) passed))
        (values (reverse passed) rest))))

(define (break test? items)
  (span (lambda (item) (not (test? item))) items))

(define (take-while test? items)
  (call-with-values (lambda () (span test? items))
    (lambda (passed rest) passed)))

(define (drop-while test? items)
  (or (find-tail (lambda (item) (not (test? item))) items) '()))

(define delete
  (case-lambda
    ((unwanted items) (filter (lambda (item) (not (equal? unwanted item))) items))
    ((unwanted items same?) (filter (lambda (item) (not (same? unwanted item))) items))))

(define delete-duplicates
  (case-lambda
    ((items) (%distinct items))
    ((items same?)
     (let loop ((rest (%check-list items)) (kept '()))
       (if (pair? rest)
           (loop (delete (car rest) (cdr rest) same?) (cons (car rest) kept))
           (reverse kept))))))

(define (alist-cons key value entries)
  (cons (cons key value) entries))

(define (alist-copy entries)
  (%map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) entries))

(define alist-delete
  (case-lambda
    ((key entries) (alist-delete key entries equal?))
    ((key entries same?) (remove (lambda (entry) (same? key (car entry))) entries))))

(define filter! filter)
(define remove! remove)
(define partition! partition)
(define span! span)
(define break! break)
(define take-while! take-while)
(define delete! delete)
(define delete-duplicates! delete-duplicates)
(define alist-delete! alist-delete)
