"""Sessions, pseudo-terminals, and running and waiting for a forked child."""

from __future__ import annotations

import fcntl
import os
import signal
import termios
from functools import partial
from typing import NoReturn

from interpreter.data.errors import expected
from interpreter.data.types import MultipleValues, Pair, Procedure, String, Symbol, Value
from interpreter.loader.evaluator import Evaluator
from interpreter.outcome.ending import complain
from interpreter.ports.input import Input
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, Index
from interpreter.primitives.declare import primitive
from interpreter.runtime import standard_ports
from interpreter.runtime.dynamic import state
from srfi205.ports.controllers import collect_into, wait_collecting
from srfi205.ports.terminals import adopt, open_path
from srfi205.primitives.earlier.calls import file_number
from srfi205.process import children, foreground, ptys
from srfi205.terminal import device, scopes
from srfi205.terminal.errors import system_call
from srfi205.terminal.state import State


@primitive("%openpty")
def open_pty(who: Symbol, settings: Value) -> MultipleValues:
    """The descriptors of the far end and of the terminal, and the terminal's name."""
    controller, terminal = ptys.open_pty()
    try:
        if isinstance(settings, State):
            scopes.change(terminal, settings)
    except OSError:
        os.close(controller)
        os.close(terminal)
        raise
    return MultipleValues((controller, terminal, String(device.file_name(terminal))))


@primitive("%open-far-end")
def open_far_end(who: Symbol) -> MultipleValues:
    """The descriptor of the far end, and the name of a terminal that nobody has opened yet."""
    controller, name = ptys.open_far_end()
    return MultipleValues((controller, String(name)))


@primitive("%collecting")
def collecting(port: Port) -> Port:
    """If the port reads a far end, it takes in the output while a write to that end waits."""
    if port.input:
        collect_into(port.input)
    return port


@primitive("%close")
def close(who: Symbol, fd: Index) -> None:
    system_call("close", os.close, fd)


@primitive("%login")
def log_in(evaluator: Evaluator, who: Symbol, terminal: Index) -> None:
    """Starts a session, with the terminal as its controlling one and as the current ports."""
    system_call("login_tty", os.login_tty, terminal)
    evaluator.stdin.input = Input(adopt(0))
    standard_ports.STDOUT.output = Output(adopt(1))
    standard_ports.STDERR.output = Output(adopt(2), unbuffered=True)
    wind, handlers, parameters = state.extent
    state.extent = wind, handlers, parameters | standard_ports.bindings(evaluator.stdin)


@primitive("%executor")
def executor(
    who: Symbol, program: str, words: list[Value], moves: list[Value], blocked: list[Value]
) -> Procedure:
    """A thunk that turns a child into a program. The parent checks the arguments for it.

    Each move is a pair of a descriptor for the program, and the one to copy there.
    """
    arguments = [KINDS["str"](word) for word in words]
    mask = [KINDS["Index"](number) for number in blocked]
    for move in moves:
        if type(move) is not Pair or type(move.car) is not int:
            raise expected("a pair of a descriptor and a port or descriptor", move)
    sources = {move.car: file_number(who, move.cdr) or 0 for move in moves}

    def execute() -> NoReturn:
        try:
            above = max([2, *sources]) + 1
            copies = [fcntl.fcntl(fd, fcntl.F_DUPFD_CLOEXEC, above) for fd in sources.values()]
            for target, copy in zip(sources, copies, strict=True):
                os.dup2(copy, target)
            # Python ignores SIGPIPE, and that is inherited.
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            os.execvp(program, arguments or [program])
        except OSError as error:
            complain(f"{who.name}: cannot run {program}: {error.strerror}\n")
            os._exit(127)

    return execute


@primitive("%waitpid")
def wait_for_child(
    who: Symbol, pid: int, block: bool, far_end: Port | None = None
) -> MultipleValues:
    if not block:
        return MultipleValues(children.reap(pid))
    reader = far_end.input if far_end else None
    return MultipleValues(foreground.reap(pid, partial(wait_collecting, reader)))


@primitive("sys-wait-exit-status", doc="The exit code in a status from sys-waitpid.")
@primitive("status:exit-val")
def exit_status(status: Index) -> int | None:
    """The exit code in a status from wait, or #f if a signal ended the process."""
    return os.WEXITSTATUS(status) if os.WIFEXITED(status) else None


@primitive("status:term-sig")
def fatal_signal(status: Index) -> int | None:
    """The signal that ended a process, from the status that wait gave, or #f."""
    return os.WTERMSIG(status) if os.WIFSIGNALED(status) else None


@primitive("become-session-leader")
def become_session_leader() -> int:
    """Starts a new session with no controlling terminal, and returns its number."""
    system_call("setsid", os.setsid)
    return os.getpid()


@primitive("open-control-tty")
def open_control_tty(name: str, flags: Index = os.O_RDWR) -> Port:
    """Opens a terminal as the controlling one. The port is for input, if the flags allow that."""
    descriptor = open_path(name, flags)
    system_call("ioctl", fcntl.ioctl, descriptor.fd, termios.TIOCSCTTY, 0)
    if flags & os.O_ACCMODE == os.O_WRONLY:
        return Port(name, output=Output(descriptor))
    return Port(name, Input(descriptor))


@primitive("control-tty-file-name")
def control_tty_file_name() -> str:
    """The name by which a process can open its controlling terminal."""
    return os.ctermid()
