"""Signal handlers that give the terminals back before the process dies or stops.

Each stands in for a signal's default action. A signal that the program handles or ignores is
left alone.
"""

from __future__ import annotations

import atexit
import os

from srfi205.terminal import scopes
from srfi205.terminal.errors import TYPE_CHECKING

if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
else:
    import _signal as signal  # The same, without the slow import of `enum`.

_FATAL = "HUP INT QUIT TERM ABRT ALRM PIPE PROF USR1 USR2 VTALRM XCPU"


def _set_handler(number: int, handler: Callable[[int], None]) -> None:
    signal.signal(number, lambda number, _: handler(number))


set_handler = _set_handler
"""A host with its own way of running handlers replaces this."""

on_continue: list[Callable[[], None]] = []
_guarded: list[int] = []
_has_hooks = False


def install() -> bool:
    """Returns whether this call did it."""
    global _has_hooks
    if _guarded:
        return False
    if not _has_hooks:
        _has_hooks = True
        atexit.register(scopes.leave_all)
        os.register_at_fork(after_in_child=_forget_scopes)
    handlers = {getattr(signal, f"SIG{name}"): _die for name in _FATAL.split()}
    for number, handler in (handlers | {signal.SIGTSTP: _stop, signal.SIGCONT: _continue}).items():
        if signal.getsignal(number) == signal.SIG_DFL:
            try:
                set_handler(number, handler)
            except ValueError:  # Only the main thread may.
                return False
            _guarded.append(number)
    return True


def uninstall() -> None:
    while _guarded:
        signal.signal(_guarded.pop(), signal.SIG_DFL)


def _default_action(number: int) -> None:
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def _die(number: int) -> None:
    try:
        scopes.leave_all()
    finally:
        scopes.leave_all()  # Again, in case a KeyboardInterrupt cut it short.
        _default_action(number)


def _stop(number: int) -> None:
    try:
        scopes.release()
        _default_action(number)
    finally:
        set_handler(number, _stop)
    # The kernel does not stop an orphaned process, and then sends no SIGCONT either.
    _continue(number)


def _continue(_: int) -> None:
    scopes.reclaim()
    for hook in on_continue:
        hook()


def _forget_scopes() -> None:
    """A child must not undo its parent's scopes."""
    while scopes.active:
        os.close(scopes.active.pop().fd)
