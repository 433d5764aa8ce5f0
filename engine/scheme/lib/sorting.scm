;; SRFI 95. With `<`, `>` or no order given, a primitive sorts by `object-cmp`. Otherwise a stable merge sort runs whose
;; levels alternate direction, so that each merge conses its result once and nothing is changed in place.

(define (%object<? left right) (< (object-cmp left right) 0))

(define (%object>? left right) (> (object-cmp left right) 0))

;; The comparison of items that the optional arguments, an order and a key, ask for.
(define (%item-order options)
  (let* ((given (and (pair? options) (car options)))
         (less? (cond ((or (not given) (eq? given <)) %object<?)
                      ((eq? given >) %object>?)
                      (else given)))
         (key (%key-option options)))
    (if key (lambda (left right) (less? (key left) (key right))) less?)))

(define (%key-option options)
  (and (pair? options) (pair? (cdr options)) (cadr options)))

;; Both merges give their result in the opposite direction from their inputs; `early` came first in the original.
(define (%merge-rising less? early late)
  (let loop ((early early) (late late) (merged '()))
    (cond ((null? early) (append-reverse late merged))
          ((null? late) (append-reverse early merged))
          ((less? (car late) (car early)) (loop early (cdr late) (cons (car late) merged)))
          (else (loop (cdr early) late (cons (car early) merged))))))

(define (%merge-falling less? early late)
  (let loop ((early early) (late late) (merged '()))
    (cond ((null? early) (append-reverse late merged))
          ((null? late) (append-reverse early merged))
          ((less? (car late) (car early)) (loop (cdr early) late (cons (car early) merged)))
          (else (loop early (cdr late) (cons (car late) merged))))))

;; The items of a vector from `start` to `end`, at least one, as a sorted list.
(define (%merge-sort less? items start end rising?)
  (cond ((= (- end start) 1) (list (vector-ref items start)))
        ((= (- end start) 2)
         (let ((early (vector-ref items start)) (late (vector-ref items (+ start 1))))
           (if (eq? rising? (not (less? late early))) (list early late) (list late early))))
        (else
         (let* ((middle (quotient (+ start end) 2))
                (early (%merge-sort less? items start middle (not rising?)))
                (late (%merge-sort less? items middle end (not rising?))))
           (if rising? (%merge-falling less? early late) (%merge-rising less? early late))))))

(define (%sequence->list sequence)
  (cond ((vector? sequence) (vector->list sequence))
        ((string? sequence) (string->list sequence))
        (else (%check-list sequence))))

(define (%sort-list items options)
  (let ((less? (and (pair? options) (car options)))
        (key (%key-option options))
        (unsorted (list->vector items)))
    (cond ((null? items) '())
          ((or (not less?) (eq? less? <) (eq? less? >))
           (vector->list (%sort-naturally unsorted (and key (vector-map key unsorted)) (eq? less? >))))
          (key (%map cdr (%sort-list (%map (lambda (item) (cons (key item) item)) items)
                                     (list (lambda (left right) (less? (car left) (car right)))))))
          (else (%merge-sort less? unsorted 0 (vector-length unsorted) #t)))))

(define (sort sequence . options)
  (let ((sorted (%sort-list (%sequence->list sequence) options)))
    (cond ((vector? sequence) (list->vector sorted))
          ((string? sequence) (list->string sorted))
          (else sorted))))

(define (sort! sequence . options)
  (let ((sorted (apply sort sequence options)))
    (cond ((vector? sequence) (vector-copy! sequence 0 sorted))
          ((string? sequence) (string-copy! sequence 0 sorted))
          (else (%overwrite-list! sequence sorted)))
    sequence))

(define (sorted? sequence . options)
  (let ((less? (%item-order options)))
    (%neighbours-hold? (lambda (early late) (not (less? late early))) (%sequence->list sequence))))

(define (merge early late . options)
  (reverse (%merge-rising (%item-order options) (%check-list early) (%check-list late))))

(define merge! merge)
