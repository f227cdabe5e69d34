;; Guile lacks this.
(import (scheme base) (srfi 14) (srfi 115))
(define reading (rx (-> name (+ alpha)) "=" ($ (+ num)) (? ($ "!"))))
(define m (regexp-search reading "; t=21;")) ;each

(list (regexp? reading) (regexp? (regexp '(* "a"))) (regexp? '(* "a")) (valid-sre? '(* "a")) (valid-sre? '(no-such "a"))) ;=> (#t #t #f #t #f)
(define unit "V") (list (regexp-matches? (rx num ,unit) "5V") (regexp-matches? (regexp->sre reading) "a=1") (regexp-matches? (regexp->sre reading) "a=")) ;=> (#t #t #f)
(regexp-extract (char-set->sre (char-set #\a #\b #\x)) "abcwxy") ;=> ("a" "b" "x")
(list (regexp-match->list (regexp-matches reading "-a=1!-" 1 5)) (regexp-matches reading "a=1;") (regexp-search reading "a=1;" 1)) ;=> (("a=1!" "a" "1" "!") #f #f)
(list (regexp-match? m) (regexp-match? reading) (regexp-match-count m) (regexp-match->list m)) ;=> (#t #f 3 ("t=21" "t" "21" #f))
(map (lambda (get) (map (lambda (field) (get m field)) '(0 name 2 3))) (list regexp-match-submatch regexp-match-submatch-start regexp-match-submatch-end)) ;=> (("t=21" "t" "21" #f) (2 2 4 #f) (6 3 6 #f))
(regexp-fold '(+ num) (lambda (i m s seen) (cons (list i (regexp-match-submatch m 0)) seen)) '() "a12b3c" (lambda (i m s seen) (list i m seen))) ;=> (5 #f ((3 "3") (0 "12")))
(map (lambda (cut) (cut '(+ num) "1a23b")) (list regexp-extract regexp-split regexp-partition)) ;=> (("1" "23") ("" "a" "b") ("" "1" "a" "23" "b"))
(list (regexp-replace reading "a=1 b=2" '(2 ":" name)) (regexp-replace 'num "1 2 3" "#" 0 5 1) (regexp-replace-all reading "a=1 b=2" 2)) ;=> ("1:a b=2" "1 # 3" "1 2")
