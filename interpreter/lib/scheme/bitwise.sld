;; The bitwise operations of R7RS-large, which is (srfi 151).
(define-library (scheme bitwise)
  (alias-of (srfi 151)))
