;; SRFI 115: regular expressions written as lists, such as (: "T=" ($ (+ numeric))). They search,
;; split and replace in strings.
(define-library (srfi 115)
  (import (scheme base)
          (ttyscheme internal defaults)
          (primitives "interpreter.primitives.srfi.regexps"))
  (export regexp regexp? valid-sre? rx regexp->sre char-set->sre
          regexp-matches regexp-matches? regexp-search
          regexp-fold regexp-extract regexp-split regexp-partition
          regexp-replace regexp-replace-all
          regexp-match? regexp-match-count regexp-match-submatch
          regexp-match-submatch-start regexp-match-submatch-end regexp-match->list)
  (begin

    ;;; (rx sre ...)
    ;;; Compiles the sequence of the SREs, which are quasiquoted.
    (define-syntax rx
      (syntax-rules ()
        ((_ sre ...) (if-constant (sre ...) (%regexp '(: sre ...)) (regexp `(: sre ...))))))

    (define-syntax if-constant
      (syntax-rules (unquote unquote-splicing)
        ((_ () yes no) yes)
        ((_ (unquote . rest) yes no) no)
        ((_ (unquote-splicing . rest) yes no) no)
        ((_ ((first . more) . rest) yes no) (if-constant (first more . rest) yes no))
        ((_ (atom . rest) yes no) (if-constant rest yes no))))

    ;;; (regexp-fold re procedure seed string [finish [start [end]]])
    ;;; Folds (procedure index match string result) over the matches, where the index is the end of
    ;;; the match before. It then calls finish in the same way, with #f as the match.
    (define-with-defaults (regexp-fold re procedure seed string)
        ((finish (lambda (last-end match string result) result)) (start 0) (end #f))
      (check-procedure regexp-fold procedure finish)
      (let loop ((match (%first-match 'regexp-fold re string start end))
                 (last-end start)
                 (result seed))
        (if match
            (let ((result (procedure last-end match string result)))
              (loop (%next-match match) (regexp-match-submatch-end match 0) result))
            (finish last-end #f string result))))

    (define (replace who re string subst start end count)
      (if (procedure? subst)
          (%join-pieces who (map (lambda (piece) (if (string? piece) piece (subst piece)))
                                 (%text-and-matches who re string start end count)))
          (%replace who re string subst start end count)))

    ;;; (regexp-replace re string subst [start [end [count]]])
    ;;; Replaces the first match with a string, a submatch, a list of those or a procedure's result.
    (define-with-defaults (regexp-replace re string subst) ((start 0) (end #f) (count 0))
      (unless count (%expected 'regexp-replace "an exact non-negative integer" count))
      (replace 'regexp-replace re string subst start end count))

    ;;; (regexp-replace-all re string subst [start [end]])
    ;;; Replaces every match with a string, a submatch, a list of those or a procedure's result.
    (define-with-defaults (regexp-replace-all re string subst) ((start 0) (end #f))
      (replace 'regexp-replace-all re string subst start end #f))))
