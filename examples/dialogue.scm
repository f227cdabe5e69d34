#!/usr/bin/env ttyscheme
;; Requests and replies on a serial line. A child process on a pseudo-terminal plays a thermometer,
;; so it needs no hardware; for a real device, only the path changes.

(import (scheme base) (srfi 28) (ttyscheme serial)
        (only (scsh tty) open-pty dup->outport fork wait))

(define (thermometer in out)
  (let ((request (read-line in)))
    (unless (or (eof-object? request) (equal? request "OFF"))
      (cond ((assoc request '(("ID?" . "THERMO-1") ("TEMP?" . "21.5")))
             => (lambda (known) (format out "~a\r\n" (cdr known)))))
      (thermometer in out))))

(define-values (far-end path) (open-pty))
(define line (open-serial-port path 9600 '(framing "8N1")))
(define device (fork (lambda () (thermometer far-end (dup->outport far-end)))))

(define (ask request seconds)
  (format line "~a\r\n" request)
  (format #t "~a -> ~a~%" request (or (read-until "\r\n" line seconds) "no reply")))

(ask "ID?" 5)
(ask "TEMP?" 5)
(ask "HUMIDITY?" 0.3)
(format line "OFF\r\n")
(wait device)
