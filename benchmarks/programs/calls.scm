;; Calls and backtracking: counts the ways to place ten queens.
(import (scheme base) (scheme write))

(define (safe? row distance placed)
  (or (null? placed)
      (and (not (= (car placed) row))
           (not (= (car placed) (+ row distance)))
           (not (= (car placed) (- row distance)))
           (safe? row (+ distance 1) (cdr placed)))))

(define (queens size placed depth)
  (define (try row)
    (cond ((= row size) 0)
          ((safe? row 1 placed) (+ (queens size (cons row placed) (+ depth 1)) (try (+ row 1))))
          (else (try (+ row 1)))))
  (if (= depth size) 1 (try 0)))

(display (queens 10 '() 0))
