;; The terminal interface of scsh.
(define-library (scsh tty)
  (import (scheme base)
          (ttyscheme internal termios)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (primitives "srfi205.primitives.forking")
          (primitives "srfi205.primitives.earlier.calls")
          (primitives "srfi205.primitives.earlier.constants")
          (primitives "srfi205.primitives.earlier.sessions")
          (primitives "srfi205.primitives.earlier.states"))
  (export
   tty? tty-file-name tty-info tty-info? make-tty-info copy-tty-info
   tty-info:control-chars tty-info:input-flags tty-info:output-flags tty-info:control-flags
   tty-info:local-flags tty-info:input-speed tty-info:output-speed tty-info:min tty-info:time
   set-tty-info:control-chars set-tty-info:input-flags set-tty-info:output-flags
   set-tty-info:control-flags set-tty-info:local-flags set-tty-info:input-speed
   set-tty-info:output-speed set-tty-info:min set-tty-info:time
   set-tty-info/now set-tty-info/drain set-tty-info/flush
   send-tty-break drain-tty flush-tty/input flush-tty/output flush-tty/both
   start-tty-output stop-tty-output start-tty-input stop-tty-input
   open-control-tty become-session-leader tty-process-group set-tty-process-group
   control-tty-file-name fork-pty-session open-pty dup->inport dup->outport
   pty-name->tty-name tty-name->pty-name make-pty-generator
   fork wait proc? proc:pid status:exit-val status:term-sig
   (rename current-error-port error-output-port) (rename disabled disable-tty-char)
   (rename O_RDONLY open/read) (rename O_WRONLY open/write) (rename O_RDWR open/read+write)
   (rename VERASE ttychar/delete-char) (rename VKILL ttychar/delete-line) (rename VEOF ttychar/eof)
   (rename VEOL ttychar/eol) (rename VINTR ttychar/interrupt) (rename VQUIT ttychar/quit)
   (rename VSUSP ttychar/suspend) (rename VSTART ttychar/start) (rename VSTOP ttychar/stop)
   (rename VDSUSP ttychar/delayed-suspend) (rename VWERASE ttychar/delete-word)
   (rename VDISCARD ttychar/discard) (rename VEOL2 ttychar/eol2)
   (rename VLNEXT ttychar/literal-next) (rename VREPRINT ttychar/reprint)
   (rename VSTATUS ttychar/status) (rename VMIN ttychar/min) (rename VTIME ttychar/time)
   (rename INPCK ttyin/check-parity) (rename IGNPAR ttyin/ignore-bad-parity-chars)
   (rename PARMRK ttyin/mark-parity-errors) (rename IGNBRK ttyin/ignore-break)
   (rename BRKINT ttyin/interrupt-on-break) (rename ISTRIP ttyin/7bits) (rename ICRNL ttyin/cr->nl)
   (rename IGNCR ttyin/ignore-cr) (rename INLCR ttyin/nl->cr) (rename IXOFF ttyin/input-flow-ctl)
   (rename IXON ttyin/output-flow-ctl) (rename IXANY ttyin/xon-any)
   (rename IMAXBEL ttyin/beep-on-overflow) (rename IUCLC ttyin/lowercase)
   (rename OPOST ttyout/enable) (rename ONLCR ttyout/nl->crnl) (rename ONOEOT ttyout/discard-eot)
   (rename OXTABS ttyout/expand-tabs) (rename OCRNL ttyout/cr->nl) (rename ONLRET ttyout/nl-does-cr)
   (rename ONOCR ttyout/no-col0-cr) (rename OFILL ttyout/delay-w/fill-char)
   (rename OFDEL ttyout/fill-w/del) (rename OLCUC ttyout/uppercase) (rename BSDLY ttyout/bs-delay)
   (rename BS0 ttyout/bs-delay0) (rename BS1 ttyout/bs-delay1) (rename CRDLY ttyout/cr-delay)
   (rename CR0 ttyout/cr-delay0) (rename CR1 ttyout/cr-delay1) (rename CR2 ttyout/cr-delay2)
   (rename CR3 ttyout/cr-delay3) (rename FFDLY ttyout/ff-delay) (rename FF0 ttyout/ff-delay0)
   (rename FF1 ttyout/ff-delay1) (rename TABDLY ttyout/tab-delay) (rename TAB0 ttyout/tab-delay0)
   (rename TAB1 ttyout/tab-delay1) (rename TAB2 ttyout/tab-delay2) (rename TAB3 ttyout/tab-delayx)
   (rename NLDLY ttyout/nl-delay) (rename NL0 ttyout/nl-delay0) (rename NL1 ttyout/nl-delay1)
   (rename VTDLY ttyout/vtab-delay) (rename VT0 ttyout/vtab-delay0) (rename VT1 ttyout/vtab-delay1)
   (rename all-delays ttyout/all-delay)
   (rename CSIZE ttyc/char-size) (rename CS5 ttyc/char-size5) (rename CS6 ttyc/char-size6)
   (rename CS7 ttyc/char-size7) (rename CS8 ttyc/char-size8) (rename PARENB ttyc/enable-parity)
   (rename PARODD ttyc/odd-parity) (rename CREAD ttyc/enable-read) (rename HUPCL ttyc/hup-on-close)
   (rename CLOCAL ttyc/no-modem-sync) (rename CSTOPB ttyc/2-stop-bits)
   (rename CIGNORE ttyc/ignore-flags) (rename CCTS_OFLOW ttyc/CTS-output-flow-ctl)
   (rename CCTS_OFLOW ttyc/cts-output-flow-ctl) (rename CRTS_IFLOW ttyc/RTS-input-flow-ctl)
   (rename CRTS_IFLOW ttyc/rts-input-flow-ctl) (rename MDMBUF ttyc/carrier-flow-ctl)
   (rename ICANON ttyl/canonical) (rename ECHO ttyl/echo) (rename ECHOK ttyl/echo-delete-line)
   (rename ECHONL ttyl/echo-nl) (rename ECHOE ttyl/visual-delete) (rename ISIG ttyl/enable-signals)
   (rename IEXTEN ttyl/extended) (rename NOFLSH ttyl/no-flush-on-interrupt)
   (rename TOSTOP ttyl/ttou-signal) (rename ECHOCTL ttyl/echo-ctl) (rename FLUSHO ttyl/flush-output)
   (rename ECHOPRT ttyl/hardcopy-delete) (rename PENDIN ttyl/reprint-unread-chars)
   (rename ECHOKE ttyl/visual-delete-line) (rename ALTWERASE ttyl/alt-delete-word)
   (rename NOKERNINFO ttyl/no-kernel-status) (rename XCASE ttyl/case-map))
  (include "tty.scm"))
