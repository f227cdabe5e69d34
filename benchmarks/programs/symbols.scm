;; Symbols: differentiates and simplifies a polynomial, again and again.
(import (scheme base) (scheme cxr) (scheme write))

(define (sum a b)
  (cond ((eqv? a 0) b) ((eqv? b 0) a) ((and (number? a) (number? b)) (+ a b)) (else (list '+ a b))))

(define (product a b)
  (cond ((or (eqv? a 0) (eqv? b 0)) 0) ((eqv? a 1) b) ((eqv? b 1) a) (else `(* ,a ,b))))

(define (derive form x)
  (cond ((symbol? form) (if (eq? form x) 1 0))
        ((not (pair? form)) 0)
        (else (let ((a (cadr form)) (b (caddr form)))
                (case (car form)
                  ((+) (sum (derive a x) (derive b x)))
                  ((*) (sum (product a (derive b x)) (product (derive a x) b))))))))

(define (evaluate form bindings)
  (cond ((symbol? form) (cdr (assq form bindings)))
        ((pair? form) (apply (if (eq? (car form) '+) + *)
                             (map (lambda (part) (evaluate part bindings)) (cdr form))))
        (else form)))

(define polynomial '(+ (* 3 (* x (* x x))) (+ (* (* a x) (+ x b)) (+ (* b (* x y)) 5))))

(display
 (do ((n 0 (+ n 1))
      (total 0 (+ total (evaluate (derive (derive polynomial 'x) 'x)
                                  `((a . 2) (b . 3) (y . 1) (x . ,n))))))
     ((= n 15000) total)))
