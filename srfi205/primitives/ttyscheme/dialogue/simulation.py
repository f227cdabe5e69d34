"""Simulated devices. Each is a forked copy of the script at the far end of a pseudo-terminal."""

from __future__ import annotations

import os
import signal
import stat
import tty
from contextlib import ExitStack, suppress
from functools import cache, partial

from interpreter.data.errors import expected
from interpreter.data.types import FALSE, Bytevector, Char, String, Symbol, Value
from interpreter.ports.port import Port
from interpreter.primitives.declare import primitive
from interpreter.runtime.standard_ports import STDERR, STDOUT
from interpreter.system import exits, signals, waiting
from srfi205.ports.controllers import far_end_port
from srfi205.primitives.forking import fork_script
from srfi205.process import ptys
from srfi205.process.children import Child

Lifelines = dict[int, int | None]

_CHANNELS = stat.S_IFIFO, stat.S_IFSOCK
_LOOK_EVERY = 0.02

_players: dict[str, Child] = {}
"""The process that plays each device, by the device's path."""
exits.on_fork(_players.clear)

_own_terminal: list[int] = []
"""A device keeps its terminal open, so that the script may close it and open it again."""


@cache
def _lifelines() -> Lifelines:
    """Pipes that only the script can write to, by the ends that a device watches. One ends when the
    script does, in whatever way. Another tells when it has closed a standard stream's pipe."""
    lines: Lifelines = {os.pipe()[0]: None}
    for stream in STDOUT.descriptor, STDERR.descriptor:
        if stream and stream.is_pipe:
            reading, writing = os.pipe()
            lines[reading] = stream.fd
            stream.observers += (partial(_cut_when_closed, writing),)
    return lines


def _cut_when_closed(lifeline: int, happening: str, _: bytes) -> None:
    if happening == "closed":
        os.write(lifeline, b".")


@primitive("%fork-device")
def fork_device(who: Symbol) -> Value:
    """Returns twice: the device's path in the script, and a port on the far end in the device."""
    for player in _players.values():
        player.poll()
    lifelines = _lifelines()
    with ExitStack() as cleanup:
        controller, terminal = ptys.open_pty()
        cleanup.callback(os.close, controller)
        cleanup.callback(os.close, terminal)
        tty.setraw(terminal)  # Or a greeting would be echoed before the script sets up the line.
        path = os.ttyname(terminal)
        reading, writing = os.pipe()
        cleanup.callback(os.close, reading)
        with open(writing, "wb"):
            if not (pid := fork_script()):
                return _become_device(path, os.dup(controller), os.dup(terminal), lifelines)
            _players[path] = Child(pid)
        waiting.wait([reading])  # Until the device has let go of that pipe, and of all else.
        return String(path)


def _become_device(path: str, controller: int, terminal: int, lifelines: Lifelines) -> Port:
    def follow_script() -> None:
        while True:
            for line in waiting.look([*lifelines], (), waiting.FOR_EVER):
                if (stream := lifelines.pop(line)) is None:
                    os._exit(0)
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)

    os.setsid()  # Ctrl-C is for the script, which may want to say goodbye to its device.
    _lifelines.cache_clear()
    _let_go(keep={0, 1, 2, controller, terminal, *lifelines})
    signals.listen()
    signals.start_thread(follow_script)
    _own_terminal[:] = [terminal]
    return far_end_port(path, controller)


def _let_go(keep: set[int]) -> None:
    """Our copies would keep the script's serial lines locked, its children from a hang-up, and
    those who read its pipes and sockets from their end."""
    with open(os.devnull, "r+b") as nothing:
        for fd in set(map(int, os.listdir("/dev/fd"))) - keep:
            with suppress(OSError):  # That one served to list the others.
                if os.isatty(fd) or stat.S_IFMT(os.fstat(fd).st_mode) in _CHANNELS:
                    os.dup2(nothing.fileno(), fd, inheritable=False)


@primitive("%await-last-read")
def await_last_read() -> None:
    """The kernel throws away what the script has not yet read when the far end closes."""
    for _ in waiting.turns(None, _LOOK_EVERY):
        if not waiting.look(_own_terminal):
            return


@primitive("%answering")
def send_reply(port: Port, reply: Value) -> None:
    if type(reply) not in (String, Char, Bytevector) and reply not in (FALSE, None):
        raise expected("a reply that is a string, a character, a bytevector or #f", reply)
    if port.output and reply not in (FALSE, None):
        port.output.write(reply.octets if type(reply) is Bytevector else reply.text.encode())


@primitive("unplug-device")
def unplug_device(path: str) -> None:
    """Ends the simulated device at this path at once, as if its cable were pulled out."""
    if path not in _players:
        raise expected("the path of a simulated device", String(path))
    _players[path].send_signal(signal.SIGKILL)
    _players[path].wait()
