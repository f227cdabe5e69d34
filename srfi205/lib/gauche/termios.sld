;; Gauche's gauche.termios. Its slots are reached through (gauche base).
(define-library (gauche termios)
  (import (scheme base)
          (ttyscheme internal modes)
          (ttyscheme internal termios)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (only (primitives "srfi205.primitives.ttyscheme.terminal.console") %open-user-terminal)
          (only (primitives "srfi205.primitives.srfi_205.modes") %mode)
          (primitives "srfi205.primitives.forking")
          (primitives "srfi205.primitives.earlier.calls")
          (primitives "srfi205.primitives.earlier.constants")
          (primitives "srfi205.primitives.earlier.sessions")
          (primitives "srfi205.primitives.earlier.states"))
  (export
   <sys-termios> sys-termios-copy sys-tcgetattr sys-tcsetattr sys-tcsendbreak sys-tcdrain
   sys-tcflush sys-tcflow sys-tcgetpgrp sys-tcsetpgrp
   sys-cfgetispeed sys-cfsetispeed sys-cfgetospeed sys-cfsetospeed
   sys-openpty sys-forkpty sys-forkpty-and-exec
   without-echoing with-terminal-mode has-windows-console?
   TCSANOW TCSADRAIN TCSAFLUSH TCIFLUSH TCOFLUSH TCIOFLUSH TCOOFF TCOON TCIOFF TCION NCCS BRKINT
   ICRNL IGNBRK IGNCR IGNPAR IMAXBEL INLCR INPCK ISTRIP IUCLC IUTF8 IXANY IXOFF IXON PARMRK OPOST
   OCRNL OFDEL OFILL OLCUC ONLCR ONLRET ONOCR BSDLY BS0 BS1 CRDLY CR0 CR1 CR2 CR3 FFDLY FF0 FF1
   NLDLY NL0 NL1 VTDLY VT0 VT1 TABDLY TAB0 TAB1 TAB2 TAB3 XTABS CSIZE CS5 CS6 CS7 CS8 CLOCAL CMSPAR
   CREAD CRTSCTS CSTOPB HUPCL PARENB PARODD CBAUD ECHO ECHOCTL ECHOE ECHOK ECHOKE ECHONL ECHOPRT
   FLUSHO ICANON IEXTEN ISIG NOFLSH PENDIN TOSTOP XCASE VDISCARD VDSUSP VEOF VEOL VEOL2 VERASE VINTR
   VKILL VLNEXT VMIN VQUIT VREPRINT VSTART VSTATUS VSTOP VSUSP VTIME VWERASE B0 B50 B75 B110 B134
   B150 B200 B300 B600 B1200 B1800 B2400 B4800 B9600 B19200 B38400 B57600 B115200 B230400 B460800
   B921600)
  (include "termios.scm"))
