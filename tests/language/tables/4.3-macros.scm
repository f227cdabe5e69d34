(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))
(let ((t 1) (u 2)) (swap! t u) (list t u)) ;=> (2 1)
(let ((x 'outer)) (let-syntax ((m (syntax-rules () ((_) x)))) (let ((x 'inner)) (m)))) ;=> outer
(letrec-syntax ((all (syntax-rules () ((_) #t) ((_ a b ...) (if a (all b ...) #f))))) (let ((if #f)) (all 1 2))) ;=> #t
(define-syntax m (syntax-rules () ((_ a ... y z . tail) '((a ...) y z tail)))) (list (m 1 2) (m 1 2 3 4 . 5)) ;=> ((() 1 2 ()) ((1 2) 3 4 5))
(define-syntax m (syntax-rules () ((_ (a b ...) ...) '((a ...) (b ... ...) ((a b ...) ...))))) (m (1 2 3) (4)) ;=> ((1 4) (2 3) ((1 2 3) (4)))
(define-syntax m (syntax-rules () ((_ x ...) '((x x ...) ...)))) (m 1 2) ;=> ((1 1 2) (2 1 2))
(define-syntax m (syntax-rules () ((_ #(a b ...) "s" 1 _) '#(b ... a)))) (m #(1 2 3) "s" 1 any) ;=> #(2 3 1)
(define-syntax m (syntax-rules ::: () ((_ a :::) '(a ::: ...)))) (m 1 2) ;=> (1 2 ...)
(define-syntax m (syntax-rules (... _) ((m _ ...) 'literals) ((m a b) 'other))) (list (m _ ...) (m 1 2)) ;=> (literals other)
(define-syntax def (syntax-rules () ((_ n) (define-syntax n (syntax-rules () ((_ a (... ...)) (list a (... ...))))))))
(def all) (all 1 2) ;=> (1 2)
(define-syntax m (syntax-rules (in) ((_ in) 'literal) ((_ x) 'other))) (list (m in) (let ((in 1)) (m in))) ;=> (literal other)
(define-syntax counter (syntax-rules () ((_ next) (begin (define (next) (bump) n) (define n 0) (define (bump) (set! n (+ n 1)))))))
(define n 'mine) (counter a) (counter b) (a) (list (a) (b) n) ;=> (2 1 mine)
(define-syntax m (syntax-rules () ((_) 1))) (define (f) (m)) (define-syntax m (syntax-rules () ((_) 2))) (list (f) (m)) ;=> (1 2)
(let () (define-syntax d (syntax-rules () ((_ n) (define n (lambda () later))))) (d f) (define later 3) (f)) ;=> 3
(define-syntax m (syntax-rules () ((_ x) (syntax-error "not this:" x)))) (m (a b)) ;!! not this: (a b)
(define-syntax m (syntax-rules () ((_ x) x))) (m) ;!! expected (m x), got (m)
(define-syntax m (syntax-rules () ((_ x ...) x))) ;!! too few ellipses
(define-syntax m (syntax-rules () ((_ x) (x ...)))) ;!! too many ellipses
(define-syntax m (syntax-rules () ((_ x x) 1))) ;!! appears twice
(define-syntax m (syntax-rules () ((_ a ... b ...) 1))) ;!! out of place
(define-syntax m (syntax-rules () ((_ (a ...) (b ...)) '((a b) ...)))) (m (1) ()) ;!! different numbers of forms
(define-syntax m 5) ;!! expected (syntax-rules ...)
