;; SRFI 133: what R7RS-small lacks of it.

(define (vector-empty? vector) (= (vector-length vector) 0))

(define (vector-concatenate vectors) (list->vector (append-map vector->list vectors)))

(define (vector-append-subvectors . arguments)
  (let loop ((rest arguments) (parts '()))
    (if (null? rest)
        (vector-concatenate (reverse parts))
        (loop (cdddr rest) (cons (vector-copy (car rest) (cadr rest) (caddr rest)) parts)))))

(define (reverse-vector->list vector . range) (reverse (apply vector->list vector range)))

(define (reverse-list->vector items) (list->vector (reverse items)))

(define (vector-reverse-copy vector . range) (list->vector (apply reverse-vector->list vector range)))

(define (vector-reverse-copy! target at source . range)
  (vector-copy! target at (apply vector-reverse-copy source range)))

(define (vector-reverse! vector . range)
  (apply vector-reverse-copy! vector (if (pair? range) (car range) 0) vector range))

(define (vector-swap! vector i j)
  (let ((item (vector-ref vector i)))
    (vector-set! vector i (vector-ref vector j))
    (vector-set! vector j item)))

(define (%unfold! make vector first past step seeds)
  (let loop ((index first) (seeds seeds))
    (unless (= index past)
      (receive (item . seeds) (apply make index seeds)
        (vector-set! vector index item)
        (loop (+ index step) seeds)))))

(define (%check-range who vector start end)
  (unless (<= 0 start end (vector-length vector)) (error (string-append who ": index out of range") start end)))

(define (vector-unfold! make vector start end . seeds)
  (%check-range "vector-unfold!" vector start end)
  (%unfold! make vector start end 1 seeds))

(define (vector-unfold-right! make vector start end . seeds)
  (%check-range "vector-unfold-right!" vector start end)
  (%unfold! make vector (- end 1) (- start 1) -1 seeds))

(define (vector-unfold make size . seeds)
  (let ((vector (make-vector size)))
    (%unfold! make vector 0 size 1 seeds)
    vector))

(define (vector-unfold-right make size . seeds)
  (let ((vector (make-vector size)))
    (%unfold! make vector (- size 1) -1 -1 seeds)
    vector))

(define (%shortest vector others)
  (fold (lambda (other size) (min size (vector-length other))) (vector-length vector) others))

(define (%items-at index vectors) (map (lambda (vector) (vector-ref vector index)) vectors))

(define (%call-at procedure index vector others)
  (if (null? others)
      (procedure (vector-ref vector index))
      (apply procedure (vector-ref vector index) (%items-at index others))))

(define (%fold combine seed first past step vector others)
  (let loop ((index first) (result seed))
    (cond ((= index past) result)
          ((null? others) (loop (+ index step) (combine result (vector-ref vector index))))
          (else (loop (+ index step) (apply combine result (vector-ref vector index) (%items-at index others)))))))

(define (vector-fold combine seed vector . others)
  (%fold combine seed 0 (%shortest vector others) 1 vector others))

(define (vector-fold-right combine seed vector . others)
  (%fold combine seed (- (%shortest vector others) 1) -1 -1 vector others))

(define (vector-map! procedure vector . others)
  (let ((size (%shortest vector others)))
    (do ((index 0 (+ index 1))) ((= index size))
      (vector-set! vector index (%call-at procedure index vector others)))))

(define (vector-count counts? vector . others)
  (let ((size (%shortest vector others)))
    (do ((index 0 (+ index 1))
         (count 0 (if (%call-at counts? index vector others) (+ count 1) count)))
        ((= index size) count))))

(define (vector-cumulate combine seed vector)
  (vector-unfold (lambda (index result)
                   (let ((next (combine result (vector-ref vector index)))) (values next next)))
                 (vector-length vector)
                 seed))

;; The first index at which the truth of `test` is `wanted`.
(define (%search wanted test first past step vector others)
  (let loop ((index first))
    (cond ((= index past) #f)
          ((eq? wanted (and (%call-at test index vector others) #t)) index)
          (else (loop (+ index step))))))

(define (vector-index test vector . others) (%search #t test 0 (%shortest vector others) 1 vector others))

(define (vector-skip test vector . others) (%search #f test 0 (%shortest vector others) 1 vector others))

(define (vector-index-right test vector . others) (%search #t test (- (%shortest vector others) 1) -1 -1 vector others))

(define (vector-skip-right test vector . others) (%search #f test (- (%shortest vector others) 1) -1 -1 vector others))

;; The last call is a tail call, as the SRFI asks.
(define (%first-deciding decides? empty test vector others)
  (let ((last (- (%shortest vector others) 1)))
    (let loop ((index 0))
      (cond ((> index last) empty)
            ((= index last) (%call-at test index vector others))
            (else (let ((result (%call-at test index vector others)))
                    (if (decides? result) result (loop (+ index 1)))))))))

(define (vector-any test vector . others) (%first-deciding values #f test vector others))

(define (vector-every test vector . others) (%first-deciding not #t test vector others))

(define (vector= same? . vectors)
  (or (null? vectors)
      (every (lambda (a b) (and (= (vector-length a) (vector-length b)) (not (vector-skip same? a b))))
             vectors
             (cdr vectors))))

(define (vector-binary-search vector value compare)
  (let search ((low 0) (high (vector-length vector)))
    (and (< low high)
         (let* ((middle (quotient (+ low high) 2))
                (order (compare (vector-ref vector middle) value)))
           (cond ((zero? order) middle)
                 ((negative? order) (search (+ middle 1) high))
                 (else (search low middle)))))))

(define (vector-partition test vector)
  (receive (passed failed) (partition test (vector->list vector))
    (values (list->vector (append passed failed)) (length passed))))
