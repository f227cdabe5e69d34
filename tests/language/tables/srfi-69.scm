(import (scheme base) (scheme char) (srfi 69) (only (srfi 1) lset=))
(define table (alist->hash-table '((a . 1) (b . 2) (a . 3))))
(define (same-items? a b) (and (= (length a) (length b)) (lset= equal? a b)))
(define (holds? alist) (same-items? alist (hash-table->alist table))) ;each

(list (hash-table? table) (hash-table? '()) (hash-table-size table) (hash-table-size (make-hash-table)) (holds? '((a . 1) (b . 2)))) ;=> (#t #f 2 0 #t)
(define t (make-hash-table string=? string-hash)) (list (eq? (hash-table-equivalence-function t) string=?) (eq? (hash-table-hash-function t) string-hash)) ;=> (#t #t)
(list (hash-table-ref table 'b) (hash-table-ref table 'z list) (hash-table-ref/default table 'b 0) (hash-table-ref/default table 'z 0)) ;=> (2 () 2 0)
(list (hash-table-exists? table 'a) (hash-table-exists? table 1)) ;=> (#t #f)
(hash-table-set! table 'a 5) (hash-table-set! table 'c 6) (hash-table-delete! table 'b) (holds? '((a . 5) (c . 6))) ;=> #t
(hash-table-update! table 'b -) (hash-table-update! table 'c - (lambda () 7)) (holds? '((a . 1) (b . -2) (c . -7))) ;=> #t
(hash-table-update!/default table 'b - 0) (hash-table-update!/default table 'c - 7) (holds? '((a . 1) (b . -2) (c . -7))) ;=> #t
(hash-table-update! table 'z -) ;!! has no key z
(hash-table-set! table (list +nan.0 1.5) 7) (hash-table-ref/default table (list +nan.0 1.5) #f) ;=> 7
(list (same-items? (hash-table-keys table) '(a b)) (same-items? (hash-table-values table) '(1 2))) ;=> (#t #t)
(define seen '()) (hash-table-walk table (lambda (key value) (set! seen (cons (cons key value) seen)))) (same-items? seen '((a . 1) (b . 2))) ;=> #t
(same-items? (hash-table-fold table (lambda (key value seen) (cons (list key value) seen)) '(z)) '((a 1) (b 2) z)) ;=> #t
(define copy (hash-table-copy table)) (hash-table-set! table 'a 0) (same-items? (hash-table->alist copy) '((a . 1) (b . 2))) ;=> #t
(let ((merged (hash-table-merge! table (alist->hash-table '((c . 4)))))) (list (eq? merged table) (holds? '((a . 1) (b . 2) (c . 4))))) ;=> (#t #t)
(define (judge hash a same other) (list (= (hash a 1000003) (hash same 1000003)) (= (hash a 1000003) (hash other 1000003)) (< -1 (hash a 3) 3)))
(list (judge hash '(1 "a") (list 1 "a") '(2 "a")) (judge hash-by-identity 1 1 2)) ;=> ((#t #f #t) (#t #f #t))
(list (= (string-hash "ab") (string-hash (string #\a #\b))) (= (string-hash "ab") (string-hash "AB")) (< -1 (string-hash "ab" 3) 3)) ;=> (#t #f #t)
(list (= (string-ci-hash "ab") (string-ci-hash "AB")) (= (string-ci-hash "ab") (string-ci-hash "ac")) (< -1 (string-ci-hash "ab" 3) 3)) ;=> (#t #f #t)
