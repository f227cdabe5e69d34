(define-library (scheme write)
  (import (primitives "interpreter.primitives.output"))
  (export display write write-shared write-simple))
