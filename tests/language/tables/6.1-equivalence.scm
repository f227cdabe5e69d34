(list (eqv? 1 1.0) (eqv? 0.0 -0.0) (eqv? +nan.0 +nan.0) (eqv? 1/2 1/2) (eqv? 1+2i 1+2i) (eqv? #t 1)) ;=> (#f #f #t #t #t #f)
(list (eq? (expt 10 5) (* 1000 100)) (eqv? (expt 10 30) (expt 10 30)) (eq? #\λ (string-ref "λ" 0))) ;=> (#t #t #t)
(define (one? x) (eqv? x 1)) (map one? '(1 1.0 #t "1" 1+0.0i)) ;=> (#t #f #f #f #f)
(list (eqv? (string) (string #\a)) (eqv? (list 1) (list 1)) (eqv? car car)) ;=> (#f #f #t)
(list (equal? '(1 #("a" #u8(2))) '(1 #("a" #u8(2)))) (equal? '(1) '(1.0)) (equal? #(1) #(1 2))) ;=> (#t #f #f)
(define s (string #\a)) (string-set! s 0 #\b) (list (equal? s "b") (equal? (list s) '("b")) (string=? s "b") (string<? "a" s)) ;=> (#t #t #t #t)
(list (equal? '#0=(a b . #0#) '#1=(a b a b . #1#)) (equal? '#2=(a . #2#) '#3=(a b . #3#))) ;=> (#t #f)
(equal? '#0=#(#0# #0#) '#1=#(#1# #1#)) ;=> #t
(list (not 0) (not #f) (boolean? '()) (boolean=? #t #t #t) (symbol=? 'a 'a 'b) (string->symbol "a b")) ;=> (#f #t #f #t #f |a b|)
