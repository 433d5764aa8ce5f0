;; SRFI 1: lists as sets. The comparison always gets the item of the earlier list first.

(define (%subset? same? smaller larger)
  (every (lambda (item) (and (member item larger same?) #t)) smaller))

(define (%neighbours-hold? test? lists)
  (or (null? lists) (every test? lists (cdr lists))))

(define (%flipped same?)
  (lambda (left right) (same? right left)))

(define (%in-any? same? lists)
  (lambda (item) (any (lambda (other) (member item other same?)) lists)))

(define (lset<= same? . lists)
  (%neighbours-hold? (lambda (left right) (%subset? same? left right)) lists))

(define (lset= same? . lists)
  (%neighbours-hold?
   (lambda (left right) (and (%subset? same? left right) (%subset? (%flipped same?) right left)))
   lists))

(define (%adjoin-all same? items additions)
  (let ((same? (%flipped same?)))
    (%fold (lambda (item result) (if (member item result same?) result (cons item result))) items additions)))

(define (lset-adjoin same? items . additions)
  (%adjoin-all same? items additions))

(define (lset-union same? . lists)
  (reduce (lambda (next result) (if (null? result) next (%adjoin-all same? result next))) '() lists))

(define (lset-intersection same? items . others)
  (filter (lambda (item) (every (lambda (other) (member item other same?)) others)) items))

(define (lset-difference same? items . others)
  (remove (%in-any? same? others) items))

(define (lset-xor same? . lists)
  (reduce (lambda (next result)
            (append (lset-difference (%flipped same?) next result) (lset-difference same? result next)))
          '()
          lists))

(define (lset-diff+intersection same? items . others)
  (let ((shared? (%in-any? same? others)))
    (partition (lambda (item) (not (shared? item))) items)))

(define lset-union! lset-union)
(define lset-intersection! lset-intersection)
(define lset-difference! lset-difference)
(define lset-xor! lset-xor)
(define lset-diff+intersection! lset-diff+intersection)
