#!/usr/bin/env ttyscheme
;; Logs a device's readings to SQLite. The device sends lines such as "temperature=21.5".

(define-options "Logs the NAME=NUMBER lines that a serial device sends to an SQLite database."
  (operand device string "The serial device")
  (operand database string "The database, which is made if it is not there")
  (option (speed #\s) (integer 1) "Bits per second" 9600)
  (option (count #\n) (integer 1) "Stop after this many readings"))

(define db (python-send (python-import "sqlite3") "connect" database))

(define (sql statement . parameters)
  (python-send db "execute" statement parameters))

;; Each reading is a transaction, so whatever ends the script loses none.
(define (store! name value)
  (python-with ((db))
    (sql "insert into readings values (?, ?, ?)" (current-second) name (inexact value))))

(define (log-readings port)
  (let next ((stored 0))
    (let ((line (if (eqv? stored count) (eof-object) (read-line port))))
      (unless (eof-object? line)
        (let* ((fields (map string-trim (string-split line #\=)))
               (value (and (= (length fields) 2) (string->number (cadr fields)))))
          (cond ((real? value)
                 (store! (car fields) value)
                 (next (+ stored 1)))
                (else
                 (format (current-error-port) "skipped ~s~%" line)
                 (next stored))))))))

;; Noise on the line must not reach the terminal as escape sequences.
(define (show-row name count mean)
  (format #t (if (string-any char-set:iso-control name) "~s" "~a") name)
  (format #t ": ~a readings, mean ~a~%" count mean))

(define (summarize)
  (python-for-each
   (lambda (row) (apply show-row (vector->list row)))
   (sql "select name, count(*), round(avg(value), 3) from readings group by name")))

(sql "create table if not exists readings (time real, name text, value real)")

(let ((port (open-serial-port device speed)))
  (dynamic-wind (lambda () (format #t "Logging ~a to ~a.~%" device database))
                (lambda () (log-readings port))
                summarize))
