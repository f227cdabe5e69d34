;; Test runners: the state of a test suite, and the procedures that it calls back.

;;; (test-runner? obj)
;;; Whether obj is a test runner.

;;; (test-runner-test-name runner)
;;; The name of the current test or group, or the empty string.

;;; (test-result-alist runner)
;;; The properties of the latest test, as an association list.

;;; (test-runner-aux-value runner)
;;; The value that a custom runner keeps for its own use.

;;; (test-runner-aux-value! runner value)
;;; Sets the value that a custom runner keeps for its own use.

;;; (test-runner-on-*! runner procedure)
;;; Sets the procedure that the runner calls at the event that this name ends with.

;;; (test-runner-on-* runner)
;;; The procedure that the runner calls at the event that this name ends with.
(define-record-type test-runner
  (make-runner on-test-begin on-test-end on-group-begin on-group-end on-bad-count
               on-bad-end-name on-final)
  test-runner?
  (counts counts set-counts!)
  (name test-runner-test-name set-test-name!)
  (properties test-result-alist set-properties!)
  (groups groups set-groups!)
  (skips skips set-skips!)
  (expected-failures expected-failures set-expected-failures!)
  (selection selection set-selection!)
  (aux-value test-runner-aux-value test-runner-aux-value!)
  (on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
  (on-test-end test-runner-on-test-end test-runner-on-test-end!)
  (on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
  (on-group-end test-runner-on-group-end test-runner-on-group-end!)
  (on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
  (on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
  (on-final test-runner-on-final test-runner-on-final!))

;; A group keeps the specifiers that were in force outside it, which its end restores.
(define-record-type group
  (make-group name expected-count count skips expected-failures installed-runner?)
  #f
  (name group-name)
  (expected-count group-expected-count)
  (count group-count set-group-count!)
  (skips group-skips)
  (expected-failures group-expected-failures)
  (installed-runner? group-installed-runner?))

(define (ignore . arguments) (if #f #f))

;; The procedures come in the order of make-runner's.
(define (runner-calling . procedures)
  (let ((runner (apply make-runner procedures)))
    (test-runner-aux-value! runner #f)
    (test-runner-reset runner)
    runner))

;;; A new runner that counts results and reports nothing.
(define (test-runner-null) (runner-calling ignore ignore ignore ignore ignore ignore ignore))

;;; Makes the runner forget its results, groups and specifiers.
(define (test-runner-reset runner)
  (set-counts! runner (map (lambda (kind) (cons kind 0)) '(pass fail xpass xfail skip)))
  (set-test-name! runner "")
  (set-properties! runner '())
  (set-groups! runner '())
  (set-skips! runner '())
  (set-expected-failures! runner '())
  (set-selection! runner '()))

;;; (test-runner-current [runner])
;;; The parameter that holds the current runner, or #f.
(define test-runner-current (make-parameter #f))

;;; The current runner. It is an error if there is none.
(define (test-runner-get)
  (or (test-runner-current) (error "there is no current test runner; call test-begin first")))

;;; The names of the groups that have begun and not ended, innermost first.
(define (test-runner-group-stack runner) (map group-name (groups runner)))

;;; The names of the groups that have begun and not ended, outermost first.
(define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

;; Counts

(define (count-of runner kind) (cdr (assq kind (counts runner))))

(define (count-in-group! runner)
  (when (pair? (groups runner))
    (let ((group (car (groups runner))))
      (set-group-count! group (+ (group-count group) 1)))))

(define (count-result! runner kind)
  (set-cdr! (assq kind (counts runner)) (+ (count-of runner kind) 1))
  (count-in-group! runner))

;;; The number of tests that passed, as expected.
(define (test-runner-pass-count runner) (count-of runner 'pass))

;;; The number of tests that failed, but were expected to pass.
(define (test-runner-fail-count runner) (count-of runner 'fail))

;;; The number of tests that passed, but were expected to fail.
(define (test-runner-xpass-count runner) (count-of runner 'xpass))

;;; The number of tests that failed, as expected.
(define (test-runner-xfail-count runner) (count-of runner 'xfail))

;;; The number of tests and groups that were skipped.
(define (test-runner-skip-count runner) (count-of runner 'skip))

;; Properties of the latest test

;;; (test-result-ref runner name [default])
;;; A property of the latest test, such as actual-value, or else the default or #f.
(define test-result-ref
  (case-lambda
    ((runner name) (test-result-ref runner name #f))
    ((runner name default)
     (cond ((assq name (test-result-alist runner)) => cdr) (else default)))))

;;; Gives the latest test a property.
(define (test-result-set! runner name value)
  (test-result-remove runner name)
  (set-properties! runner (cons (cons name value) (test-result-alist runner))))

;;; Removes a property of the latest test.
(define (test-result-remove runner name)
  (set-properties! runner (alist-delete name (test-result-alist runner) eq?)))

;;; Removes all the properties of the latest test.
(define (test-result-clear runner) (set-properties! runner '()))

;;; (test-result-kind [runner])
;;; The result of the latest test: pass, fail, xpass, xfail, skip, or #f for none.
(define test-result-kind
  (case-lambda
    (() (test-result-kind (test-runner-get)))
    ((runner) (test-result-ref runner 'result-kind))))

;;; (test-passed? [runner])
;;; Whether the latest test passed, even if it was expected to fail.
(define (test-passed? . runner)
  (and (memq (apply test-result-kind runner) '(pass xpass)) #t))
