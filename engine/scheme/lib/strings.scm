;; chibi-scheme's string library, which is not SRFI 13. A pattern is a character or a predicate; a cursor is an index.

(define (%matcher pattern)
  (cond ((char? pattern) (lambda (char) (eq? char pattern)))
        ((procedure? pattern) pattern)
        (else (%wrong-type "Char or Procedure" pattern))))

(define (%non-matcher pattern)
  (let ((matches? (%matcher pattern)))
    (lambda (char) (not (matches? char)))))

;; The cursor of the first match, or the end.
(define string-find
  (case-lambda
    ((text pattern) (string-find text pattern 0))
    ((text pattern start) (string-find text pattern start (string-length text)))
    ((text pattern start end)
     (let ((matches? (%matcher pattern)))
       (let loop ((cursor start))
         (cond ((>= cursor end) end)
               ((matches? (string-ref text cursor)) cursor)
               (else (loop (+ cursor 1)))))))))

;; The cursor just after the last match, or the start.
(define string-find-right
  (case-lambda
    ((text pattern) (string-find-right text pattern 0))
    ((text pattern start) (string-find-right text pattern start (string-length text)))
    ((text pattern start end)
     (let ((matches? (%matcher pattern)))
       (let loop ((cursor end))
         (cond ((<= cursor start) start)
               ((matches? (string-ref text (- cursor 1))) cursor)
               (else (loop (- cursor 1)))))))))

(define (string-find? text pattern . bounds)
  (< (apply string-find text pattern bounds)
     (if (= (length bounds) 2) (cadr bounds) (string-length text))))

(define (string-skip text pattern . bounds)
  (apply string-find text (%non-matcher pattern) bounds))

(define (string-skip-right text pattern . bounds)
  (apply string-find-right text (%non-matcher pattern) bounds))

(define (string-any pattern text)
  (any (%matcher pattern) (string->list text)))

(define (string-every pattern text)
  (not (string-any (%non-matcher pattern) text)))

(define (string-count text pattern)
  (count (%matcher pattern) (string->list text)))

(define (string-fold combine seed text . others)
  (apply fold combine seed (%map string->list (cons text others))))

(define (string-fold-right combine seed text)
  (fold-right combine seed (string->list text)))

(define string-split
  (case-lambda
    ((text) (string-split text #\space))
    ((text pattern)
     (cond ((string-null? text) '())
           ((char? pattern) (%string-split text pattern))
           (else
            (let loop ((start 0) (pieces '()))
              (let* ((end (string-find text pattern start))
                     (pieces (cons (substring text start end) pieces)))
                (if (= end (string-length text)) (reverse pieces) (loop (+ end 1) pieces)))))))))

(define (%pattern-or-space optional)
  (if (pair? optional) (car optional) #\space))

(define (string-trim-left text . pattern)
  (substring text (string-skip text (%pattern-or-space pattern))))

(define (string-trim-right text . pattern)
  (substring text 0 (string-skip-right text (%pattern-or-space pattern))))

(define (string-trim text . pattern)
  (apply string-trim-right (apply string-trim-left text pattern) pattern))

(define (string-cursor-start text) 0)
(define (string-cursor-next text cursor) (+ cursor 1))
(define (string-cursor-prev text cursor) (- cursor 1))
(define (string-cursor-forward text cursor distance) (+ cursor distance))
(define (string-cursor-back text cursor distance) (- cursor distance))
(define string-cursor-end string-length)
(define string-cursor-ref string-ref)
(define substring-cursor substring)
(define string-cursor? exact-integer?)
(define string-cursor=? =)
(define string-cursor<? <)
(define string-cursor>? >)
(define string-cursor<=? <=)
(define string-cursor>=? >=)
