;; SRFI 205: POSIX Terminal Fundamentals. It puts a terminal in a mode such as raw for the length of
;; a call, changes its settings as stty(1) does, and controls its queues.
(define-library (srfi 205)
  (import (scheme base)
          (ttyscheme internal modes)
          (only (primitives "interpreter.primitives.r7rs.control") %accepts? %expected)
          (primitives "srfi205.primitives.srfi_205.stty")
          (primitives "srfi205.primitives.srfi_205.modes")
          (primitives "srfi205.primitives.srfi_170.ports"))
  (export with-raw-mode with-rare-mode with-cooked-mode without-echo
          stty get-possible-terminal-attributes
          terminal? terminal-dimensions terminal-file-name terminal-wait terminal-send-break
          terminal-flow-control
          terminal/stop-output terminal/start-output terminal/stop-input terminal/start-input
          terminal-discard
          terminal/discard-input terminal/discard-output terminal/discard-both
          discard-input discard-output discard-both
          posix-error? posix-error-name posix-error-message
          posix-error-number posix-error-procedure posix-error-call)
  (begin

    ;; The SRFI's prose gives proc the port, and its examples give it two or three ports.
    (define (run-in-mode who port mode proc)
      (define (side input?) (%terminal-side who port input?))
      (with-mode who port mode
        (cond ((not (procedure? proc)) (%expected who "a procedure" proc))
              ((%accepts? proc 1) (lambda () (proc port)))
              ((%accepts? proc 0) proc)
              ((%accepts? proc 2) (lambda () (proc (side #t) (side #f))))
              ((%accepts? proc 3) (lambda () (proc (side #t) (side #f) (current-error-port))))
              (else (%expected who "a procedure of at most three arguments" proc)))))

    ;;; (with-raw-mode port proc min time)
    ;;; Calls proc with the terminal in raw mode: each key arrives at once and as it is, with no
    ;;; echo, no signals and no output processing. A read waits for min bytes. If time is above 0,
    ;;; it gives up after that many tenths of a second.
    (define (with-raw-mode port proc min time)
      (if (procedure? time)
          ;; The order of the SRFI's example: min, time, proc.
          (run-in-mode 'with-raw-mode port (%with-raw-mode proc min) time)
          (run-in-mode 'with-raw-mode port (%with-raw-mode min time) proc)))

    ;;; (with-rare-mode port proc)
    ;;; Calls proc with the terminal in rare mode, which stty(1) calls cbreak: each key arrives at
    ;;; once with no echo, but keys such as Ctrl-C still send signals.
    (define (with-rare-mode port proc)
      (run-in-mode 'with-rare-mode port %rare proc))

    ;;; (with-cooked-mode port proc)
    ;;; Calls proc with the terminal in its ordinary mode, even inside another: it shows what is
    ;;; typed, and passes on a line once the user has edited it and pressed Enter.
    (define (with-cooked-mode port proc)
      (run-in-mode 'with-cooked-mode port %cooked proc))

    ;;; (without-echo port proc)
    ;;; Calls proc, and meanwhile the terminal does not show what is typed.
    (define (without-echo port proc)
      (run-in-mode 'without-echo port %no-echo proc))))
