(define (f) (define (a) (b)) (define x 2) (define (b) x) (a)) (f) ;=> 2
(define (f) (define a 1) (set! a 2) (define b a) b) (f) ;=> 2
(define (f) (define a (b)) (define (b) 1) a) (f) ;!! used before its definition: b
(let () (define a 1) (define a 2) a) ;!! defined twice in one body: a
(define-values (a b . c) (values 1 2 3)) (define-values all (values)) (list a b c all) ;=> (1 2 (3) ())
(define (f) (length '(1))) (define (length x) 'mine) (f) ;=> mine
(define (f x) (+ (car x) 1)) (define (car x) 10) (f '(1)) ;=> 11
(define original abs) (define (abs x) (list (original x))) (abs -1) ;=> (1)
(define reverse (let ((old reverse)) (lambda (x) (cons 'r (old x))))) (reverse '(1 2)) ;=> (r 2 1)
(define (f) (cadr '(1 2))) (set! cadr car) (f) ;=> 1
(define (down n) (if (= n 0) 'old (down (- n 1)))) (define kept down) (set! down (lambda (n) 'new)) (kept 3) ;=> new
(import (scheme base)) (set! car 1) ;!! an imported variable cannot be assigned: car
(define-record-type point (make-point y x) point? (x px set-px!) (y py) (z pz set-pz!))
(define p (make-point 1 2)) (set-pz! p 3) (set-px! p 4)
(list (px p) (py p) (map pz (list p)) (point? p) (point? 1) (vector? p) (procedure? point) p) ;=> (4 1 (3) #t #f #f #f #<point 4 1 3>)
(define-record-type a (make-a x) a? (x ax)) (define-record-type b (make-b x) b? (x bx)) (ax (make-b 1)) ;!! ax: expected a record of type a, got #<b 1>
(define (new) (define-record-type t (make) t?) (cons (make) t?)) ((cdr (new)) (car (new))) ;=> #f
(define-record-type a (make-a x) a? (x ax)) (+ (ax (make-a 1.0)) (expt 10 400)) ;=> +inf.0
(define-record-type a (make-a y) a? (x ax)) ;!! the constructor names no field: y
(import (prefix (only (scheme base) car list) s:) (rename (only (scheme base) cdr) (cdr rest))) (rest (s:list 1 2)) ;=> (2)
(import (except (scheme base) car)) (car 1) ;!! unbound variable: car
(import (only (scheme base) nosuch)) ;!! does not export nosuch
(import (scheme base)) (display 1) ;!! unbound variable: display
(import (ttyscheme internal control)) ;!! is private to the implementation
(import (primitives "os")) ;!! expected a library name
(define-library (counter) (import (scheme base)) (export count (rename bump! next!))
  (begin (define count 0) (define-syntax bump! (syntax-rules () ((_) (set! count (+ count 1)))))))
(import (scheme base) (counter)) (next!) (next!) count ;=> 2
(define-library (a) (export x)) ;!! exports a name that it does not define: x
(let () (import (srfi 1)) 1) ;!! only at the top level
