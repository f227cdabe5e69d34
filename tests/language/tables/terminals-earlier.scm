;; The constants are judged by Python's termios. The macro lists those that differ.
(import (scheme base) (srfi 1) (ttyscheme python) (gauche termios) (ncurses extra) (posix tty) (scsh tty))
(define (in-c name) (python-ref (python-import "termios") (symbol->string name)))
(define-syntax unlike
  (syntax-rules () ((_ (ours theirs) ...) (append (if (eqv? ours (in-c 'theirs)) '() '(ours)) ...))))
(define-syntax unlike-c (syntax-rules () ((_ name ...) (unlike (name name) ...)))) ;each

(unlike-c TCSANOW TCSADRAIN TCSAFLUSH TCIFLUSH TCOFLUSH TCIOFLUSH TCOOFF TCOON TCIOFF TCION NCCS) ;=> ()
(unlike-c BRKINT ICRNL IGNBRK IGNCR IGNPAR IMAXBEL INLCR INPCK ISTRIP IUCLC IXANY IXOFF IXON PARMRK) ;=> ()
(unlike-c OPOST OCRNL OFDEL OFILL OLCUC ONLCR ONLRET ONOCR BSDLY BS0 BS1 CRDLY CR0 CR1 CR2 CR3 FFDLY FF0 FF1 NLDLY NL0 NL1 VTDLY VT0 VT1 TABDLY TAB0 TAB1 TAB2 TAB3 XTABS) ;=> ()
(unlike-c CSIZE CS5 CS6 CS7 CS8 CLOCAL CREAD CRTSCTS CSTOPB HUPCL PARENB PARODD CBAUD) ;=> ()
(unlike-c ECHO ECHOCTL ECHOE ECHOK ECHOKE ECHONL ECHOPRT FLUSHO ICANON IEXTEN ISIG NOFLSH PENDIN TOSTOP XCASE) ;=> ()
(unlike-c VDISCARD VEOF VEOL VEOL2 VERASE VINTR VKILL VLNEXT VMIN VQUIT VREPRINT VSTART VSTOP VSUSP VTIME VWERASE) ;=> ()
(unlike-c B0 B50 B75 B110 B134 B150 B200 B300 B600 B1200 B1800 B2400 B4800 B9600 B19200 B38400 B57600 B115200 B230400 B460800 B921600) ;=> ()
;; Python lacks these. Two are in Linux's termbits.h, and Linux has no others.
(list (number->string IUTF8 16) (number->string CMSPAR 16) VDSUSP VSTATUS) ;=> ("4000" "40000000" #f #f)

(unlike (V.eof VEOF) (V.eol VEOL) (V.erase VERASE) (V.intr VINTR) (V.kill VKILL) (V.min VMIN) (V.quit VQUIT) (V.susp VSUSP) (V.time VTIME) (V.start VSTART) (V.stop VSTOP) (V.nccs NCCS)) ;=> ()
(unlike (I.brkint BRKINT) (I.icrnl ICRNL) (I.ignbrk IGNBRK) (I.igncr IGNCR) (I.ignpar IGNPAR) (I.inlcr INLCR) (I.inpck INPCK) (I.istrip ISTRIP) (I.ixoff IXOFF) (I.ixon IXON) (I.parmrk PARMRK) (O.opost OPOST)) ;=> ()
(unlike (C.clocal CLOCAL) (C.cread CREAD) (C.cs5 CS5) (C.cs6 CS6) (C.cs7 CS7) (C.cs8 CS8) (C.csize CSIZE) (C.cstopb CSTOPB) (C.hupcl HUPCL) (C.parenb PARENB) (C.parodd PARODD)) ;=> ()
(unlike (L.echo ECHO) (L.echoe ECHOE) (L.echok ECHOK) (L.echonl ECHONL) (L.icanon ICANON) (L.iexten IEXTEN) (L.isig ISIG) (L.noflsh NOFLSH) (L.tostop TOSTOP)) ;=> ()
(unlike (b0 B0) (b50 B50) (b75 B75) (b110 B110) (b134 B134) (b150 B150) (b200 B200) (b300 B300) (b600 B600) (b1200 B1200) (b1800 B1800) (b2400 B2400) (b4800 B4800) (b9600 B9600) (b19200 B19200) (b38400 B38400)) ;=> ()
(unlike (TC.sanow TCSANOW) (TC.sadrain TCSADRAIN) (TC.saflush TCSAFLUSH) (TC.ooff TCOOFF) (TC.oon TCOON) (TC.ioff TCIOFF) (TC.ion TCION) (TC.iflush TCIFLUSH) (TC.oflush TCOFLUSH) (TC.ioflush TCIOFLUSH)) ;=> ()

;; The pairs are those of scsh's manual, where a flag that the system lacks is #f.
(unlike (ttychar/delete-char VERASE) (ttychar/delete-line VKILL) (ttychar/eof VEOF) (ttychar/eol VEOL) (ttychar/interrupt VINTR) (ttychar/quit VQUIT) (ttychar/suspend VSUSP) (ttychar/start VSTART)
        (ttychar/stop VSTOP) (ttychar/delete-word VWERASE) (ttychar/discard VDISCARD) (ttychar/eol2 VEOL2) (ttychar/literal-next VLNEXT) (ttychar/reprint VREPRINT) (ttychar/min VMIN) (ttychar/time VTIME)) ;=> ()
(unlike (ttyin/check-parity INPCK) (ttyin/ignore-bad-parity-chars IGNPAR) (ttyin/mark-parity-errors PARMRK) (ttyin/ignore-break IGNBRK) (ttyin/interrupt-on-break BRKINT) (ttyin/7bits ISTRIP) (ttyin/cr->nl ICRNL)
        (ttyin/ignore-cr IGNCR) (ttyin/nl->cr INLCR) (ttyin/input-flow-ctl IXOFF) (ttyin/output-flow-ctl IXON) (ttyin/xon-any IXANY) (ttyin/beep-on-overflow IMAXBEL) (ttyin/lowercase IUCLC)) ;=> ()
(unlike (ttyout/enable OPOST) (ttyout/nl->crnl ONLCR) (ttyout/cr->nl OCRNL) (ttyout/nl-does-cr ONLRET) (ttyout/no-col0-cr ONOCR) (ttyout/delay-w/fill-char OFILL) (ttyout/fill-w/del OFDEL) (ttyout/uppercase OLCUC)) ;=> ()
(unlike (ttyout/bs-delay BSDLY) (ttyout/bs-delay0 BS0) (ttyout/bs-delay1 BS1) (ttyout/cr-delay CRDLY) (ttyout/cr-delay0 CR0) (ttyout/cr-delay1 CR1) (ttyout/cr-delay2 CR2) (ttyout/cr-delay3 CR3)
        (ttyout/ff-delay FFDLY) (ttyout/ff-delay0 FF0) (ttyout/ff-delay1 FF1) (ttyout/tab-delay TABDLY) (ttyout/tab-delay0 TAB0) (ttyout/tab-delay1 TAB1) (ttyout/tab-delay2 TAB2) (ttyout/tab-delayx TAB3)
        (ttyout/nl-delay NLDLY) (ttyout/nl-delay0 NL0) (ttyout/nl-delay1 NL1) (ttyout/vtab-delay VTDLY) (ttyout/vtab-delay0 VT0) (ttyout/vtab-delay1 VT1)) ;=> ()
(= ttyout/all-delay (apply + (map in-c '(BSDLY CRDLY FFDLY TABDLY NLDLY VTDLY)))) ;=> #t
(unlike (ttyc/char-size CSIZE) (ttyc/char-size5 CS5) (ttyc/char-size6 CS6) (ttyc/char-size7 CS7) (ttyc/char-size8 CS8) (ttyc/enable-parity PARENB) (ttyc/odd-parity PARODD)
        (ttyc/enable-read CREAD) (ttyc/hup-on-close HUPCL) (ttyc/no-modem-sync CLOCAL) (ttyc/2-stop-bits CSTOPB)) ;=> ()
(unlike (ttyl/canonical ICANON) (ttyl/echo ECHO) (ttyl/echo-delete-line ECHOK) (ttyl/echo-nl ECHONL) (ttyl/visual-delete ECHOE) (ttyl/enable-signals ISIG) (ttyl/extended IEXTEN) (ttyl/no-flush-on-interrupt NOFLSH)
        (ttyl/ttou-signal TOSTOP) (ttyl/echo-ctl ECHOCTL) (ttyl/flush-output FLUSHO) (ttyl/hardcopy-delete ECHOPRT) (ttyl/reprint-unread-chars PENDIN) (ttyl/visual-delete-line ECHOKE) (ttyl/case-map XCASE)) ;=> ()
(filter values (list ttychar/delayed-suspend ttychar/status ttyout/discard-eot ttyout/expand-tabs ttyc/ignore-flags ttyc/CTS-output-flow-ctl ttyc/cts-output-flow-ctl
                     ttyc/RTS-input-flow-ctl ttyc/rts-input-flow-ctl ttyc/carrier-flow-ctl ttyl/alt-delete-word ttyl/no-kernel-status)) ;=> ()
(list open/read open/write open/read+write disable-tty-char) ;=> (0 1 2 #\null)

;; Standard ML
(import (scheme base) (posix tty)) ;each
(define (algebra flags intersect clear all-set? any-set? to-word)
  (list (flags '(1 3 8)) (intersect '(3 6)) (clear 3 6) (all-set? 2 6) (all-set? 3 6) (any-set? 3 6) (any-set? 1 6) (to-word 6)))
(values (algebra I.flags I.intersect I.clear I.allSet I.anySet I.toWord) (algebra O.flags O.intersect O.clear O.allSet O.anySet O.toWord)
        (algebra C.flags C.intersect C.clear C.allSet C.anySet C.toWord) (algebra L.flags L.intersect L.clear L.allSet L.anySet L.toWord)) ;=> (11 2 4 #t #f #t #f 6) (11 2 4 #t #f #t #f 6) (11 2 4 #t #f #t #f 6) (11 2 4 #t #f #t #f 6)
(map (lambda (all from-word intersect flag) (list (= all (from-word -1) (intersect '())) (= flag (from-word flag)) (from-word (expt 2 40))))
     (list I.all O.all C.all L.all) (list I.fromWord O.fromWord C.fromWord L.fromWord) (list I.intersect O.intersect C.intersect L.intersect) (list I.ixoff O.opost C.clocal L.iexten)) ;=> ((#t #t 0) (#t #t 0) (#t #t 0) (#t #t 0))
(list (map (lambda (speed) (compareSpeed speed b300)) (list b50 b300 b9600)) LESS EQUAL GREATER (= b75 (wordToSpeed (speedToWord b75)))) ;=> ((LESS EQUAL GREATER) LESS EQUAL GREATER #t)
(define a (V.cc `((,V.eof . #\a)))) (define b (V.update a `((,V.eol . #\b)))) (list (V.sub a V.eof) (V.sub a V.eol) (V.sub b V.eof) (V.sub b V.eol)) ;=> (#\a #\null #\a #\b)
(define t (termios 1 4 C.cs8 8 (V.cc '((0 . #\a))) b50 b75))
(define (speeds t) (map (lambda (speed) (length (memv speed (list b75 b50 b300)))) (list (CF.getispeed t) (CF.getospeed t))))
(list (getiflag t) (getoflag t) (= (getcflag t) C.cs8) (getlflag t) (V.sub (getcc t) 0) (speeds t) (speeds (CF.setispeed t b300)) (speeds (CF.setospeed t b300))) ;=> (1 4 #t 8 #\a (2 3) (1 3) (2 1))
(define-values (i o c l chars in out) (fieldsOf (termios 1 4 C.cs8 8 (V.cc '((0 . #\a))) b50 b75))) (list i o (= c C.cs8) l (V.sub chars 0) (= in b50) (= out b75)) ;=> (1 4 #t 8 #\a #t #t)

;; scsh
(import (scheme base) (scheme file) (scsh tty))
(define (fields info)
  (map (lambda (get) (get info))
       (list tty-info:input-flags tty-info:output-flags tty-info:control-flags tty-info:local-flags tty-info:input-speed tty-info:output-speed tty-info:min tty-info:time)))
(define info (make-tty-info 1 2 3 4 50 75 7 8)) ;each
(list (fields info) (fields (copy-tty-info info)) (tty-info? info) (tty-info? 1) (string-ref (tty-info:control-chars info) 0)) ;=> ((1 2 3 4 50 75 7 8) (1 2 3 4 50 75 7 8) #t #f #\null)
(for-each (lambda (set value) (set info value))
          (list set-tty-info:input-flags set-tty-info:output-flags set-tty-info:control-flags set-tty-info:local-flags set-tty-info:input-speed set-tty-info:output-speed set-tty-info:min set-tty-info:time set-tty-info:control-chars)
          '(11 12 13 14 300 600 17 18 "ab"))
(list (fields info) (tty-info:control-chars info)) ;=> ((11 12 13 14 300 600 17 18) "ab")
(map (lambda (set time) (let ((info (tty-info "/dev/pts/N"))) (set-tty-info:time info time) (set "/dev/pts/N" info) (tty-info:time (tty-info "/dev/pts/N"))))
     (list set-tty-info/now set-tty-info/drain set-tty-info/flush) '(3 4 5)) ;=> (3 4 5)
(call-with-input-file "/dev/pts/N" (lambda (p) (list (tty? p) (equal? (tty-file-name p) "/dev/pts/N") (call-with-input-file "/dev/null" tty?)))) ;=> (#t #t #f)
(define copy (call-with-output-file "a" dup->outport)) (write-string "kept" copy) (close-port copy)
(call-with-port (call-with-input-file "a" dup->inport) read-line) ;=> "kept"
(list (eq? (error-output-port) (current-error-port)) (map status:exit-val '(768 9)) (map status:term-sig '(768 9))) ;=> (#t (3 #f) (#f 9))

;; Gauche
(import (except (scheme base) set!) (scheme file) (gauche base) (gauche termios)) ;each
(list :buffering :full :iomap :line :name :nohang :none :owner? :sigmask :term (has-windows-console?)) ;=> (:buffering :full :iomap :line :name :nohang :none :owner? :sigmask :term #f)
(define a (make <sys-termios>)) (slot-set! a 'iflag 1) (define b (sys-termios-copy a)) (set! (slot-ref b 'iflag) 2) (list (slot-ref a 'iflag) (ref b 'iflag) (~ b 'oflag)) ;=> (1 2 0)
(define x (vector (list 1 2) (string #\a))) (define y 0) (set! y 5) (set! (~ x 0 1) y) (set! (ref (ref x 1) 0) #\b) (list x (~ x 0 0)) ;=> (#((1 5) "b") 1)
(define b (bytevector 1 2)) (u8vector-set! b 1 9) (list b (u8vector-ref b 1)) ;=> (#u8(1 9) 9)
(define t (make <sys-termios>)) (sys-cfsetospeed t B300) (sys-cfsetispeed t B50) (list (= (sys-cfgetispeed t) B50) (= (sys-cfgetospeed t) B300)) ;=> (#t #t)
(define t (make <sys-termios>)) (slot-set! t 'cflag (logior CS8 B300)) (= (sys-cfgetospeed t) B300) ;=> #t
(define p (open-output-file "a")) (define q (open-output-fd-port (port-file-number p))) (write-string "sent" q) (flush q)
(call-with-input-file "a" (lambda (p) (read-line (open-input-fd-port (port-file-number p))))) ;=> "sent"
(define (ask p) (list (sys-isatty p) (sys-isatty? p) (equal? (sys-ttyname p) "/dev/pts/N")))
(list (call-with-input-file "/dev/pts/N" ask) (call-with-input-file "/dev/null" ask) (port-file-number (open-input-string ""))) ;=> ((#t #t #t) (#f #f #f) #f)
(define-values (far near) (sys-openpty)) (define was (map sys-isatty (list far near))) (sys-close near) (sys-close far) (list was (map sys-isatty (list far near))) ;=> ((#t #t) (#f #f))
(call-with-input-file "/dev/pts/N"
  (lambda (p)
    (define (flags . _) (map (lambda (flag) (logtest flag (ref (sys-tcgetattr p) 'lflag))) (list ECHO ICANON ISIG)))
    (let* ((quiet (without-echoing p flags)) (raw (with-terminal-mode p 'raw flags)) (after (flags)) (term (sys-tcgetattr p)))
      (slot-set! term 'lflag ICANON) (sys-tcsetattr p TCSANOW term) (list quiet raw after (flags))))) ;=> ((#f #t #t) (#f #f #f) (#t #t #t) (#f #t #f))
(sys-wait-exit-status 768) ;=> 3

;; guile-ncurses
(import (scheme base) (scheme file) (only (srfi 13) string-contains) (guile) (ncurses extra))
(define t (new-termios))
(define getters (list termios-vintr-get termios-vquit-get termios-verase-get termios-vkill-get termios-veof-get termios-vstart-get termios-vstop-get termios-vsusp-get termios-veol-get)) ;each
(define new (call-with-input-file "/dev/pts/N" tcgetattr)) (map (lambda (get) (char->integer (get new))) getters) ;=> (3 28 127 21 4 17 19 26 0)
(for-each (lambda (set char) (set t char))
          (list termios-vintr-set! termios-vquit-set! termios-verase-set! termios-vkill-set! termios-veof-set! termios-vstart-set! termios-vstop-set! termios-vsusp-set! termios-veol-set!)
          (string->list "abcdefghi"))
(list->string (map (lambda (get) (get t)) getters)) ;=> "abcdefghi"
(termios-vmin-set! t 9) (termios-ospeed-set! t 301) (termios-ispeed-set! t 50) (list (termios-vmin-get t) (termios-ispeed-get t) (termios-ospeed-get t) (termios? t) (termios? 1) %has-termios) ;=> (9 50 300 #t #f #t)
(define (shown) (let ((p (open-output-string))) (parameterize ((current-output-port p)) (%termios-debug t)) (get-output-string p)))
(define before (shown)) (termios-ospeed-set! t 1800) (map (lambda (text) (number? (string-contains text "1800"))) (list before (shown))) ;=> (#f #t)
(define p (open-output-file "a")) (define q (fdopen (fileno p) "w")) (close-port p) (write-string "sent" q) (force-output q) (call-with-input-file "a" read-line) ;=> "sent"
(list (call-with-input-file "/dev/pts/N" (lambda (p) (list (isatty? p) (equal? (ttyname p) "/dev/pts/N")))) (call-with-input-file "/dev/null" isatty?)) ;=> ((#t #t) #f)
