;; chibi-scheme's (chibi stty). Its settings have the names and meanings of stty(1).
(define-library (chibi stty)
  (import (scheme base)
          (ttyscheme internal modes)
          (ttyscheme internal termios)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (only (primitives "srfi205.primitives.srfi_205.modes") %mode)
          (primitives "srfi205.primitives.earlier.calls")
          (primitives "srfi205.primitives.earlier.constants")
          (primitives "srfi205.primitives.earlier.states"))
  (export stty with-stty with-raw-io get-terminal-width get-terminal-dimensions
          TCSANOW TCSADRAIN TCSAFLUSH)
  (begin

    (define valued
      '(eof eol eol2 erase intr kill lnext quit rprnt start stop susp werase
        min time ispeed ospeed speed))

    ;; A name, what it stands for, and if that is not just the opposite, what its negation does.
    (define combinations
      '((cbreak (not icanon))
        (cooked (brkint ignpar istrip icrnl ixon opost isig icanon) (raw))
        (crt (echoe echoctl echoke))
        (crterase (echoe))
        (crtkill (echoke))
        (ctlecho (echoctl))
        (dec (crt intr "^C" ek (not ixany)))
        (decctlq (not ixany))
        (ek (erase "^?" kill "^U"))
        (evenp (parenb cs7 (not parodd)) (cs8 (not parenb)))
        (lcase (xcase iuclc olcuc))
        (LCASE (lcase))
        (litout (pass8 (not opost)))
        (nl (not icrnl onlcr) (icrnl onlcr (not inlcr igncr ocrnl onlret)))
        (oddp (parenb parodd cs7) (not evenp))
        (parity (evenp))
        (pass8 (cs8 (not parenb istrip)) (parenb istrip cs7))
        (raw (min 1 time 0 (not ignbrk brkint ignpar parmrk inpck istrip inlcr igncr icrnl ixon
                                ixoff ixany imaxbel opost isig icanon))
             (cooked))
        (tabs (tab0) (tab3))
        (tandem (ixoff))))

    ;; The same settings as SRFI 205 writes them.
    (define (translate settings on?)
      (if (null? settings)
          '()
          (let ((name (car settings)) (rest (cdr settings)))
            (cond ((list? name) (append (translate name on?) (translate rest on?)))
                  ((not (symbol? name)) (%expected 'stty "the name of a setting" name))
                  ((eq? name 'not) (translate rest (not on?)))
                  ((and (memq name valued) (pair? rest))
                   (cons (list name (value-for name (car rest))) (translate (cdr rest) on?)))
                  (else (append (switch name on?) (translate rest on?)))))))

    (define (value-for name value)
      (cond ((memq name '(min time ispeed ospeed speed)) value)
            ((char? value) (string value))
            ((exact-integer? value) (string (integer->char value)))
            (else (or value "undef"))))

    (define (switch name on?)
      (let ((meanings (cdr (or (assq name combinations) '(#f)))))
        (cond ((null? meanings)
               (list (if on? name (string->symbol (string-append "no-" (symbol->string name))))))
              ((or on? (null? (cdr meanings))) (translate (car meanings) on?))
              (else (translate (cadr meanings) #t)))))

    ;;; (stty [port] setting ...)
    ;;; Changes settings, named as for stty(1). Those after the symbol not are turned off.
    (define (stty . arguments)
      (let* ((has-port? (and (pair? arguments) (port? (car arguments))))
             (port (if has-port? (car arguments) (current-output-port)))
             (settings (translate (if has-port? (cdr arguments) arguments) #t)))
        (%tcsetattr 'stty port TCSADRAIN (%state-with 'stty (%tcgetattr 'stty port) settings))))

    ;;; (with-stty setting thunk [port])
    ;;; Calls the thunk with a setting, or a list of them, if the port is on a terminal.
    (define (with-stty setting thunk . port)
      (let ((port (optional port (current-input-port))))
        (if (%isatty 'with-stty port)
            (with-mode 'with-stty port (%mode (translate (list setting) #t)) thunk)
            (thunk))))

    ;;; Calls the thunk with no line editing, no echo and no signals from keys.
    (define (with-raw-io port thunk)
      (with-stty '(not icanon isig echo) thunk port))

    ;;; A list of the width and height of a port's or a descriptor's terminal, or #f.
    (define (get-terminal-dimensions file)
      (and (%isatty 'get-terminal-dimensions file)
           (reverse (%dimensions 'get-terminal-dimensions file))))

    ;;; The width of a port's or a descriptor's terminal, or #f.
    (define (get-terminal-width file)
      (cond ((get-terminal-dimensions file) => car) (else #f)))))
