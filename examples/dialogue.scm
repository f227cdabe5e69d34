#!/usr/bin/env ttyscheme
;; Requests and replies on a serial line. A simulated thermometer answers, so this needs no
;; hardware; for a real device, only the path changes.

(define-options "Asks a thermometer for its name and its readings."
  (operand device string "The serial device; without one, a thermometer is simulated" #f))

(define thermometer
  (answering ("ID?\r\n" "THERMO-1\r\n")
             ("TEMP?\r\n" "21.5\r\n")))

(define line (open-serial-port (or device (simulate-device thermometer)) 9600 '(framing "8N1")))

(define (show request seconds)
  (format #t "~a -> ~a~%" request
          (guard (problem ((posix-error? problem) "no reply"))
            (ask line (string-append request "\r\n") "\n" seconds))))

(show "ID?" 5)
(show "TEMP?" 5)
(show "HUMIDITY?" 0.3)
