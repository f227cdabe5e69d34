#!/usr/bin/env ttyscheme
;; Connects the keyboard and the screen to a serial device. Ctrl-] leaves.

(define-options "Connects the keyboard and the screen to a serial device. Ctrl-] leaves."
  (operand device string "The serial device, such as /dev/ttyUSB0" #f)
  (operand speed (integer 1) "Bits per second" 115200)
  (option (log #\l) string "Add all that is sent and received to this file" #f)
  (flag (hex #\x) "Show and log bytes in hexadecimal")
  (option enter (one-of cr lf crlf) "What Enter sends" 'cr)
  (option line-ending (one-of cr lf crlf) "What the device ends its lines with" 'crlf)
  (option byte-pause (real 0) "Seconds to pause after each byte that is sent" 0)
  (option line-pause (real 0) "Seconds to pause after each line that is sent" 0)
  (flag (no-reconnect #\n) "End if the device goes away, rather than wait for it"))

(unless device
  (usage-error (string-append "missing DEVICE; devices: " (string-join (serial-devices)))))

(define view (if hex 'hex 'text))

;; The time-out keeps a device that has stopped reading from holding up close-port.
(define (connect)
  (open-serial-port device speed '(write-timeout 0.5) `(line-ending ,line-ending)
                    `(byte-pause ,byte-pause) `(line-pause ,line-pause)))

(define (say message)
  (format #t "~a Ctrl-] leaves.\r\n" message))

;; A new port once the device is back, or #f if the user leaves first. Other keys are dropped.
(define (reconnect keyboard)
  (expect keyboard 0.2
    (#\x1d #f)
    ((eof-object) #f)
    ('any (reconnect keyboard))
    (else (or (guard (e ((posix-error? e) #f)) (connect))
              (reconnect keyboard)))))

(define (converse port keyboard)
  (when log (start-transcript port log view))
  (say (format "Connected at ~a bits per second." speed))
  (let ((ending (interact port #\x1d view `(enter ,enter))))
    (close-port port)
    (when (eq? ending 'disconnect)
      (display "\r\n")
      (when no-reconnect (error "the device went away:" device))
      (say "Disconnected; waiting for the device.")
      (cond ((reconnect keyboard) => (lambda (port) (converse port keyboard)))))))

(let ((port (connect)))
  (with-raw-mode (current-input-port) (lambda (keyboard) (converse port keyboard)) 1 0))
(newline)
