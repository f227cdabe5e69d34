"""How a script that has used Python ends: as Python would, short of waiting for threads."""

from __future__ import annotations

import atexit
import gc
import io
import os
import signal
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from interpreter.python.bridge import let_go
from interpreter.python.errors import has_lost_its_reader
from interpreter.system import exits, signals
from interpreter.system.errands import blocking

_FILES = io.IOBase.__mro__[1]  # The base class in C, which is far quicker to test for.


def leave(status: int) -> NoReturn:
    """A negative status is a signal's."""
    for number in filter(signals.is_ours, signals.ENDING):
        signals.set_handler(number, exits.die)  # An exit function may hang.
    sys.unraisablehook = _unraisable
    atexit.unregister(exits.run)  # Other threads may run Scheme meanwhile, and would race with it.
    blocking(atexit._run_exitfuncs)
    exits.run()
    if not _flush_files():
        status = status or 120  # As Python does.
    let_go()
    if status < 0:
        exits.die(-status)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.unraisablehook = sys.__unraisablehook__  # Ours would outlive this module's names.
    threading._shutdown = lambda: None  # type: ignore[attr-defined]
    gc.freeze()  # Python finishes its modules off, but need not free Scheme's heap.
    sys.exit(status)


def _unraisable(report: sys.UnraisableHookArgs) -> None:
    if isinstance(report.exc_value, BrokenPipeError) and has_lost_its_reader():
        exits.die(signal.SIGPIPE)
    sys.__unraisablehook__(report)


def _flush_files() -> bool:
    """Python itself may close a file before the buffer above it, if a cycle holds both."""
    is_whole = True
    for file in [each for each in gc.get_objects() if issubclass(type(each), _FILES)]:
        try:
            file.flush()
        except BrokenPipeError:
            if file in (sys.stdout, getattr(sys.stdout, "buffer", None)):
                exits.die(signal.SIGPIPE)
        except OSError as error:
            is_whole = False
            with suppress(OSError):
                name = getattr(file, "name", "a file")
                os.write(2, f"ttyscheme: Python could not write {name}: {error}\n".encode())
            with suppress(OSError):
                file.close()
        except Exception:  # It is closed, or only half made.
            continue
    return is_whole
