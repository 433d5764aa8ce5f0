; What works on any monad or monoid, functions on functions, and lenses.

(define (monad-bind monad f) (%call monad bind f))
(define (monad-then monad next) (monad-bind monad (const next)))

(define (sequence monads)
  (when (null? monads) (error "sequence: empty list"))
  (let next ((rest monads) (results '()))
    (if (null? rest)
        (%call (car monads) pure (reverse results))
        (monad-bind (car rest) (lambda (result) (next (cdr rest) (cons result results)))))))

(define (traverse f items) (sequence (map f items)))

;;; Monoids

(define (mappend a b)
  (cond ((string? a) (string-append a b))
        ((or (pair? a) (null? a)) (append a b))
        ((vector? a) (vector-append a b))
        ((number? a) (+ a b))
        ((procedure? a) (%call a mappend b))
        (else (error "mappend: not a monoid" a))))

; A program's own `fold` gets the ordinary `<>`.
(define (__mappender__ folder)
  (if (eq? folder fold) (flip mappend) mappend))

(define (mempty type)
  (case type
    ((string) "")
    ((list) '())
    ((number) 0)
    (else (error "mempty: unknown type" type))))

(define (mconcat type items)
  (if (eq? type 'list) (concatenate items) (fold (flip mappend) (mempty type) items)))

;;; Functions

(define (compose f g) (lambda (value) (f (g value))))
(define (fish f g) (lambda (value) (monad-bind (f value) g)))
(define (const result) (lambda (unused) result))
(define (flip f) (lambda (a b) (f b a)))

;;; Lenses

(define (Lens getter setter) (%entity %lens-member (%variant 'Lens getter setter)))

(define (%lens-member data message)
  (let ((get (%held data)) (set (vector-ref (%contents data) 1)))
    (case message
      ((get) get)
      ((set) set)
      ((over) (lambda (f whole) (set whole (f (get whole)))))
      ((compose) (lambda (inner)
                   (Lens (lambda (whole) (%call inner get (get whole)))
                         (lambda (whole part) (set whole (%call inner set (get whole) part))))))
      (else (%other-member data message)))))

(define (index_lens index)
  (Lens (lambda (items) (ref items index))
        (lambda (items part)
          (let* ((count (length items)) (position (if (< index 0) (+ count index) index)))
            (map (lambda (item at) (if (= at position) part item)) items (iota count))))))

(define (dict_lens key)
  (Lens (lambda (table) (hash-table-ref table (%dict-key key)))
        (lambda (table part)
          (let ((copy (hash-table-copy table)))
            (hash-table-set! copy (%dict-key key) part)
            copy))))
