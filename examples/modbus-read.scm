#!/usr/bin/env ttyscheme
;; Reads holding registers from a Modbus RTU device, and prints them in decimal on one line.

(define-options "Prints holding registers of a Modbus RTU device, in decimal on one line."
  (operand device string "The serial device, such as /dev/ttyUSB0 or usb:0403:6001")
  (operand unit (integer 1 247) "The unit's number on the bus")
  (operand address (integer 0 65535) "The first register, counted from 0")
  (operand count (integer 1 125) "How many registers")
  (option (speed #\s) (integer 1) "Bits per second" 9600)
  (option (framing #\f) string "Data bits, parity and stop bits" "8N1")
  (option (timeout #\t) (real 0) "Seconds to wait for each reply" 1)
  (option (retries #\r) (integer 0) "How often to ask again after a bad reply, or none" 2)
  (flag rs485 "Have the driver switch the transceiver with RTS"))

(when (> (+ address count) 65536)
  (usage-error "the last register is 65535"))

(define read-holding-registers 3)
(define exception-reply (+ read-holding-registers #x80))
(define exceptions
  '((1 . "illegal function") (2 . "illegal data address") (3 . "illegal data value")
    (4 . "server device failure") (6 . "server device busy")))

;; A frame ends after 3.5 characters of silence, but a USB adapter can hold bytes back for 16 ms.
(define character-time (/ 11 speed))
(define silence (max 0.05 (* 3.5 character-time)))
(define reply-size (+ 5 (* 2 count)))

(define (fail template . arguments)
  (format (current-error-port) "modbus-read.scm: ~?~%" template arguments)
  (exit 1))

(define request
  (let ((body (bytevector-pack ">BBHH" unit read-holding-registers address count)))
    (bytevector-append body (bytevector-pack "<H" (crc 'modbus body)))))

;; Where the first run of so many bytes starts that passes the test, or #f.
(define (find-run wanted? size bytes)
  (find (lambda (start) (wanted? (bytevector-copy bytes start (+ start size))))
        (iota (max 0 (- (bytevector-length bytes) size -1)))))

;; Some adapters echo the request.
(define (after-echo heard)
  (let* ((size (bytevector-length request))
         (start (find-run (lambda (run) (equal? run request)) size heard)))
    (if start (bytevector-copy heard (+ start size)) heard)))

;; A bus that changes direction may add stray bytes. A frame that ends in its CRC has a CRC of 0.
(define (find-reply heard function size)
  (define (is-reply? run)
    (and (equal? (bytevector-unpack "BB" run 0) (list unit function)) (zero? (crc 'modbus run))))
  (find-run is-reply? size heard))

(define (has-answered? heard)
  (and (positive? (bytevector-length heard)) (= (bytevector-u8-ref heard 0) unit)))

(define (refused code)
  (let ((known (assv code exceptions)))
    (fail "unit ~a gave exception ~a: ~a" unit code (if known (cdr known) "unknown"))))

(define (now) (/ (current-jiffy) (jiffies-per-second)))

(define (read-registers port retries-left)
  (terminal-discard port terminal/discard-input)
  (write-bytevector request port)
  (let ((deadline (+ (now) timeout (* character-time (+ (bytevector-length request) reply-size)))))
    (let listen ((heard (bytevector)))
      (cond ((find-reply heard read-holding-registers reply-size)
             => (lambda (start) (bytevector-unpack (format #f ">~aH" count) heard (+ start 3))))
            ((find-reply heard exception-reply 5)
             => (lambda (start) (refused (bytevector-u8-ref heard (+ start 2)))))
            ((and (not (has-answered? heard))
                  (< (now) deadline)
                  (read-frame port silence (max 0 (- deadline (now)))))
             => (lambda (frame) (listen (after-echo (bytevector-append heard frame)))))
            ((positive? retries-left) (read-registers port (- retries-left 1)))
            ((equal? heard (bytevector)) (fail "no reply from unit ~a" unit))
            (else (fail "bad reply: ~a" (bytevector->hex-string heard " ")))))))

(guard (problem ((posix-error? problem) (fail "~a" (posix-error-message problem))))
  (let ((port (open-serial-port device speed `(framing ,framing))))
    (when rs485 (set-serial-rs485! port #t))
    (format #t "~a~%" (string-join (map number->string (read-registers port retries))))))
