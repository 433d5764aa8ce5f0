;; SRFI 41: the derived procedures. Each checks its arguments at once, and the streams' items when they are needed.

(define (%expect who holds? what value)
  (if (holds? value) value (error (string-append who ": not " what) value)))

(define (%expect-procedure who value) (%expect who procedure? "a procedure" value))

(define (%expect-number who value) (%expect who number? "a number" value))

(define (%expect-count who value)
  (%expect who (lambda (value) (and (integer? value) (>= value 0))) "a count" value))

(define (%expect-streams who streams)
  (map (lambda (each) (%expect-stream who each)) streams))

(define (list->stream items)
  (stream-let loop ((items (%expect "list->stream" list? "a list" items)))
    (if (null? items) stream-null (stream-cons (car items) (loop (cdr items))))))

(define (port->stream . given)
  (let ((port (if (pair? given) (%expect "port->stream" input-port? "an input port" (car given)) (current-input-port))))
    (stream-let loop ()
      (let ((char (read-char port)))
        (if (eof-object? char) stream-null (stream-cons char (loop)))))))

(define stream->list
  (case-lambda
    ((source) (%stream-items #f source))
    ((count source) (%stream-items (%expect-count "stream->list" count) source))))

(define (%stream-items count source)
  (let loop ((left count) (rest (%expect-stream "stream->list" source)) (items '()))
    (if (or (and left (zero? left)) (stream-null? rest))
        (reverse items)
        (let ((item (stream-car rest)))
          (loop (and left (- left 1)) (stream-cdr rest) (cons item items))))))

;; The first item of `source`, still unevaluated, before the stream `rest`.
(define (%carry source rest) (%stream-pair (%node-first (%force-stream source)) rest))

(define (stream-append . streams)
  (stream-let loop ((streams (%expect-streams "stream-append" streams)))
    (cond ((null? streams) stream-null)
          ((null? (cdr streams)) (car streams))
          ((stream-null? (car streams)) (loop (cdr streams)))
          (else (%carry (car streams) (loop (cons (stream-cdr (car streams)) (cdr streams))))))))

(define (stream-concat streams)
  (stream-let loop ((current stream-null) (later (%expect-stream "stream-concat" streams)))
    (cond ((stream-pair? current) (%carry current (loop (stream-cdr current) later)))
          ((stream-null? later) stream-null)
          (else (loop (%expect-stream "stream-concat" (stream-car later)) (stream-cdr later))))))

(define (stream-constant . items)
  (stream-let loop ((rest items))
    (cond ((null? items) stream-null)
          ((null? rest) (loop items))
          (else (stream-cons (car rest) (loop (cdr rest)))))))

(define (stream-drop count source)
  (stream-let loop ((left (%expect-count "stream-drop" count)) (rest (%expect-stream "stream-drop" source)))
    (if (or (zero? left) (stream-null? rest)) rest (loop (- left 1) (stream-cdr rest)))))

(define (stream-drop-while drops? source)
  (%expect-procedure "stream-drop-while" drops?)
  (stream-let loop ((rest (%expect-stream "stream-drop-while" source)))
    (if (and (stream-pair? rest) (drops? (stream-car rest))) (loop (stream-cdr rest)) rest)))

(define (stream-take count source)
  (stream-let loop ((left (%expect-count "stream-take" count)) (rest (%expect-stream "stream-take" source)))
    (if (or (zero? left) (stream-null? rest)) stream-null (%carry rest (loop (- left 1) (stream-cdr rest))))))

(define (stream-take-while takes? source)
  (%expect-procedure "stream-take-while" takes?)
  (stream-let loop ((rest (%expect-stream "stream-take-while" source)))
    (if (and (stream-pair? rest) (takes? (stream-car rest))) (%carry rest (loop (stream-cdr rest))) stream-null)))

(define (stream-filter keeps? source)
  (%expect-procedure "stream-filter" keeps?)
  (stream-let loop ((rest (%expect-stream "stream-filter" source)))
    (cond ((stream-null? rest) stream-null)
          ((keeps? (stream-car rest)) (%carry rest (loop (stream-cdr rest))))
          (else (loop (stream-cdr rest))))))

(define (stream-fold combine seed source)
  (%expect-procedure "stream-fold" combine)
  (let loop ((result seed) (rest (%expect-stream "stream-fold" source)))
    (if (stream-null? rest) result (loop (combine result (stream-car rest)) (stream-cdr rest)))))

(define (stream-scan combine seed source)
  (%expect-procedure "stream-scan" combine)
  (%expect-stream "stream-scan" source)
  (stream-cons seed
               (stream-let loop ((result seed) (rest source))
                 (if (stream-null? rest)
                     stream-null
                     (let ((next (combine result (stream-car rest))))
                       (stream-cons next (loop next (stream-cdr rest))))))))

(define (stream-for-each procedure first . others)
  (%expect-procedure "stream-for-each" procedure)
  (let loop ((streams (%expect-streams "stream-for-each" (cons first others))))
    (unless (any stream-null? streams)
      (apply procedure (map stream-car streams))
      (loop (map stream-cdr streams)))))

(define (stream-map procedure first . others)
  (%expect-procedure "stream-map" procedure)
  (stream-let loop ((streams (%expect-streams "stream-map" (cons first others))))
    (if (any stream-null? streams)
        stream-null
        (stream-cons (apply procedure (map stream-car streams)) (loop (map stream-cdr streams))))))

(define (stream-zip first . others)
  (apply stream-map list (%expect-streams "stream-zip" (cons first others))))

(define (stream-iterate next seed)
  (%expect-procedure "stream-iterate" next)
  (stream-let loop ((item seed))
    (stream-cons item (loop (next item)))))

(define (stream-from first . given)
  (let ((step (if (pair? given) (%expect-number "stream-from" (car given)) 1)))
    (stream-iterate (lambda (number) (+ number step)) (%expect-number "stream-from" first))))

(define (stream-range first past . given)
  (for-each (lambda (each) (%expect-number "stream-range" each)) (cons* first past given))
  (let* ((step (cond ((pair? given) (car given)) ((< first past) 1) (else -1)))
         (before? (if (positive? step) < >)))
    (stream-take-while (lambda (number) (before? number past)) (stream-from first step))))

(define (stream-length source)
  (let loop ((count 0) (rest (%expect-stream "stream-length" source)))
    (if (stream-null? rest) count (loop (+ count 1) (stream-cdr rest)))))

(define (stream-ref source index)
  (let loop ((rest (%expect-stream "stream-ref" source)) (left (%expect-count "stream-ref" index)))
    (cond ((stream-null? rest) (error "stream-ref: index out of range" index))
          ((zero? left) (stream-car rest))
          (else (loop (stream-cdr rest) (- left 1))))))

(define (stream-reverse source)
  (stream-let loop ((rest (%expect-stream "stream-reverse" source)) (reversed stream-null))
    (if (stream-null? rest) reversed (loop (stream-cdr rest) (%carry rest reversed)))))

(define (stream-unfold make goes-on? next seed)
  (for-each (lambda (each) (%expect-procedure "stream-unfold" each)) (list make goes-on? next))
  (stream-let loop ((seed seed))
    (if (goes-on? seed) (stream-cons (make seed) (loop (next seed))) stream-null)))

;; Each round gives the next seed, and for each stream a list of items, #f for none, or () for its end.
(define (stream-unfolds generate seed)
  (%expect-procedure "stream-unfolds" generate)
  (let ((rounds (stream-let loop ((seed seed))
                  (receive (next . results) (generate seed)
                    (stream-cons results (loop next))))))
    (define (column index)
      (stream-let loop ((rounds rounds))
        (let ((result (list-ref (stream-car rounds) index)))
          (cond ((not result) (loop (stream-cdr rounds)))
                ((null? result) stream-null)
                (else (fold-right (lambda (item rest) (stream-cons item rest)) (loop (stream-cdr rounds)) result))))))
    (apply values (list-tabulate (length (stream-car rounds)) column))))
