(import (scheme base) (srfi 64))
(define runner (test-runner-null))
(define seen '())
(define (see x) (set! seen (append seen (list x))))
(define-syntax suite
  (syntax-rules () ((_ body ...) (test-with-runner runner (test-begin "all") body ... (test-end "all") seen))))
(define-syntax kinds
  (syntax-rules () ((_ body ...) (begin (test-runner-on-test-end! runner (lambda (r) (see (test-result-kind r)))) (suite body ...)))))
(define (four-tests) (test-assert "a" #t) (test-assert "b" #t) (test-assert "c" #t) (test-assert "d" #t))
(define (printed thunk) (let ((p (open-output-string))) (parameterize ((current-output-port p)) (thunk)) (get-output-string p))) ;each

(kinds (test-assert 0) (test-assert "named" #f) (test-error (car 0)) (test-error #t 0)) ;=> (pass fail pass fail)
(kinds (test-eq 'a 'a) (test-eq (list 1) (list 1)) (test-eqv 1.5 1.5) (test-eqv (list 1) (list 1)) (test-equal (list 1) (list 1)) (test-equal 1 1.0)) ;=> (pass fail pass fail pass fail)
(kinds (test-approximate 5 5.25 .5) (test-approximate 5 4.25 .5) (test-approximate 5 5.75 .5)) ;=> (pass fail fail)
(kinds (test-expect-fail 2) (test-assert #f) (test-assert #t) (test-assert #f)) ;=> (xfail xpass fail)
(kinds (test-skip (test-match-name "b")) (four-tests)) ;=> (pass skip pass pass)
(kinds (test-skip (test-match-nth 2 2)) (four-tests)) ;=> (pass skip skip pass)
(kinds (test-skip (test-match-any (test-match-name "a") (test-match-name "d"))) (four-tests)) ;=> (skip pass pass skip)
(kinds (test-skip (test-match-all (test-match-nth 2 2) (test-match-name "c"))) (four-tests)) ;=> (pass pass skip pass)
(kinds (test-apply (test-match-name "c") four-tests)) ;=> (skip skip pass skip)
(suite (test-group "in" (see (test-runner-group-path runner)) (see (test-runner-group-stack runner))) (see (test-runner-group-path runner))) ;=> (("all" "in") ("in" "all") ("all"))
(suite (guard (e (#t (see e))) (test-group-with-cleanup "in" (see 'body) (raise 'raised) (see 'cleanup)))) ;=> (body cleanup raised)
;; Guile differs: its eval needs an environment.
(test-read-eval-string "(* 6 7)") ;=> 42
(list (test-runner? runner) (test-runner? (test-runner-simple)) (test-runner? 1)) ;=> (#t #t #f)
(test-with-runner runner (list (eq? (test-runner-current) runner) (eq? (test-runner-get) runner))) ;=> (#t #t)
(parameterize ((test-runner-factory (lambda () runner))) (eq? (test-runner-create) runner)) ;=> #t
(define (repeat n result) (do ((i 0 (+ i 1))) ((= i n)) (test-assert result)))
(suite (repeat 1 #t) (repeat 2 #f) (test-expect-fail 7) (repeat 3 #t) (repeat 4 #f) (test-skip 5) (repeat 5 #t)
  (for-each (lambda (count) (see (count runner)))
            (list test-runner-pass-count test-runner-fail-count test-runner-xpass-count test-runner-xfail-count test-runner-skip-count))) ;=> (1 2 3 4 5)
(suite (four-tests)) (test-runner-reset runner) (test-runner-pass-count runner) ;=> 0
(test-runner-aux-value! runner 'mine) (test-runner-aux-value runner) ;=> mine
(test-runner-on-test-begin! runner (lambda (r) (see (test-runner-test-name r)))) (suite (four-tests)) ;=> ("a" "b" "c" "d")
(test-runner-on-group-begin! runner (lambda (r name count) (see (list name count))))
(test-runner-on-group-end! runner (lambda (r) (see 'end)))
(test-runner-on-bad-count! runner (lambda (r actual expected) (see (list actual 'not expected))))
(test-runner-on-final! runner (lambda (r) (see 'final)))
(suite (test-begin "in" 3) (four-tests) (test-end)) ;=> (("all" #f) ("in" 3) (4 not 3) end end final)
;; Guile differs: it exchanges the names.
(test-runner-on-bad-end-name! runner (lambda (r begun ended) (see (list begun ended)))) (suite (test-begin "in") (test-end "out")) ;=> (("in" "out"))
(define hooks (list car cdr cons list + - *))
(for-each (lambda (set hook) (set runner hook))
          (list test-runner-on-test-begin! test-runner-on-test-end! test-runner-on-group-begin! test-runner-on-group-end! test-runner-on-bad-count! test-runner-on-bad-end-name! test-runner-on-final!) hooks)
(equal? hooks (map (lambda (get) (get runner))
                   (list test-runner-on-test-begin test-runner-on-test-end test-runner-on-group-begin test-runner-on-group-end test-runner-on-bad-count test-runner-on-bad-end-name test-runner-on-final))) ;=> #t
;; Guile differs: it does not export them all.
(map (lambda (get hook) (eq? (get (test-runner-simple)) hook))
     (list test-runner-on-test-begin test-runner-on-test-end test-runner-on-group-begin test-runner-on-group-end test-runner-on-bad-count test-runner-on-bad-end-name test-runner-on-final)
     (list test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple)) ;=> (#t #t #t #t #t #t #t)
(suite (test-assert #t) (see (and (test-passed?) #t)) (test-assert #f) (see (test-passed? runner))) ;=> (#t #f)
(suite (test-eqv 1 2) (see (test-result-ref runner 'expected-value)) (see (test-result-ref runner 'actual-value)) (see (test-result-ref runner 'no-such 'none))) ;=> (1 2 none)
;; Guile differs: its test-result-remove fails.
(test-result-set! runner 'a 1) (test-result-set! runner 'b 2) (test-result-remove runner 'a) (test-result-alist runner) ;=> ((b . 2))
(test-result-set! runner 'a 1) (test-result-clear runner) (test-result-alist runner) ;=> ()
;; Guile differs: the wording of reports is our own.
(define (report . hooks) (printed (lambda () (test-runner-reset runner) (suite (test-assert "a" #t) (for-each (lambda (hook) (hook runner)) hooks)))))
(list (report test-on-test-begin-simple test-on-test-end-simple (lambda (r) (test-on-group-begin-simple r "g" #f)) test-on-group-end-simple)
      (report (lambda (r) (test-on-bad-count-simple r 1 2))) (report test-on-final-simple)) ;=> ("" "FAIL all: expected 2 tests, but there were 1\n" "1 passed, 0 failed\n")
;; Guile differs: the Test Anything Protocol is an addition.
(printed (lambda () (test-with-runner (test-runner-tap) (test-begin "g" 2) (test-assert "a" #t) (test-end)))) ;=> "ok 1 - g / a\nnot ok 2 - g: expected 2 tests, but there were 1\n1..2\n"
;; Guile differs: the Test Anything Protocol is an addition.
(printed (lambda () (test-with-runner (test-runner-tap) (test-group "g" (test-assert "a" #t))))) ;=> "ok 1 - g / a\n1..1\n"
