(list (append) (append '(1) '() '(2) 3) (reverse '(1 2)) (list-tail '(1 2) 2) (list-copy '(1 . 2)) (make-list 2 0)) ;=> (() (1 2 . 3) (2 1) () (1 . 2) (0 0))
(define x (list 1 2)) (list-set! x 1 'b) (set-car! x 'a) (list x (list? x) (list? '(1 . 2)) (list? '#0=(1 . #0#))) ;=> ((a b) #t #f #f)
(list (memv 2. '(2 2. 3)) (member "b" '("a" "b")) (member 2. '(1 2) =) (assq 'c '((a 1))) (assoc '(k) '(((k) . v))) (assoc 2. '((2 . x)) =)) ;=> ((2.0 3) ("b") (2) #f ((k) . v) (2 . x))
(list (length (iota 30000)) (car (memv 29999 (iota 30000))) (assv 20000 (map list (iota 30000)))) ;=> (30000 29999 (20000))
(length '#0=(1 . #0#)) ;!! length: expected a list, got #0=(1 . #0#)
(memq 'x '#0=(1 . #0#)) ;!! memq: expected a list
(assq 'x '(1)) ;!! assq: expected a list of pairs
(cadr '(1)) ;!! cadr: expected a pair whose cdr is a pair, got (1)
(list-ref '(1) 1) ;!! list-ref: expected an index within the list, got 1
(list (char-upcase #\ß) (char-downcase #\Σ) (char-foldcase #\ς) (digit-value #\٣) (char-alphabetic? #\é) (char-whitespace? #\x1c) (char<? #\a #\b #\b) (char-ci=? #\a #\A)) ;=> (#\ß #\σ #\σ 3 #t #f #f #t)
(integer->char #xD800) ;!! expected a Unicode scalar value
(integer->char 65.0) ;!! expected an exact non-negative integer
(char=? "a" "a") ;!! expected a character
(list (string-upcase "Straße") (string-downcase "ΟΔΟΣ") (string-ci=? "Straße" "STRASSE") (string<? "a" "b" "c")) ;=> ("STRASSE" "οδος" #t #t)
(define s (make-string 4 #\a)) (string-set! s 0 #\😀) (string-copy! s 1 "xyz" 1) (string-fill! s #\- 3)
(list s (string-length s) (string-ref s 0) (substring s 1 3) (string-append s s) (string->list s 2)) ;=> ("😀yz-" 4 #\😀 "yz" "😀yz-😀yz-" (#\z #\-))
(define s (string #\a)) (define t (string-append s "")) (string-set! t 0 #\b) s ;=> "a"
(string-ref "abc" -1) ;!! string-ref: expected an exact non-negative integer, got -1
(substring "abc" -1 2) ;!! substring: expected an exact non-negative integer, got -1
(substring "abc" 1. 2) ;!! substring: expected an exact non-negative integer, got 1.0
(list->string '(#\a 1)) ;!! list->string: expected a character, got 1
(substring "abc" 2 5) ;!! substring: expected a start and an end within 0 to 3, got 2 5
(string-length 'a) ;!! expected a string
(define v (vector 1 2 3 4 5)) (vector-copy! v 1 v 0 3) (vector-fill! v 0 4) (list v (vector-copy v 3) (vector-append v #()) (vector->list v 1 2)) ;=> (#(1 1 2 3 0) #(3 0) #(1 1 2 3 0) (1))
(list (vector->string #(#\a #\b) 1) (string->vector "ab") (list->vector '(1))) ;=> ("b" #(#\a #\b) #(1))
(vector-ref #(1 2) -1) ;!! vector-ref: expected an exact non-negative integer, got -1
(vector-ref #(1 2) 2) ;!! vector-ref: expected an index below 2, got 2
(vector-set! (vector 1) #t 0) ;!! vector-set!: expected an exact non-negative integer
(vector-ref "ab" 0) ;!! expected a vector
(vector-copy! (vector 1) 0 #(1 2)) ;!! expected room for 2 elements
(make-vector (expt 10 15)) ;!! make-vector: the result is too large
(define b (make-bytevector 3 1)) (bytevector-u8-set! b 0 255) (bytevector-copy! b 1 #u8(7 8) 1) (bytevector-append b (bytevector 9)) ;=> #u8(255 8 1 9)
(list (string->utf8 "aλ" 1) (utf8->string #u8(97 206 187)) (char->integer (string-ref (utf8->string #u8(255)) 0))) ;=> (#u8(206 187) "aλ" 65533)
(bytevector-u8-set! (bytevector 1) 0 256) ;!! expected a byte
