#!/usr/bin/env ttyscheme
;; Sends a file with XMODEM. The receiver chooses between a CRC and the older checksum.

(define-options "Sends a file over a serial line with XMODEM."
  (operand device string "The serial device, such as /dev/ttyUSB0")
  (operand file string "The file to send")
  (option (speed #\s) (integer 1) "Bits per second" 115200)
  (option (timeout #\t) (real 0) "Seconds to wait for each answer" 10)
  (option (tries #\r) (integer 1) "How often to send a block before giving up" 10))

(define content (file->bytevector file))
(define line (open-serial-port device speed))
(define messages (current-error-port))
(define (report text . parts)
  (format messages "~a~?~%" (if (terminal? messages) "\n" "") text parts))

(define (show-progress sent size)
  (when (terminal? messages)
    (let ((bar (make-string (if (zero? size) 30 (quotient (* 30 sent) size)) #\#)))
      (format messages "\r[~a] ~a of ~a bytes" (string-pad-right bar 30) sent size))))

(guard (problem (#t (report "~a" (error-object-message problem)) (exit 1)))
  (report "Sent ~a bytes~a." (bytevector-length content)
          (case (xmodem-send line content show-progress `(timeout ,timeout) `(tries ,tries))
            ((confirmed) "")
            (else ", but the receiver did not confirm the end"))))
