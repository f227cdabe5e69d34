"""The one wait, beneath everything that a script can wait in.

So this is the one place that sends pending output, lets other tasks run and other threads call
back, and takes a last look after an interruption.
"""

from __future__ import annotations

import os
import select
import sys
from time import monotonic

from interpreter.system import TYPE_CHECKING, signals

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any, Protocol

    Fds = Sequence[int]

    class Sender(Protocol):
        def offer(self, even_to_file: bool) -> int | None:
            """Sends what it can at once. Returns its descriptor if the rest needs room there."""

    class Task(Protocol):
        is_finished: bool
        awaits_tasks: bool

        @property
        def starter(self) -> Task | None: ...
        def is_running(self) -> bool: ...
        def wake(self) -> None: ...
        def wait(self, readable: Fds, writable: Fds, deadline: Deadline) -> list[int]: ...


FOR_EVER = float("inf")
# `poll` counts milliseconds in 32 bits, which last for 24 days.
_LONGEST_POLL = 86400.0
_UNWATCHED_POLL = 1.0
_BRIEF = FOR_EVER if sys.platform == "darwin" else 0.1
"""A wait that is no longer than this needs `select`, whose clock is finer than `poll`'s."""

unsent: dict[Any, None] = {}
"""The senders that hold output, oldest first."""

lend: Callable[..., Any] | None = None
"""Makes a call, and lets other threads run Scheme meanwhile. None until a script uses Python."""

task: Task | None = None
"""The task whose turn it is. While there is one, a wait runs the other tasks."""

sleepers: list[Callable[[Fds, Fds, float], list[int]]] = []
"""The first of these does a wait's sleeping, in place of `look`."""
os.register_at_fork(after_in_child=sleepers.clear)

on_close: list[Callable[[int], None]] = []

_pollers: dict[int, select.poll] = {}


class Deadline:
    __slots__ = ("end",)

    def __init__(self, seconds: float | None) -> None:
        self.end = FOR_EVER if seconds is None else monotonic() + seconds

    def __lt__(self, other: Deadline) -> bool:
        return self.end < other.end

    def has_passed(self) -> bool:
        return self.end <= monotonic()

    def within(self, seconds: float | None) -> Deadline:
        """This deadline, or one so many seconds from now if that is sooner."""
        return min(self, Deadline(seconds))


NEVER, NOW = Deadline(None), Deadline(0)


def wait(readable: Fds = (), writable: Fds = (), deadline: Deadline = NEVER) -> list[int]:
    """Those of the descriptors that are ready, as soon as one is. Empty if time runs out.

    One that has ended or failed counts as ready, since using it does not wait.
    """
    if task and task.is_running():
        return task.wait(readable, writable, deadline)
    while True:
        seconds = deadline.end - monotonic()
        if unsent or lend or sleepers or seconds <= 0.0 or signals.may_go_unheard():
            ready = _wait_once(readable, writable, seconds)
        else:
            ready = look(readable, writable, seconds)
        if ready or seconds <= 0.0:
            return ready


def _wait_once(readable: Fds, writable: Fds, seconds: float) -> list[int]:
    """Attends to all else that a wait may have to, and so may end early."""
    stalled = send_unsent(even_to_files=False) if unsent else ()
    if seconds <= 0:  # The last look. We may have been stopped while the answer came.
        return look(readable, writable)
    if unsent:
        # Files keep their buffering in a loop that never has to wait.
        if ready := look(readable, writable):
            return ready
        stalled = send_unsent()
    if signals.may_go_unheard():
        seconds = min(seconds, _UNWATCHED_POLL)
    sleeper = sleepers[0] if sleepers else look
    arguments = readable, [*writable, *stalled], seconds
    ready = lend(sleeper, *arguments) if lend else sleeper(*arguments)
    # Some may only have room for the output, which the next turn sends.
    return look(readable, writable) if ready and stalled else ready


def look(readable: Fds = (), writable: Fds = (), seconds: float = 0) -> list[int]:
    """Those that are ready now. Besides `wait`, only a signal's handler gives it time."""
    if seconds > _LONGEST_POLL:
        seconds = _LONGEST_POLL
    if seconds > _BRIEF and len(readable) == 1 and not writable:
        # A dialogue's wait. While it lasts the poller is off the shelf, since it cannot be shared.
        fd = readable[0]
        poller = _pollers.pop(fd, None) or _poller({fd: select.POLLIN})
        events = poller.poll(seconds * 1000.0)
        _pollers[fd] = poller
        return [fd] if events else []
    try:
        # Only `select` works on every terminal of macOS, but it refuses high numbers everywhere.
        to_read, to_write, _ = select.select(readable, writable, (), seconds)
    except (ValueError, OSError):  # Or one of them is closed, which using it will report.
        to_read, to_write = _select_any(readable, writable, seconds)
    return to_read + to_write


def sleep(seconds: float | None) -> None:
    wait(deadline=Deadline(seconds))


def turns(seconds: float | None, interval: float) -> Iterator[None]:
    """For what no descriptor announces: a turn at once, after each interval, and at the end."""
    deadline = Deadline(seconds)
    yield
    while not deadline.has_passed():
        wait(deadline=deadline.within(interval))
        yield


def send_unsent(even_to_files: bool = True) -> list[int]:
    """Sends all the output that can go at once. Returns the descriptors that have no room."""
    senders: list[Sender] = list(unsent)
    return [fd for sender in senders if (fd := sender.offer(even_to_files)) is not None]


def running() -> Task | None:
    return task if task and task.is_running() else None


def finalizer(close: Callable[[Any], None]) -> Callable[[Any], None]:
    """Makes a `__del__`. That may run in the middle of anything, so it lets no other task run. It
    may also run when Python has emptied our modules, and the end of the process closes all."""
    is_finalizing = sys.is_finalizing

    def finalize(owner: object) -> None:
        global task
        outer, task = task, None
        try:
            close(owner)
        except (AttributeError, TypeError):
            if not is_finalizing():
                raise
        finally:
            task = outer

    return finalize


def is_alone() -> bool:
    """Whether nothing else needs attention, so that a system call may do its own waiting."""
    return not (lend or task)


def be_alone() -> None:
    """From now on no other Scheme code runs during a wait."""
    global lend, task
    lend = task = None


def close(fd: int) -> None:
    """Closes a descriptor that a task may be waiting for."""
    for forget in on_close:
        forget(fd)
    os.close(fd)


def _select_any(readable: Fds, writable: Fds, seconds: float) -> tuple[list[int], list[int]]:
    if sys.platform == "darwin":
        filters = {select.KQ_FILTER_READ: readable, select.KQ_FILTER_WRITE: writable}
        changes = [select.kevent(fd, kind) for kind, fds in filters.items() for fd in fds]
        events = select.kqueue().control(changes, len(changes), seconds)
        to_read, to_write = ([e.ident for e in events if e.filter == kind] for kind in filters)
        return to_read, to_write
    wanted = dict.fromkeys(readable, select.POLLIN)
    wanted |= {fd: wanted.get(fd, 0) | select.POLLOUT for fd in writable}
    found = dict(_poller(wanted).poll(seconds * 1000))
    to_read = [fd for fd in readable if found.get(fd, 0) & ~select.POLLOUT]
    return to_read, [fd for fd in writable if found.get(fd, 0) & ~select.POLLIN]


def _poller(wanted: dict[int, int]) -> select.poll:
    poller = select.poll()
    for fd, events in wanted.items():
        poller.register(fd, events)
    return poller
