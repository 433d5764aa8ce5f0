;; Uses what most Scheme programs use, so that the build saves the bytecode for it.
(import (scheme base) (scheme write))

(define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))
(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((old a)) (set! a b) (set! b old)))))
(define (count-down n)
  (let loop ((n n) (seen '()))
    (cond ((zero? n) (reverse seen))
          (else (loop (- n 1) (cons (* n 1.5) seen))))))

(do ((round 0 (+ round 1))) ((= round 100))
  (let* ((a (vector round)) (b (make-point 1 2)))
    (swap! a b)
    (map (lambda (x) (+ x (point-x a))) (count-down 5))))
(write `(,(string-append "a" "b") ,@(count-down 2) #\c))
(display (call/cc (lambda (leave) (case 1 ((1) (leave 'one)) (else 'other)))))
(newline)
