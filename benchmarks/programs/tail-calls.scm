;; Tail calls between procedures: a state machine, and a sum in continuation-passing style.
(import (scheme base) (scheme write))

(define text (apply string-append (make-list 20000 "alpha 123 \"a b\" x9 ")))

(define (between at count)
  (if (= at (string-length text))
      count
      (let ((char (string-ref text at)))
        (cond ((char=? char #\space) (between (+ at 1) count))
              ((char=? char #\") (quoted (+ at 1) count))
              (else (word (+ at 1) count))))))

(define (word at count)
  (if (char=? (string-ref text at) #\space) (between at (+ count 1)) (letter at count)))

(define (letter at count) (word (+ at 1) count))

(define (quoted at count)
  (if (char=? (string-ref text at) #\") (between (+ at 1) (+ count 1)) (quoted (+ at 1) count)))

(define (leaves depth return)
  (if (= depth 0)
      (return 1)
      (leaves (- depth 1) (lambda (a) (leaves (- depth 1) (lambda (b) (return (+ a b))))))))

(display (list (between 0 0) (between 0 0) (between 0 0) (leaves 18 values)))
