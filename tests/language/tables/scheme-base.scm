(import (scheme base)) ;each

;; Syntax
(list (quote (a . b)) (quasiquote (1 (unquote (+ 1 1)) (unquote-splicing (list 3 4))))) ;=> ((a . b) (1 2 3 4))
(list (if 0 'yes 'no) (if #f 'yes 'no) (begin 1 2) ((lambda (a . more) (cons more a)) 1 2)) ;=> (yes no 2 ((2) . 1))
(define x 1) (set! x (+ x 4)) x ;=> 5
(define-values (a b . more) (values 1 2 3)) (list more b a) ;=> ((3) 2 1)
(list (and) (and 1 2) (and #f (car '())) (or) (or #f 3) (or 1 (car '()))) ;=> (#t 2 #f #f 3 1)
(define x '()) (when 1 (set! x (cons 'a x))) (when #f (set! x 0)) (unless #f (set! x (cons 'b x))) (unless 1 (set! x 0)) x ;=> (b a)
(list (cond (#f 1) (7 => -)) (cond (#f 1) (else 2)) (case 3 ((1 2) 'low) ((3) 'three)) (case 9 ((1) 1) (else => -))) ;=> (-7 2 three -9)
(cond-expand (no-such 1) ((and r7rs (not no-such)) 2) (else 3)) ;=> 2
(let ((a 1)) (list (let ((a 2) (b a)) b) (let* ((a 2) (b a)) b))) ;=> (1 2)
(letrec ((down (lambda (n) (if (= n 0) '() (cons n (down (- n 1))))))) (letrec* ((a 2) (b (+ a 1))) (down b))) ;=> (3 2 1)
(let ((a 1)) (list (let-values (((a b) (values 2 3)) ((c) a)) c) (let*-values (((a b) (values 2 3)) ((c) a)) c))) ;=> (1 2)
(do ((n 1 (* n 3)) (seen '() (cons n seen))) ((> n 9) seen)) ;=> (9 3 1)
(define-syntax flip (syntax-rules () ((_ _ (a b) ...) '((b a) ...)))) (flip skipped (1 2) (3 4)) ;=> ((2 1) (4 3))
(let ((f -)) (let-syntax ((f (syntax-rules () ((_ x) (f x 1))))) (f 5))) ;=> 4
(letrec-syntax ((size (syntax-rules () ((_) 0) ((_ a b ...) (+ 1 (size b ...)))))) (size x y z)) ;=> 3
(define-record-type pin (make-pin n) pin? (n pin-n set-pin-n!)) (define p (make-pin 1)) (set-pin-n! p 2) (list (pin-n p) (pin? p) (pin? 1)) ;=> (2 #t #f)
(define p (make-parameter 1 -)) (list (p) (parameterize ((p 2)) (p)) (p)) ;=> (-1 -2 -1)
(define-syntax no (syntax-rules () ((_ x) (syntax-error "not this" x)))) (no 5) ;!! not this

;; Equivalence and booleans
(define x (list 1)) (list (eq? x x) (eq? x (list 1)) (eqv? 1/2 1/2) (eqv? 2 2.0) (equal? x (list 1)) (equal? x (list 2))) ;=> (#t #f #t #f #t #f)
(list (not #f) (not '()) (boolean? #f) (boolean? 0) (boolean=? #f #f #f) (boolean=? #t #t #f)) ;=> (#t #f #t #f #t #f)

;; Numbers
(list (+ 2 3 4) (- 9 3 1) (- 4) (* 2 3 4) (/ 12 2 4) (/ 4) (square -3) (abs -3) (abs 1/2)) ;=> (9 5 -4 24 3/2 1/4 9 3 1/2)
(map (lambda (x) (list (< x 2) (<= x 2) (= x 2) (>= x 2) (> x 2))) '(1 2 3)) ;=> ((#t #t #f #f #f) (#f #t #t #t #f) (#f #f #f #t #t))
(list (< 1 2 2) (<= 1 2 2) (= 2 2 1) (>= 2 2 1) (> 2 2 1) (max 1 3 2) (min 2 1 3)) ;=> (#f #t #f #t #f 3 1)
(list (= 2 2 2.0) (= 1/2 .5 1/3) (< 1 2 3) (> 3 2 1) (>= 1 2 2) (<= 2 2 1)) ;=> (#t #f #t #t #f #f)
(map (lambda (x) (list (negative? x) (zero? x) (positive? x) (odd? x) (even? x))) '(-1 0 2)) ;=> ((#t #f #f #t #f) (#f #t #f #f #t) (#f #f #t #f #t))
(map (lambda (x) (list (number? x) (complex? x) (real? x))) '(a +i 1.5)) ;=> ((#f #f #f) (#t #t #f) (#t #t #t))
(map (lambda (x) (list (rational? x) (integer? x) (exact-integer? x))) '(+inf.0 1/2 2.0 2)) ;=> ((#f #f #f) (#t #f #f) (#t #t #f) (#t #t #t))
(list (exact? 1/2) (exact? .5) (inexact? 1/2) (inexact? .5) (exact .25) (inexact 3/4)) ;=> (#t #f #f #t 1/4 0.75)
(map (lambda (x) (list (floor x) (ceiling x) (truncate x) (round x))) '(-7/2 5/2 1.75)) ;=> ((-4 -3 -3 -4) (2 3 2 2) (1.0 2.0 1.0 2.0))
(list (floor-quotient -11 4) (floor-remainder -11 4) (modulo 11 -4)) ;=> (-3 1 -1)
(list (truncate-quotient -11 4) (truncate-remainder -11 4) (quotient 11 -4) (remainder 11 -4)) ;=> (-2 -3 -2 3)
(floor/ 11 -4) ;=> -3 -1
(truncate/ 11 -4) ;=> -2 3
(exact-integer-sqrt 40) ;=> 6 4
(list (gcd 12 30) (lcm 12 30) (lcm) (numerator -10/4) (denominator -10/4) (expt 3 4) (rationalize 22/7 1/5)) ;=> (6 60 1 -5 2 81 3)
(list (rationalize 3 +inf.0) (rationalize +inf.0 3) (rationalize -22/7 1/100) (expt 0 0) (expt 0 2) (expt 2 -2) (expt -1/2 3)) ;=> (0.0 +inf.0 -22/7 1 0 1/4 -1/8)
(list (number->string 26) (number->string 26 2) (string->number "26") (string->number "26" 8) (string->number "x")) ;=> ("26" "11010" 26 22 #f)

;; Pairs, lists and symbols
(define x (cons (cons 1 2) (cons 3 4))) (list (car x) (cdr x) (caar x) (cdar x) (cadr x) (cddr x)) ;=> ((1 . 2) (3 . 4) 1 2 3 4)
(define x (list 1 2 3)) (set-car! x 'a) (list-set! x 1 'b) (set-cdr! (cddr x) 'end) x ;=> (a b 3 . end)
(map (lambda (x) (list (pair? x) (null? x) (list? x))) '(() (1) (1 . 2))) ;=> ((#f #t #t) (#t #f #t) (#t #f #f))
(list (make-list 2 'a) (length '(1 2 3)) (append '(1) '(2 3) 4) (reverse '(1 2 3)) (list-tail '(a b c) 1) (list-ref '(a b c) 1)) ;=> ((a a) 3 (1 2 3 . 4) (3 2 1) (b c) b)
(define x (list 1 2)) (define y (list-copy x)) (set-car! (cdr x) 0) y ;=> (1 2)
(list (memq 'b '(a b c)) (memq 'z '(a)) (memv 1.5 '(1 1.5 2)) (memv (list 1) '((1))) (member (list 1) '(0 (1) 2)) (member 1.0 '(0 1) =)) ;=> ((b c) #f (1.5 2) #f ((1) 2) (1))
(list (assq 'b '((a 1) (b 2))) (assv 1.5 '((1 a) (1.5 b))) (assv (list 1) '(((1) a))) (assoc "b" '(("a" 1) ("b" 2))) (assoc 1.0 '((1 a)) =)) ;=> ((b 2) (1.5 b) #f ("b" 2) (1 a))
(list (symbol? 'a) (symbol? "a") (symbol=? 'a 'a 'a) (symbol=? 'a 'a 'b) (symbol->string 'Ab) (string->symbol "Cd")) ;=> (#t #f #t #f "Ab" Cd)

;; Characters and strings
(list (char? #\a) (char? "a") (char->integer #\λ) (integer->char 65)) ;=> (#t #f 955 #\A)
(map (lambda (n) (char->integer (integer->char n))) '(0 #xd7ff #xe000 #x10ffff)) ;=> (0 55295 57344 1114111)
(map (lambda (c) (list (char<? c #\b) (char<=? c #\b) (char=? c #\b) (char>=? c #\b) (char>? c #\b))) '(#\C #\b #\c)) ;=> ((#t #t #f #f #f) (#f #t #t #t #f) (#f #f #f #t #t))
(map (lambda (s) (list (string<? s "b") (string<=? s "b") (string=? s "b") (string>=? s "b") (string>? s "b"))) '("C" "b" "ba")) ;=> ((#t #t #f #f #f) (#f #t #t #t #f) (#f #f #f #t #t))
(list (string? "") (string? #\a) (make-string 2 #\x) (string #\a #\b) (string-length "añb") (string-ref "abc" 1)) ;=> (#t #f "xx" "ab" 3 #\b)
(list (substring "serial" 1 4) (string-copy "serial" 2) (string-copy "serial" 2 3) (string-append "a" "" "bc")) ;=> ("eri" "rial" "r" "abc")
(list (string->list "abcd" 1 3) (list->string '(#\a #\b)) (string->vector "abcd" 1 3) (vector->string #(#\a #\b #\c #\d) 1 3)) ;=> ((#\b #\c) "ab" #(#\b #\c) "bc")
(define s (make-string 6 #\.)) (string-set! s 0 #\a) (string-fill! s #\- 1 3) (string-copy! s 3 "wxyz" 1 3) s ;=> "a--xy."
(list (string->utf8 "añb" 1 2) (utf8->string (bytevector 97 195 177 98) 1 3)) ;=> (#u8(195 177) "ñ")

;; Vectors and bytevectors
(list (vector? #()) (vector? '()) (make-vector 2 'a) (vector 1 2) (vector-length #(a b c)) (vector-ref #(a b c) 1)) ;=> (#t #f #(a a) #(1 2) 3 b)
(list (vector->list #(a b c d) 1 3) (list->vector '(a b)) (vector-copy #(a b c d) 1 3) (vector-append #(a) #() #(b c))) ;=> ((b c) #(a b) #(b c) #(a b c))
(define v (make-vector 6 0)) (vector-set! v 0 'a) (vector-fill! v '- 1 3) (vector-copy! v 3 #(w x y z) 1 3) v ;=> #(a - - x y 0)
(list (bytevector? (bytevector)) (bytevector? #(1)) (make-bytevector 2 7) (bytevector-length #u8(4 5 6)) (bytevector-u8-ref #u8(4 5 6) 1)) ;=> (#t #f #u8(7 7) 3 5)
(list (bytevector-copy #u8(1 2 3 4) 1 3) (bytevector-append #u8(1) #u8() #u8(2 3))) ;=> (#u8(2 3) #u8(1 2 3))
(define b (make-bytevector 5 0)) (bytevector-u8-set! b 0 255) (bytevector-copy! b 2 #u8(1 2 3 4) 1 3) b ;=> #u8(255 0 2 3 0)

;; Control and exceptions
(list (procedure? car) (procedure? 'car) (apply - 9 '(3 1)) (map - '(5 7) '(1 2)) (vector-map - #(5 7) #(1 2))) ;=> (#t #f 5 (4 5) #(4 5))
(string-map (lambda (a b) (if (char<? a b) a b)) "az" "mm") ;=> "am"
(define seen '()) (define (see . x) (set! seen (append seen x)))
(for-each see '(1 2) '(a b)) (vector-for-each see #(3 4)) (string-for-each see "xy") seen ;=> (1 a 2 b 3 4 #\x #\y)
(list (call/cc (lambda (k) (+ 1 (k 5)))) (call-with-current-continuation (lambda (k) (+ 1 (k 6)))) (call-with-values (lambda () (values 1 2)) cons)) ;=> (5 6 (1 . 2))
(define seen '()) (define (see x) (lambda () (set! seen (cons x seen)) x)) (let ((value (dynamic-wind (see 1) (see 2) (see 3)))) (list value seen)) ;=> (2 (3 2 1))
(list (guard (e ((string? e) 1) ((symbol? e) e)) (raise 'up)) (with-exception-handler - (lambda () (+ 1 (raise-continuable 5))))) ;=> (up -4)
(guard (e (#t (list (error-object? e) (error-object? 1) (error-object-message e) (error-object-irritants e)))) (error "hot" 1 2)) ;=> (#t #f "hot" (1 2))
(list (and (memq 'r7rs (features)) #t) (memq 'no-such (features))) ;=> (#t #f)

;; Ports
(map (lambda (p) (list (port? p) (input-port? p) (output-port? p))) (list 1 (open-input-string "") (open-output-string))) ;=> ((#f #f #f) (#t #t #f) (#t #f #t))
(list (textual-port? (open-input-string "")) (textual-port? 1) (binary-port? (open-input-bytevector #u8())) (binary-port? 1)) ;=> (#t #f #t #f)
(define p (open-input-string "")) (define was (input-port-open? p)) (close-input-port p) (list was (input-port-open? p)) ;=> (#t #f)
(define p (open-output-string)) (define was (output-port-open? p)) (close-output-port p) (list was (output-port-open? p)) ;=> (#t #f)
(define p (open-input-string "")) (close-port p) (input-port-open? p) ;=> #f
(define p (open-input-string "a")) (let ((c (call-with-port p read-char))) (list c (input-port-open? p))) ;=> (#\a #f)
(define p (open-input-string "abcd\ne")) (let* ((r (char-ready? p)) (a (peek-char p)) (b (read-char p)) (c (read-string 2 p))) (list r a b c (read-line p))) ;=> (#t #\a #\a "bc" "d")
(define p (open-input-bytevector #u8(1 2 3 4))) (let* ((r (u8-ready? p)) (a (peek-u8 p)) (b (read-u8 p))) (list r a b (read-bytevector 2 p))) ;=> (#t 1 1 #u8(2 3))
(define b (make-bytevector 4 0)) (let ((n (read-bytevector! b (open-input-bytevector #u8(7 8 9)) 1 3))) (list n b)) ;=> (2 #u8(0 7 8 0))
(define p (open-input-bytevector #u8())) (map eof-object? (list (read-bytevector! (bytevector 0) p) (read-bytevector 1 p) (peek-u8 p) (read-u8 p))) ;=> (#t #t #t #t)
(define p (open-input-string "λ")) (let* ((a (peek-char p)) (b (read-char p))) (list a b (map eof-object? (list (peek-char p) (read-string 1 p) (read-line p))))) ;=> (#\λ #\λ (#t #t #t))
(list (eof-object? (eof-object)) (eof-object? (read-char (open-input-string ""))) (eof-object? #f)) ;=> (#t #t #f)
(define p (open-output-string)) (write-char #\a p) (newline p) (write-string "wxyz" p 1 3) (get-output-string p) ;=> "a\nxy"
(define p (open-output-bytevector)) (write-u8 9 p) (write-bytevector #u8(1 2 3 4) p 1 3) (get-output-bytevector p) ;=> #u8(9 2 3)
(parameterize ((current-input-port (open-input-string "in"))) (read-line)) ;=> "in"
(define p (open-output-string)) (parameterize ((current-output-port p)) (write-char #\a)) (get-output-string p) ;=> "a"
(list (output-port? (current-error-port)) (eq? (current-error-port) (current-output-port))) ;=> (#t #f)
