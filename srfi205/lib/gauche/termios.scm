;;; <sys-termios>
;;; The class of terminal settings, for make. Its slots are iflag, oflag, cflag, lflag and cc.
(define <sys-termios> '<sys-termios>)

;;; A copy of a <sys-termios>.
(define (sys-termios-copy term)
  (make-termios (termios-state 'sys-termios-copy term)))

;;; A <sys-termios> with the settings of a port or a descriptor.
(define (sys-tcgetattr file)
  (make-termios (%tcgetattr 'sys-tcgetattr file)))

;;; Changes a terminal's settings. The timing is TCSANOW, TCSADRAIN or TCSAFLUSH.
(define (sys-tcsetattr file timing term)
  (%tcsetattr 'sys-tcsetattr file timing (termios-state 'sys-tcsetattr term)))

;;; Sends a break, and returns #t. A duration of 0 is about a quarter of a second.
(define (sys-tcsendbreak file duration)
  (%sys-tcsendbreak file duration)
  #t)

(define (speed who term name)
  (%speed->code (termios-field who term name)))

(define (set-speed! who term name code)
  (change-termios! who term (list name (%code->speed who code))))

;;; The input speed, as a constant such as B9600.
(define (sys-cfgetispeed term) (speed 'sys-cfgetispeed term 'ispeed))
;;; The output speed, as a constant such as B9600.
(define (sys-cfgetospeed term) (speed 'sys-cfgetospeed term 'ospeed))
;;; Sets the input speed to a constant such as B9600.
(define (sys-cfsetispeed term code) (set-speed! 'sys-cfsetispeed term 'ispeed code))
;;; Sets the output speed to a constant such as B9600.
(define (sys-cfsetospeed term code) (set-speed! 'sys-cfsetospeed term 'ospeed code))

(define (open-pty who term)
  (let-values (((controller terminal name) (%openpty who (and term (termios-state who term)))))
    (values controller terminal)))

(define (fork-pty who term)
  (let*-values (((controller terminal) (open-pty who term))
                ((pid) (%fork who)))
    (cond ((zero? pid) (%close who controller) (%login who terminal) (values 0 -1))
          (else (%close who terminal) (values pid controller)))))

;;; (sys-openpty [term])
;;; Two descriptors: the far end of a new pseudo-terminal, and the terminal.
(define (sys-openpty . term) (open-pty 'sys-openpty (optional term #f)))

;;; (sys-forkpty [term])
;;; Forks a child on a new terminal. It returns two values: the child's process id, which in the
;;; child is 0, and the descriptor of the terminal's far end.
(define (sys-forkpty . term) (fork-pty 'sys-forkpty (optional term #f)))

;;; (sys-forkpty-and-exec program arguments [:iomap pairs] [:term term] [:sigmask numbers])
;;; As sys-forkpty, and the child runs a program. The arguments start with its name.
(define (sys-forkpty-and-exec program arguments . options)
  (define who 'sys-forkpty-and-exec)
  (define (option keyword)
    (let search ((rest options))
      (cond ((null? rest) #f)
            ((not (and (memq (car rest) '(:iomap :term :sigmask)) (pair? (cdr rest))))
             (%expected who ":iomap, :term or :sigmask and a value" rest))
            ((eq? (car rest) keyword) (cadr rest))
            (else (search (cddr rest))))))
  (let*-values (((execute) (%executor who program arguments
                                      (or (option ':iomap) '()) (or (option ':sigmask) '())))
                ((pid controller) (fork-pty who (option ':term))))
    (when (zero? pid) (%finish-child execute))
    (values pid controller)))

;;; Always #f.
(define (has-windows-console?) #f)

(define (call-in-mode who port settings proc)
  (if (%isatty who port)
      (with-mode who port (%mode settings) (lambda () (proc port)))
      (proc port)))

;;; Calls proc with the port, or for #f the controlling terminal, while typing is not shown.
(define (without-echoing port proc)
  (if port
      (call-in-mode 'without-echoing port '(no-echo icanon iexten isig) proc)
      (call-with-port (%open-user-terminal 'without-echoing)
        (lambda (port) (without-echoing port proc)))))

(define uncooked
  '(no-echo no-icanon no-iexten no-icrnl no-inpck no-istrip no-ixon no-opost no-parenb cs8))

;;; (with-terminal-mode port mode proc [cleanup])
;;; Calls proc with the port in raw, rare or cooked mode. The cleanup thunk runs after that mode.
(define (with-terminal-mode port mode proc . cleanup)
  (let ((settings (case mode
                    ((raw) `(no-isig no-brkint ,@uncooked))
                    ((rare) `(isig brkint ,@uncooked))
                    ((cooked) '(echo icanon iexten isig brkint icrnl inpck ixon opost))
                    (else (%expected 'with-terminal-mode "raw, rare or cooked" mode)))))
    (dynamic-wind values
                  (lambda () (call-in-mode 'with-terminal-mode port settings proc))
                  (or (optional cleanup #f) values))))
