#!/usr/bin/env ttyscheme
;; An arrow-key menu of its arguments. It prints the choice, or fails on Escape.

(define choices
  (if (null? (cdr (command-line))) '("9600" "57600" "115200") (cdr (command-line))))

(define (draw selected)
  (for-each (lambda (choice index)
              (clear-line)
              (display (if (= index selected)
                           (styled (string-append "> " choice) 'bold 'cyan)
                           (string-append "  " choice)))
              (newline))
            choices
            (iota (length choices)))
  (cursor-up (length choices)))

(define (choose selected)
  (draw selected)
  (let ((key (read-key)))
    (case key
      ((up #\k) (choose (modulo (- selected 1) (length choices))))
      ((down #\j) (choose (modulo (+ selected 1) (length choices))))
      ((#\newline) (list-ref choices selected))
      ((escape #\q) #f)
      (else (and (not (eof-object? key)) (choose selected))))))

(define choice
  (with-rare-mode (current-input-port)
    (lambda ()
      (display "Choose with the arrow keys and Enter:\n")
      (with-hidden-cursor
        (lambda () (dynamic-wind values (lambda () (choose 0)) clear-to-end-of-screen))))))

(unless choice (exit 1))
(format #t "You chose ~a.~%" choice)
