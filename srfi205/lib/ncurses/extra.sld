;; The termios part of guile-ncurses.
(define-library (ncurses extra)
  (import (scheme base)
          (scheme char)
          (scheme write)
          (only (srfi 1) filter find)
          (ttyscheme internal termios)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (primitives "srfi205.primitives.earlier.calls")
          (primitives "srfi205.primitives.earlier.constants")
          (primitives "srfi205.primitives.earlier.states"))
  (export
   %has-termios %termios-debug new-termios termios? tcgetattr tcsetattr! tcdrain tcflow tcflush
   termios-flag-set! termios-flag-clear! termios-flag-get termios-flag-test termios-makeraw!
   termios-veof-get termios-veof-set! termios-veol-get termios-veol-set!
   termios-verase-get termios-verase-set! termios-vintr-get termios-vintr-set!
   termios-vkill-get termios-vkill-set! termios-vquit-get termios-vquit-set!
   termios-vstart-get termios-vstart-set! termios-vstop-get termios-vstop-set!
   termios-vsusp-get termios-vsusp-set! termios-csize-get termios-csize-set!
   termios-ispeed-get termios-ispeed-set! termios-ospeed-get termios-ospeed-set!
   termios-vtime-get termios-vtime-set! termios-vmin-get termios-vmin-set!
   TCSANOW TCSADRAIN TCSAFLUSH TCIFLUSH TCOFLUSH TCIOFLUSH TCOOFF TCOON TCIOFF TCION)
  (include "extra.scm"))
