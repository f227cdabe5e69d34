;; One call that waits on the keyboard, devices, children and timers, and gives whole events:
;; a key, a line, a resize, a disconnection, a child's end, a signal or a task's message.
(define-library (ttyscheme events)
  (import (primitives "srfi205.primitives.ttyscheme.events.events")
          (primitives "srfi205.primitives.ttyscheme.events.signals"))
  (export wait-for-event key-source make-timer signal-source
          event? event-type event-value event-source mouse-row mouse-column))
