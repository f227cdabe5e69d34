(define-library (scheme inexact)
  (import (primitives "interpreter.primitives.inexact"))
  (export acos asin atan cos exp finite? infinite? log nan? sin sqrt tan))
