#!/usr/bin/env ttyscheme
;; Asks for a new password twice. It asks on the terminal even if its input is a pipe.

(define (ask prompt)
  (let ((answer (read-password prompt)))
    (if (eof-object? answer) (exit 1) answer)))

(let retry ()
  (let* ((first (ask "New password: "))
         (second (ask "Again: ")))
    (cond ((string=? first second)
           (format #t "Your password has ~a characters.~%" (string-length first)))
          (else
           (display "Those differ.\n")
           (retry)))))
