(import (scheme base) (ttyscheme python))
(define (builtin name) (python-ref (python-import "builtins") name))
(define (type-of x) (python-ref (python-call (builtin "type") x) "__name__"))
(define d (python-dict "a" 1 "b" '(2))) ;each

(list (python-call (python-ref (python-import "os.path") "join") "a" "b") (python-send "a-b" "split" "-") (python-call (builtin "int") "11" (python-keywords "base" 2))) ;=> ("a/b" ("a" "b") 3)
(define o (python-call (python-ref (python-import "types") "SimpleNamespace"))) (python-set! o "x" 3+4i) (python-ref o "x.imag") ;=> 4.0
(list (python-item d "b") (python-contains? d "a") (python-contains? d 1)) ;=> ((2) #t #f)
(python-item-set! d "c" 3) (python-item-delete! d "a") (python-dict->alist d) ;=> (("b" 2) ("c" . 3))
(python-str (alist->python-dict '(("k" . 1) ("j" . 2) ("k" . 3)))) ;=> "{'k': 1, 'j': 2}"
(python-send (python-item/raw d "b") "append" 3) (python-send (python-send/raw d "get" "b") "append" 4) (python-item d "b") ;=> (2 3 4)
(define raw (python-call/raw (builtin "list") "ba")) (python-send raw "sort") (list (python-object? raw) (python->scheme raw)) ;=> (#t ("a" "b"))
(define o (python-call (python-ref (python-import "types") "SimpleNamespace") (python-keywords "x" '(1))))
(python-send (python-ref/raw o "x") "append" 2) (python-ref o "x") ;=> (1 2)
(define x (scheme->python '(1 2))) (python-send x "reverse") (list (type-of x) (python->list x)) ;=> ("list" (2 1))
(list (python-object? d) (python-object? (builtin "len")) (python-object? car) (python-object? 1)) ;=> (#t #t #f #f)
(list (python-str python-none) (python-none? (python-send d "get" "z")) (python-none? #f)) ;=> ("None" #t #f)
(define next (python-generator d)) (let* ((a (next)) (b (next))) (list a b (eof-object? (next)))) ;=> ("a" "b" #t)
(define seen '()) (python-for-each (lambda (x) (set! seen (cons x seen))) (python-call (builtin "range") 3)) seen ;=> (2 1 0)
(define text (python-call (python-ref (python-import "io") "StringIO") "inside"))
(let ((value (python-with ((file text)) (python-send file "read")))) (list value (python-ref text "closed"))) ;=> ("inside" #t)
(guard (e (#t (list (python-error? e) (python-error? e "LookupError") (python-error? e "OSError") (python-error? 1) (python-error-type e) (python-ref (python-error-exception e) "args"))))
  (python-item d "z")) ;=> (#t #t #f #f "KeyError" #("z"))
