#!/usr/bin/env ttyscheme
;; Connects the keyboard and the screen to a serial device. Ctrl-] leaves.

(define arguments (cdr (command-line)))

(unless (<= 1 (length arguments) 2)
  (format (current-error-port) "usage: serial-console.scm DEVICE [SPEED]~%devices: ~a~%"
          (string-join (serial-devices)))
  (exit 2))

(define speed (if (null? (cdr arguments)) 115200 (string->number (cadr arguments))))
(define device (open-serial-port (car arguments) speed))

(define (relay keyboard screen)
  (let* ((from (car (wait-for-input (list keyboard device))))
         (byte (read-u8 from)))
    (unless (or (eof-object? byte) (and (eq? from keyboard) (= byte #x1d)))
      (write-u8 byte (if (eq? from keyboard) device screen))
      (relay keyboard screen))))

(with-raw-mode (current-input-port)
  (lambda (keyboard screen)
    (format screen "Connected at ~a bits per second. Ctrl-] leaves.\r\n" speed)
    (relay keyboard screen))
  1 0)
(newline)
