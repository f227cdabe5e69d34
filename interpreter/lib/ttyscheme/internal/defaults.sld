;; Procedures whose last parameters have defaults, and the checks of their arguments.
(define-library (ttyscheme internal defaults)
  (import (scheme base)
          (only (primitives "interpreter.primitives.r7rs.control") %expected %too-many)
          (only (ttyscheme internal control) check-procedure))
  (export define-with-defaults check-procedure %expected)
  (begin

    ;; (define-with-defaults (name required ...) ((optional default) ...) body ...)
    ;; A default may use the parameters before it.
    (define-syntax define-with-defaults
      (syntax-rules ()
        ((_ (name required ...) ((optional default) ...) body ...)
         (define (name required ... . given)
           (bind-optionals given ((optional default) ...)
                           (%too-many name '(optional ...) given)
                           (let () body ...))))))

    (define-syntax bind-optionals
      (syntax-rules ()
        ((_ given () if-more body) (if (null? given) body if-more))
        ((_ given ((optional default) . later) if-more body)
         (let ((optional (if (null? given) default (car given)))
               (rest (if (null? given) given (cdr given))))
           (bind-optionals rest later if-more body)))))))
