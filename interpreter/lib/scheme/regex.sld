;; Regular expressions: the name that R7RS-large gives to SRFI 115.
(define-library (scheme regex)
  (alias-of (srfi 115)))
