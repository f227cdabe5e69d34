"""Signal handlers that are sure to run.

Scheme code often has Python's stack nearly full, and Python drops a signal whose handler does not
fit. So each signal also leaves a note in a pipe, which the driver asks about after an overflow. And
a signal that comes just before a system call does not interrupt it. So a thread watches that pipe,
and interrupts the call if a note lies unread.

The notes are only a safety net: other Python code may take the pipe, or handle a signal itself.
"""

from __future__ import annotations

import _thread
import os
import select
import sys
import time

from interpreter.system import TYPE_CHECKING
from interpreter.system.stack import HEADROOM, widen

if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
    from types import FrameType
    from typing import Any
else:
    import _signal as signal  # The same, without the slow import of `enum`.

ENDING = signal.SIGINT, signal.SIGTERM, signal.SIGHUP
_NUDGE, _NUDGE_AFTER = signal.SIGURG, 0.05
_UNHANDLED = signal.SIG_DFL, signal.default_int_handler

_claims: list[tuple[int, Callable[[int], bool]]] = []
_displaced: dict[int, Any] = {}
"""The handlers that ours stands in for, while their signals are claimed."""

_listeners: dict[int, Callable[[int], object]] = {}
"""Each hears of a signal in place of its handler."""
_HARMLESS = signal.SIGWINCH, signal.SIGCONT
"""The handlers of these only keep up with the terminal, so they run all the same."""

_handlers: dict[int, Callable[[int], object]] = {}
_pipe: list[int] = []
_gets_notes = False
_main_thread = 0
_noted: set[int] = set()
_due: set[int] = set()
_is_handling = False
_masks_at_fork: dict[int, set[int]] = {}


def set_handler(number: int, handler: Callable[[int], object]) -> None:
    """Raises ValueError outside the main thread."""
    previous = _handlers.get(number, handler)
    _handlers[number] = handler
    try:
        signal.signal(number, _on_signal)
    except ValueError:
        _handlers[number] = previous
        raise


def divert(number: int, listener: Callable[[int], object]) -> None:
    """For good. Raises ValueError outside the main thread."""
    signal.signal(number, signal.getsignal(number) or signal.SIG_DFL)
    _listeners[number] = listener
    _displaced.pop(number, None)
    signal.signal(number, _on_signal)


def may_go_unheard() -> bool:
    """In a Python program's process, or while an event loop takes the notes, no watcher helps us.
    So a long wait must wake now and then."""
    return not _gets_notes and bool(_handlers or _listeners)


def is_ours(number: int) -> bool:
    return signal.getsignal(number) is _on_signal


def remove_handler(number: int) -> None:
    if is_ours(number) and number not in _listeners:
        signal.signal(number, signal.SIG_DFL)
    _handlers.pop(number, None)


def default_action(number: int) -> None:
    signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])
    signal.raise_signal(number)


def claim(number: int, claimant: Callable[[int], bool]) -> bool:
    """Until `unclaim`, it is told of the signal first. If all claimants say so, that is the end.

    False for a signal that is ignored, or whose handler only the main thread could replace.
    """
    if (usual := signal.getsignal(number)) in (signal.SIG_IGN, None):
        return False
    if usual is not _on_signal:
        try:
            signal.signal(number, usual)
        except ValueError:
            return False
        _displaced[number] = usual
        signal.signal(number, _on_signal)
    _claims.append((number, claimant))
    return True


def unclaim(number: int, claimant: Callable[[int], bool]) -> None:
    if (number, claimant) in _claims:
        _claims.remove((number, claimant))
    if number in _displaced and number not in dict(_claims):
        try:
            if is_ours(number):
                signal.signal(number, _displaced[number])
            del _displaced[number]
        except ValueError:  # Outside the main thread. Ours goes on standing in.
            return


def _on_signal(number: int, frame: FrameType | None) -> None:
    """A module whose own code must never be cut short sets DEFERS_SIGNALS. The note is then left
    unread, so the watcher tries again."""
    _due.add(number)
    if not (frame and "DEFERS_SIGNALS" in frame.f_globals):
        _handle_due()


def handle_deferred() -> None:
    if _due:
        handle_dropped()


