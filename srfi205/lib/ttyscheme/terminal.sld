;; What terminal scripts need every day: reading a key or a password, moving the cursor, clearing
;; the screen, and colours.
(define-library (ttyscheme terminal)
  (import (scheme base)
          (scheme case-lambda)
          (ttyscheme internal modes)
          (ttyscheme internal screen-scopes)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (primitives "srfi205.primitives.ttyscheme.terminal.console")
          (primitives "srfi205.primitives.ttyscheme.terminal.keys")
          (primitives "srfi205.primitives.srfi_205.modes")
          (primitives "srfi205.primitives.ttyscheme.terminal.display"))
  (export read-key read-password
          cursor-to cursor-up cursor-down cursor-left cursor-right
          clear-screen clear-line clear-to-end-of-line clear-to-end-of-screen
          styled display-width screen-size
          with-alternate-screen with-hidden-cursor with-bracketed-paste)
  (begin

    ;;; (read-key [port [seconds]])
    ;;; Waits for a key, and returns it as a character or a symbol such as up. It may also return
    ;;; the symbol resize, a pasted string, an eof object, or #f if the time runs out.
    (define read-key
      (case-lambda
        (() (read-key (current-input-port) #f))
        ((port) (read-key port #f))
        ((port seconds) (%read-key port seconds))))

    (define password-mode (%mode '(no-echo no-echonl icanon icrnl isig opost onlcr)))

    ;;; Shows the prompt on the user's terminal, and reads a line there without showing it. It
    ;;; returns the line, or an eof object.
    (define (read-password prompt)
      (unless (string? prompt) (%expected 'read-password "a string" prompt))
      (call-with-port (%open-user-terminal 'read-password)
        (lambda (terminal)
          (with-mode 'read-password terminal password-mode
            (lambda ()
              (dynamic-wind
                (lambda () (write-string prompt terminal))
                (lambda () (%read-password terminal))
                (lambda () (newline terminal))))))))

    ;;; (with-alternate-screen [port] thunk)
    ;;; Calls the thunk on a blank screen, and then brings back what was there.
    (define-screen-scope with-alternate-screen "\x1b;[?1049h\x1b;[H" "\x1b;[0m\x1b;[?1049l")

    ;;; (with-hidden-cursor [port] thunk)
    ;;; Calls the thunk with the cursor hidden.
    (define-screen-scope with-hidden-cursor "\x1b;[?25l" "\x1b;[?25h")

    ;;; (with-bracketed-paste [port] thunk)
    ;;; Calls the thunk with pastes marked, so that read-key returns each as one string.
    (define-screen-scope with-bracketed-paste "\x1b;[?2004h" "\x1b;[?2004l")))
