;; What full-screen programs need: a screen that sends only what has changed, text cut to a width,
;; the mouse, the cursor's position, and a line editor.
(define-library (ttyscheme screen)
  (import (scheme base)
          (scheme case-lambda)
          (only (ttyscheme internal control) check-procedure)
          (ttyscheme internal modes)
          (ttyscheme internal screen-scopes)
          (only (ttyscheme terminal) with-alternate-screen with-bracketed-paste with-hidden-cursor)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (primitives "srfi205.primitives.ttyscheme.terminal.console")
          (primitives "srfi205.primitives.ttyscheme.screen.edit_line")
          (primitives "srfi205.primitives.srfi_205.modes")
          (primitives "srfi205.primitives.ttyscheme.screen.pictures"))
  (export with-screen draw-screen! invalidate-screen! clip-to-width pad-to-width
          with-mouse-reports cursor-position with-user-terminal edit-line)
  (begin

    ;;; (with-screen [port] proc)
    ;;; Calls proc with a blank screen for draw-screen!, and then brings back what was there.
    (define with-screen
      (case-lambda
        ((proc) (with-screen (current-output-port) proc))
        ((port proc)
         (check-procedure with-screen proc)
         (let ((screen (%make-screen 'with-screen port)))
           (define (begin-drawing)
             (%withhold-messages port)
             (invalidate-screen! screen))
           (define (draw) (dynamic-wind begin-drawing (lambda () (proc screen)) values))
           (define (take-over)
             (with-alternate-screen port (lambda () (with-hidden-cursor port draw))))
           (if (%is-cooked? port)
               (with-mode 'with-screen port %rare take-over)
               (take-over))))))

    ;;; (with-mouse-reports [port] thunk)
    ;;; Calls the thunk with the terminal reporting the mouse's buttons, drags and wheel.
    (define-screen-scope with-mouse-reports
      "\x1b;[?1000h\x1b;[?1002h\x1b;[?1006h" "\x1b;[?1006l\x1b;[?1002l\x1b;[?1000l")

    (define asking-mode (%mode '(no-echo no-icanon (min 1) (time 0))))

    ;;; (cursor-position [port [seconds]])
    ;;; Asks the terminal for a list of the cursor's row and column, or #f if it does not answer.
    (define cursor-position
      (case-lambda
        (() (cursor-position (current-input-port)))
        ((port) (cursor-position port 1))
        ((port seconds)
         (with-mode 'cursor-position port asking-mode
           (lambda () (%cursor-position 'cursor-position port seconds))))))

    ;;; Calls the thunk with the user's keyboard and screen as the current ports, even in a pipeline.
    (define (with-user-terminal thunk)
      (define (on-terminal port) (%on-user-terminal 'with-user-terminal port))
      (check-procedure with-user-terminal thunk)
      (parameterize ((current-input-port (on-terminal (current-input-port)))
                     (current-output-port (on-terminal (current-output-port))))
        (thunk)))

    ;; ICRNL stays on, so that lines typed ahead end as a later read-line expects.
    (define editing-mode
      (%mode '(no-echo no-icanon no-iexten no-inlcr no-igncr isig icrnl opost onlcr
               (min 1) (time 0))))

    ;;; (edit-line prompt option ...)
    ;;; Lets the user edit a line, and returns it, or an eof object after Ctrl-D. Each option is a
    ;;; list that starts with history, completions or initial.
    (define (edit-line prompt . options)
      (unless (string? prompt) (%expected 'edit-line "a string" prompt))
      (let-values (((keyboard) (current-input-port))
                   ((history completions initial) (%edit-options 'edit-line options)))
        (if (%can-edit? keyboard)
            (edit-on-terminal keyboard prompt initial history completions)
            (begin (write-string prompt) (read-line keyboard)))))

    (define (edit-on-terminal keyboard prompt initial history completions)
      (define screen (%terminal-side 'edit-line keyboard #f))
      (define (candidates-after text)
        (if (procedure? completions) (completions text) completions))
      (define (edit)
        (let ((editor (%make-editor 'edit-line keyboard screen prompt initial history)))
          (let resume ((candidates '()))
            (let ((outcome (%edit 'edit-line editor candidates)))
              (if (pair? outcome)
                  (resume (candidates-after (car outcome)))
                  outcome)))))
      (with-mode 'edit-line keyboard editing-mode
        (lambda () (with-bracketed-paste screen edit))))))
