(define-library (scheme read)
  (import (primitives "interpreter.primitives.input"))
  (export read))
