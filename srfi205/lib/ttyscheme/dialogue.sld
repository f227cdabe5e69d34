;; Conversations that go the same way on a serial port and with a child: ask and get the
;; answer, wait for one of several replies, hand the port to the user, keep a transcript, and test
;; it all on a simulated device.
(define-library (ttyscheme dialogue)
  (import (scheme base)
          (ttyscheme internal modes)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (only (primitives "srfi205.primitives.forking") %finish-child)
          (only (primitives "srfi205.primitives.ttyscheme.terminal.console") %on-user-terminal)
          (only (primitives "srfi205.primitives.srfi_205.modes") %terminal-side %with-raw-mode)
          (only (primitives "srfi205.primitives.srfi_205.stty") terminal?)
          (primitives "srfi205.primitives.ttyscheme.dialogue.asking")
          (primitives "srfi205.primitives.ttyscheme.dialogue.expect")
          (primitives "srfi205.primitives.ttyscheme.dialogue.interact")
          (primitives "srfi205.primitives.ttyscheme.dialogue.simulation")
          (primitives "srfi205.primitives.ttyscheme.dialogue.transcripts"))
  (export ask expect expect-before expect-before-bytes plain plain-text send-secret interact
          start-transcript stop-transcript reopen-transcripts simulate-device answering
          unplug-device)
  (begin

    ;;; (expect port seconds (pattern body ...) ... [(else body ...)])
    ;;; Reads from the port until a pattern matches, and runs that clause as cond would. If the
    ;;; time runs out first, it runs the else clause, or raises an error if there is none.
    (define-syntax expect
      (syntax-rules (else)
        ((_ port seconds (pattern . body) ... (else first rest ...))
         (let ((outcome (%expect port seconds #t pattern ...)))
           (if outcome (dispatch outcome 0 body ...) (let () first rest ...))))
        ((_ port seconds (pattern . body) (other . other-body) ...)
         (let ((outcome (%expect port seconds #f pattern other ...)))
           (dispatch outcome 0 body other-body ...)))
        ((_ . other)
         (syntax-error "expected (expect port seconds (pattern body ...) ...), got"
                       (expect . other)))))

    ;; An outcome is a pair of the number of a clause and what its pattern matched.
    (define-syntax dispatch
      (syntax-rules ()
        ((_ outcome number) #f)
        ((_ outcome number body) (run-clause (cdr outcome) . body))
        ((_ outcome number body later ...)
         (if (= (car outcome) number)
             (run-clause (cdr outcome) . body)
             (dispatch outcome (+ number 1) later ...)))))

    (define-syntax run-clause
      (syntax-rules (=>)
        ((_ match) match)
        ((_ match => receiver) (receiver match))
        ((_ match body ...) (let () body ...))))

    ;;; (interact port [key [view]] option ...)
    ;;; Sends the user's keys to the port, and shows all that comes from it. It returns when the
    ;;; user types the escape key, which is Ctrl-] unless you give another, or when the port's
    ;;; input ends. The view is the symbol text, which is the default, or hex. The option
    ;;; (enter lf) says what Enter sends, and (line-ending lf) what the device ends lines with.
    (define (interact port . arguments)
      (let ((keyboard (if (terminal? (current-input-port))
                          (current-input-port)
                          (%on-user-terminal 'interact (current-input-port)))))
        (with-mode 'interact keyboard (%with-raw-mode 1 0)
          (lambda ()
            (%interact port arguments keyboard (%terminal-side 'interact keyboard #f))))))

    ;;; Makes a simulated serial device, and returns its path. A copy of the script plays the
    ;;; device: it calls the procedure with a port on the far end of the line.
    (define (simulate-device procedure)
      (unless (procedure? procedure) (%expected 'simulate-device "a procedure" procedure))
      (let ((end (%fork-device 'simulate-device)))
        (if (string? end)
            end
            (%finish-child (lambda () (procedure end) (%await-last-read))))))

    ;;; (answering (pattern body ...) ...)
    ;;; Makes a procedure for simulate-device. Whenever a pattern matches what the device has
    ;;; received, it runs that clause as expect would, and sends the result as the reply.
    (define-syntax answering
      (syntax-rules ()
        ((_ (pattern . body) ...)
         (lambda (port)
           (let loop ()
             (let ((reply (expect port #f (pattern . body) ... ((eof-object)))))
               (unless (eof-object? reply)
                 (%answering port reply)
                 (loop))))))))))
