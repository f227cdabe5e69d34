(define-library (scheme complex)
  (import (primitives "interpreter.primitives.inexact"))
  (export angle imag-part magnitude make-polar make-rectangular real-part))
