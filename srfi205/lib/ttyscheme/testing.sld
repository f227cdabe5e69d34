;; Tests for programs that use a terminal: start one on a pseudo-terminal, type at it, resize its
;; window and read its screen.
(define-library (ttyscheme testing)
  (import (scheme base)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (primitives "srfi205.primitives.ttyscheme.testing"))
  (export call-with-pty ttyscheme-command
          pty-type pty-resize pty-signal
          pty-shows? pty-screen pty-styled-screen pty-cursor pty-changes pty-wait)
  (begin

    ;;; (call-with-pty command proc option ...)
    ;;; Starts a program, given as a list of strings, on a new pseudo-terminal, and calls proc with
    ;;; that. Leaving proc kills all that was started. The options are (size height width),
    ;;; (stdin file) and (timeout seconds).
    (define (call-with-pty command proc . options)
      (unless (procedure? proc) (%expected 'call-with-pty "a procedure" proc))
      (let ((pty (%open-pty 'call-with-pty command options)))
        (dynamic-wind
          (lambda () #f)
          (lambda () (%start-on-pty 'call-with-pty pty) (proc pty))
          (lambda () (%close-pty pty)))))))
