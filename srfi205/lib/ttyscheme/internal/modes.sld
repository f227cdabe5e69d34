;; Scopes: changes to a terminal that last for the dynamic extent of a call.
(define-library (ttyscheme internal modes)
  (import (scheme base)
          (primitives "srfi205.primitives.srfi_205.modes"))
  (export with-mode with-scope)
  (begin

    ;; `enter` makes the change and returns its scope. Each re-entry makes a new one.
    (define (with-scope enter thunk)
      (let ((scope #f))
        (dynamic-wind
          (lambda () (set! scope (enter)))
          thunk
          (lambda () (%leave scope)))))

    (define (with-mode who port mode thunk)
      (with-scope (lambda () (%enter-mode who port mode)) thunk))))
