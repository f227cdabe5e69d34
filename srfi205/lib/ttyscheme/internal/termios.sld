;; What the earlier interfaces share.
(define-library (ttyscheme internal termios)
  (import (scheme base)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (primitives "srfi205.primitives.earlier.constants")
          (primitives "srfi205.primitives.earlier.states"))
  (export blank-state field with-field optional
          make-termios termios? termios-state termios-field set-termios-state! change-termios!)
  (begin

    (define (optional arguments default)
      (if (pair? arguments) (car arguments) default))

    (define (blank-state)
      (%make-state 'termios 0 0 0 0 (make-bytevector NCCS 0) 0 0))

    (define (index-of who name)
      (let ((later (memq name '(iflag oflag cflag lflag cc ispeed ospeed))))
        (if later (- 7 (length later)) (%expected who "a field of a termios" name))))

    (define (fields who state)
      (call-with-values (lambda () (%state-fields who state)) list))

    (define (field who state name)
      (list-ref (fields who state) (index-of who name)))

    (define (with-field who state name value)
      (let ((all (fields who state)))
        (list-set! all (index-of who name) value)
        (apply %make-state who all)))

    ;;; (termios? obj)
    ;;; Whether obj holds the settings of a terminal.

    ;; C's struct termios: a state that can be changed in place.
    (define-record-type termios (make-termios state) termios? (state state-of set-termios-state!))

    (define (termios-state who term)
      (if (termios? term) (state-of term) (%expected who "a termios" term)))

    (define (termios-field who term name)
      (field who (termios-state who term) name))

    (define (change-termios! who term . settings)
      (set-termios-state! term (%state-with who (termios-state who term) settings)))))
