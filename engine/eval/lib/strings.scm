; The members of strings. Callbacks receive characters.

(define (%string:length text) (string-length text))
(define (%string:empty? text) (= (string-length text) 0))

(define (%string:upper text) (lambda () (string-upcase-ascii text)))
(define (%string:lower text) (lambda () (string-downcase-ascii text)))
(define (%string:trim text) (lambda () (%trim-end (%trim-start text))))
(define (%string:trim_start text) (lambda () (%trim-start text)))
(define (%string:trim_end text) (lambda () (%trim-end text)))

(define (%string:contains text) (lambda (part) (and (%index-of text part) #t)))
(define (%string:index_of text) (lambda (part) (%index-of text part)))
(define (%string:starts_with text) (lambda (part) (string-prefix? part text)))
(define (%string:ends_with text) (lambda (part) (string-suffix? part text)))

(define (%string:split text) (lambda (separator) (%split text separator)))
(define (%string:join separator) (lambda (parts) (%join separator parts)))
(define (%string:replace text) (lambda (old new) (%join new (%split text old))))
(define (%string:repeat text) (lambda (count) (%repeat text count)))
(define (%string:slice text) (lambda (from to) (substring text from to)))
(define (%string:char_at text) (lambda (index) (string-ref text index)))
(define (%string:reverse text) (lambda () (list->string (reverse (string->list text)))))
(define (%string:copy text) (lambda () (string-copy text)))
(define (%string:chars text) (lambda () (string->list text)))
(define (%string:to_number text) (lambda () (string->number text)))
(define (%string:to_symbol text) (lambda () (string->symbol text)))

(define (%string:map text) (lambda (f) (string-map f text)))
(define (%string:for_each text) (lambda (f) (string-for-each f text)))
(define (%string:fold text) (lambda (f seed) (fold f seed (string->list text))))
(define (%string:fold_right text) (lambda (f seed) (fold f seed (reverse (string->list text)))))

; A character stands for the test of being that character.
(define (%character-test test)
  (if (char? test) (lambda (char) (eqv? char test)) test))

(define (%string:any text) (lambda (test) (any (%character-test test) (string->list text))))
(define (%string:every text) (lambda (test) (and (every (%character-test test) (string->list text)) #t)))
(define (%string:count text) (lambda (test) (count (%character-test test) (string->list text))))
(define (%string:find text) (lambda (test) (find (%character-test test) (string->list text))))
(define (%string:find_right text) (lambda (test) (find (%character-test test) (reverse (string->list text)))))

(define (%string:skip text)
  (lambda (test)
    (let ((rest (drop-while (%character-test test) (string->list text))))
      (and (pair? rest) (car rest)))))
