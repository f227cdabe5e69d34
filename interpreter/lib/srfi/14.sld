;; SRFI 14: sets of characters, over the whole of Unicode. A set never changes, so use the result of
;; a procedure whose name ends in !.
(define-library (srfi 14)
  (import (scheme base)
          (ttyscheme internal defaults)
          (primitives "interpreter.primitives.srfi.char_sets"))
  (export
   char-set? char-set= char-set<= char-set-hash
   char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
   char-set-fold char-set-unfold (rename char-set-unfold char-set-unfold!)
   char-set-for-each char-set-map
   char-set-copy char-set list->char-set list->char-set! string->char-set string->char-set!
   char-set-filter (rename char-set-filter char-set-filter!)
   ucs-range->char-set ucs-range->char-set! ->char-set
   char-set->list char-set->string char-set-size char-set-count char-set-contains?
   char-set-every char-set-any
   char-set-adjoin char-set-adjoin! char-set-delete char-set-delete!
   char-set-complement char-set-complement! char-set-union char-set-union!
   char-set-intersection char-set-intersection! char-set-difference char-set-difference!
   char-set-xor char-set-xor! char-set-diff+intersection char-set-diff+intersection!
   char-set:lower-case char-set:upper-case char-set:title-case char-set:letter char-set:digit
   char-set:letter+digit char-set:graphic char-set:printing char-set:whitespace
   char-set:iso-control char-set:punctuation char-set:symbol char-set:hex-digit char-set:blank
   char-set:ascii char-set:empty char-set:full)
  (begin

    (define (check who procedure set)
      (unless (procedure? procedure) (%expected who "a procedure" procedure))
      (unless (char-set? set) (%expected who "a character set" set)))

    ;;; Folds (procedure char result) over the set's characters, in order.
    (define (char-set-fold procedure seed set)
      (check 'char-set-fold procedure set)
      (let ((members (char-set->string set)))
        (do ((at 0 (+ at 1)) (result seed (procedure (string-ref members at) result)))
            ((= at (string-length members)) result))))

    ;;; (char-set-unfold stop? mapper successor seed [base])
    ;;; The base set with the mapper's character for each seed, until a seed stops it.
    (define-with-defaults (char-set-unfold stop? mapper successor seed) ((base char-set:empty))
      (check-procedure char-set-unfold stop? mapper successor)
      (let loop ((seed seed) (chars '()))
        (if (stop? seed)
            (%list->char-set 'char-set-unfold chars base)
            (let ((char (mapper seed)))
              (loop (successor seed) (cons char chars))))))

    ;;; Calls the procedure on each of the set's characters, in order.
    (define (char-set-for-each procedure set)
      (check 'char-set-for-each procedure set)
      (string-for-each procedure (char-set->string set)))

    ;;; The set of the procedure's results for the set's characters.
    (define (char-set-map procedure set)
      (check 'char-set-map procedure set)
      (let ((add (lambda (char chars) (cons (procedure char) chars))))
        (%list->char-set 'char-set-map (char-set-fold add '() set))))

    ;;; (char-set-filter keep? set [base])
    ;;; The base set with those of the set's characters that satisfy the predicate.
    (define-with-defaults (char-set-filter keep? set) ((base char-set:empty))
      (check 'char-set-filter keep? set)
      (let ((add (lambda (char chars) (if (keep? char) (cons char chars) chars))))
        (%list->char-set 'char-set-filter (char-set-fold add '() set) base)))

    ;;; The number of the set's characters that satisfy the predicate.
    (define (char-set-count counts? set)
      (check 'char-set-count counts? set)
      (char-set-fold (lambda (char n) (if (counts? char) (+ n 1) n)) 0 set))

    ;; Cursors, so that an early answer costs little in a large set.
    (define (test-until who decisive? test set otherwise)
      (check who test set)
      (let loop ((cursor (char-set-cursor set)) (result otherwise))
        (if (or (decisive? result) (end-of-char-set? cursor))
            result
            (loop (char-set-cursor-next set cursor) (test (char-set-ref set cursor))))))

    ;;; The predicate's last result if all of the set's characters satisfy it, or else #f.
    (define (char-set-every test set)
      (test-until 'char-set-every not test set #t))

    ;;; The predicate's first true result for one of the set's characters, or #f.
    (define (char-set-any test set)
      (test-until 'char-set-any values test set #f))))
