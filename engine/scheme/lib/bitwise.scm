;;; The parts of SRFI 151 that take or make a procedure. Bits are booleans, from the lowest.

(define (bitwise-fold combine seed n)
  (let loop ((bits (bits->list n)) (result seed))
    (if (null? bits)
        result
        (loop (cdr bits) (combine (car bits) result)))))

(define (bitwise-for-each procedure n)
  (for-each procedure (bits->list n)))

(define (bitwise-unfold stop? bit-of next seed)
  (let loop ((state seed) (bits '()))
    (if (stop? state)
        (list->bits (reverse bits))
        (let ((bit (and (bit-of state) #t)))
          (loop (next state) (cons bit bits))))))

(define (make-bitwise-generator n)
  (lambda ()
    (let ((bit (bit-set? 0 n)))
      (set! n (arithmetic-shift n -1))
      bit)))
