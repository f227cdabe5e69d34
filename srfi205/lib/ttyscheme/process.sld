(define-library (ttyscheme process)
  (import (primitives "srfi205.bindings.process") (primitives "srfi205.bindings.waiting"))
  (export run-program spawn-on-pty process? process-port process-id process-signal process-wait
          read-until set-port-timeout! sleep))
