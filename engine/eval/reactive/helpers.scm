;; Shorthands built from Signal, Computed and Effect. A source is anything that is read by calling it.

(define (%check-procedures . candidates)
  (for-each (lambda (each) (unless (procedure? each) (%wrong-type "Procedure" each))) candidates))

(define (%read-all sources)
  (map (lambda (source) (source)) sources))

(define (derived source transform)
  (select source transform #f))

(define select
  (case-lambda
    ((source selector) (select source selector #f))
    ((source selector same?)
     (%check-procedures source selector)
     (Computed (lambda () (selector (source))) same?))))

(define (combine sources merge)
  (apply %check-procedures merge sources)
  (Computed (lambda () (apply merge (%read-all sources)))))

(define (on sources action)
  (apply %check-procedures action sources)
  (Effect (lambda ()
            (let ((current (%read-all sources)))
              (untracked (lambda () (apply action current)))))))

(define (watch source on-change)
  (%check-procedures source on-change)
  (let ((started? #f) (latest #f))
    (Effect (lambda ()
              (let ((old latest) (first? (not started?)))
                (set! latest (source))
                (set! started? #t)
                (unless first? (on-change latest old))
                #f)))))

(define (reduce source step initial)
  (%check-procedures source step)
  (let ((total (Signal initial)))
    (watch source (lambda (new old) ((total 'set) (untracked (lambda () (step (total) new))))))
    total))

(define prev
  (case-lambda
    ((source) (prev source #f))
    ((source initial)
     (let ((previous (Signal initial)))
       (watch source (lambda (new old) ((previous 'set) old)))
       (readonly previous)))))

(define (trace source label)
  (unless (string? label) (%wrong-type "String" label))
  (watch source (lambda (new old) (for-each display (list "[" label "] " old " -> " new "\n"))))
  source)
