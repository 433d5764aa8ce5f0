;; SRFI 158: making generators, and making one from another.

(define (generator . items) (list->generator items))

(define (circular-generator first . items) (list->generator (apply circular-list first items)))

(define (list->generator items)
  (lambda ()
    (if (null? items)
        (eof-object)
        (let ((item (car items)))
          (set! items (cdr items))
          item))))

(define (make-iota-generator count . optional)
  (let-optionals optional ((start 0) (step 1))
    (gtake (%counting start step) count)))

(define (make-range-generator start . optional)
  (let-optionals optional ((end #f) (step 1))
    (if end
        (gtake-while (lambda (number) (< number end)) (%counting start step))
        (%counting start step))))

(define (%counting start step)
  (let ((next (if (exact? step) start (inexact start))))
    (lambda ()
      (let ((number next))
        (set! next (+ number step))
        number))))

(define (%indexing ref sequence first past step)
  (lambda ()
    (if (= first past)
        (eof-object)
        (let ((item (ref sequence first)))
          (set! first (+ first step))
          item))))

(define (%check-range size start end)
  (unless (<= 0 start end size) (error "index out of range" start end)))

(define (%sequence->generator ref sequence size range)
  (let-optionals range ((start 0) (end size))
    (%check-range size start end)
    (%indexing ref sequence start end 1)))

(define (vector->generator vector . range) (%sequence->generator vector-ref vector (vector-length vector) range))

(define (string->generator string . range) (%sequence->generator string-ref string (string-length string) range))

(define (bytevector->generator bytes . range)
  (%sequence->generator bytevector-u8-ref bytes (bytevector-length bytes) range))

(define (reverse-vector->generator vector . range)
  (let-optionals range ((end (vector-length vector)) (start 0))
    (%check-range (vector-length vector) start end)
    (%indexing vector-ref vector (- end 1) (- start 1) -1)))

(define (make-for-each-generator walk collection)
  (make-coroutine-generator (lambda (yield) (walk yield collection))))

;; Once `source` has ended, it is not asked again.
(define (%ending source)
  (lambda ()
    (let ((item (source)))
      (when (eof-object? item) (set! source eof-object))
      item)))

(define (make-unfold-generator stop? make next seed)
  (%ending (lambda ()
             (if (stop? seed)
                 (eof-object)
                 (let ((item (make seed)))
                   (set! seed (next seed))
                   item)))))

(define (gcons* first . others)
  (let ((arguments (cons first others)))
    (gappend (list->generator (drop-right arguments 1)) (last arguments))))

(define (gappend . sources)
  (lambda ()
    (let loop ()
      (if (null? sources)
          (eof-object)
          (let ((item ((car sources))))
            (cond ((eof-object? item) (set! sources (cdr sources)) (loop))
                  (else item)))))))

(define (gflatten source)
  (let ((pending '()))
    (lambda ()
      (let loop ()
        (cond ((eof-object? pending) pending)
              ((null? pending) (set! pending (source)) (loop))
              (else (let ((item (car pending)))
                      (set! pending (cdr pending))
                      item)))))))

(define (ggroup source size . padding)
  (unless (positive? size) (error "ggroup: the size of a group must be positive" size))
  (lambda ()
    (let ((group (generator->list source size)))
      (cond ((null? group) (eof-object))
            ((pair? padding) (append group (make-list (- size (length group)) (car padding))))
            (else group)))))

;; A source is asked only when its last item has been given and another is wanted.
(define (gmerge less? first . others)
  (define (merge-two left right)
    (let ((a '()) (b '()))
      (lambda ()
        (when (null? a) (set! a (list (left))))
        (when (null? b) (set! b (list (right))))
        (let ((one (car a)) (other (car b)))
          (cond ((and (not (eof-object? other)) (or (eof-object? one) (less? other one))) (set! b '()) other)
                ((eof-object? one) one)
                (else (set! a '()) one))))))
  (let merge-all ((sources (cons first others)))
    (if (null? (cdr sources))
        (car sources)
        (receive (left right) (split-at sources (quotient (length sources) 2))
          (merge-two (merge-all left) (merge-all right))))))

;; The next item of each, or #f if one has ended.
(define (%next-of-each sources)
  (let ((items (map-in-order (lambda (source) (source)) sources)))
    (and (not (any eof-object? items)) items)))

(define (gmap procedure first . others)
  (if (null? others)
      (lambda ()
        (let ((item (first)))
          (if (eof-object? item) item (procedure item))))
      (lambda ()
        (let ((items (%next-of-each (cons first others))))
          (if items (apply procedure items) (eof-object))))))

(define (gcombine procedure seed first . others)
  (apply gmap
         (lambda items
           (receive (item next) (apply procedure (append items (list seed)))
             (set! seed next)
             item))
         first
         others))

(define (gfilter keeps? source)
  (lambda ()
    (let loop ()
      (let ((item (source)))
        (if (or (eof-object? item) (keeps? item)) item (loop))))))

(define (gremove removes? source) (gfilter (lambda (item) (not (removes? item))) source))

(define (gstate-filter procedure seed source)
  (gfilter (lambda (item)
             (receive (keeps? next) (procedure item seed)
               (set! seed next)
               keeps?))
           source))

(define (gtake source count . padding)
  (lambda ()
    (if (<= count 0)
        (eof-object)
        (let ((item (source)))
          (set! count (- count 1))
          (if (and (eof-object? item) (pair? padding)) (car padding) item)))))

(define (gdrop source count)
  (gdrop-while (lambda (item) (set! count (- count 1)) (>= count 0)) source))

(define (gtake-while takes? source)
  (%ending (lambda ()
             (let ((item (source)))
               (if (or (eof-object? item) (takes? item)) item (eof-object))))))

(define (gdrop-while drops? source)
  (let ((started? #f))
    (gfilter (lambda (item)
               (unless (or started? (drops? item)) (set! started? #t))
               started?)
             source)))

(define (gdelete unwanted source . optional)
  (let-optionals optional ((same? equal?))
    (gremove (lambda (item) (same? unwanted item)) source)))

(define (gdelete-neighbor-dups source . optional)
  (let-optionals optional ((same? equal?))
    (gstate-filter (lambda (item kept)
                     (if (and kept (same? (car kept) item)) (values #f kept) (values #t (list item))))
                   #f
                   source)))

(define (gindex source indices)
  (let ((position 0))
    (%ending (gmap (lambda (index)
                     (let ((item ((gdrop source (- index position)))))
                       (set! position (+ index 1))
                       item))
                   indices))))

(define (gselect source truths)
  (gmap car (gfilter cdr (gmap cons source truths))))
