#!/usr/bin/env ttyscheme
;; Copies a file to a MicroPython board through its REPL, and reads it back to check it.

(define-options "Copies a file to a board that runs MicroPython."
  (operand device string "The serial device, such as /dev/ttyACM0")
  (operand file string "The file to copy")
  (operand name string "Its name on the board" "main.py"))

(define content (file->bytevector file))
(define size (bytevector-length content))
(define board (open-serial-port device 115200 '(byte-pause 0.002))) ; Or it drops input.

(define (literal bytes)
  (format "bytes([~a])" (string-join (map number->string (bytevector->u8-list bytes)) ",")))
(define (python line wanted)
  (let ((answer (ask board line ">>> " 20)))
    (unless (string=? answer wanted) (error "the board answered" line answer))))

(define (for-each-piece mode statement wanted)
  (python (format "f = open(str(~a, 'utf8'), '~a')" (literal (string->utf8 name)) mode) "")
  (do ((start 0 (+ start 32))) ((>= start size) (python "f.close()" ""))
    (let ((piece (bytevector-copy content start (min size (+ start 32)))))
      (python (format statement (literal piece)) wanted))))

(write-char #\x3 board) ; Ctrl-C stops any program.
(expect board 20 (">>> "))
(for-each-piece "wb" "n = f.write(~a)" "")
(for-each-piece "rb" "f.read(32) == ~a" "True")
(format #t "Copied ~a bytes.~%" size)
