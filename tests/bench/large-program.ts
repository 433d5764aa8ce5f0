// Writes a Scheme program of several thousand lines with a flat profile: a pipeline of passes over expression trees,
// each with procedures of its own. The passes are put together from the pieces below by a fixed sequence of choices.

const PASSES = 90;
const ROUNDS = 260;
const OPERATORS = ['add', 'sub', 'mul', 'join', 'pick'];

const PRELUDE = `(import (scheme base) (scheme cxr) (scheme write))
(define-record-type note (make-note name uses depth) note? (name note-name) (uses uses set-uses!) (depth depth))
(define seed 11)
(define (random n) (set! seed (modulo (+ (* seed 1103) 12345) 1000003)) (modulo seed n))
(define (name) (vector-ref '#(a b c d e f) (random 6)))
(define (invent levels)
  (define (part) (invent (- levels 1)))
  (case (if (= levels 0) (random 3) (+ 3 (random 5)))
    ((0) (random 50))
    ((1) (name))
    ((2) (string #\\s (integer->char (+ 97 (random 26)))))
    ((3) (let* ((a (part)) (b (part)) (c (part))) (list 'test a b c)))
    ((4) (let* ((n (name)) (a (part)) (b (part))) (list 'bind n a b)))
    ((5) (let* ((a (part)) (b (part))) (vector a b)))
    (else (let* ((a (part)) (b (part))) (list (vector-ref '#(${OPERATORS.join(' ')}) (random 5)) a b)))))
(define total 0)
(define (count! n) (set! total (modulo (+ (* total 3) n) 1000003)))`;

function pass(n, pick) {
  const small = () => pick([2, 3, 5, 7, 11]);
  const operator = () => pick(OPERATORS);
  return `(define (number-${n} value env)
  ${pick([
    `(if (even? value) (quotient (+ value ${small()}) 2) (modulo (* value ${small()}) 53))`,
    `(let loop ((rest env) (sum value)) (if (null? rest) (remainder sum 59) (loop (cdr rest) (+ sum (depth (cdar rest))))))`,
    `(min 60 (max (- value ${small()}) (length env)))`,
  ])})
(define (variable-${n} name env)
  (let ((entry (assq name env)))
    (cond (entry (set-uses! (cdr entry) (+ (uses (cdr entry)) 1)) (note-name (cdr entry)))
          ((memq name '(${pick(['a b', 'c d e', 'f a'])})) (count! ${small()}) name)
          (else '${pick(['a', 'b', 'c', 'd', 'e', 'f'])}))))
(define (weigh-${n} form limit)
  (cond ((<= limit 0) 1)
        ((pair? form) ${pick([
          `(+ (weigh-${n} (car form) (- limit 1)) (weigh-${n} (cdr form) (- limit 1)))`,
          `(apply + (map (lambda (part) (weigh-${n} part (- limit 2))) (cdr form)))`,
          `(do ((rest (cdr form) (cdr rest)) (most 0 (max most (weigh-${n} (car rest) (- limit 2))))) ((null? rest) most))`,
        ])})
        ((string? form) ${pick(['(string-length form)', '(- (char->integer (string-ref form 1)) 96)', '(if (string=? form "sa") 2 1)'])})
        ((vector? form) (vector-length form))
        (else ${small()})))
(define (combine-${n} operator left right)
  (cond ((and (number? left) (number? right)) (count! (${pick(['+', '*', 'max'])} left right)) (list operator right left))
        ((and (eq? operator '${operator()}) (pair? left) (eq? (car left) '${operator()}))
         \`(,(car left) ,(cadr left) (,operator ,(caddr left) ,right)))
        ((${pick(['equal?', 'eqv?'])} left right) (list '${operator()} left ${small()}))
        ((< (weigh-${n} left ${pick([1, 2, 3])}) ${small()}) (cons operator (${pick(['reverse', 'append', 'list-copy'])} (list left right))))
        (else (list operator left right))))
(define (bind-${n} form env)
  (let* ((note (make-note (cadr form) 0 (length env)))
         (value (walk-${n} (caddr form) env))
         (body (walk-${n} (cadddr form) (cons (cons (cadr form) note) env))))
    (when (> (uses note) ${pick([0, 1])}) (count! (uses note)))
    (list 'bind (note-name note) value body)))
(define (walk-all-${n} forms env)
  (if (null? forms)
      '()
      (let ((head (walk-${n} (car forms) env)))
        (cons head (walk-all-${n} (cdr forms) env)))))
(define (walk-${n} form env)
  (cond ((symbol? form) (variable-${n} form env))
        ((number? form) (number-${n} form env))
        ((vector? form)
         (let* ((a (walk-${n} (vector-ref form 0) env)) (b (walk-${n} (vector-ref form 1) env)))
           (vector ${pick(['a b', 'b a'])})))
        ((not (pair? form)) form)
        (else
         (case (car form)
           ((bind) (bind-${n} form env))
           ((test) (cons 'test (walk-all-${n} (cdr form) env)))
           ((${OPERATORS.join(' ')})
            ${pick([
              `(apply combine-${n} (car form) (walk-all-${n} (cdr form) env))`,
              `(let* ((a (walk-${n} (cadr form) env)) (b (walk-${n} (caddr form) env))) (combine-${n} (car form) a b))`,
            ])})
           (else (error "unknown form" form))))))`;
}

export function largeProgram() {
  let seed = 1;
  const pick = (choices) => {
    seed = (seed * 16807) % 2147483647;
    return choices[seed % choices.length];
  };
  const numbers = Array.from({ length: PASSES }, (_, n) => n);
  return `${PRELUDE}
${numbers.map((n) => pass(n, pick)).join('\n')}
(define passes (list ${numbers.map((n) => `walk-${n}`).join(' ')}))
(do ((round 0 (+ round 1))) ((= round ${ROUNDS}))
  (let ((form (invent 7)))
    (for-each (lambda (pass) (set! form (pass form '()))) passes)))
(write total)
(newline)
`;
}
