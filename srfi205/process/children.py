"""Starting other programs, and the one table of our children, which alone reaps them."""

from __future__ import annotations

import errno
import fcntl
import os
import signal
import subprocess
import termios
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from weakref import ref

from interpreter.system import exits, waiting
from interpreter.system.waiting import NEVER, Deadline
from srfi205.terminal.errors import TerminalError, system_call

Pause = Callable[[Sequence[int], Deadline], object]
"""Waits for some descriptors, and may attend to others meanwhile, or return early."""

FROM_KEYBOARD = [signal.SIGINT, signal.SIGQUIT]
LOOK_EVERY = 0.01
"""In seconds, where the system has no descriptor to announce a child's end."""

_JOB_CONTROL = signal.SIGHUP, *FROM_KEYBOARD, signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU
_GRACE = 1.0
_LOST = 255
"""The status of a child that other Python code has reaped."""

_table: dict[int, Callable[[], Child | None]] = {}
"""Those that have not been reaped. A child that the script has dropped is reaped unasked."""
exits.on_fork(_table.clear)


def plain_pause(readable: Sequence[int], deadline: Deadline) -> None:
    waiting.wait(readable, (), deadline)


class Child:
    def __init__(self, pid: int, is_kept: bool = False) -> None:
        """A kept one stays until the script waits for its number."""
        self.pid = pid
        self.status: int | None = None
        """The exit code, or the negated number of the signal that killed it."""
        self._notices: list[int] | None = None
        for dropped in [number for number, known in _table.items() if known() is None]:
            with suppress(TerminalError):
                reap(dropped)
        _table[pid] = (lambda: self) if is_kept else ref(self)

    def poll(self) -> int | None:
        if self.status is None:
            try:
                reap(self.pid)
            except TerminalError:
                self.status = _LOST
        return self.status

    def notices(self) -> list[int]:
        """A descriptor that is readable once it has ended, on Linux from 5.3. Otherwise none."""
        if self.status is not None:  # Its number may be another's by now.
            return []
        if self._notices is None:
            self._notices = []
            with suppress(AttributeError, OSError):
                self._notices += [getattr(os, "pidfd_open")(self.pid)]  # noqa: B009
        return self._notices

    def next_look(self) -> Deadline:
        """When to poll again, though none of the notices is readable."""
        return NEVER if self.notices() else Deadline(LOOK_EVERY)

    def wait(self, deadline: Deadline = NEVER, pause: Pause = plain_pause) -> int | None:
        is_late = False
        while self.poll() is None and not is_late:
            is_late = deadline.has_passed()
            pause(self.notices(), min(deadline, self.next_look()))
        return self.status

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)

    def stop(self) -> None:
        """Ends it, so that it does not go on using a terminal that we are about to restore."""
        for number in (signal.SIGHUP, signal.SIGKILL):
            self.send_signal(number)
            self.wait(Deadline(_GRACE))

    def close_notices(self) -> None:
        while self._notices:
            waiting.close(self._notices.pop())

    __del__ = waiting.finalizer(close_notices)


def reap(pid: int) -> tuple[int, int]:
    """As a `waitpid` that does not block, for one child or for several."""
    try:
        found, status = system_call("waitpid", os.waitpid, pid, os.WNOHANG)
    except TerminalError:
        _table.pop(pid, None)
        raise
    if child := _table.pop(found, lambda: None)():
        child.status = os.waitstatus_to_exitcode(status)
        child.close_notices()
    return found, status


def notices(pid: int) -> list[int]:
    """Those of the child, or of all if the number is not one child's."""
    known = [child() for number, child in _table.items() if pid in (number, -1)]
    return [fd for child in known if child for fd in child.notices()]


def start(
    command: Sequence[str],
    streams: Sequence[int],
    own_session: bool = False,
    environment: Mapping[str, str] | None = None,
    folder: str | None = None,
) -> Child:
    """Starts a program on three descriptors. In its own session, the last terminal among them
    becomes its controlling one."""

    def prepare() -> None:
        fcntl.ioctl(next(filter(os.isatty, (2, 1, 0))), termios.TIOCSCTTY, 0)
        # A background shell job inherits these as ignored, and a fresh terminal must not.
        for number in _JOB_CONTROL:
            signal.signal(number, signal.SIG_DFL)

    keep_statuses()
    try:
        started = subprocess.Popen(
            command,
            stdin=streams[0],
            stdout=streams[1],
            stderr=streams[2],
            env=environment,
            cwd=folder,
            start_new_session=own_session,
            preexec_fn=prepare if own_session else None,
        )
    except OSError as error:
        place = f" in the folder {folder}" if folder is not None else ""
        message = f"cannot run {command[0]}{place}: {error.strerror}"
        raise TerminalError(error.errno or errno.EIO, "exec", message) from None
    started.returncode = 0  # Or `subprocess` would reap it behind our back.
    return Child(started.pid)


def keep_statuses() -> None:
    """While SIGCHLD is ignored, which a process inherits, the kernel throws exit statuses away."""
    if signal.getsignal(signal.SIGCHLD) == signal.SIG_IGN:
        with suppress(ValueError):  # Only the main thread may.
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)


def shell_status(code: int) -> int:
    """An exit code as a shell gives it: a death by signal n, which is -n here, is 128 + n."""
    return code if code >= 0 else 128 - code
