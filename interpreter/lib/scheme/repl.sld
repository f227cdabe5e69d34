(define-library (scheme repl)
  (import (primitives "interpreter.primitives.evaluation"))
  (export interaction-environment))
