;; Each leaf of these trees spells the way to it.
(import (scheme base) (scheme cxr))
(define (tree depth way)
  (if (= depth 0)
      (string->symbol way)
      (cons (tree (- depth 1) (string-append "a" way)) (tree (- depth 1) (string-append "d" way)))))
(define t3 (tree 3 "")) (define t4 (tree 4 "")) ;each
(list (caaar t3) (caadr t3) (cadar t3) (caddr t3) (cdaar t3) (cdadr t3) (cddar t3) (cdddr t3)) ;=> (aaa aad ada add daa dad dda ddd)
(list (caaaar t4) (caaadr t4) (caadar t4) (caaddr t4) (cadaar t4) (cadadr t4) (caddar t4) (cadddr t4)) ;=> (aaaa aaad aada aadd adaa adad adda addd)
(list (cdaaar t4) (cdaadr t4) (cdadar t4) (cdaddr t4) (cddaar t4) (cddadr t4) (cdddar t4) (cddddr t4)) ;=> (daaa daad dada dadd ddaa ddad ddda dddd)

(import (scheme base) (scheme case-lambda) (scheme lazy)) ;each
(define f (case-lambda ((a) 'one) ((a b) 'two) (all all))) (list (f 1) (f 1 2) (f 1 2 3)) ;=> (one two (1 2 3))
(define n 0) (define p (delay (begin (set! n (+ n 1)) n))) (let* ((before n) (a (force p))) (list before a (force p))) ;=> (0 1 1)
(list (force (delay-force (delay 4))) (force (make-promise 5)) (promise? (delay 1)) (promise? 1)) ;=> (4 5 #t #f)

(import (scheme base) (scheme char)) ;each
(map (lambda (c) (list (char-alphabetic? c) (char-numeric? c) (char-whitespace? c))) '(#\λ #\7 #\tab)) ;=> ((#t #f #f) (#f #t #f) (#f #f #t))
(map (lambda (c) (list (char-upper-case? c) (char-lower-case? c))) '(#\Λ #\λ #\7)) ;=> ((#t #f) (#f #t) (#f #f))
(list (char-upcase #\λ) (char-downcase #\Λ) (char-foldcase #\Λ) (digit-value #\7) (digit-value #\x969) (digit-value #\a)) ;=> (#\Λ #\λ #\λ 7 3 #f)
(map (lambda (c) (list (char-ci<? c #\B) (char-ci<=? c #\B) (char-ci=? c #\B) (char-ci>=? c #\B) (char-ci>? c #\B))) '(#\a #\b #\c)) ;=> ((#t #t #f #f #f) (#f #t #t #t #f) (#f #f #f #t #t))
(map (lambda (s) (list (string-ci<? s "B") (string-ci<=? s "B") (string-ci=? s "B") (string-ci>=? s "B") (string-ci>? s "B"))) '("a" "b" "ba")) ;=> ((#t #t #f #f #f) (#f #t #t #t #f) (#f #f #f #t #t))
(list (string-upcase "Añb") (string-downcase "AÑb") (string-foldcase "Fuß")) ;=> ("AÑB" "añb" "fuss")
(define s (string-copy "-ñB")) (string-set! s 0 #\a) (list (string-upcase s) (string-downcase s) (string-foldcase s)) ;=> ("AÑB" "añb" "añb")

(import (scheme base) (scheme complex) (scheme inexact))
(define (thousandths . xs) (map (lambda (x) (exact (round (* x 1000)))) xs)) ;each
(thousandths (sin 1) (cos 1) (tan 1) (asin .5) (acos .5) (atan 2) (atan 1 -1)) ;=> (841 540 1557 524 1047 1107 2356)
(thousandths (exp 2) (log 10) (log 81 3) (sqrt 3)) ;=> (7389 2303 4000 1732)
(map (lambda (x) (list (finite? x) (infinite? x) (nan? x))) '(1.5 -inf.0 +nan.0)) ;=> ((#t #f #f) (#f #t #f) (#f #f #t))
(define z (make-rectangular 5 12)) (thousandths (real-part z) (imag-part z) (magnitude z) (angle z)) ;=> (5000 12000 13000 1176)
(define z (make-polar 2 1)) (thousandths (real-part z) (imag-part z)) ;=> (1081 1683)
(define (parts . zs) (map (lambda (z) (thousandths (real-part z) (imag-part z))) zs)) (parts (exp 1+i) (log -2) (sin 1+i) (cos 1+i) (tan 1+i) (sqrt -3+4i)) ;=> ((1469 2287) (693 3142) (1298 635) (834 -989) (272 1084) (1000 2000))
(define (parts . zs) (map (lambda (z) (thousandths (real-part z) (imag-part z))) zs)) (parts (asin 1+i) (acos 1+i) (atan 1+i) (expt 1+i .5) (expt -8 1/3) (/ 1.5+i 2-i)) ;=> ((666 1061) (905 -1061) (1017 402) (1099 455) (1000 1732) (400 700))
(thousandths (angle 2) (angle -2) (angle -1/2) (magnitude -2) (atan -1 0)) ;=> (0 3142 3142 2000 -1571)
;; Guile differs: these follow the report's formulas, and it takes the other side of the cut at -2.
(define (parts . zs) (map (lambda (z) (thousandths (real-part z) (imag-part z))) zs)) (parts (asin 2) (asin -2) (acos 2) (acos -2)) ;=> ((1571 -1317) (-1571 1317) (0 1317) (3142 -1317))
;; Guile differs: the base overflows.
(thousandths (expt (expt 10 400) 1/400)) ;=> (10000)

(import (scheme base) (scheme file) (scheme load) (scheme read) (scheme write))
(define (save name text) (call-with-output-file name (lambda (p) (write-string text p))))
(define (text writer x) (let ((p (open-output-string))) (writer x p) (get-output-string p))) ;each
(save "a" "one") (list (call-with-input-file "a" read-line) (with-input-from-file "a" read-char) (call-with-port (open-input-file "a") read)) ;=> ("one" #\o one)
(with-output-to-file "a" (lambda () (write-string "two"))) (call-with-input-file "a" read-line) ;=> "two"
(save "a" "old text") (define p (open-output-file "a")) (write-string "new" p) (flush-output-port p) (call-with-input-file "a" read-line) ;=> "new"
(call-with-port (open-binary-output-file "a") (lambda (p) (write-u8 255 p))) (call-with-port (open-binary-input-file "a") read-u8) ;=> 255
(save "a" "") (define was (file-exists? "a")) (delete-file "a") (list was (file-exists? "a")) ;=> (#t #f)
;; Guile differs: its file-error? is always false.
(define (kinds thunk) (guard (e (#t (list (file-error? e) (read-error? e)))) (thunk)))
(list (kinds (lambda () (open-input-file "absent"))) (kinds (lambda () (read (open-input-string ")"))))) ;=> ((#t #f) (#f #t))
(read (open-input-string "(a \"b\" . #(1)) c")) ;=> (a "b" . #(1))
(map (lambda (writer) (text writer '("a" #\b))) (list display write write-simple)) ;=> ("(a b)" "(\"a\" #\\b)" "(\"a\" #\\b)")
;; Guile differs: its labels count from 1.
(define x (list 1)) (map (lambda (writer) (text writer (list x x))) (list write-shared write-simple)) ;=> ("(#0=(1) #0#)" "((1) (1))")

(import (scheme base) (scheme eval) (scheme file) (scheme load) (scheme repl))
(call-with-output-file "a.scm" (lambda (p) (write-string "(define loaded 'Ab) 'Cd" p))) ;each
(eval '(s 4) (environment '(rename (scheme base) (square s)))) ;=> 16
;; Guile differs: it looks for the file on its load path.
(load "a.scm" (interaction-environment)) (eval 'loaded (interaction-environment)) ;=> Ab
;; Guile differs: it has no place from which to find the file.
(map (lambda (form) (eval form (environment '(scheme base)))) '((let () (include "a.scm")) (let () (include-ci "a.scm")))) ;=> (Cd cd)

(import (scheme r5rs)) ;each
(list (exact->inexact 1/8) (inexact->exact .125)) ;=> (0.125 1/8)
(list (eval '(if #f 1 2) (null-environment 5)) (eval '(max 1 2) (scheme-report-environment 5))) ;=> (2 2)
