;; SRFI 128, with SRFI 162's largest and least. An ordering or a hash function that was not given is #f in the record.

(define-record-type %comparator
  (%new-comparator type-test equality ordering hash)
  comparator?
  (type-test comparator-type-test-predicate)
  (equality comparator-equality-predicate)
  (ordering %ordering)
  (hash %hash-function))

(define (%anything? value) #t)

(define (make-comparator type-test equality ordering hash)
  (%new-comparator (if (eq? type-test #t) %anything? type-test)
                   (if (eq? equality #t) (lambda (a b) (not (or (ordering a b) (ordering b a)))) equality)
                   ordering
                   hash))

(define (comparator-ordered? comparator) (and (%ordering comparator) #t))

(define (comparator-hashable? comparator) (and (%hash-function comparator) #t))

(define (comparator-ordering-predicate comparator)
  (or (%ordering comparator) (lambda (a b) (error "the comparator has no ordering" a b))))

(define (comparator-hash-function comparator)
  (or (%hash-function comparator) (lambda (value) (error "the comparator has no hash function" value))))

(define (comparator-test-type comparator value) ((comparator-type-test-predicate comparator) value))

(define (comparator-check-type comparator value)
  (if (comparator-test-type comparator value) #t (error "not of the comparator's type" value)))

(define (comparator-hash comparator value) ((comparator-hash-function comparator) value))

(define (%same? comparator a b) ((comparator-equality-predicate comparator) a b))

(define (%less? comparator a b) ((comparator-ordering-predicate comparator) a b))

(define (%chain holds? a b others)
  (and (holds? a b) (or (null? others) (%chain holds? b (car others) (cdr others)))))

(define (=? comparator a b . others) (%chain (comparator-equality-predicate comparator) a b others))

(define (<? comparator a b . others) (%chain (comparator-ordering-predicate comparator) a b others))

(define (>? comparator a b . others) (%chain (lambda (a b) (%less? comparator b a)) a b others))

(define (<=? comparator a b . others)
  (%chain (lambda (a b) (or (%same? comparator a b) (%less? comparator a b))) a b others))

(define (>=? comparator a b . others)
  (%chain (lambda (a b) (or (%same? comparator a b) (%less? comparator b a))) a b others))

(define-syntax comparator-if<=>
  (syntax-rules ()
    ((_ a b less same greater) (comparator-if<=> (make-default-comparator) a b less same greater))
    ((_ expression a b less same greater)
     (let ((comparator expression) (one a) (other b))
       (cond ((%same? comparator one other) same)
             ((%less? comparator one other) less)
             (else greater))))))

(define (comparator-max-in-list comparator items)
  (fold (lambda (item best) (if (%less? comparator best item) item best)) (car items) (cdr items)))

(define (comparator-min-in-list comparator items)
  (fold (lambda (item best) (if (%less? comparator item best) item best)) (car items) (cdr items)))

(define (comparator-max comparator . items) (comparator-max-in-list comparator items))

(define (comparator-min comparator . items) (comparator-min-in-list comparator items))

;; Hashes. The salt is the same in every run, since a run has to be repeatable.

(define-syntax hash-bound (syntax-rules () ((_) #x40000000)))

(define-syntax hash-salt (syntax-rules () ((_) 16064047)))

(define (%mix code part) (modulo (+ (* code 31) part) (hash-bound)))

(define (%typed-hash is-type? what value)
  (if (is-type? value) (%equal-hash value) (error (string-append "invalid type, expected " what) value)))

(define (boolean-hash value) (%typed-hash boolean? "Boolean" value))

(define (char-hash value) (%typed-hash char? "Char" value))

(define (char-ci-hash value) (char-hash (char-foldcase value)))

(define (symbol-hash value) (%typed-hash symbol? "Symbol" value))

;; Numbers that are = have one hash, whatever their exactness.
(define (number-hash number)
  (define (part-hash part) (%equal-hash (if (finite? part) (exact part) part)))
  (%mix (part-hash (imag-part number)) (part-hash (real-part number))))

;; Comparators of compound values.

(define (%compound parts type-test equality ordering hash)
  (make-comparator type-test equality (and (every %ordering parts) ordering) (and (every %hash-function parts) hash)))

(define (make-pair-comparator cars cdrs)
  (%compound (list cars cdrs)
             (lambda (value)
               (and (pair? value) (comparator-test-type cars (car value)) (comparator-test-type cdrs (cdr value))))
             (lambda (a b) (and (%same? cars (car a) (car b)) (%same? cdrs (cdr a) (cdr b))))
             (lambda (a b)
               (if (%same? cars (car a) (car b)) (%less? cdrs (cdr a) (cdr b)) (%less? cars (car a) (car b))))
             (lambda (pair) (%mix (comparator-hash cars (car pair)) (comparator-hash cdrs (cdr pair))))))

(define (make-list-comparator items type-test empty? head tail)
  ;; Gives `decide` the two lists from where they first differ.
  (define (after-common decide)
    (lambda (a b)
      (let loop ((a a) (b b))
        (if (and (not (empty? a)) (not (empty? b)) (%same? items (head a) (head b)))
            (loop (tail a) (tail b))
            (decide a b)))))
  (%compound (list items)
             (lambda (value)
               (and (type-test value)
                    (let loop ((rest value))
                      (or (and (empty? rest) #t) (and (comparator-test-type items (head rest)) (loop (tail rest)))))))
             (after-common (lambda (a b) (and (empty? a) (empty? b) #t)))
             (after-common (lambda (a b) (cond ((empty? b) #f) ((empty? a) #t) (else (%less? items (head a) (head b))))))
             (lambda (value)
               (do ((rest value (tail rest))
                    (code (hash-salt) (%mix code (comparator-hash items (head rest)))))
                   ((empty? rest) code)))))

(define (make-vector-comparator items type-test size ref)
  (define (first-index holds? vector)
    (let loop ((index 0))
      (cond ((= index (size vector)) #f) ((holds? index) index) (else (loop (+ index 1))))))
  (define (first-difference a b)
    (first-index (lambda (index) (not (%same? items (ref a index) (ref b index)))) a))
  (%compound (list items)
             (lambda (value)
               (and (type-test value)
                    (not (first-index (lambda (index) (not (comparator-test-type items (ref value index)))) value))))
             (lambda (a b) (and (= (size a) (size b)) (not (first-difference a b))))
             (lambda (a b)
               (if (= (size a) (size b))
                   (let ((index (first-difference a b))) (and index (%less? items (ref a index) (ref b index))))
                   (< (size a) (size b))))
             (lambda (value)
               (do ((index 0 (+ index 1))
                    (code (size value) (%mix code (comparator-hash items (ref value index)))))
                   ((= index (size value)) code)))))

;; The default comparator.

(define (make-default-comparator) (%new-comparator %anything? %default=? %default<? default-hash))

(define (make-eq-comparator) (%new-comparator %anything? eq? %default<? default-hash))

(define (make-eqv-comparator) (%new-comparator %anything? eqv? %default<? default-hash))

(define (make-equal-comparator) (%new-comparator %anything? equal? %default<? default-hash))

(define (comparator-register-default! comparator)
  (%set-state! '%default-comparators (append (%state '%default-comparators '()) (list comparator))))

(define %last-standard-kind 8)

;; Values of different kinds are ordered by these numbers. Registered types come after the standard ones.
(define (%kind value)
  (cond ((null? value) 0) ((pair? value) 1) ((boolean? value) 2) ((char? value) 3) ((string? value) 4)
        ((symbol? value) 5) ((number? value) 6) ((vector? value) 7) ((bytevector? value) %last-standard-kind)
        (else (let loop ((registered (%state '%default-comparators '())) (kind (+ %last-standard-kind 1)))
                (if (or (null? registered) (comparator-test-type (car registered) value))
                    kind
                    (loop (cdr registered) (+ kind 1)))))))

(define (%registered kind)
  (and (> kind %last-standard-kind)
       (let ((rest (list-tail (%state '%default-comparators '()) (- kind %last-standard-kind 1))))
         (and (pair? rest) (car rest)))))

(define (%vectors) (make-vector-comparator (make-default-comparator) vector? vector-length vector-ref))

(define (%default=? a b)
  (let ((kind (%kind a)))
    (cond ((not (= kind (%kind b))) #f)
          ((pair? a) (and (%default=? (car a) (car b)) (%default=? (cdr a) (cdr b))))
          ((number? a) (or (= a b) (eqv? a b)))
          ((vector? a) (%same? (%vectors) a b))
          ((%registered kind) => (lambda (comparator) (%same? comparator a b)))
          (else (equal? a b)))))

(define (%default<? a b)
  (let ((kind (%kind a)))
    (cond ((not (= kind (%kind b))) (< kind (%kind b)))
          ((pair? a) (if (%default=? (car a) (car b)) (%default<? (cdr a) (cdr b)) (%default<? (car a) (car b))))
          ((number? a)
           (if (%default=? (real-part a) (real-part b))
               (%real<? (imag-part a) (imag-part b))
               (%real<? (real-part a) (real-part b))))
          ((vector? a) (%less? (%vectors) a b))
          ((and (bytevector? a) (not (= (bytevector-length a) (bytevector-length b))))
           (< (bytevector-length a) (bytevector-length b)))
          ((%registered kind) => (lambda (comparator) (%less? comparator a b)))
          (else (negative? (object-cmp a b))))))

;; NaN comes last, so that the order is total.
(define (%real<? a b) (or (< a b) (and (nan? b) (not (nan? a)))))

(define (default-hash value)
  (cond ((pair? value)
         (do ((rest value (cdr rest))
              (code (hash-salt) (%mix code (default-hash (car rest)))))
             ((not (pair? rest)) (%mix code (default-hash rest)))))
        ((string? value) (string-hash value))
        ((number? value) (number-hash value))
        ((vector? value) (comparator-hash (%vectors) value))
        ((%registered (%kind value)) => (lambda (comparator) (comparator-hash comparator value)))
        (else (%equal-hash value))))
