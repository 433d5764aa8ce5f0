; The concurrent containers. Each member is one operation of the hub; host/pools/containers.ts has them.

(define (%operate container . operation)
  (let ((first (%try-container container operation)))
    (if (%private-container? container)
        first
        (let ((answer (if (equal? first "idle")
                          (apply %ask-pools "container" container (%container-id container) operation)
                          (begin (%take-pool-events) first))))
          (%note-pool-activity)
          answer))))

(define (%change container . operation)
  (apply %operate container operation)
  (%void))

(define (%fetch container . operation)
  (let ((answer (apply %operate container operation)))
    (if (bytevector? answer) (%deserialize answer) answer)))

(define (%open-container kind member name capacity)
  (let ((container (%container kind name)))
    (%operate container "open" kind capacity)
    (%entity member container)))

(define (%container-member container message title type)
  (case message
    ((size) (lambda () (%operate container "size")))
    ((empty?) (lambda () (= 0 (%operate container "size"))))
    ((close dispose) (lambda () (%change container "close")))
    ((__type__) type)
    (else (error (string-append title ": unknown message") message))))

; The hub refuses with a string, and a value comes as bytes.
(define (%unless-refused answer . complaint)
  (cond ((string? answer) (apply error complaint))
        ((bytevector? answer) (%deserialize answer))
        (else (or answer (%void)))))

;;; Dict

(define ConcurrentDict
  (case-lambda
    (() (ConcurrentDict #f))
    ((name) (%open-container 'dict %concurrent-dict-member name 0))))

(define (%concurrent-dict-member dict message)
  (define (checked who key) (if (string? key) key (error (string-append who ": key must be string") key)))
  (define (entries)
    (map (lambda (entry) (cons (vector-ref entry 0) (%deserialize (vector-ref entry 1))))
         (vector->list (%operate dict "entries"))))
  (case message
    ((set) (lambda (key value) (%change dict "set" (checked "cdict-set!" key) (%item value))))
    ((get) (lambda (key) (%fetch dict "get" (checked "cdict-ref" key))))
    ((has?) (lambda (key) (%operate dict "has" (checked "cdict-has?" key))))
    ((delete) (lambda (key) (%operate dict "delete" (checked "cdict-delete!" key))))
    ((keys) (lambda () (vector->list (%operate dict "keys"))))
    ((vals) (lambda () (map cdr (entries))))
    ((entries) entries)
    ((clear) (lambda () (%change dict "clear")))
    (else (%container-member dict message "ConcurrentDict" '__concurrent_dict__))))

;;; Queue

(define ConcurrentQueue
  (case-lambda
    (() (ConcurrentQueue #f 0))
    ((given) (if (number? given) (ConcurrentQueue #f given) (ConcurrentQueue given 0)))
    ((name capacity) (%open-container 'queue %concurrent-queue-member name (%capacity (or capacity 0))))))

(define (%concurrent-queue-member queue message)
  (case message
    ((push) (lambda (value) (%unless-refused (%operate queue "push" (%item value)) "push on closed queue")))
    ((try_push) (lambda (value) (%operate queue "tryPush" (%item value))))
    ((pop) (lambda () (%unless-refused (%operate queue "pop") "pop on closed queue")))
    ((try_pop) (lambda () (%fetch queue "tryPop")))
    (else (%container-member queue message "ConcurrentQueue" '__concurrent_queue__))))

;;; Stack

(define ConcurrentStack
  (case-lambda
    (() (ConcurrentStack #f))
    ((name) (%open-container 'stack %concurrent-stack-member name 0))))

(define (%concurrent-stack-member stack message)
  (case message
    ((push) (lambda (value) (%change stack "append" (%item value))))
    ((pop) (lambda () (%unless-refused (%operate stack "pop") "pop on closed stack")))
    ((try_pop) (lambda () (%fetch stack "tryPop")))
    ((peek) (lambda () (%fetch stack "peek")))
    (else (%container-member stack message "ConcurrentStack" '__concurrent_stack__))))

;;; List

(define ConcurrentList
  (case-lambda
    (() (ConcurrentList #f))
    ((name) (%open-container 'list %concurrent-list-member name 0))))

(define (%concurrent-list-member items message)
  (define (at who operation index . item)
    (unless (exact-integer? index) (error (string-append who ": index must be integer") index))
    (%unless-refused (if (< (abs index) (expt 2 32)) (apply %operate items operation index item) "absent")
                     (string-append who ": index out of range")
                     index))
  (case message
    ((append) (lambda (value) (%change items "append" (%item value))))
    ((prepend) (lambda (value) (%change items "prepend" (%item value))))
    ((ref) (lambda (index) (at "clist-ref" "ref" index)))
    ((set) (lambda (index value) (at "clist-set!" "replace" index (%item value))))
    ((remove) (lambda (index) (at "clist-remove!" "replace" index)))
    ((to_list) (lambda () (map %deserialize (vector->list (%operate items "all")))))
    ((clear) (lambda () (%change items "clear")))
    (else (%container-member items message "ConcurrentList" '__concurrent_list__))))
