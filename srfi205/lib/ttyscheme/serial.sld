;; Serial lines: finding a device, opening it as a port, reading replies against a deadline, and
;; working its modem lines, breaks and RS-485 mode.
(define-library (ttyscheme serial)
  (import (primitives "srfi205.primitives.ttyscheme.serial.opening")
          (primitives "srfi205.primitives.ttyscheme.serial.devices")
          (primitives "srfi205.primitives.ttyscheme.serial.signals")
          (primitives "srfi205.primitives.ttyscheme.serial.reading"))
  (export open-serial-port serial-devices describe-serial-devices wait-for-serial-device
          serial-line set-serial-line! wait-for-serial-line wait-for-serial-change
          send-serial-break serial-rs485 set-serial-rs485!
          set-port-timeout! set-port-write-timeout! set-port-pacing! set-port-line-ending!
          read-until read-frame wait-for-input))
