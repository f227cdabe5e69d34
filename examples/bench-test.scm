#!/usr/bin/env ttyscheme
;; Asks each board for its self-test. A board names its steps, a line each, and then says PASS or FAIL.

(define-options "Tests any number of boards at once, and writes a report."
  (operands devices string "The boards; without any, three are simulated" #f)
  (option seconds (real 0) "How long a test may take" 3)
  (option report string "The CSV file to write" "report.csv"))

(define (simulate reply) (simulate-device (answering ("SELFTEST\r" reply))))
(define boards (or devices (map simulate '("RAM\r\nPASS\r\n" "RAM\r\nFAIL\r\n" "RAM\r\n"))))

(define (test board)
  (call-with-port (open-serial-port board 115200)
    (lambda (port)
      (write-string "SELFTEST\r" port)
      (do ((line "started" (read-line port))) ((member line '("PASS" "FAIL")) line)
        (when (eof-object? line) (error "the board has gone"))
        (format #t "~a: ~s~%" board line)))))

(define (outcome board)
  (let ((result (guard (e ((error-object? e) (error-object-message e)))
                  (with-deadline seconds (lambda () (test board)) (lambda () "no verdict in time")))))
    (format #t "~a: ~a~%" board result)
    (list board result)))

(define rows (map-together outcome boards))
(with-output-to-file report (lambda () (for-each write-csv-row (cons '("board" "result") rows))))
(exit (every (lambda (row) (equal? (cadr row) "PASS")) rows))
