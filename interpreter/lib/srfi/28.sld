(define-library (srfi 28)
  (import (primitives "interpreter.extensions.strings"))
  (export format))
