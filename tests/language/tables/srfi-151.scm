;; Guile lacks this.
;; The lowest four bits of a result for #b1100 and #b1010 are its operation's truth table.
(import (scheme base) (srfi 151))
(define (binary . integers) (map (lambda (i) (number->string i 2)) integers))
(define (truth-tables . operations) (map (lambda (f) (number->string (modulo (f #b1100 #b1010) 16) 2)) operations)) ;each

(truth-tables bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor) ;=> ("1000" "1110" "110" "1001" "111" "1")
(truth-tables bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2) ;=> ("10" "100" "1011" "1101")
(list (bitwise-nand 0 0) (bitwise-nor 0 0) (bitwise-orc1 0 0) (bitwise-orc2 0 0) (bitwise-not 5)) ;=> (-1 -1 -1 -1 -6)
(list (bitwise-and) (bitwise-ior) (bitwise-xor) (bitwise-eqv) (bitwise-and 7 6 12) (bitwise-ior 1 2 8) (bitwise-xor 1 3 7) (bitwise-eqv 1 3 7)) ;=> (-1 0 0 -1 4 11 5 5)
(list (arithmetic-shift 5 2) (arithmetic-shift -5 -1) (bit-count #b10110) (bit-count -8) (integer-length 255) (integer-length -256) (first-set-bit 40) (first-set-bit 0)) ;=> (20 -3 3 3 8 8 3 -1)
(binary (bitwise-if #b1100 #b1010 #b0101) (copy-bit 1 #b100 #t) (copy-bit 2 #b101 #f) (bit-swap 0 3 #b0011)) ;=> ("1001" "110" "1" "1010")
(list (bit-set? 2 4) (bit-set? 4 2) (any-bit-set? 6 3) (any-bit-set? 4 3) (every-bit-set? 6 7) (every-bit-set? 7 6)) ;=> (#t #f #t #f #t #f)
(map (lambda (i) (list (bit-field-any? i 1 3) (bit-field-every? i 1 3))) '(#b1001 #b0100 #b0110)) ;=> ((#f #f) (#t #f) (#t #t))
(binary (bit-field #b110101 1 5) (bit-field-clear #b11111 1 3) (bit-field-set #b10000 1 3)) ;=> ("1010" "11001" "10110")
(binary (bit-field-replace #b11111 #b1010 1 4) (bit-field-replace-same #b11111 #b1010 1 4)) ;=> ("10101" "11011")
(binary (bit-field-rotate #b100011 1 1 5) (bit-field-rotate #b100011 -1 1 5) (bit-field-reverse #b100111 1 5)) ;=> ("100101" "110001" "111001")
(list (bits->list 6) (bits->list 1 2) (bits->vector 6) (bits->vector 1 2)) ;=> ((#f #t #t) (#t #f) #(#f #t #t) #(#t #f))
(list (list->bits '(#f #t #t)) (vector->bits #(#f #f #t)) (bits #t #t #f #t)) ;=> (6 4 11)
(define seen '()) (bitwise-for-each (lambda (bit) (set! seen (cons bit seen))) 6) (list seen (bitwise-fold cons 'z 4)) ;=> ((#t #t #f) (#t #f #f . z))
(bitwise-unfold null? car cdr '(#f #t #f #t)) ;=> 10
(define next (make-bitwise-generator 2)) (let* ((a (next)) (b (next)) (c (next))) (list a b c)) ;=> (#f #t #f)