def _handle_due() -> None:
    """One at a time: a handler that restores terminals must not be cut short by one that raises."""
    global _is_handling
    limit = widen(HEADROOM)
    try:
        _read_notes()
        _noted.difference_update(_due)
        if _due and not _is_handling:
            try:
                _is_handling = True
                if _due:
                    _handle(_due.pop())
            finally:
                _is_handling = False
                _handle_due()
    finally:
        sys.setrecursionlimit(limit)


def _handle(number: int) -> None:
    answers = [claimant(number) for claimed, claimant in _claims[:] if claimed == number]
    if answers and all(answers):
        return
    if callable(displaced := _displaced.get(number)):
        displaced(number, sys._getframe())
        if number not in _due:
            return
        _due.discard(number)  # It has passed the signal on to the handler before it, which is ours.
    if number in _listeners:
        _listeners[number](number)
    if number in _handlers and (number not in _listeners or number in _HARMLESS):
        _handlers[number](number)


def handle_dropped() -> None:
    """For after a stack overflow, which may have been that of a handler."""
    if _pipe and _thread.get_ident() != _main_thread:
        return
    _read_notes()
    if _noted or _due:
        _due.update([number for number in list(_noted) if is_ours(number)])
        _noted.clear()
        _handle_due()


def forget(number: int) -> None:
    """For a signal that has had another handler than ours for a while."""
    _read_notes()
    _noted.discard(number)


def _read_notes() -> None:
    try:
        # Within one call, so that no handler can run between the reading and the noting.
        _noted.update(*map(os.read, _pipe[:1], [4096]))
    except BlockingIOError:
        return


def reclaim() -> None:
    """Comes after other Python code has run, and takes back what that has taken and given up."""
    global _gets_notes
    if not _pipe or _thread.get_ident() != _main_thread:
        return
    _read_notes()
    _noted.clear()
    for number in [*_handlers, *_listeners]:
        if signal.getsignal(number) in _UNHANDLED:
            signal.signal(number, _on_signal)
    other, _gets_notes = signal.set_wakeup_fd(_pipe[1], warn_on_full_buffer=False), True
    if other not in (-1, _pipe[1]):
        try:
            signal.set_wakeup_fd(other)  # An event loop is still using it.
            _gets_notes = False
        except (OSError, ValueError):
            return


def listen() -> None:
    """Starts the notes, in a process that is ours alone."""
    global _main_thread
    pipe = os.pipe()
    for fd in pipe:
        os.set_blocking(fd, False)
    _pipe[:], _main_thread = pipe, _thread.get_ident()
    set_handler(_NUDGE, lambda _: None)
    reclaim()
    start_thread(_watch)


def start_thread(job: Callable[[], object]) -> None:
    """The thread starts with all signals blocked, so that they still come to us."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        _thread.start_new_thread(job, ())
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _watch() -> None:
    unread = [(_pipe[0], select.POLLIN)]
    notes = select.poll()
    notes.register(*unread[0])
    while notes.poll() == unread:
        time.sleep(_NUDGE_AFTER)
        if notes.poll(0) == unread:
            signal.pthread_kill(_main_thread, _NUDGE)


def _before_fork() -> None:
    """A child must get no signal until it has let go of our pipe and our handlers."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    _masks_at_fork[_thread.get_ident()] = set(mask)


def _after_fork() -> None:
    signal.pthread_sigmask(signal.SIG_SETMASK, _masks_at_fork.pop(_thread.get_ident()))


def _in_child() -> None:
    """It may be Python's own, such as a worker of `multiprocessing`. Ours calls `listen` again."""
    global _gets_notes
    _gets_notes = False
    while _claims:
        unclaim(*_claims[-1])
    if _pipe:
        signal.set_wakeup_fd(-1)
        for number in filter(is_ours, ENDING):
            signal.signal(number, signal.SIG_DFL)
    while _listeners:
        signal.signal(_listeners.popitem()[0], signal.SIG_DFL)
    while _pipe:
        os.close(_pipe.pop())
    _noted.clear()
    _due.clear()
    _after_fork()


os.register_at_fork(before=_before_fork, after_in_parent=_after_fork, after_in_child=_in_child)
