;; Vectors: a sieve, and the longest common subsequence of two sequences.
(import (scheme base) (scheme write))

(define (count-primes limit)
  (let ((prime (make-vector limit #t)))
    (let loop ((n 2) (count 0))
      (cond ((= n limit) count)
            ((vector-ref prime n)
             (do ((k (* n n) (+ k n))) ((>= k limit)) (vector-set! prime k #f))
             (loop (+ n 1) (+ count 1)))
            (else (loop (+ n 1) count))))))

(define (sequence size step)
  (do ((v (make-vector size)) (k 0 (+ k 1))) ((= k size) v)
    (vector-set! v k (modulo (* k k step) 11))))

(define (common a b)
  (let ((width (vector-length b)))
    (do ((i 0 (+ i 1))
         (above (make-vector (+ width 1) 0)
                (do ((row (make-vector (+ width 1) 0)) (j 0 (+ j 1))) ((= j width) row)
                  (vector-set! row (+ j 1)
                               (if (= (vector-ref a i) (vector-ref b j))
                                   (+ (vector-ref above j) 1)
                                   (max (vector-ref row j) (vector-ref above (+ j 1))))))))
        ((= i (vector-length a)) (vector-ref above width)))))

(display (list (count-primes 1000000) (common (sequence 900 3) (sequence 900 4))))
