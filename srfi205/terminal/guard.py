"""Signal handlers that give the terminals back before the process dies or stops.

Each stands in for a signal's default action. A signal that the program handles or ignores is
left alone.
"""

from __future__ import annotations

import atexit
import os
import time

from interpreter.system import TYPE_CHECKING, exits, signals
from srfi205.terminal import device, scopes

if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
else:
    import _signal as signal  # The same, without the slow import of `enum`.

_LOOK_EVERY = 0.05
# Not SEGV, BUS, FPE or ILL: after a real fault, the instruction is tried again before Python can
# run a handler, and so on for ever.
_NAMES = "HUP INT QUIT TERM ABRT ALRM PIPE PROF USR1 USR2 VTALRM XCPU XFSZ SYS TRAP POLL PWR STKFLT"
_FATAL = [getattr(signal, f"SIG{name}") for name in _NAMES.split() if hasattr(signal, f"SIG{name}")]
if hasattr(signal, "SIGRTMIN"):
    _FATAL += range(signal.SIGRTMIN, signal.SIGRTMAX + 1)

on_continue: list[Callable[[], object]] = []

_guarded: list[int] = []
_users = 0


def install() -> None:
    """The handlers stay until each call has been matched by one of `uninstall`."""
    global _users
    _users += 1
    if _guarded:
        return
    atexit.unregister(exits.run)
    atexit.register(exits.run)
    handlers = {signal.SIGTSTP: _stop, signal.SIGCONT: _continue}
    for number in (*_FATAL, *handlers):
        if signal.getsignal(number) == signal.SIG_DFL:
            try:
                signals.set_handler(number, handlers.get(number, exits.die))
            except ValueError:  # Only the main thread may.
                return
            _guarded.append(number)


def uninstall() -> None:
    global _users
    _users -= 1
    try:
        while _guarded and not _users:
            signals.remove_handler(_guarded[-1])
            _guarded.pop()
    except ValueError:
        return


def _stop(number: int) -> None:
    try:
        scopes.release()
        signals.default_action(number)
    finally:
        signals.set_handler(number, _stop)
    # The kernel does not stop an orphaned process, and then sends no SIGCONT either.
    _continue(number)


def _continue(_: int) -> None:
    scopes.reclaim()
    if behind := [scope.fd for scope in scopes.active if device.in_background(scope.fd)]:
        signals.start_thread(lambda: _watch_for_fg(behind))
    for hook in on_continue:
        hook()


def _watch_for_fg(fds: list[int]) -> None:
    """Nothing tells a job that it has the terminal again: bash wakes only one that is stopped."""
    while any(map(device.in_background, fds)):
        time.sleep(_LOOK_EVERY)
    if any(scope.is_released for scope in scopes.active[:]):
        os.kill(os.getpid(), signal.SIGCONT)
