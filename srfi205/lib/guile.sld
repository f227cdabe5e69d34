;; The few of Guile's built-in names that programs for (ncurses extra) lean on.
(define-library (guile)
  (import (scheme base)
          (srfi 151)
          (primitives "srfi205.primitives.earlier.calls"))
  (export (rename bitwise-and logand) (rename bitwise-ior logior) (rename bitwise-xor logxor)
          (rename bitwise-not lognot) (rename any-bit-set? logtest) (rename bit-set? logbit?)
          (rename arithmetic-shift ash) (rename flush-output-port force-output)
          fileno isatty? ttyname fdopen)
  (begin

    ;;; A port's descriptor.
    (define (fileno port) (%fileno 'fileno port))
    ;;; Whether a port is on a terminal.
    (define (isatty? port) (%isatty 'isatty? port))

    ;;; A port on a copy of a descriptor. The modes are a string such as "r", "w" or "r+".
    (define (fdopen fd modes)
      (define (has? . letters)
        (member #f letters (lambda (_ letter) (memv letter (string->list modes)))))
      (%fd-port 'fdopen fd (has? #\r #\+) (has? #\w #\a #\+) #f))))
