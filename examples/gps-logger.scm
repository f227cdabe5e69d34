#!/usr/bin/env ttyscheme
;; Logs a GPS receiver's NMEA sentences to one CSV file a day, until Ctrl-C. It passes over noise
;; and sentences with a wrong checksum, and waits for the receiver whenever that is unplugged.

(define-options "Logs the NMEA sentences that pass their checksum to gps-YYYY-MM-DD.csv, in UTC."
  (operand device string "The serial device: a path, or one such as usb:1546:01a7")
  (option (speed #\s) (integer 1) "Bits per second" 9600)
  (option (folder #\d) string "Where the files go" "."))

;; As in $GPGLL,4916.45,N,12311.12,W,225444,A*31. The checksum covers what is between $ and *.
(define body '(: (/ "AZ09") (* (- (/ " ~") ("$!*")))))
(define sentence (rx ("$!") (-> body ,body) "*" (-> checksum (= 2 xdigit))))
(define unchecked-sentence (rx ("$!") ,body))

(define (checksum text)
  (fold bitwise-xor 0 (map char->integer (string->list text))))

;; NMEA writes an angle as degrees times 100, plus minutes.
(define (degrees angle hemisphere)
  (let ((number (and (regexp-matches? '(: (** 3 5 (/ "09")) (? "." (+ (/ "09")))) angle)
                     (string->number angle))))
    (if number
        (let* ((whole (floor (/ number 100)))
               (size (+ whole (/ (- number (* whole 100)) 60))))
          (format "~0,6F" (if (member hemisphere '("S" "W")) (- size) size)))
        "")))

;; The latitude and the longitude, which are empty unless the sentence reports a fix.
(define (position fields)
  (define (field index) (if (< index (length fields)) (list-ref fields index) ""))
  (define (from index)
    (list (degrees (field index) (field (+ index 1)))
          (degrees (field (+ index 2)) (field (+ index 3)))))
  (cond ((and (string-suffix? "RMC" (field 0)) (equal? (field 2) "A")) (from 3))
        ((and (string-suffix? "GGA" (field 0)) (not (member (field 6) '("" "0")))) (from 2))
        (else '("" ""))))

;; A full disk or a power cut may have left half a row, or half the header.
(define (drop-torn-row path)
  (let ((bytes (file->bytevector path)))
    (do ((end (bytevector-length bytes) (- end 1)))
        ((or (= end 0) (= (bytevector-u8-ref bytes (- end 1)) 10)) (truncate-file path end)))))

(define latest-path #f)

;; The file is opened for each row, so every row is kept however the script ends.
(define (append-row cells)
  (let* ((now (current-date 0))
         (path (format "~a/gps-~a.csv" folder (date->string now "~Y-~m-~d"))))
    (call-with-port (open-file path textual-output (+ open/create open/append))
      (lambda (file)
        (unless (equal? path latest-path) (drop-torn-row path))
        (set! latest-path path)
        (when (zero? (file-info:size (file-info path #t)))
          (write-csv-row '(time type latitude longitude sentence) file))
        (write-csv-row (cons (date->string now "~4") cells) file)))))

(define (log-sentence match)
  (let* ((body (regexp-match-submatch match 'body))
         (fields (string-split body #\,)))
    (when (= (checksum body) (string->number (regexp-match-submatch match 'checksum) 16))
      (append-row `(,(car fields) ,@(position fields) ,(regexp-match-submatch match 0))))))

;; Unlike read-line, this gives noise that has no line end in pieces, so memory stays flat.
(define (log-until-unplugged port has-warned)
  (let ((event (wait-for-event (list port))))
    (unless (eq? (event-type event) 'disconnect)
      (let* ((line (event-value event))
             (warns (and (not has-warned) (regexp-matches? unchecked-sentence line))))
        (when warns (report "skipping sentences that have no checksum, from"))
        (regexp-fold sentence (lambda (start match text unused) (log-sentence match)) #f line)
        (log-until-unplugged port (or warns has-warned))))))

(define (report state)
  (format (current-error-port) "~a ~a ~a~%" (date->string (current-date 0) "~4") state device))

(unless (file-exists? (string-append folder "/."))
  (usage-error "there is no folder" folder))

(let reconnect ()
  (report "waiting for")
  (call-with-port (open-serial-port device speed '(open-timeout #f))
    (lambda (port)
      (report "logging")
      (log-until-unplugged port #f)))
  (reconnect))
