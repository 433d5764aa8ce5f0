; Goals, and the search that runs them. A goal is an object around a plan, which is one of these vectors:
;
;   #(unify a b)    #(conj plan plan)    #(disj plan plan)    #(succeed)    #(fail)
;   #(fresh f cost)                      `f` gives a goal for a new variable; `cost` is what it adds to the depth
;   #(guard thunk)  #(member item items)
;   #(entries call entries from end)     the facts and rules that a call of a relation has yet to try
;   #(stop plan marker)                  a goal as written: the debugger can stop in `marker` when the search gets there

(define-syntax %goal
  (syntax-rules ()
    ((_ kind part ...) (%entity %call-goal (%goal-data 'kind part ...)))))

(define (%call-goal data . arguments)
  (error "a goal is not called: a query runs it, as in run(*, ?q) goal"))

(define (logic_eq a b) (%goal unify a b))
(define (conj first second) (%goal conj (%plan first) (%plan second)))
(define (disj first second) (%goal disj (%plan first) (%plan second)))
(define (call-fresh f) (%goal fresh f 1))
(define (%call-fresh-too f) (%goal fresh f 0))
(define (logic_guard thunk) (%goal guard thunk))
(define (logic_member item items) (%goal member item items))
(define (%stop-at goal marker) (%goal stop (%plan goal) marker))

(define (logic_conde . clauses)
  (%combine disj (%goal fail) (map (lambda (goals) (%combine conj (%goal succeed) goals)) clauses)))

(define (%combine join none goals)
  (let ((backwards (reverse goals)))
    (if (null? goals) none (fold join (car backwards) (cdr backwards)))))

(define (logic_query_rel relation arguments)
  (let ((entries (%entries relation)))
    (%goal entries (%relation-call relation arguments) entries 0 (vector-length entries))))

(define (logic_run count f)
  (unless (or (not count) (exact-integer? count)) (%wrong-type "Integer" count))
  (if (and count (<= count 0))
      '()
      (let* ((query (%query))
             (variable (car (%variables-for query f 1)))
             (answers (%search query variable (%plan (f variable)) (or count -1))))
        (%enter-branch! query '())
        answers)))

; A branch is the goals that it has left, each a plan with its depth, paired with its bindings. The search follows the
; first of the `open` branches to its end. From a depth of 1000 on, `later` is a list: a branch that enters a rule or a
; `fresh` joins it, and waits until the open ones have had their turn. Nothing is changed in place, so a continuation
; may leave a guard or a body and come back.
(define (%search query variable start wanted)
  (let next ((open (list (cons (list (cons start 0)) '()))) (later #f) (answers '()) (wanted wanted))
    (cond
      ((and (pair? open) (not (= wanted 0)))
       (let solve ((goals (car (car open))) (bindings (cdr (car open))) (open (cdr open)))
         (cond
           ((not bindings) (next open later answers wanted))
           ((null? goals) (next open later (cons (%answer query bindings variable) answers) (- wanted 1)))
           (else
            (let* ((plan (car (car goals))) (depth (cdr (car goals))) (then (cdr goals)))
              (define-syntax part (syntax-rules () ((_ index) (vector-ref plan index))))
              (define-syntax before-then (syntax-rules () ((_ first) (cons (cons first depth) then))))
              (define-syntax or-else (syntax-rules () ((_ other) (cons (cons (before-then other) bindings) open))))
              (define-syntax enter
                (syntax-rules ()
                  ((_ goal cost extended others)
                   (let* ((inside extended)
                          (rest others)
                          (deeper (begin (%enter-branch! query inside)
                                         (cons (cons (%plan goal) (+ depth cost)) then))))
                     (cond (later (next rest (cons (cons deeper inside) later) answers wanted))
                           ((> (+ depth cost) 1000) (next (reverse rest) (list (cons deeper inside)) answers wanted))
                           (else (solve deeper inside rest)))))))
              (case (part 0)
                ((stop)
                 (%enter-branch! query bindings)
                 ((part 2) #f)
                 (solve (before-then (part 1)) bindings open))
                ((unify) (solve then (%unify query bindings (part 1) (part 2)) open))
                ((conj) (solve (cons (cons (part 1) depth) (before-then (part 2))) bindings open))
                ((disj) (solve (before-then (part 1)) bindings (or-else (part 2))))
                ((fresh) (enter ((part 1) (car (%variables-for query (part 1) 1))) (part 2) bindings open))
                ((entries)
                 (let ((index (%next-candidate query bindings (part 1) (part 2) (part 3) (part 4))))
                   (if index
                       (let* ((entry (vector-ref (part 2) index))
                              (body (%rule-body entry))
                              (others (if (< (+ index 1) (part 4))
                                          (or-else (vector 'entries (part 1) (part 2) (+ index 1) (part 4)))
                                          open)))
                         (if body
                             (let ((head (%variables-for query body (%rule-arity entry))))
                               (enter (apply body head) 1 (%unify-call query bindings (part 1) head) others))
                             (solve then (%unify-call query bindings (part 1) entry) others)))
                       (solve then #f open))))
                ((member)
                 (let ((items (%walk query bindings (part 2))))
                   (if (pair? items)
                       (solve then
                              (%unify query bindings (part 1) (car items))
                              (or-else (vector 'member (part 1) (cdr items))))
                       (solve then #f open))))
                ((guard)
                 (%enter-branch! query bindings)
                 (solve then (and ((part 1)) bindings) open))
                ((succeed) (solve then bindings open))
                (else (solve then #f open))))))))
      ((and (pair? later) (not (= wanted 0))) (next (reverse later) '() answers wanted))
      (else (reverse answers)))))
