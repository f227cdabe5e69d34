#!/usr/bin/env ttyscheme
;; Stops U-Boot's autoboot, loads a file into the board's memory, and has U-Boot check it there.

(define-options "Loads a file into a board that runs U-Boot, with YMODEM."
  (operand device string "The serial device, such as /dev/ttyUSB0")
  (operand file string "The file to load, at the board's $loadaddr")
  (option (speed #\s) (integer 1) "Bits per second" 115200)
  (option (prompt #\p) string "U-Boot's prompt" "=> "))

(define content (file->bytevector file))
(define board (open-serial-port device speed))

(display "Reset the board.\n")
(expect board 60 ("to stop autoboot" (write-char #\space board)))
(expect board 10 ((plain prompt)))

(ask board "loady" "bps..." 10)
(ymodem-send board "image" content)
(expect board 10 ((plain prompt)))

(define sum (number->hex-string (crc 'crc-32 content) 8))
(define answer (ask board "crc32 $loadaddr $filesize" prompt 60))
(unless (string-suffix? sum answer) (error "the board does not have the CRC" sum answer))
(format #t "Loaded ~a bytes, with the CRC ~a.~%" (bytevector-length content) sum)
