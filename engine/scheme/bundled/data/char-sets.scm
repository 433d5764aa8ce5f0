;; SRFI 14. A set is a vector of edges: the codes at which membership starts and stops, in order. Sets never change, so
;; each procedure with a ! gives a new one, as the SRFI allows.

(define-record-type %char-set
  (%new-char-set edges)
  char-set?
  (edges %edges-of))

(define (%edges set)
  (if (char-set? set) (%edges-of set) (error "invalid type, expected Char-Set" set)))

(define char-set:empty (%record %char-set #()))
(define char-set:full (%record %char-set #(0 #xD800 #xE000 #x110000)))
(define char-set:ascii (%record %char-set #(0 128)))
(define char-set:iso-control (%record %char-set #(0 32 127 160)))
(define char-set:hex-digit (%record %char-set #(48 58 65 71 97 103)))
(define char-set:lower-case (%record %char-set (%class-edges 'lower)))
(define char-set:upper-case (%record %char-set (%class-edges 'upper)))
(define char-set:title-case (%record %char-set (%class-edges 'title)))
(define char-set:letter (%record %char-set (%class-edges 'letter)))
(define char-set:digit (%record %char-set (%class-edges 'digit)))
(define char-set:letter+digit (%record %char-set (%class-edges 'letter 'digit)))
(define char-set:punctuation (%record %char-set (%class-edges 'punctuation)))
(define char-set:symbol (%record %char-set (%class-edges 'symbol)))
(define char-set:graphic (%record %char-set (%class-edges 'graphic)))
(define char-set:whitespace (%record %char-set (%class-edges 'whitespace)))
(define char-set:printing (%record %char-set (%class-edges 'graphic 'whitespace)))
(define char-set:blank (%record %char-set (%class-edges 'blank)))

;; How many edges are at or before the code. It is odd for a member.
(define (%edges-passed edges code)
  (let search ((low 0) (high (vector-length edges)))
    (if (= low high)
        low
        (let ((middle (quotient (+ low high) 2)))
          (if (<= (vector-ref edges middle) code) (search (+ middle 1) high) (search low middle))))))

(define (char-set-contains? set char)
  (odd? (%edges-passed (%edges set) (char->integer char))))

;; The codes of which `keep?` holds, given whether each set has them. It does not hold of a code that neither has.
(define (%combine keep? one other)
  (let ((a (%edges one)) (b (%edges other)))
    (define (edge edges index) (if (< index (vector-length edges)) (vector-ref edges index) #x110001))
    (let sweep ((i 0) (j 0) (inside? #f) (edges '()))
      (let ((code (min (edge a i) (edge b j))))
        (if (> code #x110000)
            (%new-char-set (list->vector (reverse edges)))
            (let* ((i (if (= (edge a i) code) (+ i 1) i))
                   (j (if (= (edge b j) code) (+ j 1) j))
                   (now? (keep? (odd? i) (odd? j))))
              (sweep i j now? (if (eq? now? inside?) edges (cons code edges)))))))))

(define (%combine-all keep? first others)
  (%edges first)
  (fold (lambda (set result) (%combine keep? result set)) first others))

(define (char-set-union . sets) (%combine-all (lambda (a b) (or a b)) char-set:empty sets))
(define (char-set-intersection . sets) (%combine-all (lambda (a b) (and a b)) char-set:full sets))
(define (char-set-xor . sets) (%combine-all (lambda (a b) (not (eq? a b))) char-set:empty sets))
(define (char-set-difference set . sets) (%combine-all (lambda (a b) (and a (not b))) set sets))
(define (char-set-complement set) (char-set-difference char-set:full set))
(define (char-set-adjoin set . chars) (list->char-set chars set))
(define (char-set-delete set . chars) (char-set-difference set (list->char-set chars)))

(define (char-set-diff+intersection set . sets)
  (let ((others (apply char-set-union sets)))
    (values (char-set-difference set others) (char-set-intersection set others))))

(define (%chain holds? sets)
  (for-each %edges sets)
  (or (null? sets) (every holds? sets (cdr sets))))

(define (char-set= . sets)
  (%chain (lambda (a b) (equal? (%edges a) (%edges b))) sets))

(define (char-set<= . sets)
  (%chain (lambda (a b) (char-set= (char-set-difference a b) char-set:empty)) sets))

(define (char-set-hash set . bound)
  (if (or (null? bound) (eqv? (car bound) 0))
      (%equal-hash (%edges set))
      (%equal-hash (%edges set) (car bound))))

;; A cursor is a member's code, or -1 at the end.
(define (%member-from set code)
  (let* ((edges (%edges set)) (passed (%edges-passed edges code)))
    (cond ((odd? passed) code)
          ((< passed (vector-length edges)) (vector-ref edges passed))
          (else -1))))

(define (%cursor-code cursor)
  (if (end-of-char-set? cursor) (error "the cursor is at the end of its char-set") cursor))

(define (char-set-cursor set) (%member-from set 0))
(define (char-set-cursor-next set cursor) (%member-from set (+ (%cursor-code cursor) 1)))
(define (char-set-ref set cursor) (integer->char (%cursor-code cursor)))
(define (end-of-char-set? cursor) (< cursor 0))

(define (char-set-fold combine seed set)
  (let ((edges (%edges set)))
    (let ranges ((index 0) (result seed))
      (if (= index (vector-length edges))
          result
          (let codes ((code (vector-ref edges index)) (result result))
            (if (= code (vector-ref edges (+ index 1)))
                (ranges (+ index 2) result)
                (codes (+ code 1) (combine (integer->char code) result))))))))

(define (char-set-for-each procedure set)
  (char-set-fold (lambda (char ignored) (procedure char) ignored) (if #f #f) set))

(define (char-set-map procedure set)
  (list->char-set (char-set-fold (lambda (char images) (cons (procedure char) images)) '() set)))

(define (char-set-filter keep? set . base)
  (apply list->char-set (char-set-fold (lambda (char kept) (if (keep? char) (cons char kept) kept)) '() set) base))

(define (char-set-unfold stop? make next seed . base)
  (apply list->char-set (unfold-right stop? make next seed) base))

(define (char-set-count counts? set)
  (char-set-fold (lambda (char count) (if (counts? char) (+ count 1) count)) 0 set))

;; The last call is a tail call, as the SRFI asks.
(define (%search decides? procedure set empty)
  (let loop ((cursor (char-set-cursor set)))
    (if (end-of-char-set? cursor)
        empty
        (let ((next (char-set-cursor-next set cursor)))
          (if (end-of-char-set? next)
              (procedure (integer->char cursor))
              (let ((result (procedure (integer->char cursor))))
                (if (decides? result) result (loop next))))))))

(define (char-set-any procedure set) (%search values procedure set #f))
(define (char-set-every procedure set) (%search not procedure set #t))

(define (char-set-size set)
  (let ((edges (%edges set)))
    (do ((index 0 (+ index 2))
         (size 0 (+ size (- (vector-ref edges (+ index 1)) (vector-ref edges index)))))
        ((= index (vector-length edges)) size))))

(define (list->char-set chars . base)
  (define (add code edges)
    (if (and (pair? edges) (<= code (car edges)))
        (cons (+ code 1) (cdr edges))
        (cons* (+ code 1) code edges)))
  (let ((set (%new-char-set (list->vector (reverse (fold add '() (sort (map char->integer chars) <)))))))
    (if (pair? base) (char-set-union set (car base)) set)))

(define (ucs-range->char-set lower upper . options)
  (unless (and (exact-integer? lower) (exact-integer? upper) (<= 0 lower upper))
    (error "ucs-range->char-set: not a range of codes" lower upper))
  (let* ((end (min upper #x110000))
         (set (char-set-intersection (%new-char-set (if (< lower end) (vector lower end) (vector))))))
    (when (and (pair? options) (car options) (< (char-set-size set) (- upper lower)))
      (error "ucs-range->char-set: the range holds codes that are not characters" lower upper))
    (if (and (pair? options) (pair? (cdr options))) (char-set-union set (cadr options)) set)))

(define (char-set . chars) (list->char-set chars))
(define (char-set-copy set) (%new-char-set (%edges set)))
(define (string->char-set string . base) (apply list->char-set (string->list string) base))
(define (char-set->list set) (reverse (char-set-fold cons '() set)))
(define (char-set->string set) (list->string (char-set->list set)))

(define (->char-set value)
  (cond ((char-set? value) value)
        ((string? value) (string->char-set value))
        ((char? value) (char-set value))
        (else (error "->char-set: not a string, a character or a char-set" value))))

(define char-set-adjoin! char-set-adjoin)
(define char-set-complement! char-set-complement)
(define char-set-delete! char-set-delete)
(define char-set-diff+intersection! char-set-diff+intersection)
(define char-set-difference! char-set-difference)
(define char-set-filter! char-set-filter)
(define char-set-intersection! char-set-intersection)
(define char-set-unfold! char-set-unfold)
(define char-set-union! char-set-union)
(define char-set-xor! char-set-xor)
(define list->char-set! list->char-set)
(define string->char-set! string->char-set)
(define ucs-range->char-set! ucs-range->char-set)
