"""Following a child that stops by itself, as a shell does at its `suspend` command.

Ctrl-Z stops a whole job, and the user's shell takes over. If only our child stops, that shell goes
on waiting for us and nobody reads the keyboard. So we stop too, and wake the child after `fg`.
"""

from __future__ import annotations

import os
import signal
from contextlib import suppress

from srfi205.process import loans
from srfi205.terminal import device, scopes


class Follower:
    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._was_stopped = self._has_acted = False

    def look(self) -> bool:
        """It acts at the second look, since a stop of the whole job may reach the child first.

        Returns whether that is due.
        """
        number = _stopped_by(self._pid)
        if number and self._was_stopped:
            with suppress(OSError), loans.controlling_terminal() as fd:
                if fd is not None:
                    self._follow(fd, number)
        self._was_stopped = bool(number) and not self._was_stopped and not self._has_acted
        self._has_acted = bool(number) and not self._was_stopped
        return self._was_stopped

    def _follow(self, fd: int, number: int) -> None:
        own, childs = os.getpgrp(), os.getpgid(self._pid)
        if os.tcgetpgrp(fd) != childs:
            return
        if childs == own and number != signal.SIGTSTP:
            return  # Whoever sent SIGSTOP may mean to wake the child, and Ctrl-Z still reaches us.
        device.set_foreground(fd, own)
        os.killpg(own, signal.SIGTSTP)
        if childs != own:
            scopes.await_foreground(fd)
            device.set_foreground(fd, childs)
            os.killpg(childs, signal.SIGCONT)
        elif _stopped_by(self._pid):  # With no shell to come back to, the kernel did not stop us.
            os.kill(self._pid, signal.SIGCONT)


def _stopped_by(pid: int) -> int | None:
    """The signal that has stopped the child, if it is stopped now."""
    if not hasattr(os, "waitid"):  # Python has it on macOS only from 3.13.
        return None
    try:
        found = os.waitid(os.P_PID, pid, os.WSTOPPED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:  # It has just ended.
        return None
    return found.si_status if found else None
