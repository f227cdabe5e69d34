;; Guile lacks this.
(import (scheme base) (srfi 180))
(define (from text) (open-input-string text))
(define (all next) (let ((x (next))) (if (eof-object? x) '() (cons x (all next)))))
(define (written write) (let ((p (open-output-string))) (write p) (get-output-string p)))
(define (try text) (guard (e ((json-error? e) 'refused)) (json-read (from text)))) ;each

(json-read (from "{\"a\": [1, 2.5, \"x\\n\"], \"b\": null, \"c\": false}")) ;=> ((a . #(1 2.5 "x\n")) (b . null) (c . #f))
(list (json-null? 'null) (json-null? '()) (json-error? 'null) (try "[1,]")) ;=> (#t #f #f refused)
(guard (e (#t (string? (json-error-reason e)))) (json-read (from "?"))) ;=> #t
(parameterize ((json-nesting-depth-limit 2)) (list (try "[[1]]") (try "[[[1]]]"))) ;=> (#(#(1)) refused)
(parameterize ((json-number-of-character-limit 4)) (list (try "[12]") (try "[123]"))) ;=> (#(12) refused)
(all (json-generator (from "{\"a\": [1, null]}"))) ;=> (object-start "a" array-start 1 null array-end object-end)
(json-fold cons (lambda (seed) '(array)) reverse (lambda (seed) '(object)) reverse '() (from "[1, {\"a\": 2}]")) ;=> ((array 1 (object "a" 2)))
(list (all (json-lines-read (from "1\n[2]\n"))) (all (json-sequence-read (from "\x1e;1\n\x1e;[2]\n")))) ;=> ((1 #(2)) (1 #(2)))
(written (lambda (p) (for-each (json-accumulator p) '(object-start "a" array-start 1 null array-end object-end)))) ;=> "{\"a\":[1,null]}"
(written (lambda (p) (json-write '((a . #(1 "x\n")) (b . #t)) p))) ;=> "{\"a\":[1,\"x\\n\"],\"b\":true}"
