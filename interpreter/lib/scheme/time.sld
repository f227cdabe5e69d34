(define-library (scheme time)
  (import (primitives "interpreter.primitives.system"))
  (export current-jiffy current-second jiffies-per-second))
