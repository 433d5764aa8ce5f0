; What Eval's loops, comprehensions, `case`, `try` and forward references expand to.

; A list is walked by its pairs. Anything else is asked for an item at each index, so a loop sees changes to a vector
; and pulls from a generator only as it goes.
(define-syntax %for-in
  (syntax-rules ()
    ((_ (_ (item) body) source)
     (let next ((rest (%iterable source)) (index 0))
       (let ((found (if (pair? rest) (car rest) (%item-at rest index))))
         (if (not (eq? found '%no-more))
             (begin
               (let ((item found)) body)
               (next (if (pair? rest) (cdr rest) rest) (+ index 1)))))))))

(define (%iterable source)
  (cond ((or (pair? source) (null? source) (vector? source) (string? source) (procedure? source)) source)
        ((hash-table? source) (hash-table-keys source))
        (else (%wrong-type "List, Vector, String, Dict or Generator" source))))

(define (%item-at source index)
  (cond ((null? source) '%no-more)
        ((vector? source) (if (< index (vector-length source)) (vector-ref source index) '%no-more))
        ((string? source) (if (< index (string-length source)) (string-ref source index) '%no-more))
        ((procedure? source) (let ((item (source))) (if (eof-object? item) '%no-more item)))
        (else (%wrong-type "List" source))))

(define (%items-of source)
  (let ((items (%iterable source)))
    (cond ((procedure? items) (generator->list items))
          ((vector? items) (vector->list items))
          ((string? items) (string->list items))
          (else (%check-list items) items))))

(define generator->list
  (case-lambda
    ((generator) (generator->list generator -1))
    ((generator most)
     (if (procedure? generator)
         (let next ((items '()) (count 0))
           (let ((item (if (= count most) (eof-object) (generator))))
             (if (eof-object? item) (reverse items) (next (cons item items) (+ count 1)))))
         (%wrong-type "Generator" generator)))))

; Gathers results backwards and changes nothing, so a continuation may re-enter the loop. Callers name the results
; `%one-step`, the compiler's mark for what `next` passes over.
(define-syntax %gather
  (syntax-rules ()
    ((_ source (rest results) more)
     (let next ((rest (%items-of source)) (results '()))
       (if (pair? rest) (next (cdr rest) more) (reverse results))))))

(define-syntax %map-in
  (syntax-rules ()
    ((_ (_ (item) body) source)
     (%gather source (rest %one-step) (cons (let ((item (car rest))) body) %one-step)))))

(define-syntax %append-map-in
  (syntax-rules ()
    ((_ (_ (item) body) source)
     (%gather source (rest %one-step) (append-reverse (let ((item (car rest))) body) %one-step)))))

(define-syntax %filter-in
  (syntax-rules ()
    ((_ (_ (item) test) source)
     (%gather source (rest %one-step)
       (if (let ((item (car rest))) test) (cons (car rest) %one-step) %one-step)))))

(define-syntax %case
  (syntax-rules (else)
    ((_ subject ((datum ...) result) ... (else otherwise))
     (let ((key subject))
       (cond ((or (equal? key 'datum) ...) result) ... (else otherwise))))
    ((_ subject clause ...) (%case subject clause ... (else #f)))))

; The handler runs after the body has been left, and so after its clean-ups.
(define-syntax %catch
  (syntax-rules (else)
    ((_ (raised clause ... (else otherwise)) body)
     (%try (lambda () body) (lambda (raised) (cond clause ... (else otherwise)))))
    ((_ (raised clause ...) body) (%catch (raised clause ... (else (raise raised))) body))))

; The two halves of a `dynamic-wind`, for a `with` whose body is the rest of a top level. The file's definitions stay
; global, and an error or `exit` still closes the resource.
(define (__enter-with__ close)
  (%push-wind! (lambda () #f) close))

(define (__leave-with__)
  (%travel-to (%outer-winds)))

; `d->keys()` is `d->keys` on a dict, and an ordinary call on anything else.
(define-syntax __query__
  (syntax-rules ()
    ((_ receiver message)
     (let* ((object receiver) (member (__send__ object message)))
       (if (hash-table? object) member (member))))))

; A variable that code further up its block already names is reached through a procedure that reads or assigns it.
(define-syntax __provide__
  (syntax-rules ()
    ((_ holder variable)
     (set! holder (lambda new (if (null? new) variable (set! variable (car new))))))))

(define (__not-yet__ name . built-in)
  (lambda new (if (and (null? new) (pair? built-in)) (car built-in) (%undefined-variable name))))

; A program's own `fold` gets the ordinary `++`.
(define (__concatenator__ folder)
  (if (eq? folder fold)
      (lambda (text joined) (string-append joined text))
      string-append))
