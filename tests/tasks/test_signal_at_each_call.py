"""A signal strikes at each call that tasks make, in turn. Random moments would miss most of them."""

import sys

from support import output, script

SOURCE = '''
import signal, sys
from itertools import count
from interpreter.system import signals
from srfi205 import Scheme

scheme = Scheme()
scheme.eval("""
  (define (hang) (sleep 1000))
  (define (main arm disarm off)
    (define c (make-channel))
    (together
      (lambda () (dynamic-wind values (lambda () (arm) (channel-receive c) (hang)) off))
      (lambda ()
        (guard (e ((symbol? e) e)) (together hang hang (lambda () (sleep 0) (raise 'fault))))
        (first-of hang (lambda () (together hang hang)) (lambda () (sleep 0) (channel-send c 1)))
        (with-deadline 0 hang values)
        (disarm)
        (raise 'done))))""")
signals.set_handler(signal.SIGUSR1, lambda _: signal.default_int_handler(0, None))

def strike(frame, event, _):
    global left
    is_ours = frame.f_globals.get("__name__", "").startswith(("interpreter.runtime", "interpreter.system"))
    if event == "call" and is_ours and not (left := left - 1):
        signals._on_signal(signal.SIGUSR1, frame)

arm, disarm = (lambda: sys.setprofile(strike)), (lambda: sys.setprofile(None))
for moment in count(1):
    left, after_thunks = moment, []
    try:
        try:
            scheme["main"](arm, disarm, lambda: after_thunks.append(1))
        finally:
            disarm()
            signals.handle_deferred()
    except KeyboardInterrupt:
        print(len(after_thunks), flush=True)
    except Exception:
        sys.exit(left <= 0)
'''


def test_the_program_ends_and_its_after_thunk_runs():
    counts = output(script(SOURCE, "strike.py"), program=[sys.executable]).split()
    assert (len(counts) > 200, set(counts)) == (True, {"1"})
