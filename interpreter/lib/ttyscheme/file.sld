;; Whole files, and the rows of a CSV file.
(define-library (ttyscheme file)
  (import (primitives "interpreter.primitives.ttyscheme.files"))
  (export file->bytevector file->string write-csv-row))
