;; SRFI 64: A Scheme API for test suites. It adds test-runner-tap, which reports in the Test
;; Anything Protocol, and test-exit. It writes no log file.
(define-library (srfi 64)
  (import (scheme base)
          (scheme case-lambda)
          (scheme eval)
          (scheme process-context)
          (scheme read)
          (scheme repl)
          (only (srfi 1) alist-delete drop-right last)
          (srfi 28)
          (only (ttyscheme internal control) check-procedure)
          (primitives "interpreter.primitives.srfi.testing"))
  (export test-begin test-end test-group test-group-with-cleanup
          test-assert test-eq test-eqv test-equal test-approximate test-error test-read-eval-string
          test-match-name test-match-nth test-match-any test-match-all test-skip test-expect-fail
          test-apply test-with-runner test-exit
          test-runner? test-runner-current test-runner-get test-runner-factory test-runner-create
          test-runner-null test-runner-simple test-runner-tap test-runner-reset
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count
          test-runner-xfail-count test-runner-skip-count
          test-runner-test-name test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value!
          test-runner-on-test-begin test-runner-on-test-begin! test-on-test-begin-simple
          test-runner-on-test-end test-runner-on-test-end! test-on-test-end-simple
          test-runner-on-group-begin test-runner-on-group-begin! test-on-group-begin-simple
          test-runner-on-group-end test-runner-on-group-end! test-on-group-end-simple
          test-runner-on-bad-count test-runner-on-bad-count! test-on-bad-count-simple
          test-runner-on-bad-end-name test-runner-on-bad-end-name! test-on-bad-end-name-simple
          test-runner-on-final test-runner-on-final! test-on-final-simple
          test-result-kind test-passed? test-result-ref test-result-set! test-result-remove
          test-result-clear test-result-alist)
  (include "64/runners.scm" "64/reports.scm" "64/suites.scm"))
