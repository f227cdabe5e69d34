(define-library (scheme case-lambda)
  (import (ttyscheme internal syntax))
  (export case-lambda))
