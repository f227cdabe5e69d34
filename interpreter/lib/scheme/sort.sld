;; The sorting library of R7RS-large, which is (srfi 132).
(define-library (scheme sort)
  (alias-of (srfi 132)))
