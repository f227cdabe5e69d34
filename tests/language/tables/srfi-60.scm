(import (scheme base) (srfi 60)) ;each

(list (logand #b1100 #b1010) (logior #b1100 #b1010) (logxor #b1100 #b1010) (bitwise-merge #b1100 #b1010 #b0101)) ;=> (8 14 6 9)
;; Guile differs: it has this outside the library.
(lognot 5) ;=> -6
(list (logtest 6 3) (logtest 4 3) (any-bits-set? 6 3) (any-bits-set? 4 3) (logbit? 2 4) (logbit? 4 2)) ;=> (#t #f #t #f #t #f)
(list (logcount #b10110) (log2-binary-factors 40) (ash 5 2) (ash -5 -1)) ;=> (3 3 20 -3)
(list (copy-bit-field #b11111 #b010 1 4) (rotate-bit-field #b10011 1 1 4) (reverse-bit-field #b10011 1 4)) ;=> (21 21 25)
(list (integer->list 6) (integer->list 6 4) (list->integer '(#t #t #f)) (booleans->integer #t #f #f)) ;=> ((#t #t #f) (#f #t #t #f) 6 4)
