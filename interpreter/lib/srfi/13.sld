;; SRFI 13: searching, cutting, comparing and folding strings. Most procedures take an optional start
;; and end. A test is a character, a character set or a predicate.
(define-library (srfi 13)
  (import (rename (scheme base) (string-map r7rs-string-map) (string-for-each r7rs-string-for-each))
          (only (primitives "interpreter.primitives.srfi.char_sets") char-set:whitespace)
          (ttyscheme internal defaults)
          (ttyscheme internal scanning)
          (primitives "interpreter.primitives.srfi.string_mapping")
          (primitives "interpreter.primitives.srfi.string_comparison")
          (primitives "interpreter.primitives.srfi.string_scanning")
          (primitives "interpreter.primitives.srfi.strings"))
  (export
   string? string-null? string-every string-any
   make-string string string-tabulate string->list list->string reverse-list->string string-join
   string-length string-ref string-copy (rename string-copy substring/shared) string-copy!
   string-take string-take-right string-drop string-drop-right string-pad string-pad-right
   string-trim string-trim-right string-trim-both string-set! string-fill!
   string-compare string-compare-ci string= string<> string< string> string<= string>=
   string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>= string-hash string-hash-ci
   string-prefix-length string-suffix-length string-prefix-length-ci string-suffix-length-ci
   string-prefix? string-suffix? string-prefix-ci? string-suffix-ci?
   string-index string-index-right string-skip string-skip-right string-count
   string-contains string-contains-ci
   string-titlecase string-titlecase! string-upcase string-upcase! string-downcase string-downcase!
   string-reverse string-reverse! string-append (rename string-append string-append/shared)
   string-concatenate string-concatenate/shared
   string-concatenate-reverse string-concatenate-reverse/shared
   string-map string-map! string-fold string-fold-right string-unfold string-unfold-right
   string-for-each string-for-each-index xsubstring string-xcopy!
   string-replace string-tokenize string-filter string-delete
   string-parse-start+end string-parse-final-start+end let-string-start+end
   check-substring-spec substring-spec-ok?
   make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (include "13.scm"))
