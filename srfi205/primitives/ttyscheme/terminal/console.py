"""The terminal that the user sits at: ports on it, its passwords, and where its cursor is."""

from __future__ import annotations

import errno
import fcntl
import os
import re
import termios
from contextlib import suppress

from interpreter.data import secrets
from interpreter.data.errors import FileError
from interpreter.data.types import String, Symbol, Value
from interpreter.ports.input import ENDED, Input, Matcher
from interpreter.ports.matchers import NOTHING
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Seconds
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.input import read_line, text_input
from interpreter.primitives.r7rs.output import flush_output_port, put
from interpreter.system.waiting import NOW, Deadline
from srfi205.ports.terminals import adopt, open_path
from srfi205.primitives.arguments import Terminal, fd_of
from srfi205.primitives.srfi_205.modes import terminal_side
from srfi205.terminal import device, scopes
from srfi205.terminal.platform import device_of, get_state

_WHERE_IS_THE_CURSOR = "\x1b[6n"
_ANSWER = re.compile(rb"\x1b\[([0-9]{1,5});([0-9]{1,5})R")
_LONGEST_ANSWER = 14

_user_terminal: Port | None = None
"""It stays open, so that keys that were read ahead in one scope are there in the next."""


@primitive("%open-user-terminal")
def open_user_terminal(who: Symbol) -> Port:
    """The controlling terminal or, for a process that has none, that of the standard input."""
    name = os.ctermid()
    try:
        descriptor = open_path(name, os.O_RDWR)
    except FileError as error:
        if not os.isatty(0):
            if error.number == errno.ENXIO:
                error.message = "this process has no terminal to ask on:"
            raise
        # After `su`, we may use the descriptor but not open the device. So that comes first.
        if fcntl.fcntl(0, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDWR:
            name, descriptor = "stdin", adopt(os.dup(0), is_owned=True)
        else:
            name = device.file_name(0)
            descriptor = open_path(name, os.O_RDWR)
    return Port(name, Input(descriptor), Output(descriptor))


@primitive("%on-user-terminal")
def on_user_terminal(who: Symbol, current: Port) -> Port:
    """The given port if it is on the user's terminal, or else one that is."""
    global _user_terminal
    if not (_user_terminal and _user_terminal.input and _user_terminal.output):
        _user_terminal = open_user_terminal(who)
    if current.is_terminal and device_of(fd_of(current)) == device_of(fd_of(_user_terminal)):
        return current
    return _user_terminal


@primitive("%read-password")
def read_password(terminal: Port) -> Value:
    try:
        line = read_line(terminal)
    except BaseException:  # Half a password must not reach the next reader, such as the shell.
        with suppress(OSError):
            if not device.in_background(fd_of(terminal)):
                device.discard(fd_of(terminal), termios.TCIFLUSH)
        raise
    if type(line) is String:
        secrets.keep(line.text)
    return line


@primitive("%is-cooked?")
def is_cooked(port: Port) -> bool:
    """Whether the terminal edits lines, or will again when polling for keys ends."""
    if not port.is_terminal:
        return False
    return get_state(fd_of(port)).is_canonical or bool(scopes.lingering(fd_of(port)))


@primitive("%cursor-position")
def cursor_position(who: Symbol, port: Terminal, seconds: Seconds) -> list[Value] | None:
    """Takes the answer out of the input, and leaves all else in the port."""
    reader = text_input(port)
    deadline = Deadline(seconds)
    # What came before the question is no answer, though Shift-F3 looks just like one.
    earlier = reader.read(NOTHING, NOW)
    screen = terminal_side(who, port, for_input=False)
    put(_WHERE_IS_THE_CURSOR, screen)
    flush_output_port(screen)
    answer = earlier if earlier is ENDED else reader.read(_Answer(reader.held), deadline)
    if answer is ENDED:
        reader.owe(ENDED)
    return answer if type(answer) is list else None


class _Answer(Matcher):
    def __init__(self, skipped: int) -> None:
        """It looks after so many bytes."""
        self._skipped = skipped

    def match(self, reader: Input, seen: int, ending: object) -> tuple[int, Value] | None:
        start = reader.position + max(self._skipped, seen - _LONGEST_ANSWER)
        if not (answer := _ANSWER.search(reader.buffer, start)):
            return None
        position = [int(number) - 1 for number in answer.groups()]
        del reader.buffer[answer.start() : answer.end()]
        return reader.position, position
