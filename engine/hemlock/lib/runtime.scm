;; The part of Hemlock's runtime that calls back into the program or waits: exceptions, clean-ups, the array methods
;; that take a function, declared types, modules and tasks. Arithmetic here is Hemlock's own, on i32.

(define null '())

;;; Exceptions and clean-ups

(define (try-catch body handler)
  (%try body (lambda (raised) (handler (%thrown-value raised)))))

;; No handler is installed, so the debugger stops at an uncaught exception before the clean-up runs.
(define (try-finally body cleanup)
  (dynamic-wind (lambda () #f) body cleanup))

;; A clean-up that returns, breaks or continues discards the exception, which therefore must not count as uncaught yet.
(define (try-finally-jump body cleanup)
  (let ((failure (try-finally (lambda () (%failure-of body)) cleanup)))
    (if failure (raise (car failure)) null)))

;; A list of what the thunk raised, or false.
(define (%failure-of thunk)
  (%try (lambda () (thunk) #f) list))

(define (with-defers body)
  (let ((pending '()))
    (try-finally (lambda () (body (lambda (action) (set! pending (cons action pending)) null)))
                 (lambda () (%run-deferred pending)))))

;; Every action runs, and the last exception wins.
(define (%run-deferred actions)
  (let loop ((actions actions) (failure #f))
    (cond ((null? actions) (if failure (raise (car failure)) null))
          ((and (null? (cdr actions)) (not failure)) ((car actions)))
          (else (loop (cdr actions) (or (%failure-of (car actions)) failure))))))

(define (%run-file-body forms environment)
  (with-defers (lambda (defer)
                 (%set-state! '%hemlock-file-defer defer)
                 (call/cc (lambda (return)
                            (%set-state! '%hemlock-file-return return)
                            (%run-forms forms environment))))))

(define (return-from-file value)
  ((%state '%hemlock-file-return #f) value))

(define (defer-in-file action)
  ((%state '%hemlock-file-defer #f) action))

;;; Arrays

(define (%map source transform)
  (let ((results (array)))
    (let loop ((at 0))
      (when (< at (field source 'length))
        (Array.push results (transform (index source at)))
        (loop (+ at 1))))
    results))

(define (%filter source keep?)
  (let ((results (array)))
    (let loop ((at 0))
      (when (< at (field source 'length))
        (let* ((item (index source at))
               (verdict (keep? item)))
          (when (and verdict (not (null? verdict)))
            (Array.push results item)))
        (loop (+ at 1))))
    results))

(define (%reduce source combine initial start)
  (let loop ((total initial) (at start))
    (if (< at (field source 'length))
        (loop (combine total (index source at)) (+ at 1))
        total)))

;;; Declared types

(define (as-array-of type convert value)
  (unless (%marked? (as-array value) type)
    (let loop ((at 0))
      (when (< at (field value 'length))
        (%replace-item! value at (convert (index value at)))
        (loop (+ at 1)))))
  (%mark-array! value type))

(define (as-type type value)
  (let loop ((missing (%conform! type value)))
    (if (null? missing)
        value
        (let ((name (vector-ref (car missing) 0))
              (default (vector-ref (car missing) 2)))
          (set-field! value name (default))
          (loop (cdr missing))))))

;;; Modules

(define (%require form)
  (let loop ((modules (%load-modules! form)))
    (unless (null? modules)
      (let ((next (car modules)))
        (when (%module-pending? next)
          (%finish-module! next (%run-forms (%module-forms next) (%module-environment)))))
      (loop (cdr modules)))))

;;; Tasks, signals and the host

(define (%spawn body arguments detached?)
  (%start-task! (lambda () (apply body arguments)) body detached?))

(define (%examine-and-run thunk)
  (%examine-task)
  (thunk))

;; The whole stack of a task that is on another core.
(define (%run-elsewhere trip core)
  (cond ((%request "cores.wait" core) (%take-back trip))
        (else (%check-on trip)
              (%run-elsewhere trip core))))

(define (%join thread)
  (%await-end thread)
  (%task-outcome thread))

(define (%handle-signal handler arguments)
  (%failure-of (lambda () (apply handler arguments)))
  null)

(define (%watch-signals)
  (let loop ()
    (when (%catches-signals?)
      (%raise-signal (%request "process.nextSignal"))
      (loop))))

(define (%await-host call finish context failure omits-reason?)
  (finish context
          (try-catch (lambda () (apply %request call))
                     (lambda (reason) (throw (if omits-reason? failure (template failure ": " reason)))))))

(define (%sleep seconds)
  (%request "timer.sleep" seconds)
  null)

(define (%read-line)
  (let ((line (read-line)))
    (if (eof-object? line) null line)))
