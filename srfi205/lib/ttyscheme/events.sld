;; One call that waits on the keyboard, devices, children and timers, and gives whole events:
;; a key, a line, a resize, a disconnection or a child's end.
(define-library (ttyscheme events)
  (import (primitives "srfi205.primitives.ttyscheme.events.events"))
  (export wait-for-event key-source make-timer
          event? event-type event-value event-source mouse-row mouse-column))
