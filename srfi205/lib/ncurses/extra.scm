;;; %has-termios
;;; Always #t.
(define %has-termios #t)

;;; New settings: raw, with eight bits, at 38400 bits per second.
(define (new-termios)
  (let ((term (make-termios (blank-state))))
    (change-termios! 'new-termios term 'cread 'cs8 '(min 1) '(speed 38400))
    term))

;;; Changes the settings to raw ones: eight bits, no echo and no processing.
(define (termios-makeraw! term)
  (change-termios! 'termios-makeraw! term
                   'no-ignbrk 'no-brkint 'no-parmrk 'no-istrip 'no-inlcr 'no-igncr 'no-icrnl
                   'no-ixon 'no-opost 'no-echo 'no-echonl 'no-icanon 'no-isig 'no-iexten
                   'no-parenb 'cs8 '(min 1) '(time 0)))

;;; Writes the settings to the current output port.
(define (%termios-debug term)
  (write (%state-settings (termios-state '%termios-debug term)))
  (newline))

;;; The settings of a port or a descriptor.
(define (tcgetattr file)
  (make-termios (%tcgetattr 'tcgetattr file)))

;;; Changes a terminal's settings. The timing is TCSANOW, TCSADRAIN or TCSAFLUSH.
(define (tcsetattr! file timing term)
  (%tcsetattr 'tcsetattr! file timing (termios-state 'tcsetattr! term)))

;; Flags

(define (setting who prefix flag)
  (if (symbol? flag)
      (string->symbol (string-append prefix (string-downcase (symbol->string flag))))
      (%expected who "a flag such as ECHO" flag)))

(define (change-flags! who term prefix flags)
  (apply change-termios! who term
         (map (lambda (flag) (setting who prefix flag)) (if (list? flags) flags (list flags)))))

;;; Turns on a flag such as ECHO, or a list of them.
(define (termios-flag-set! term flags) (change-flags! 'termios-flag-set! term "" flags))
;;; Turns off a flag such as ECHO, or a list of them.
(define (termios-flag-clear! term flags) (change-flags! 'termios-flag-clear! term "no-" flags))

(define (is-on? who term flag)
  (let ((state (termios-state who term)))
    (equal? (%state-settings state)
            (%state-settings (%state-with who state (list (setting who "" flag)))))))

;;; Whether a flag is on.
(define (termios-flag-test term flag) (is-on? 'termios-flag-test term flag))

;;; A list of the flags that are on.
(define (termios-flag-get term)
  (filter (lambda (flag) (is-on? 'termios-flag-get term flag))
          '(IGNBRK BRKINT IGNPAR PARMRK INPCK ISTRIP INLCR IGNCR ICRNL IXON IXANY IXOFF
            OPOST ONLCR OCRNL ONOCR ONLRET CSTOPB CREAD PARENB PARODD HUPCL CLOCAL
            ISIG ICANON IEXTEN ECHO ECHOE ECHOK ECHONL NOFLSH TOSTOP)))

;; Other properties

;;; (termios-*speed-get term)
;;; The input or the output speed, in bits per second.

;;; (termios-*speed-set! term speed)
;;; Sets the input or the output speed, rounded down to a standard one.

;;; (termios-v*-get term)
;;; The special character that this name mentions, such as VINTR.

;;; (termios-v*-set! term char)
;;; Sets the special character that this name mentions, such as VINTR.

(define (cell who term index)
  (bytevector-u8-ref (termios-field who term 'cc) index))

(define-syntax define-characters
  (syntax-rules ()
    ((_ (getter setter name index) ...)
     (begin
       (define (getter term) (integer->char (cell 'getter term index)))
       ...
       (define (setter term char)
         (unless (char? char) (%expected 'setter "a character" char))
         (change-termios! 'setter term (list 'name (string char))))
       ...))))

(define-characters
  (termios-veof-get termios-veof-set! eof VEOF)
  (termios-veol-get termios-veol-set! eol VEOL)
  (termios-verase-get termios-verase-set! erase VERASE)
  (termios-vintr-get termios-vintr-set! intr VINTR)
  (termios-vkill-get termios-vkill-set! kill VKILL)
  (termios-vquit-get termios-vquit-set! quit VQUIT)
  (termios-vstart-get termios-vstart-set! start VSTART)
  (termios-vstop-get termios-vstop-set! stop VSTOP)
  (termios-vsusp-get termios-vsusp-set! susp VSUSP))

(define sizes '((5 . cs5) (6 . cs6) (7 . cs7) (8 . cs8)))

;;; The size of a character, in bits.
(define (termios-csize-get term)
  (car (find (lambda (size) (is-on? 'termios-csize-get term (cdr size))) sizes)))

;;; Sets the size of a character to 5, 6, 7 or 8 bits.
(define (termios-csize-set! term bits)
  (change-termios! 'termios-csize-set! term
                   (cdr (or (assv bits sizes)
                            (%expected 'termios-csize-set! "5, 6, 7 or 8" bits)))))

;;; How many bytes a read waits for.
(define (termios-vmin-get term) (cell 'termios-vmin-get term VMIN))
;;; Sets how many bytes a read waits for.
(define (termios-vmin-set! term count) (change-termios! 'termios-vmin-set! term (list 'min count)))

;;; A read's timer, in seconds.
(define (termios-vtime-get term) (/ (cell 'termios-vtime-get term VTIME) 10.0))
;;; Sets a read's timer, rounded to tenths of a second.
(define (termios-vtime-set! term seconds)
  (change-termios! 'termios-vtime-set! term (list 'time (exact (round (* seconds 10))))))

(define (set-speed! who term name wanted)
  (let ((standard (find (lambda (speed) (<= speed wanted)) (reverse %standard-speeds))))
    (change-termios! who term (list name (or standard wanted)))))

(define (termios-ispeed-get term) (termios-field 'termios-ispeed-get term 'ispeed))
(define (termios-ospeed-get term) (termios-field 'termios-ospeed-get term 'ospeed))
(define (termios-ispeed-set! term wanted) (set-speed! 'termios-ispeed-set! term 'ispeed wanted))
(define (termios-ospeed-set! term wanted) (set-speed! 'termios-ospeed-set! term 'ospeed wanted))
