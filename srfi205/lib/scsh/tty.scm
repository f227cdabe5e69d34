;;; (tty-info? obj)
;;; Whether obj is a tty-info record.

;;; (tty-info:* info)
;;; A field of a tty-info record. The control characters are a string that can be changed.

;;; (set-tty-info:* info value)
;;; Changes a field of a tty-info record, but not the terminal.

(define-record-type tty-info-record
  (record chars input output control local ispeed ospeed min time)
  tty-info?
  (chars tty-info:control-chars set-tty-info:control-chars)
  (input tty-info:input-flags set-tty-info:input-flags)
  (output tty-info:output-flags set-tty-info:output-flags)
  (control tty-info:control-flags set-tty-info:control-flags)
  (local tty-info:local-flags set-tty-info:local-flags)
  (ispeed tty-info:input-speed set-tty-info:input-speed)
  (ospeed tty-info:output-speed set-tty-info:output-speed)
  (min tty-info:min set-tty-info:min)
  (time tty-info:time set-tty-info:time))

;;; A new tty-info record, whose control characters are all NUL.
(define (make-tty-info input output control local ispeed ospeed min time)
  (record (make-string NCCS #\null) input output control local ispeed ospeed min time))

;;; A copy of a tty-info record and of its control characters.
(define (copy-tty-info info)
  (record (string-copy (tty-info:control-chars info))
          (tty-info:input-flags info) (tty-info:output-flags info)
          (tty-info:control-flags info) (tty-info:local-flags info)
          (tty-info:input-speed info) (tty-info:output-speed info)
          (tty-info:min info) (tty-info:time info)))

(define (or-input file) (optional file (current-input-port)))
(define (or-output file) (optional file (current-output-port)))

;;; (tty-info [file])
;;; A tty-info record of the settings of a port, a descriptor or a file name.
(define (tty-info . file)
  (let-values (((input output control local cc ispeed ospeed)
                (%state-fields 'tty-info (%tcgetattr 'tty-info (or-input file)))))
    (let ((chars (make-string NCCS)))
      (do ((k 0 (+ k 1))) ((= k NCCS))
        (string-set! chars k (integer->char (bytevector-u8-ref cc k))))
      (record chars input output control local ispeed ospeed
              (bytevector-u8-ref cc VMIN) (bytevector-u8-ref cc VTIME)))))

(define (set-tty-info who file timing info)
  (define (speed value) (case value ((exta) 19200) ((extb) 38400) (else value)))
  (define (byte char)
    (if (char<? char #\x100) (char->integer char) (%expected who "a character below 256" char)))
  (let ((state (%make-state who
                            (tty-info:input-flags info) (tty-info:output-flags info)
                            (tty-info:control-flags info) (tty-info:local-flags info)
                            (apply bytevector
                                   (map byte (string->list (tty-info:control-chars info))))
                            (speed (tty-info:input-speed info))
                            (speed (tty-info:output-speed info)))))
    (%tcsetattr who file timing
                (%state-with who state `((min ,(tty-info:min info))
                                         (time ,(tty-info:time info)))))))

;;; Changes a terminal's settings at once.
(define (set-tty-info/now file info) (set-tty-info 'set-tty-info/now file TCSANOW info))
;;; Changes a terminal's settings once its output has been sent.
(define (set-tty-info/drain file info) (set-tty-info 'set-tty-info/drain file TCSADRAIN info))
;;; As set-tty-info/drain, and discards the input.
(define (set-tty-info/flush file info) (set-tty-info 'set-tty-info/flush file TCSAFLUSH info))

;;; (send-tty-break [file [duration]])
;;; Sends a break. A duration of 0 is about a quarter of a second.
(define (send-tty-break . arguments)
  (%send-tty-break (or-output arguments) (if (pair? arguments) (optional (cdr arguments) 0) 0)))

;;; (drain-tty [file])
;;; Waits until the output has been sent.
(define (drain-tty . file) (%drain-tty (or-output file)))
;;; (flush-tty/input [file])
;;; Discards the input that has not been read.
(define (flush-tty/input . file) (%flush-tty/input (or-input file) TCIFLUSH))
;;; (flush-tty/output [file])
;;; Discards the output that has not been sent.
(define (flush-tty/output . file) (%flush-tty/output (or-output file) TCOFLUSH))
;;; (flush-tty/both [file])
;;; Discards both the unread input and the unsent output.
(define (flush-tty/both . file) (%flush-tty/both (or-input file) TCIOFLUSH))
;;; (start-tty-output [file])
;;; Lets the output flow again.
(define (start-tty-output . file) (%start-tty-output (or-output file) TCOON))
;;; (stop-tty-output [file])
;;; Holds up the output.
(define (stop-tty-output . file) (%stop-tty-output (or-output file) TCOOFF))
;;; (start-tty-input [file])
;;; Sends START, which asks the far end to send again.
(define (start-tty-input . file) (%start-tty-input (or-input file) TCION))
;;; (stop-tty-input [file])
;;; Sends STOP, which asks the far end to stop sending.
(define (stop-tty-input . file) (%stop-tty-input (or-input file) TCIOFF))

;;; Whether a port or a descriptor is on a terminal.
(define (tty? file) (%isatty 'tty? file))

;;; An input port on a copy of the descriptor of a port.
(define (dup->inport file) (%fd-port 'dup->inport (%fileno 'dup->inport file) #t #f #f))
;;; An output port on a copy of the descriptor of a port.
(define (dup->outport file) (%fd-port 'dup->outport (%fileno 'dup->outport file) #f #t #f))

;;; (proc? obj)
;;; Whether obj is a child process from fork or fork-pty-session.

;;; (proc:pid proc)
;;; The number of a child process.

(define-record-type proc (make-proc pid status far-ends) proc?
  (pid proc:pid)
  (status status set-status!)
  (far-ends far-ends))  ; A list of the port that reads its pseudo-terminal, if it has one.

;;; Calls the thunk in a child process, which then ends. Returns the child.
(define (fork thunk)
  (unless (procedure? thunk) (%expected 'fork "a procedure" thunk))
  (let ((pid (%fork 'fork)))
    (if (zero? pid) (%finish-child thunk) (make-proc pid #f '()))))

;;; Waits for a child process to end, and returns its status: 0 for success.
(define (wait proc)
  (let ((proc (if (proc? proc) proc (make-proc proc #f '()))))
    (unless (status proc)
      (let-values (((pid result) (apply %waitpid 'wait (proc:pid proc) #t (far-ends proc))))
        (set-status! proc result)))
    (status proc)))

;;; Two values: an input port on the far end of a new pseudo-terminal, and the terminal's name.
(define (open-pty)
  (let-values (((controller name) (%open-far-end 'open-pty)))
    (values (%collecting (%fd-port 'open-pty controller #t #f #t)) name)))

;;; Calls the thunk in a child on a new terminal. Returns the child, two ports to it, and its name.
(define (fork-pty-session thunk)
  (unless (procedure? thunk) (%expected 'fork-pty-session "a procedure" thunk))
  (let*-values (((controller terminal name) (%openpty 'fork-pty-session #f))
                ((child) (fork (lambda ()
                                 (%close 'fork-pty-session controller)
                                 (%login 'fork-pty-session terminal)
                                 (thunk))))
                ((input) (%collecting (%fd-port 'fork-pty-session controller #t #f #t))))
    (%close 'fork-pty-session terminal)
    (values (make-proc (proc:pid child) #f (list input)) input (dup->outport input) name)))

(define (replace-prefix who name old new)
  (if (and (string? name) (> (string-length name) 8) (string=? (substring name 0 8) old))
      (string-append new (string-copy name 8))
      (%expected who (string-append "a BSD-style name that starts with " old) name)))

;;; The name of the terminal that goes with a BSD-style pseudo-terminal such as /dev/ptyq3.
(define (pty-name->tty-name name) (replace-prefix 'pty-name->tty-name name "/dev/pty" "/dev/tty"))
;;; The name of the BSD-style pseudo-terminal that goes with a terminal such as /dev/ttyq3.
(define (tty-name->pty-name name) (replace-prefix 'tty-name->pty-name name "/dev/tty" "/dev/pty"))

;;; A procedure that returns the BSD-style names from /dev/ptyp0 to /dev/ptyqf in turn, then #f.
(define (make-pty-generator)
  (let ((count -1))
    (lambda ()
      (set! count (+ count 1))
      (and (< count 32)
           (string-append "/dev/pty" (if (< count 16) "p" "q")
                          (number->string (modulo count 16) 16))))))
