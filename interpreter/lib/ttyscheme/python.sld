;; All of Python from Scheme: modules, calls, attributes, items, iteration, context managers and
;; exceptions. Scheme procedures pass to Python as callbacks.
(define-library (ttyscheme python)
  (import (scheme base)
          (only (ttyscheme internal control) check-procedure)
          (primitives "interpreter.python.primitives"))
  (export python-import python-call python-send python-keywords python-ref python-set!
          python-item python-item-set! python-item-delete! python-contains?
          python-call/raw python-send/raw python-ref/raw python-item/raw
          scheme->python python->scheme python-object? python-none python-none? python-str
          python->list python-generator python-for-each
          python-dict alist->python-dict python-dict->alist
          python-with python-error? python-error-type python-error-exception)
  (begin

    ;;; (python-for-each procedure iterable)
    ;;; Calls the procedure on each item of a Python iterable, as that gives them.
    (define (python-for-each procedure iterable)
      (check-procedure python-for-each procedure)
      (let ((next (python-generator iterable)))
        (do ((item (next) (next)))
            ((eof-object? item))
          (procedure item))))

    ;;; (python-with ((variable manager) ...) body ...)
    ;;; Runs the body within Python context managers, and leaves them on every way out.
    (define-syntax python-with
      (syntax-rules ()
        ((_ () body more ...) (let () body more ...))
        ((_ ((manager) . others) . body) (python-with ((unused manager) . others) . body))
        ((_ ((variable manager) . others) . body)
         (call-within manager (lambda (variable) (python-with others . body))))))

    ;; As in Python, what is raised leaves the scope before any handler outside sees it, since the
    ;; manager may swallow it. Each way out of the scope gives a thunk that says how to go on.
    (define (call-within manager procedure)
      (let ((scope (%python-with manager)) (left? #f) (swallowed? #f))
        ((call/cc
          (lambda (leave)
            (define (fail obj)
              (%fail-scope! scope obj)
              (leave (lambda () (unless swallowed? (raise obj)))))
            (define (run)
              (let ((result (procedure (%scope-value scope))))
                (lambda () result)))
            (dynamic-wind
             (lambda ()
               (when left?
                 (error "python-with: a continuation cannot go back into a scope that was left")))
             (lambda () (with-exception-handler fail run))
             (lambda ()
               (set! left? #t)
               (set! swallowed? (%leave-scope scope)))))))))))
