;; The few of Gauche's built-in names that programs for gauche.termios lean on.
(define-library (gauche base)
  (import (rename (scheme base) (set! assign!))
          (srfi 151)
          (ttyscheme internal termios)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (primitives "srfi205.primitives.earlier.calls")
          (primitives "srfi205.primitives.earlier.sessions")
          (primitives "srfi205.primitives.earlier.states"))
  (export make slot-ref slot-set! ref ~ set!
          (rename bytevector-u8-ref u8vector-ref) (rename bytevector-u8-set! u8vector-set!)
          (rename bitwise-and logand) (rename bitwise-ior logior) (rename bitwise-xor logxor)
          (rename bitwise-not lognot) (rename any-bit-set? logtest) (rename bit-set? logbit?)
          (rename arithmetic-shift ash) (rename flush-output-port flush)
          sys-isatty (rename sys-isatty sys-isatty?) sys-ttyname port-file-number
          open-input-fd-port open-output-fd-port sys-close sys-waitpid sys-wait-exit-status
          :buffering :full :iomap :line :name :nohang :none :owner? :sigmask :term)
  (begin

    ;;; :*
    ;;; A keyword, which evaluates to itself.
    (define-syntax define-keywords
      (syntax-rules ()
        ((_ keyword ...) (begin (define keyword 'keyword) ...))))

    (define-keywords :buffering :full :iomap :line :name :nohang :none :owner? :sigmask :term)

    (define (option keyword options)
      (let ((found (memq keyword options)))
        (and found (pair? (cdr found)) (cadr found))))

    ;;; A new <sys-termios> with nothing set. There is no other class.
    (define (make class)
      (if (eq? class '<sys-termios>)
          (make-termios (blank-state))
          (%expected 'make "<sys-termios>" class)))

    ;;; The value of a slot of a <sys-termios>. For cc it is a copy.
    (define (slot-ref term slot)
      (termios-field 'slot-ref term slot))

    ;;; Changes a slot of a <sys-termios>.
    (define (slot-set! term slot value)
      (set-termios-state! term (with-field 'slot-set! (termios-state 'slot-set! term) slot value))
      (let ((speed (and (eq? slot 'cflag) (%speed-in-flags 'slot-set! value))))
        (when speed (change-termios! 'slot-set! term (list 'ospeed speed)))))

    (define (accessors obj)
      (cond ((vector? obj) (cons vector-ref vector-set!))
            ((bytevector? obj) (cons bytevector-u8-ref bytevector-u8-set!))
            ((string? obj) (cons string-ref string-set!))
            ((pair? obj) (cons list-ref list-set!))
            (else (cons slot-ref slot-set!))))

    ;;; A slot of a <sys-termios>, or an element of a sequence.
    (define (ref obj key)
      ((car (accessors obj)) obj key))

    ;;; (~ obj key ...)
    ;;; As ref, with each key in turn.
    (define (~ obj key . keys)
      (if (null? keys) (ref obj key) (apply ~ (ref obj key) keys)))

    (define (store! obj key value)
      ((cdr (accessors obj)) obj key value))

    ;;; (set! place expression)
    ;;; Assigns a variable, or a place written with ref, ~ or slot-ref.
    (define-syntax set!
      (syntax-rules (ref ~ slot-ref)
        ((_ (ref obj key) value) (store! obj key value))
        ((_ (slot-ref obj key) value) (slot-set! obj key value))
        ((_ (~ obj key) value) (store! obj key value))
        ((_ (~ obj key ... last) value) (store! (~ obj key ...) last value))
        ((_ variable value) (assign! variable value))))

    ;;; Whether a port or a descriptor is on a terminal.
    (define (sys-isatty file) (%isatty 'sys-isatty file))
    ;;; A port's descriptor, or #f.
    (define (port-file-number port) (%fileno 'port-file-number port))
    ;;; Closes a descriptor.
    (define (sys-close fd) (%close 'sys-close fd))

    ;;; The path of the terminal that a port or a descriptor is on, or #f.
    (define (sys-ttyname file)
      (and (sys-isatty file) (%sys-ttyname file)))

    ;;; (open-input-fd-port fd [:owner? boolean])
    ;;; A port that reads a descriptor. Closing the port closes that only if it is the owner.
    (define (open-input-fd-port fd . options)
      (%collecting (%fd-port 'open-input-fd-port fd #t #f (option :owner? options))))

    ;;; (open-output-fd-port fd [:owner? boolean])
    ;;; A port that writes a descriptor. Closing the port closes that only if it is the owner.
    (define (open-output-fd-port fd . options)
      (%fd-port 'open-output-fd-port fd #f #t (option :owner? options)))

    ;;; (sys-waitpid pid [:nohang boolean])
    ;;; Waits for a child process to end. Returns its number and its status.
    (define (sys-waitpid pid . options)
      (%waitpid 'sys-waitpid pid (not (option :nohang options))))))
