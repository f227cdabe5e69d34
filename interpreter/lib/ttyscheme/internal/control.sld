;; Control features, parameters and exceptions (R7RS 4.2.6, 4.2.7, 6.10 and 6.11).
(define-library (ttyscheme internal control)
  (import (primitives "keywords")
          (primitives "interpreter.primitives.r7rs.control")
          (only (primitives "interpreter.primitives.r7rs.equivalence") eq?)
          (primitives "interpreter.primitives.r7rs.exceptions")
          (primitives "interpreter.primitives.r7rs.lists")
          (ttyscheme internal syntax))
  (export call-with-values check-procedure dynamic-wind guard make-parameter parameterize
          raise-continuable with-exception-handler)
  (begin

    (define-syntax check-procedure
      (syntax-rules ()
        ((_ who variable ...)
         (begin (unless (procedure? variable) (%expected 'who "a procedure" variable)) ...))))

    ;; Evaluates an expression in the dynamic environment that `change` makes of the current one.
    (define-syntax within
      (syntax-rules ()
        ((_ (change argument ...) expression)
         (let ((outside (%extent)))
           (%set-extent! (change outside argument ...))
           (let ((result expression))
             (%set-extent! outside)
             result)))))

    ;;; (call-with-values producer consumer)
    ;;; Calls the consumer with the values that the producer returns.
    (define (call-with-values producer consumer)
      (check-procedure call-with-values producer consumer)
      (%apply-values consumer (producer)))

    ;;; (dynamic-wind before thunk after)
    ;;; Calls the thunk. It calls the procedure before whenever control enters that call, and the
    ;;; procedure after whenever control leaves it.
    (define (dynamic-wind before thunk after)
      (check-procedure dynamic-wind before thunk after)
      (before)
      (let ((result (within (%with-wind before after) (thunk))))
        (within (%shielded) (after))
        result))

    ;;; (make-parameter value [converter])
    ;;; A new parameter object: (p) gives its value, and (p new) sets it through the converter.
    (define make-parameter
      (case-lambda
        ((value) (%make-parameter value))
        ((value converter)
         (check-procedure make-parameter converter)
         (%make-parameter (converter value) converter convert-and-set!))))

    (define (convert-and-set! parameter value)
      (%set-parameter! parameter ((%parameter-converter parameter) value)))

    ;;; (parameterize ((parameter value) ...) body ...)
    ;;; Gives the parameters these values while the body runs.
    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) body more ...)
         (within (with-parameters (parameter value) ...) (let () body more ...)))))

    (define-syntax with-parameters
      (syntax-rules ()
        ((_ extent) extent)
        ((_ extent (expression value) . more)
         (let* ((parameter expression) (converter (%parameter-converter parameter)) (given value))
           (with-parameters (%with-parameter extent parameter
                                             (if converter (converter given) given))
                            . more)))))

    ;;; (with-exception-handler handler thunk)
    ;;; Calls the thunk. What is raised meanwhile is passed to the handler.
    (define (with-exception-handler handler thunk)
      (check-procedure with-exception-handler handler thunk)
      (within (%with-handler handler) (thunk)))

    ;;; (raise-continuable obj)
    ;;; Calls the current exception handler with obj, and returns what it returns.
    (define (raise-continuable obj)
      (let ((handler (%current-handler)))
        (within (%without-handler) (handler obj))))

    ;;; (guard (variable (test expression ...) ...) body ...)
    ;;; Runs the body. What it raises is bound to the variable for clauses like those of cond.
    (define-syntax guard
      (syntax-rules (else)
        ((_ (variable clause ... (else . default)) body more ...)
         (catch (lambda (variable decline) (cond clause ... (else . default)))
                (lambda () body more ...)))
        ((_ (variable clause ...) body more ...)
         (catch-or-decline
          (lambda (variable decline) (cond clause ... (else (decline raise-continuable))))
          (lambda () body more ...)))))

    ;; The handler leaves with a thunk to run in the continuation of the guard.
    (define-syntax guarded
      (syntax-rules ()
        ((_ leave handler clauses thunk)
         ((%call-guarded
           (lambda (leave)
             (let ((result (within (%with-handler handler) (thunk))))
               (lambda () result)))
           clauses)))))

    (define (catch clauses thunk)
      (guarded leave (lambda (obj) (leave (lambda () (clauses obj #f)))) clauses thunk))

    ;; `decline` goes back to the raise, and calls its argument there as the handler. If the raise
    ;; was in a task that has ended since, it can only raise again.
    (define (catch-or-decline clauses thunk)
      (guarded leave
               (lambda (obj)
                 (define raiser (%task))
                 (define (try-clauses decline)
                   (clauses obj (if (eq? raiser (%task)) decline (lambda (handler) (raise obj)))))
                 ((call/cc (lambda (decline) (leave (lambda () (try-clauses decline))))) obj))
               clauses
               thunk))))
