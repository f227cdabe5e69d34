;; The list library of R7RS-large, which is (srfi 1).
(define-library (scheme list)
  (alias-of (srfi 1)))
