(list (iota 3 1) (iota 2 0 .5) (cons* 1 2 '(3)) (xcons 1 2) (list-tabulate 3 -) (take (circular-list 1 2) 3)) ;=> ((1 2 3) (0 0.5) (1 2 3) (2 . 1) (0 -1 -2) (1 2 1))
(define x '(1 2 3 4)) (list (third x) (drop x 3) (take-right x 1) (drop-right x 3) (last x) (length+ x) (dotted-list? 1)) ;=> (3 (4) (4) (1) 4 4 #t)
(list (fold cons '() '(1 2)) (fold-right cons* '() '(a b) '(1 2)) (reduce - 0 '(1 2 3)) (reduce-right - 0 '(1 2 3)) (pair-fold cons '() '(1 2)) (pair-fold-right cons '() '(1 2))) ;=> ((2 1) (a 1 b 2) 2 2 ((2) (1 2)) ((1 2) (2)))
(list (unfold zero? - (lambda (n) (- n 1)) 2) (unfold-right zero? - (lambda (n) (- n 1)) 2) (append-map list '(1 2) '(a b)) (filter-map (lambda (x) (and (odd? x) (- x))) '(1 2)) (count < '(1 5) '(2 3))) ;=> ((-2 -1) (-1 -2) (1 a 2 b) (-1) 1)
(partition odd? '(1 2 3)) ;=> (1 3) (2)
(break even? '(1 2 3)) ;=> (1) (2 3)
(unzip2 (zip '(1 2) '(a b))) ;=> (1 2) (a b)
(list (find even? '(1 2)) (any + '(1) '(2)) (any odd? '()) (every - '(1 2)) (every < '(1 5) '(2)) (list-index even? '(1 2)) (drop-while odd? '(1 2))) ;=> (2 3 #f -2 #t 1 (2))
(list (delete 2 '(1 2 3) <) (delete-duplicates '(a b a c b)) (alist-delete 'a '((a . 1) (b . 2))) (append! (list 1) '() (list 2)) (concatenate '((1) (2)))) ;=> ((1 2) (a b c) ((b . 2)) (1 2) (1 2))
(list (lset<= eq? '(a) '(b a)) (lset= eq? '(a b) '(b a)) (lset-adjoin eq? '(a) 'b 'a) (lset-union eq? '(a) '(b a)) (lset-intersection eq? '(a b) '(b)) (lset-xor eq? '(a b) '(b c)) (list= = '(1) '(1.))) ;=> (#t #t (b a) (b a) (b) (a c) #t)
(filter odd? 5) ;!! filter: expected a list, got 5
(take '(1) 2) ;!! take: expected a list of at least 2 elements
(receive (a . b) (values 1 2) (list a b)) ;=> (1 (2))
(define (draws) (let ((s (make-random-source))) (random-source-pseudo-randomize! s 1 2) (map (random-source-make-integers s) (make-list 9 (expt 10 30)))))
(list (equal? (draws) (draws)) (length (delete-duplicates (draws))) (< 0 (random-real) 1) (random-integer 1)) ;=> (#t 9 #t 0)
(define state (random-source-state-ref default-random-source)) (define x (random-real))
(random-source-state-set! default-random-source state) (= x (random-real)) ;=> #t
((random-source-make-reals (make-random-source) 1/2)) ;=> 1/2
(let ((s (make-random-source))) (random-source-state-set! s (make-vector 625 0)) (< 0 ((random-source-make-reals s)) 1)) ;=> #t
(random-integer 0) ;!! random-integer: expected a positive exact integer
(list (format "~a ~s~~~%" "a" "b") (format #f "~x ~b" 255 5)) ;=> ("a \"b\"~\n" "ff 101")
(define p (open-output-string)) (format p "~d" 1) (parameterize ((current-output-port p)) (format #t "~a" 2)) (get-output-string p) ;=> "12"
(format "~a") ;!! too few arguments
(format "~q" 1) ;!! unknown directive ~q
(define t (make-hash-table)) (for-each (lambda (k) (hash-table-update!/default t k - 1)) (list 1 1.0 "a" (string #\a) '(1 #(2)) (list 1 (vector 2)) 0.0 -0.0))
(hash-table-delete! t 1) (hash-table->alist t) ;=> ((1.0 . -1) ("a" . 1) ((1 #(2)) . 1) (0.0 . -1) (-0.0 . -1))
(define t (make-hash-table eq?)) (hash-table-set! t (list 1) 1) (hash-table-set! t 'k 2) (list (hash-table-exists? t (list 1)) (hash-table-ref t 'k) (hash-table-ref t 'x list)) ;=> (#f 2 ())
(define t (alist->hash-table '(("A" . 1) ("a" . 2)) string-ci=?)) (list (hash-table-size t) (hash-table-ref/default t "a" #f)) ;=> (1 1)
(define t (make-hash-table (lambda (a b) (= (modulo a 10) (modulo b 10))) (lambda (k bound) (modulo k 2))))
(for-each (lambda (k) (hash-table-set! t k k)) '(1 3 11 5)) (hash-table-delete! t 13) (hash-table->alist (hash-table-copy t)) ;=> ((1 . 11) (5 . 5))
(define t (make-hash-table)) (hash-table-set! t '#0=(1 . #0#) 'ring) (hash-table-ref t '#1=(1 1 . #1#)) ;=> ring
(hash-table-ref (make-hash-table) 'k) ;!! has no key k
(hash-table-set! 5 1 1) ;!! hash-table-set!: expected a hash table, got 5
(hash-table-exists? (make-hash-table string=?) 1) ;!! expected a string as the key
(list (bitwise-and 12 10) (bitwise-ior 1 2 4) (bitwise-not 0) (arithmetic-shift -8 -1) (bit-count -2) (integer-length 256) (first-set-bit 12)) ;=> (8 7 -1 -4 1 9 2)
(list (bit-field #b110100 2 5) (bit-field-rotate #b0110 1 0 3) (bit-field-reverse 1 0 4) (bits->list 6) (bits #f #t) (copy-bit 0 2 #t) (bitwise-fold cons '() 6)) ;=> (5 5 8 (#f #t #t) 2 3 (#t #t #f))
(bitwise-and #t 1) ;!! bitwise-and: expected an exact integer
(arithmetic-shift 1.0 1) ;!! expected an exact integer
(list (string-split "a,,b" #\,) (string-split " a  b ") (string-split "a::b" "::") (string-join '("a" "b") ", ")) ;=> (("a" "" "b") ("a" "b") ("a" "b") "a, b")
(list (string-trim " a ") (string-trim-left " a ") (string-trim-right "a\r\n") (string-trim "-a-" #\-)) ;=> ("a" "a " "a" "a")
(list (string-contains "banana" "an" 2) (string-contains "a" "b") (string-index "a1" char-numeric?) (string-prefix? "a" "ab") (string-suffix? "a" "ab")) ;=> (3 #f 1 #t #f)
(list (styled "x" 'bold 'on-red 208) (styled "x") (display-width (styled "日本e\x301;" 'red))) ;=> ("\x1b;[1;41;38;5;208mx\x1b;[0m" "x" 5)
(styled "x" 'mauve) ;!! expected a style
(list (python-str #\a) (python-str '(1 . 2)) (> (length (string-split (format "~y" (cons "#0=" (iota 40))) "\n")) 2)) ;=> ("a" "(1 . 2)" #t)
