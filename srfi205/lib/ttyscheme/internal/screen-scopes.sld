;; Forms that send one escape sequence on the way in, and another on every way out.
(define-library (ttyscheme internal screen-scopes)
  (import (scheme base)
          (scheme case-lambda)
          (only (srfi 205) terminal?)
          (only (ttyscheme internal control) check-procedure)
          (ttyscheme internal modes)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (primitives "srfi205.primitives.srfi_205.modes"))
  (export define-screen-scope)
  (begin

    (define-syntax define-screen-scope
      (syntax-rules ()
        ((_ name on off)
         (define name
           (case-lambda
             ((thunk) (name (current-output-port) thunk))
             ((port thunk)
              (check-procedure name thunk)
              (unless (output-port? port) (%expected 'name "an output port" port))
              (if (terminal? port)
                  (with-scope (lambda () (%enter-screen 'name port on off)) thunk)
                  (thunk))))))))))
