;; Other programs: run one to its end on any ports, or start one on a pseudo-terminal of its own
;; and talk to it.
(define-library (ttyscheme process)
  (import (primitives "srfi205.primitives.ttyscheme.process") (primitives "srfi205.primitives.ttyscheme.serial.reading"))
  (export run-program spawn-on-pty process? process-port process-id process-signal process-wait
          process-resize! read-until set-port-timeout! sleep))
