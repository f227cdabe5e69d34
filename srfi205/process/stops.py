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


def follow(pid: int) -> None:
    with suppress(OSError), loans.controlling_terminal() as fd:
        own, childs = os.getpgrp(), os.getpgid(pid)
        if not (number := stopped_by(pid)) or os.tcgetpgrp(fd) != childs:
            return
        if childs == own and number != signal.SIGTSTP:
            return  # Whoever sent SIGSTOP may mean to wake the child, and Ctrl-Z still reaches us.
        device.set_foreground(fd, own)
        os.killpg(own, signal.SIGTSTP)
        if childs != own:
            scopes.await_foreground(fd)
            device.set_foreground(fd, childs)
            os.killpg(childs, signal.SIGCONT)
        elif stopped_by(pid):  # With no shell to come back to, the kernel did not stop us.
            os.kill(pid, signal.SIGCONT)


def stopped_by(pid: int) -> int | None:
    """The signal that has stopped the child, if it is stopped now."""
    if not hasattr(os, "waitid"):  # Python has it on macOS only from 3.13.
        return None
    try:
        found = os.waitid(os.P_PID, pid, os.WSTOPPED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:  # It has just ended.
        return None
    return found.si_status if found else None
