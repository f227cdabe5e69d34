(import (scheme base) (scheme char) (ttyscheme string)) ;each
(list (string-split " a  b ") (string-split "a,,b" #\,) (string-split "a::b" "::")) ;=> (("a" "b") ("a" "" "b") ("a" "b"))
(map (lambda (trim) (list (trim " a ") (trim "x--a--x" #\- 1 6))) (list string-trim string-trim-both string-trim-left string-trim-right)) ;=> (("a" "a") ("a" "a") ("a " "a--") (" a" "--a"))
(list (string-index "a1b1" #\1) (string-index "a1b1" "b1") (string-index "a1b1" char-numeric? 2) (string-index "a1b1" #\b 0 2)) ;=> (1 2 3 #f)

(import (scheme base) (scheme file) (ttyscheme file)) ;each
(call-with-output-file "a" (lambda (p) (write-string "ñ\n" p))) (list (file->string "a") (file->bytevector "a")) ;=> ("ñ\n" #u8(195 177 10))
(define p (open-output-string)) (write-csv-row '(a 1/2 "b,c" "d\"e") p) (read-line (open-input-string (get-output-string p))) ;=> "a,0.5,\"b,c\",\"d\"\"e\""

;; The sequences are those of ECMA-48 and of xterm's list.
(import (scheme base) (ttyscheme screen) (ttyscheme terminal))
(define (sent send . arguments)
  (let ((p (open-output-string))) (apply send (append arguments (list p))) (get-output-string p))) ;each
(list (sent cursor-to 2 5) (sent cursor-up 2) (sent cursor-down 3) (sent cursor-right 4) (sent cursor-left 5)) ;=> ("\x1b;[3;6H" "\x1b;[2A" "\x1b;[3B" "\x1b;[4C" "\x1b;[5D")
(list (clip-to-width "a日本" 4) (pad-to-width "ab" 4) (pad-to-width "ab" 4 'center) (pad-to-width "ab" 4 'right) (pad-to-width "abc" 2)) ;=> ("a日" "ab  " " ab " "  ab" "ab")

(import (scheme base) (scheme process-context) (scheme time) (srfi 170) (ttyscheme process)) ;each
(set-environment-variable! "TABLE_CASE" "a=b")
(define seen (list (get-environment-variable "TABLE_CASE") (assoc "TABLE_CASE" (get-environment-variables))))
(delete-environment-variable! "TABLE_CASE") (list seen (get-environment-variable "TABLE_CASE")) ;=> (("a=b" ("TABLE_CASE" . "a=b")) #f)
(define start (current-jiffy)) (sleep .02) (< .019 (/ (- (current-jiffy) start) (jiffies-per-second)) 15) ;=> #t
(define child (spawn-on-pty '("sh" "-c" "echo $$; exit 3")))
(define said (string->number (read-line (process-port child))))
(list (process? child) (process? (process-port child)) (= said (process-id child)) (process-wait child)) ;=> (#t #f #t 3)
(define out (open-output-string)) (define err (open-output-string))
(let ((status (run-program '("sh" "-c" "read x; echo $x; echo e >&2; exit 4") (open-input-string "o\n") out err))) (list status (get-output-string out) (get-output-string err))) ;=> (4 "o\n" "e\n")
