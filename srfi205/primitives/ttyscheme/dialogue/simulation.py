"""Simulated devices. Each is a forked copy of the script at the far end of a pseudo-terminal."""

from __future__ import annotations

import _thread
import os
import signal
import time
import tty
from contextlib import ExitStack, suppress
from functools import cache

from interpreter.data.errors import expected
from interpreter.data.types import FALSE, Bytevector, Char, String, Symbol, Value
from interpreter.ports.descriptors import wait_ready
from interpreter.ports.input import Input
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.declare import primitive
from srfi205.ports.controllers import ControllerDescriptor, collect_into
from srfi205.primitives.forking import fork
from srfi205.process import children, foreground

_processes: dict[str, int] = {}
"""The process that plays each device, by the device's path, or 0 once it has ended."""
_uncollected: set[int] = set()
"""Kept apart from the paths, since a new device may get the path of one that is still ending."""
os.register_at_fork(after_in_child=_processes.clear)
os.register_at_fork(after_in_child=_uncollected.clear)

_own_terminal: list[int] = []
"""A device keeps its terminal open, so that the script may close it and open it again."""


@cache
def _lifeline() -> tuple[int, int]:
    """A pipe that only the script can write to. It ends when the script does, in whatever way."""
    return os.pipe()


@primitive("%fork-device")
def fork_device(who: Symbol) -> Value:
    """Returns twice: the device's path in the script, and a port on the far end in the device."""
    _collect_finished()
    lifeline = _lifeline()
    with ExitStack() as cleanup:
        controller, terminal = children.open_pty()
        cleanup.callback(os.close, controller)
        cleanup.callback(os.close, terminal)
        tty.setraw(terminal)  # Or a greeting would be echoed before the script sets up the line.
        path = os.ttyname(terminal)
        reading, writing = os.pipe()
        with open(reading, "rb") as set_up, open(writing, "wb") as setting_up:
            if not (pid := fork(who)):
                return _become_device(path, os.dup(controller), os.dup(terminal), lifeline)
            _processes[path] = pid
            _uncollected.add(pid)
            setting_up.close()
            set_up.read()  # Until the device has closed its copy too.
        return String(path)


def _become_device(path: str, controller: int, terminal: int, lifeline: tuple[int, int]) -> Port:
    def end_with_script() -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        os.read(lifeline[0], 1)
        os._exit(0)

    os.setsid()  # Ctrl-C is for the script, which may want to say goodbye to its device.
    os.close(lifeline[1])
    _lifeline.cache_clear()
    _thread.start_new_thread(end_with_script, ())
    _let_go_of_terminals(keep={0, 1, 2, controller, terminal})
    _own_terminal[:] = [terminal]
    descriptor = ControllerDescriptor(controller, is_owned=True)
    collect_into(reader := Input(descriptor))
    return Port(path, reader, Output(descriptor, unbuffered=True))


def _let_go_of_terminals(keep: set[int]) -> None:
    """Our copies would keep the script's serial lines locked, and its children from a hang-up."""
    with open(os.devnull, "r+b") as nothing:
        for fd in set(map(int, os.listdir("/dev/fd"))) - keep:
            if os.isatty(fd):
                os.dup2(nothing.fileno(), fd, inheritable=False)


@primitive("%await-last-read")
def await_last_read() -> None:
    """The kernel throws away what the script has not yet read when the far end closes."""
    foreground.until(lambda: not wait_ready(_own_terminal, 0), time.sleep)


@primitive("%answering")
def send_reply(port: Port, reply: Value) -> None:
    if type(reply) not in (String, Char, Bytevector) and reply not in (FALSE, None):
        raise expected("a reply that is a string, a character, a bytevector or #f", reply)
    if port.output and reply not in (FALSE, None):
        port.output.write(reply.octets if type(reply) is Bytevector else reply.text.encode())


@primitive("unplug-device")
def unplug_device(path: str) -> None:
    """Ends the simulated device at this path at once, as if its cable were pulled out."""
    if path not in _processes:
        raise expected("the path of a simulated device", String(path))
    _collect_finished()
    if pid := _processes[path]:
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)
        _forget(pid)


def _collect_finished() -> None:
    for pid in list(_uncollected):
        with suppress(ChildProcessError):  # The script has waited for it itself.
            if os.waitpid(pid, os.WNOHANG)[0] == 0:
                continue
        _forget(pid)


def _forget(pid: int) -> None:
    _uncollected.remove(pid)
    _processes.update({path: 0 for path, player in _processes.items() if player == pid})
