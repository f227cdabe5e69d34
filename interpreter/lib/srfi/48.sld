;; SRFI 48: Intermediate Format Strings. It fills in templates, with fixed-width numbers too.
(define-library (srfi 48)
  (alias-of (srfi 28)))
