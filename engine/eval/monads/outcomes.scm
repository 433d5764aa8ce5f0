; Maybe, Either and Validation: a value, or the reason why there is none.

(define-syntax %call
  (syntax-rules ()
    ((_ object member argument ...) ((__send__ object 'member) argument ...))))

(define (%held data) (vector-ref (%contents data) 0))

;;; Maybe

(define (Some value) (%entity %some-member (%variant 'Some value)))
(define None (%entity %call-none (%variant 'None)))

(define (%call-none data . arguments)
  (if (and (= (length arguments) 1) (symbol? (car arguments)))
      (%none-member data (car arguments))
      (error "None is a value, not a function: write it without parentheses")))

(define (%some-member data message)
  (let ((value (%held data)))
    (case message
      ((bind flat_map) (lambda (f) (f value)))
      ((value unwrap) value)
      ((is_some) #t)
      ((is_none) #f)
      ((map) (lambda (f) (Some (f value))))
      ((pure) Some)
      ((apply) (lambda (other) (%call other map value)))
      ((match) (lambda (yes no) (yes value)))
      ((unwrap_or) (lambda (default) value))
      ((or_else) (lambda (f) (Some value)))
      ((filter) (lambda (keep?) (if (keep? value) (Some value) None)))
      ((mappend) (lambda (other) (Some (if (equal? other None) value (mappend value (__send__ other 'value))))))
      ((to_list) (lambda () (list value)))
      ((to_result) (lambda (reason) (Ok value)))
      (else (%other-member data message)))))

(define (%none-member data message)
  (case message
    ((bind flat_map map apply filter) (lambda (unused) None))
    ((is_some) #f)
    ((is_none) #t)
    ((value) (error "None has no value"))
    ((unwrap) (error "cannot unwrap None"))
    ((pure) Some)
    ((match) (lambda (yes no) (no)))
    ((unwrap_or mappend) (lambda (other) other))
    ((or_else) (lambda (f) (f)))
    ((to_list) (lambda () '()))
    ((to_result) Err)
    (else (%other-member data message))))

(define (maybe default f m) (%call m match f (lambda () default)))
(define (maybe_to_list m) (%call m to_list))
(define (maybe_to_result reason m) (%call m to_result reason))
(define (list_to_maybe items) (if (null? items) None (Some (car items))))
(define (from_nullable value) (if (null? value) None (Some value)))

;;; Either

(define (Ok value) (%entity %ok-member (%variant 'Ok value)))
(define (Err reason) (%entity %err-member (%variant 'Err reason)))

(define (%ok-member data message)
  (let ((value (%held data)))
    (case message
      ((bind flat_map) (lambda (f) (f value)))
      ((value unwrap) value)
      ((is_ok) #t)
      ((is_err) #f)
      ((error) (error "Ok has no error"))
      ((map) (lambda (f) (Ok (f value))))
      ((pure) Ok)
      ((apply) (lambda (other) (%call other map value)))
      ((match) (lambda (yes no) (yes value)))
      ((unwrap_or) (lambda (default) value))
      ((or_else map_err) (lambda (f) (Ok value)))
      ((to_maybe) (lambda () (Some value)))
      (else (%other-member data message)))))

(define (%err-member data message)
  (let ((reason (%held data)))
    (case message
      ((bind flat_map map apply) (lambda (unused) (Err reason)))
      ((error) reason)
      ((is_ok) #f)
      ((is_err) #t)
      ((value) (error "Err has no value" reason))
      ((unwrap) (error "cannot unwrap Err" reason))
      ((pure) Ok)
      ((match) (lambda (yes no) (no reason)))
      ((unwrap_or) (lambda (default) default))
      ((or_else) (lambda (f) (f reason)))
      ((map_err) (lambda (f) (Err (f reason))))
      ((to_maybe) (lambda () None))
      (else (%other-member data message)))))

(define (either on-ok on-err result) (%call result match on-ok on-err))
(define (result_to_maybe result) (%call result to_maybe))
(define (from_try thunk) (%try (lambda () (Ok (thunk))) Err))

;;; Validation

(define (Valid value) (%entity %valid-member (%variant 'Valid value)))
(define (Invalid errors) (%entity %invalid-member (%variant 'Invalid errors)))

(define (%valid-member data message)
  (let ((value (%held data)))
    (case message
      ((bind) (lambda (f) (f value)))
      ((value) value)
      ((is_valid) #t)
      ((is_invalid) #f)
      ((errors) (error "Valid has no errors"))
      ((map) (lambda (f) (Valid (f value))))
      ((pure) Valid)
      ((apply) (lambda (other) (%call other map value)))
      ((match) (lambda (yes no) (yes value)))
      ((to_result) (lambda () (Ok value)))
      (else (%other-member data message)))))

(define (%invalid-member data message)
  (let ((errors (%held data)))
    (case message
      ((bind map) (lambda (f) (Invalid errors)))
      ((errors) errors)
      ((is_valid) #f)
      ((is_invalid) #t)
      ((value) (error "Invalid has no value" errors))
      ((pure) Valid)
      ((apply) (lambda (other) (Invalid (append errors (%errors-of other)))))
      ((match) (lambda (yes no) (no errors)))
      ((to_result) (lambda () (Err errors)))
      (else (%other-member data message)))))

(define (%invalid? validation) (__send__ validation 'is_invalid))
(define (%errors-of validation) (if (%invalid? validation) (__send__ validation 'errors) '()))

(define (validate_all validations)
  (if (any %invalid? validations)
      (Invalid (append-map %errors-of validations))
      (Valid (map (lambda (validation) (__send__ validation 'value)) validations))))

(define (%lift f . validations) (%call (validate_all validations) map (lambda (arguments) (apply f arguments))))
(define (lift_v2 f a b) (%lift f a b))
(define (lift_v3 f a b c) (%lift f a b c))
(define (validation_to_result validation) (%call validation to_result))
