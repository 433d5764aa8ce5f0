;; (chibi test): the tests. Each becomes two thunks and an association list, which the current applier judges.

(define-syntax test
  (syntax-rules ()
    ((_ expected expression) (test #f expected expression))
    ((_ name expected expression) (test-propagate-info name expected expression ()))))

(define-syntax test-equal
  (syntax-rules ()
    ((_ same? expected expression) (test-equal same? #f expected expression))
    ((_ same? name expected expression)
     (parameterize ((current-test-comparator same?)) (test name expected expression)))))

(define-syntax test-assert
  (syntax-rules ()
    ((_ expression) (test-assert #f expression))
    ((_ name expression) (test-propagate-info name #f expression ((assertion . #t))))))

(define-syntax test-not
  (syntax-rules ()
    ((_ expression) (test-assert (not expression)))
    ((_ name expression) (test-assert name (not expression)))))

(define-syntax test-values
  (syntax-rules ()
    ((_ expected expression) (test-values #f expected expression))
    ((_ name expected expression)
     (test-run (lambda () (call-with-values (lambda () expected) list))
               (lambda () (call-with-values (lambda () expression) list))
               (%info name 'expression '())))))

(define-syntax test-error
  (syntax-rules ()
    ((_ expression) (test-error #f expression))
    ((_ name expression) (test-propagate-info name #f expression ((expect-error . #t))))
    ((_ name accepts? expression)
     (test-run (lambda () #f)
               (lambda () expression)
               (%info name 'expression (list '(expect-error . #t) (cons 'error-type-test accepts?)))))))

(define-syntax test-syntax-error
  (syntax-rules ()
    ((_ form) (test-syntax-error #f form))
    ((_ name form)
     (test-run (lambda () #f)
               (lambda () (eval '(lambda () form) (interaction-environment)))
               (%info name 'form '((expect-error . #t)))))))

(define-syntax test-propagate-info
  (syntax-rules ()
    ((_ name expected expression info)
     (test-run (lambda () expected) (lambda () expression) (%info name 'expression 'info)))))

(define (%info name source more)
  (let ((place (%call-place)))
    (append (list (cons 'name name) (cons 'source source))
            (if place (list (cons 'file-name (car place)) (cons 'line-number (cdr place))) '())
            more)))

(define (test-get-name! info)
  (or (%lookup 'name info #f)
      (let ((text (if (assq 'source info) (%written (%lookup 'source info #f)) "a test"))
            (room (max 10 (- (current-column-width) 18))))
        (if (> (string-length text) room) (string-append (substring text 0 (- room 3)) "...") text))))

(define (test-run expected expression info)
  (if (and (not (%in-skipped-group?))
           (%chosen? info (test-get-name! info) (current-test-filters) (current-test-removers) "TEST_FILTER" "TEST_REMOVE"))
      ((current-test-applier) expected expression info)
      ((current-test-skipper) info)))

;; Filters and removers are predicates of the subject. Each variable holds pieces of names, separated by commas.
(define (%chosen? subject name filters removers filter-variable remover-variable)
  (define (with variable predicates)
    (let ((text (and variable (%variable variable))))
      (append (map (lambda (piece) (lambda (subject) (and (string? name) (string-contains name piece))))
                   (if text (string-split text #\,) '()))
              predicates)))
  (define (holds? predicate) (predicate subject))
  (let ((filters (with filter-variable filters)))
    (and (or (null? filters) (any holds? filters))
         (not (any holds? (with remover-variable removers))))))

;; Each is asked for once, as a trace logs every answer.
(define (%variable name)
  (let* ((known (%state '%test-variables '())) (entry (assoc name known)))
    (if entry
        (cdr entry)
        (let* ((text (get-environment-variable name))
               (value (and text (not (equal? text "")) text)))
          (%set-state! '%test-variables (cons (cons name value) known))
          value))))

(define (%apply-test expected expression info)
  (define (finish status . details) ((current-test-reporter) status (append details info)))
  (define (attempt thunk) (%try (lambda () (cons 'result (thunk))) (lambda (raised) (cons 'exception raised))))
  (let* ((wanted (attempt expected))
         (actual (if (eq? (car wanted) 'exception) wanted (attempt expression)))
         (raised? (eq? (car actual) 'exception)))
    (cond ((%lookup 'expect-error info #f)
           (let ((accepts? (%lookup 'error-type-test info (lambda (raised) #t))))
             (finish (if (and raised? (accepts? (cdr actual))) 'PASS 'FAIL) actual)))
          (raised? (finish 'ERROR actual))
          ((%lookup 'assertion info #f) (finish (if (cdr actual) 'PASS 'FAIL) actual))
          (else
           (let ((same (attempt (lambda () ((current-test-comparator) (cdr wanted) (cdr actual))))))
             (if (eq? (car same) 'exception)
                 (finish 'ERROR same)
                 (finish (if (cdr same) 'PASS 'FAIL) actual (cons 'expected (cdr wanted)))))))))

(define (%skip-test info) ((current-test-reporter) 'SKIP info))

;; Only an inexact expectation is met approximately.
(define (test-equal? expected actual)
  (cond ((equal? expected actual) #t)
        ((not (and (number? expected) (number? actual))) #f)
        ((real? expected) (and (inexact? expected) (real? actual) (%close? expected actual)))
        (else (and (test-equal? (real-part expected) (real-part actual))
                   (test-equal? (imag-part expected) (imag-part actual))))))

(define (%close? a b)
  (let ((scale (if (or (zero? a) (zero? b)) 1 (max (abs a) (abs b)))))
    (or (and (nan? a) (nan? b))
        (< (/ (abs (- a b)) scale) (current-test-epsilon)))))

(define current-test-epsilon (%new-setting 1e-5))
(define current-test-comparator (%new-setting test-equal?))
(define current-test-applier (%new-setting %apply-test))
(define current-test-skipper (%new-setting %skip-test))
(define current-test-filters (%new-setting '()))
(define current-test-removers (%new-setting '()))
