; Asserting facts, and firing the `whenever` rules that they complete.

(define (%relation name) (%entity %call-relation (%relation-data name)))
(define (%call-relation data . arguments) (logic_query_rel (%relation-name data) arguments))

(define (logic_assert_fact relation . arguments) (%assert-fact relation arguments))
(define (%assert-fact relation arguments) (%fire (%add-fact! relation arguments)))
(define (__whenever__ patterns body) (%fire (%add-forward-rule! patterns body)))

; An error ends that firing only.
(define (%fire firings)
  (when (pair? firings)
    (let ((body (%firing-body (car firings))))
      (when body (%try (lambda () (apply body (%firing-arguments (car firings)))) not))
      (%fire (cdr firings)))))
