;; Evaluating a file while the program runs (R7RS 6.14).
(define-library (scheme load)
  (import (scheme base) (scheme case-lambda) (scheme eval)
          (primitives "interpreter.loader.evaluation"))
  (export load)
  (begin

    ;;; (load path [environment])
    ;;; Evaluates the forms in a file, by default in the interaction environment.
    (define load
      (case-lambda
        ((path) (load path (interaction-environment)))
        ((path environment)
         (for-each (lambda (form) (eval form environment)) (%load path)))))))
