"""Keeps a pseudo-terminal usable after its program has ended.

When a session's leader exits, macOS and the BSDs revoke every descriptor of its terminal, and
forget the settings that we want to inspect. So there the program must not be the leader:

    the leader      owns the terminal, and sleeps until we let it go
      the parent    leaves the session, waits for the program, and reports its status
        the program     has the foreground, in a process group of its own

Because its parent is outside the session, the program's group is orphaned, just as a leader's is.
So Ctrl-Z does not stop it, and no signal for the foreground reaches the other two.
"""

from __future__ import annotations

import errno
import fcntl
import os
import signal
import subprocess
import termios
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial

from interpreter.system.waiting import Deadline, wait
from srfi205.process.children import Child
from srfi205.terminal import device
from srfi205.terminal.errors import TerminalError, system_call

_DEFAULT_SIGNALS = "SIGCHLD SIGHUP SIGINT SIGQUIT SIGTERM SIGTSTP SIGTTIN SIGTTOU"


class LedProgram:
    """A program under such a leader. `pid`, `poll` and `wait` are as in a `Child`."""

    def __init__(
        self, command: Sequence[str], streams: Sequence[int], environment: Mapping[str, str]
    ) -> None:
        reports, report_to = system_call("pipe", os.pipe)
        lifeline, self._lifeline = system_call("pipe", os.pipe)
        stdin, stdout, stderr = streams
        start = partial(
            subprocess.Popen, command, stdin=stdin, stdout=stdout, stderr=stderr, env=environment
        )

        def lead() -> None:
            terminal = next(filter(os.isatty, reversed(streams)))
            _close_all_but({*streams, report_to, lifeline})
            for name in _DEFAULT_SIGNALS.split():
                signal.signal(signal.Signals[name], signal.SIG_DFL)
            os.setsid()
            fcntl.ioctl(terminal, termios.TIOCSCTTY, 0)
            _fork(lambda: _be_parent(start, terminal, report_to))
            _close_all_but({terminal, lifeline})
            os.read(lifeline, 1)

        self.leader = Child(_fork(lead))
        os.close(report_to)
        os.close(lifeline)
        self._reports = os.fdopen(reports, "rb", buffering=0)
        self._status: int | None = None
        self.pid = int(self._reports.readline() or -errno.EIO)
        if self.pid < 0:
            self.wait()
            message = f"cannot run {command[0]}: {os.strerror(-self.pid)}"
            raise TerminalError(-self.pid, "exec", message)

    def poll(self, seconds: float | None = 0) -> int | None:
        if self._status is None and wait([self._reports.fileno()], (), Deadline(seconds)):
            self._status = int(self._reports.readline() or -signal.SIGKILL)
        return self._status

    def wait(self) -> int | None:
        """Also lets the leader go."""
        status = self.poll(None)
        if not self._reports.closed:
            self._reports.close()
            os.close(self._lifeline)
            self.leader.wait()
        return status


def _be_parent(start: partial[subprocess.Popen[str]], terminal: int, report_to: int) -> None:
    """Reports two lines: the program's process id (or a negated errno), and then its status."""
    try:
        program = start(
            process_group=0, preexec_fn=lambda: device.set_foreground(terminal, os.getpid())
        )
    except OSError as error:
        os.write(report_to, b"%d\n" % -(error.errno or errno.EIO))
        return
    os.setsid()
    _close_all_but({report_to})
    os.write(report_to, b"%d\n" % program.pid)
    status = program.wait()
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(program.pid, signal.SIGHUP)  # The kernel does this when a leader exits.
    os.write(report_to, b"%d\n" % status)


def _fork(job: Callable[[], None]) -> int:
    pid: int = system_call("fork", os.fork)
    if pid:
        return pid
    try:
        job()
    finally:
        os._exit(0)


def _close_all_but(kept: set[int]) -> None:
    """0, 1 and 2 stay too, so that no new descriptor takes one of their numbers."""
    start = 3
    for fd in sorted(fd for fd in kept if fd >= start):
        os.closerange(start, fd)
        start = fd + 1
    # The limit on descriptors may be in the billions, and not every system closes a range at once.
    os.closerange(start, min(os.sysconf("SC_OPEN_MAX"), 2**16))
