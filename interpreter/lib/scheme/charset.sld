;; Character sets: the name that R7RS-large gives to SRFI 14.
(define-library (scheme charset)
  (alias-of (srfi 14)))
