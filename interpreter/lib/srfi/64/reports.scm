;; The test runners that report: one for people, and one in the Test Anything Protocol.

;;; Ends the program, with status 1 if the simple or the TAP runner has reported a failure.
(define (test-exit) (exit (%final-status)))

;; The groups and the name of the latest test. One with no name is shown as its form.
(define (title runner)
  (let* ((name (test-runner-test-name runner))
         (form (test-result-ref runner 'source-form))
         (own (if (and form (equal? name "")) (shorten (written form)) name)))
    (join " / " (append (test-runner-group-path runner) (list own)))))

(define (written value) (%hide-secrets (format "~s" value)))

(define (shorten text)
  (if (> (string-length text) 72) (string-append (string-copy text 0 69) "...") text))

(define (join separator parts)
  (apply string-append
         (format "~a" (car parts))
         (map (lambda (part) (format "~a~a" separator part)) (cdr parts))))

(define labels
  '((expected-value . "expected:") (expected-error . "to raise:")
    (actual-value . "actual:  ") (actual-error . "raised:  ")))

(define (show-details runner prefix)
  (when (test-result-ref runner 'source-file)
    (format #t "~aat ~a:~a~%" prefix
            (test-result-ref runner 'source-file) (test-result-ref runner 'source-line)))
  (for-each (lambda (label)
              (let ((property (assq (car label) (test-result-alist runner))))
                (when property
                  (format #t "~a~a ~a~%" prefix (cdr label) (written (cdr property))))))
            labels))

(define (bad-count-text runner actual expected)
  (format "~a: expected ~a tests, but there were ~a"
          (join " / " (test-runner-group-path runner)) expected actual))

;; For people

;;; A new runner that prints each failure, and a summary, on the current output port.
(define (test-runner-simple)
  (runner-calling test-on-test-begin-simple test-on-test-end-simple
                  test-on-group-begin-simple test-on-group-end-simple
                  test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple))

;;; What the simple runner does before a test, which is nothing.
(define (test-on-test-begin-simple runner) (if #f #f))

;;; What the simple runner does at the start of a group, which is nothing.
(define (test-on-group-begin-simple runner name count) (if #f #f))

;;; What the simple runner does at the end of a group, which is nothing.
(define (test-on-group-end-simple runner) (if #f #f))

;;; Prints the latest test if it failed, or passed when it was expected to fail.
(define (test-on-test-end-simple runner)
  (case (test-result-kind runner)
    ((fail) (%note-failure!)
            (format #t "~&FAIL ~a~%" (title runner))
            (show-details runner "  "))
    ((xpass) (format #t "~&XPASS ~a~%" (title runner)))))

;;; Prints, as a failure, that a group had the wrong number of tests.
(define (test-on-bad-count-simple runner actual expected)
  (%note-failure!)
  (format #t "~&FAIL ~a~%" (bad-count-text runner actual expected)))

;;; Raises an error that says that test-end named the wrong group.
(define (test-on-bad-end-name-simple runner begin-name end-name)
  (error (format "test-end: expected the name ~s, got" begin-name) end-name))

;;; Prints how many tests had each kind of result.
(define (test-on-final-simple runner)
  (define (unless-zero count text) (if (zero? count) "" (format ", ~a ~a" count text)))
  (format #t "~&~a passed, ~a failed~a~a~a~%"
          (test-runner-pass-count runner)
          (test-runner-fail-count runner)
          (unless-zero (test-runner-xfail-count runner) "failed as expected")
          (unless-zero (test-runner-xpass-count runner) "passed unexpectedly")
          (unless-zero (test-runner-skip-count runner) "skipped")))

;; For programs

;; In TAP a # starts a directive, and a line break would start another result.
(define (tap-escape text)
  (join "" (map (lambda (char)
                  (case char
                    ((#\# #\\) (string #\\ char))
                    ((#\newline #\return) " ")
                    (else char)))
                (string->list text))))

;;; A new runner that prints every result in the Test Anything Protocol, and the plan last.
(define (test-runner-tap)
  (define count 0)
  (define (report status text directive)
    (set! count (+ count 1))
    (format #t "~&~a ~a~a~a~%" status count (tap-escape (string-append " - " text)) directive))
  (define (on-test-end runner)
    (case (test-result-kind runner)
      ((pass) (report "ok" (title runner) ""))
      ((skip) (report "ok" (title runner) " # SKIP"))
      ((xpass) (report "ok" (title runner) " # TODO"))
      ((xfail) (report "not ok" (title runner) " # TODO"))
      ((fail) (%note-failure!)
              (report "not ok" (title runner) "")
              (show-details runner "# "))))
  (define (on-bad-count runner actual expected)
    (%note-failure!)
    (report "not ok" (bad-count-text runner actual expected) ""))
  (define (on-final runner) (format #t "~&1..~a~%" count))
  (runner-calling ignore on-test-end ignore ignore on-bad-count test-on-bad-end-name-simple on-final))
