;; Derived forms that are short as rules, and the procedure behind `guard`.

;; The clauses run outside the body's extent. When they decline, the value is raised again where it first was.
(define (%guard body clauses)
  ((call-with-current-continuation
    (lambda (leave)
      (with-exception-handler
       (lambda (raised)
         ((call-with-current-continuation
           (lambda (return)
             (leave (lambda ()
                      (clauses raised (lambda () (return (lambda () (raise-continuable raised)))))))))))
       (lambda ()
         (let ((result (body)))
           (lambda () result))))))))

(define-syntax assert
  (syntax-rules ()
    ((_ test detail ...)
     (or test (error "assertion failed:" 'test detail ...)))))

(define-syntax and-let*
  (syntax-rules ()
    ((_ ()) #t)
    ((_ () body ...) (let () body ...))
    ((_ ((name test))) test)
    ((_ ((test))) test)
    ((_ (name)) name)
    ((_ ((name test) clause ...) body ...) (let ((name test)) (and name (and-let* (clause ...) body ...))))
    ((_ ((test) clause ...) body ...) (and test (and-let* (clause ...) body ...)))
    ((_ (name clause ...) body ...) (and name (and-let* (clause ...) body ...)))))

(define-syntax cut
  (syntax-rules ()
    ((_ item ...) (%cut #f () () () item ...))))

(define-syntax cute
  (syntax-rules ()
    ((_ item ...) (%cut #t () () () item ...))))

;; Gathers the bindings of the items that are evaluated early, the parameters, and the call.
(define-syntax %cut
  (syntax-rules (<> <...>)
    ((_ early? bindings parameters call)
     (let bindings (%function parameters call)))
    ((_ early? bindings (parameter ...) (part ...) <...>)
     (let bindings (%function (parameter ... . rest) (apply part ... rest))))
    ((_ early? bindings (parameter ...) (part ...) <> item ...)
     (%cut early? bindings (parameter ... slot) (part ... slot) item ...))
    ((_ #t (binding ...) parameters (part ...) expression item ...)
     (%cut #t (binding ... (value expression)) parameters (part ... value) item ...))
    ((_ #f bindings parameters (part ...) expression item ...)
     (%cut #f bindings parameters (part ... expression) item ...))))

(define-syntax let-optionals*
  (syntax-rules ()
    ((_ arguments () body ...) (let () body ...))
    ((_ arguments ((name default) . others) body ...)
     (let* ((given arguments)
            (name (if (pair? given) (car given) default)))
       (let-optionals* (if (pair? given) (cdr given) '()) others body ...)))
    ((_ arguments rest body ...) (let ((rest arguments)) body ...))))

(define-syntax let-optionals
  (syntax-rules ()
    ((_ arguments variables body ...) (%let-optionals arguments variables () () body ...))))

;; Binds temporaries first, so that no default sees the other variables.
(define-syntax %let-optionals
  (syntax-rules ()
    ((_ arguments () temporaries bindings body ...)
     (let-optionals* arguments temporaries (let bindings body ...)))
    ((_ arguments ((name default) . others) (temporary ...) (binding ...) body ...)
     (%let-optionals arguments others (temporary ... (value default)) (binding ... (name value)) body ...))
    ((_ arguments rest (temporary ...) (binding ...) body ...)
     (let-optionals* arguments (temporary ... . more) (let (binding ... (rest more)) body ...)))))

(define-syntax opt-lambda
  (syntax-rules ()
    ((_ parameters body ...) (%opt-lambda () parameters body ...))))

(define-syntax %opt-lambda
  (syntax-rules ()
    ((_ (required ...) ((name default) . others) body ...)
     (%function (required ... . given) (let-optionals* given ((name default) . others) body ...)))
    ((_ (required ...) (name . others) body ...) (%opt-lambda (required ... name) others body ...))
    ((_ (required ...) rest body ...) (%function (required ... . rest) body ...))))

(define-syntax define-generic
  (syntax-rules ()
    ((_ name) (define name (%make-generic 'name)))))

;; Methods are pairs of predicates and a procedure, the newest first.
(define-record-type %generic
  (%new-generic name methods)
  %generic?
  (name %generic-name)
  (methods %generic-methods %set-generic-methods!))

(define (%make-generic name)
  (%entity %call-generic (%new-generic name '())))

(define (%add-method! procedure predicates method)
  (let ((generic (%entity-data procedure)))
    (unless (%generic? generic) (error "not a generic procedure" procedure))
    (%set-generic-methods! generic (cons (cons predicates method) (%generic-methods generic)))))

(define (%call-generic generic . arguments)
  (let search ((methods (%generic-methods generic)))
    (cond ((null? methods) (error "no method applies" (%generic-name generic) arguments))
          ((%method-applies? (caar methods) arguments)
           (apply (cdar methods) (lambda () (search (cdr methods))) arguments))
          (else (search (cdr methods))))))

;; A parameter without a predicate has #f.
(define (%method-applies? predicates arguments)
  (if (and (pair? predicates) (pair? arguments))
      (and (or (not (car predicates)) ((car predicates) (car arguments)))
           (%method-applies? (cdr predicates) (cdr arguments)))
      (and (null? predicates) (null? arguments))))
