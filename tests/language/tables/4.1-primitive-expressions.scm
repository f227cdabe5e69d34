((lambda x x) 1 2) ;=> (1 2)
((lambda (a . b) (list a b)) 1 2 3) ;=> (1 (2 3))
((lambda (a . b) (set! a 5) (set! b 6) (list a b)) 1) ;=> (5 6)
(list (if 0 'a 'b) (if '() 'a 'b) (if "" 'a 'b) (if #f 'a 'b)) ;=> (a a a b)
(define x 1) (define (get) x) (set! x 2) (get) ;=> 2
(let ((if list) (lambda 1) (quote -)) (if lambda '2)) ;=> (1 -2)
(define (f) '(a)) (eq? (f) (f)) ;=> #t
(define (None True) (let ((TRUE 1) (Pair 2) (type 3)) (list True TRUE Pair (pair? type)))) (None 0) ;=> (0 1 2 #f)
(define x '(1)) (list (car x) (begin (set-car! x 2) 0) (car x)) ;=> (1 0 2)
(define (f a b) (if (< a 1) b (list (f (- a 1) a) (f (- b a) (f 0 a)) a b))) (f 1 1) ;=> (1 1 1 1)
(define n 0) (define (f a) (if (begin (set! n (+ n 1)) (< a 2)) a (+ (f (- a 1)) (f (- a 2))))) (f 5) n ;=> 15
(define (f v a) (if (vector-set! v 0 (+ 1 (vector-ref v 0))) (if (> a 0) (list (f v 0) (f v 0))) 0)) (let ((v (vector 0))) (f v 1) v) ;=> #(3)
(define (f a) (if (< a 1) a (begin (set! f -) (list (f 0) (f -1))))) (f 1) ;=> (0 1)
(define (f t) (if (pair? t) (+ (f (car t)) (f (cdr t))) (abs t))) (f '(1 . x)) ;!! abs: expected
(define (f a k) (if (= a 0) (k a) (list (f 0 k) (f 0 a)))) (f 1 -) ;!! expected a procedure, got 1
(define (f a b) a) (f 1) ;!! f: expected 2 arguments, got 1
(define (f a . b) a) (f) ;!! f: expected at least 1 argument, got 0
((lambda () 1) 2) ;!! expected 0 arguments, got 1
(5 6) ;!! expected a procedure, got 5
(let loop ((a 1)) (loop)) ;!! loop: expected 1 argument, got 0
nowhere ;!! unbound variable: nowhere
(begin nowhere 1) ;!! unbound variable: nowhere
(set! nowhere 1) ;!! unbound variable: nowhere
(begin (car 1) 2) ;!! car: expected a pair, got 1
(if) ;!! expected (if test consequent [alternative]), got (if)
(lambda (a a) a) ;!! the same name is bound twice: a
(lambda (1) 1) ;!! expected an identifier, got 1
(list . 1) ;!! expected a proper list
() ;!! the empty list is written '()
(list if) ;!! a keyword cannot be used as a variable: if
(list (define x 1)) ;!! define is not allowed where an expression belongs
#0=(list . #0#) ;!! expected a proper list
