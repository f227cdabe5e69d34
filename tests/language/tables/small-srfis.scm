(import (scheme base) (srfi 2) (srfi 8) (srfi 26)) ;each
(define x 3) (list (and-let* (x (y (+ x 1)) ((even? y))) (* x y)) (and-let* ((y (memv x '(1)))) (car y)) (and-let* ())) ;=> (12 #f #t)
(receive (a b . more) (values 1 2 3) (list more b a)) ;=> ((3) 2 1)
(list ((cut list 1 <> 3 <...>) 2 4 5) ((cute list 1 <> 3 <...>) 2 4 5)) ;=> ((1 2 3 4 5) (1 2 3 4 5))
(define x 1) (define late (cut list x)) (define early (cute list x)) (set! x 2) (list (late) (early)) ;=> ((2) (1))

(import (scheme base) (srfi 27))
(define (draws source) (map (random-source-make-integers source) (make-list 8 1000000)))
(define (seeded i j) (let ((source (make-random-source))) (random-source-pseudo-randomize! source i j) source))
(define (many draw) (map (lambda (_) (draw)) (make-list 200 0))) ;each
(list (random-source? default-random-source) (random-source? (make-random-source)) (random-source? 1)) ;=> (#t #t #f)
(define ns (many (lambda () (random-integer 3)))) (list (apply min ns) (apply max ns)) ;=> (0 2)
(define xs (many random-real)) (< 0 (apply min xs) .25 .75 (apply max xs) 1) ;=> #t
(define xs (many (random-source-make-reals (seeded 0 0)))) (< 0 (apply min xs) .25 .75 (apply max xs) 1) ;=> #t
(map (lambda (other) (equal? (draws (seeded 1 2)) (draws other))) (list (seeded 1 2) (seeded 1 3) (seeded 3 2))) ;=> (#t #f #f)
(define a (seeded 1 2)) (define b (make-random-source)) (random-source-state-set! b (random-source-state-ref a)) (equal? (draws a) (draws b)) ;=> #t
(define a (seeded 1 2)) (random-source-randomize! a) (equal? (draws a) (draws (seeded 1 2))) ;=> #f

(import (scheme base) (srfi 38))
(define (text writer x) (let ((p (open-output-string))) (writer x p) (get-output-string p)))
(define (shares? reader text) (let ((x (reader (open-input-string text)))) (eq? (car x) (cadr x)))) ;each
(shares? read-with-shared-structure "(#5=(a) #5#)") ;=> #t
;; Guile differs: it lacks the short names, and its labels count from 1.
(define x (list "a")) (list (text write-with-shared-structure (list x x)) (text write/ss (list x x)) (shares? read/ss "(#5=(a) #5#)")) ;=> ("(#0=(\"a\") #0#)" "(#0=(\"a\") #0#)" #t)

;; Guile lacks these.
(import (scheme base) (srfi 48) (srfi 145)) ;each
(format "~a ~s ~d ~x ~o ~b ~c~_~t~~~%" "a" "b" 26 26 26 26 #\z) ;=> "a \"b\" 26 1a 32 11010 z \t~\n"
(list (format "~6,2F|~3F" 3.14159 7) (format "<~?>" "~a-~a" '(1 2)) (format "a~&~&b")) ;=> ("  3.14|  7" "<1-2>" "a\nb")
(define p (open-output-string)) (for-each (lambda (text) (format p text)) '("~&a" "~&b~%" "~&c")) (get-output-string p) ;=> "a\nb\nc"
(assume (+ 1 2) "never shown") ;=> 3
(assume (= 1 2) "too cold") ;!! too cold
