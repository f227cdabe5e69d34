"""The system calls on a terminal that is given as a port, a descriptor or a file name.

Where the interfaces differ only in a call's name, it is declared here under each of them.
"""

from __future__ import annotations

import os
import termios

from interpreter.data.errors import expected
from interpreter.data.types import String, Symbol, Value
from interpreter.ports.input import Input
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, Index, kind
from interpreter.primitives.declare import primitive
from srfi205.ports.terminals import adopt, open_path
from srfi205.primitives.arguments import fd_of, prepare
from srfi205.primitives.srfi_205 import stty as srfi_205
from srfi205.primitives.srfi_205.stty import FlowAction, Queue
from srfi205.terminal import device, platform, scopes, settings, stty
from srfi205.terminal.errors import system_call
from srfi205.terminal.state import State

File = Port
Timing = str

_TIMINGS = {termios.TCSANOW: "now", termios.TCSADRAIN: "drain", termios.TCSAFLUSH: "flush"}
# Not cs5, whose bits are all zero: programs clear the size and mean to ask for none.
_CHECKED_BY_GLIBC = {"parenb", "no-parenb", "cread", "no-cread", "cs6", "cs7", "cs8"}


def _port_for(file: Value) -> Port:
    """What is opened here is closed again when the port is dropped."""
    if type(file) is String:
        return Port(file.text, Input(open_path(file.text, os.O_RDWR | os.O_NONBLOCK)))
    if type(file) is int and 0 <= file < 2**31:
        os.fstat(file)
        return Port(f"fd {file}", Input(adopt(file)))
    if type(file) is not Port:
        raise expected("a port, a file descriptor or a file name", file)
    return file


KINDS["File"] = lambda file: KINDS["Terminal"](_port_for(file))
kind("Timing", "a timing such as TCSANOW", lambda x: type(x) is int and x in _TIMINGS, _TIMINGS.get)


@primitive("%tcgetattr")
def get_attributes(who: Symbol, file: File) -> State:
    scopes.stop_lingering(fd_of(file))
    return platform.get_state(fd_of(file))


@primitive("%tcsetattr")
def set_attributes(who: Symbol, file: File, timing: Timing, state: State) -> None:
    scopes.stop_lingering(fd_of(file))
    prepare(file, timing)
    stty.wait(fd := fd_of(file), timing)
    old = platform.get_state(fd)
    ispeed, ospeed = state.speeds
    if old.speeds == (ispeed, ispeed):  # The program left the input speed alone, so it follows.
        ispeed = ospeed
    new = State(state.flags, state.characters, state.speeds, old.discipline)
    new = platform.with_speeds(new, ispeed, ospeed)
    scopes.change(fd, new, asked={})
    if platform.get_state(fd) == old:
        refused = settings.refused(settings.whole(new), old)
        if _fails_in_c(refused):
            raise device.refusal(refused, old, old, device.is_pseudo_terminal(fd))


def _fails_in_c(refused: settings.Request) -> bool:
    """Whether C's tcsetattr fails when it could change nothing, and these settings were refused."""
    if not platform.IS_LINUX:
        return bool(refused)
    return not _CHECKED_BY_GLIBC.isdisjoint(settings.spell(refused))


@primitive("sys-tcdrain", "tcdrain", "TC.drain", "%drain-tty")
def drain(file: File) -> None:
    """Waits until the output has been sent."""
    srfi_205.wait(file)


@primitive("sys-tcflush", "tcflush", "%flush-tty/input", "%flush-tty/output", "%flush-tty/both")
@primitive("TC.flush", doc="Discards a queue: TC.iflush, TC.oflush or TC.ioflush.")
def discard(file: File, queue: Queue) -> None:
    """Discards a queue: TCIFLUSH, TCOFLUSH or TCIOFLUSH."""
    srfi_205.discard(file, queue)


@primitive("sys-tcflow", "tcflow")
@primitive("%start-tty-output", "%stop-tty-output", "%start-tty-input", "%stop-tty-input")
@primitive("TC.flow", doc="Stops or starts the flow: TC.ooff, TC.oon, TC.ioff or TC.ion.")
def control_flow(file: File, action: FlowAction) -> None:
    """Stops or starts the flow: TCOOFF, TCOON, TCIOFF or TCION."""
    srfi_205.flow_control(file, action)


@primitive("TC.sendbreak", "%sys-tcsendbreak", "%send-tty-break")
def send_break(file: File, duration: Index) -> None:
    """Sends a break. A duration of 0 is about a quarter of a second."""
    prepare(file, "drain")
    device.send_break(fd_of(file), duration)


@primitive("sys-tcgetpgrp", "TC.getpgrp", "tty-process-group")
def get_foreground(file: File) -> int:
    """The process group in a terminal's foreground."""
    return int(system_call("tcgetpgrp", os.tcgetpgrp, fd_of(file)))


@primitive("sys-tcsetpgrp", "TC.setpgrp", "set-tty-process-group")
def set_foreground(file: File, group: Index) -> None:
    """Puts a process group in a terminal's foreground."""
    device.set_foreground(fd_of(file), group)


@primitive("ttyname", "tty-file-name", "%sys-ttyname")
def file_name(file: File) -> str:
    """The path of a terminal's device."""
    return device.file_name(fd_of(file))


@primitive("%dimensions")
def dimensions(who: Symbol, file: File) -> tuple[int, int]:
    return device.dimensions(fd_of(file))


@primitive("%fileno")
def file_number(who: Symbol, file: Value) -> int | None:
    if type(file) is int:
        return file
    descriptor = KINDS["Port"](file).descriptor
    return descriptor.share() if descriptor else None


@primitive("%isatty")
def is_terminal(who: Symbol, file: Value) -> bool:
    return os.isatty(file) if type(file) is int else bool(KINDS["Port"](file).is_terminal)


@primitive("%fd-port")
def fd_port(who: Symbol, fd: Index, input: bool, output: bool, takes_over: bool) -> Port:
    """Unless the port takes the descriptor over, it works on a copy."""
    os.fstat(fd)
    descriptor = adopt(fd if takes_over else os.dup(fd), is_owned=True)
    writer = Output(descriptor, unbuffered=descriptor.is_terminal)
    return Port(f"fd {fd}", Input(descriptor) if input else None, writer if output else None)
