;; The same sequential code, many times at once. Tasks switch only where a script waits, and none
;; outlives the call that started it.
(define-library (ttyscheme tasks)
  (import (scheme base)
          (scheme case-lambda)
          (only (ttyscheme internal control) check-procedure)
          (primitives "interpreter.primitives.ttyscheme.tasks"))
  (export together map-together first-of with-deadline call-with-tasks cancel-task
          make-channel channel? channel-send channel-receive channel-close)
  (begin

    ;;; (together thunk ...)
    ;;; Runs the thunks at once, and returns a list of their results, in order.
    (define (together . thunks)
      (for-each (lambda (thunk) (check-procedure together thunk)) thunks)
      (%together 'together thunks))

    ;;; (map-together procedure list ...)
    ;;; As map, but all the calls run at once.
    (define (map-together procedure first . more)
      (check-procedure map-together procedure)
      (%together 'map-together
                 (apply map (lambda items (lambda () (apply procedure items))) first more)))

    ;;; (first-of thunk ...)
    ;;; Runs the thunks at once, returns the first result, and cancels the rest.
    (define (first-of thunk . more)
      (for-each (lambda (thunk) (check-procedure first-of thunk)) (cons thunk more))
      (car (%first-of 'first-of (cons thunk more) #f)))

    ;;; (with-deadline seconds thunk [on-late])
    ;;; Cancels the thunk when the time is up, and then calls on-late, or raises ETIMEDOUT.
    (define with-deadline
      (case-lambda
        ((seconds thunk)
         (with-deadline seconds thunk (lambda () (%too-late 'with-deadline seconds))))
        ((seconds thunk on-late)
         (check-procedure with-deadline thunk on-late)
         (let ((results (%first-of 'with-deadline (list thunk) seconds)))
           (if (null? results) (on-late) (car results))))))

    ;;; (call-with-tasks receiver)
    ;;; Calls the receiver with a procedure, (start procedure argument ...), which starts a task and
    ;;; returns it. Returns the receiver's result, once all the tasks have ended.
    (define (call-with-tasks receiver)
      (check-procedure call-with-tasks receiver)
      (%with-group 'call-with-tasks
                   (lambda (group)
                     (define (start procedure . arguments)
                       (check-procedure start procedure)
                       (%start group procedure arguments))
                     (receiver start))))))
