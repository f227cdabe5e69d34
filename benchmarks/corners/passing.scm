;; Takeuchi's function in continuation-passing style: every call is a tail call, and half of them
;; are to closures.
(import (scheme base) (scheme write))

(define (takeuchi a b c return)
  (if (< b a)
      (takeuchi (- a 1) b c
        (lambda (p)
          (takeuchi (- b 1) c a
            (lambda (q)
              (takeuchi (- c 1) a b
                (lambda (r) (takeuchi p q r return)))))))
      (return c)))

(let repeat ((turns 30) (sum 0))
  (if (= turns 0)
      (display sum)
      (takeuchi 18 12 6 (lambda (result) (repeat (- turns 1) (+ sum result))))))
