;; SRFI 158: consuming generators, and accumulators.

(define (generator-fold combine seed first . others)
  (let loop ((result seed))
    (if (null? others)
        (let ((item (first)))
          (if (eof-object? item) result (loop (combine item result))))
        (let ((items (%next-of-each (cons first others))))
          (if items (loop (apply combine (append items (list result)))) result)))))

(define (generator->reverse-list source . count)
  (generator-fold cons '() (if (pair? count) (gtake source (car count)) source)))

(define (generator->list source . count) (reverse (apply generator->reverse-list source count)))

(define (generator->vector source . count) (list->vector (apply generator->list source count)))

(define (generator->string source . count) (list->string (apply generator->list source count)))

(define (generator->vector! vector at source)
  (vector-copy! vector at (generator->vector source (- (vector-length vector) at)))
  vector)

;; What the procedure gives may be an end of file, and that ends nothing here.
(define (generator-for-each procedure first . others)
  (generator-fold (lambda (items ignored) (apply procedure items) ignored) (if #f #f) (apply gmap list first others)))

(define (generator-map->list procedure first . others)
  (reverse (generator-fold (lambda (items results) (cons (apply procedure items) results))
                           '()
                           (apply gmap list first others))))

(define (generator-find found? source)
  (let ((item ((gfilter found? source))))
    (and (not (eof-object? item)) item)))

(define (generator-count counts? source)
  (generator-fold (lambda (item count) (if (counts? item) (+ count 1) count)) 0 source))

(define (generator-any test source)
  (let ((item (source)))
    (and (not (eof-object? item))
         (or (test item) (generator-any test source)))))

(define (generator-every test source)
  (let loop ((result #t))
    (and result
         (let ((item (source)))
           (if (eof-object? item) result (loop (test item)))))))

(define (generator-unfold source unfold . arguments)
  (apply unfold eof-object? values (lambda (item) (source)) (source) arguments))

(define (make-accumulator combine state finish)
  (lambda (item)
    (if (eof-object? item)
        (finish state)
        (set! state (combine item state)))))

(define (count-accumulator) (make-accumulator (lambda (item count) (+ count 1)) 0 values))

(define (sum-accumulator) (make-accumulator + 0 values))

(define (product-accumulator) (make-accumulator * 1 values))

(define (%gathering convert) (make-accumulator cons '() (lambda (items) (convert (reverse items)))))

(define (list-accumulator) (%gathering values))

(define (reverse-list-accumulator) (make-accumulator cons '() values))

(define (vector-accumulator) (%gathering list->vector))

(define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))

(define (string-accumulator) (%gathering list->string))

(define (bytevector-accumulator) (%gathering (lambda (bytes) (apply bytevector bytes))))

(define (%filling store! sequence at)
  (make-accumulator (lambda (item index) (store! sequence index item) (+ index 1)) at (lambda (index) sequence)))

(define (vector-accumulator! vector at) (%filling vector-set! vector at))

(define (bytevector-accumulator! bytes at) (%filling bytevector-u8-set! bytes at))
