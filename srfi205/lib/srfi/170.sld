;; The part of SRFI 170 (POSIX API) that terminal programs need.
(define-library (srfi 170)
  (import (primitives "srfi205.bindings.control") (primitives "srfi205.bindings.posix"))
  (export posix-error? posix-error-name posix-error-message terminal? open-file fd->port
          binary-input textual-input binary-output textual-output binary-input/output
          buffer-none buffer-line buffer-block
          open/append open/create open/exclusive open/nofollow open/truncate))
