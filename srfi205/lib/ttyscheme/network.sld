;; TCP connections as ordinary ports, and passing on whatever arrives at a port.
(define-library (ttyscheme network)
  (import (primitives "srfi205.primitives.ttyscheme.network"))
  (export open-tcp-port tcp-listen tcp-accept tcp-listener? tcp-listener-port tcp-close
          read-available copy-port))
