;; guard in a loop: validates records, of which one in five is bad.
(import (scheme base) (scheme write))

(define depth (make-parameter 0))

(define (check n)
  (cond ((zero? (modulo n 10)) (error "round number" n))
        ((zero? (modulo n 5)) (raise 'five))
        (else (+ n (depth)))))

(define (attempt n)
  (guard (problem ((symbol? problem) 1)
                  ((error-object? problem) (length (error-object-irritants problem))))
    (parameterize ((depth 1)) (check n))))

(display (do ((n 0 (+ n 1)) (total 0 (+ total (attempt n)))) ((= n 150000) total)))
