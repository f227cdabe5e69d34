;; Records: a search tree that is rebuilt on each insertion, and accounts that change.
(import (scheme base) (scheme write))

(define-record-type node (make-node key left right) node? (key key) (left left) (right right))

(define (insert tree new)
  (cond ((not (node? tree)) (make-node new #f #f))
        ((< new (key tree)) (make-node (key tree) (insert (left tree) new) (right tree)))
        ((> new (key tree)) (make-node (key tree) (left tree) (insert (right tree) new)))
        (else tree)))

(define (height tree)
  (if (node? tree) (+ 1 (max (height (left tree)) (height (right tree)))) 0))

(define-record-type account (open-account balance) account? (balance balance set-balance!))

(define (transfer! from to amount)
  (when (>= (balance from) amount)
    (set-balance! from (- (balance from) amount))
    (set-balance! to (+ (balance to) amount))))

(define accounts (vector-map open-account (make-vector 100 1000)))

(do ((n 0 (+ n 1))) ((= n 300000))
  (transfer! (vector-ref accounts (modulo n 100)) (vector-ref accounts (modulo (* n n) 97)) 7))

(display
 (do ((n 0 (+ n 1)) (seed 1 (modulo (* seed 75) 65537)) (tree #f (insert tree seed)))
     ((= n 40000) (list (height tree) (balance (vector-ref accounts 4))))))
