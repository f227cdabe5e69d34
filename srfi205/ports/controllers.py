"""How ports read and write the far end of a pseudo-terminal."""

from __future__ import annotations

import errno
import os
import termios

from interpreter.data.errors import PosixError
from interpreter.data.types import TYPE_CHECKING
from interpreter.ports.descriptors import CHUNK, Descriptor, Vanished
from interpreter.ports.input import ENDED, Input
from interpreter.ports.matchers import ANYTHING
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.system.waiting import Deadline, look, turns, wait
from srfi205.ports.floods import FLOOD, read_on
from srfi205.terminal.platform import device_of, get_state
from srfi205.terminal.state import INPUT

if TYPE_CHECKING:
    from collections.abc import Sequence
    from weakref import ref

    from srfi205.process.children import Child

_LOOK_AGAIN = 0.5
"""In seconds. Nothing announces that a program which closed its terminal has opened it again."""

_LONGEST_LINE = 4095
_GRACE = 1.0
_WORTH_A_LOOK = 256
"""So many bytes may be typed on one line before a system call asks what mode they go to."""
_LINE_ENDERS = termios.VEOF, termios.VEOL, termios.VEOL2, termios.VKILL, termios.VINTR

_readers: dict[int, ref[Input]] = {}
"""For each pseudo-terminal, where its output goes while a write to it waits. The earlier interfaces
write through another port than they read."""


class ControllerDescriptor(Descriptor):
    """The far end of a pseudo-terminal. Its input ends when nobody has the terminal open."""

    is_private = True
    child: Child | None = None
    is_relayed = False
    """Whether its output goes on to the user's terminal, which answers queries itself."""

    def read(self, wanted: int) -> bytes:
        try:
            data = os.read(self.fd, CHUNK)
        except OSError as error:
            if error.errno != errno.EIO:
                raise
            return b""
        return read_on(self.fd, data) if len(data) >= FLOOD and self.never_blocks else data

    def wait_writable(self, deadline: Deadline) -> None:
        """A child that has no room for its output stops reading, so that is taken meanwhile."""
        known = _readers.get(device_of(self.fd))
        if not _collect(known() if known else None, (), [self.fd], deadline):
            message = f"nothing has the terminal of {self.name} open any more"
            raise Vanished(errno.EIO, "write", message=message)


class _Typing(Output):
    """In cooked mode the kernel drops the rest of a long line, and tells nobody."""

    _column = 0

    def write(self, data: bytes | bytearray) -> None:
        if (column := self._column + len(data)) > _WORTH_A_LOOK:
            self._column = self._column_after(data)
        else:
            self._column = 0 if data.endswith((b"\r", b"\n")) else column
        Output.write(self, data)

    def pour(self, data: bytearray) -> None:
        self._column = self._column_after(data)
        Output.pour(self, data)

    def _column_after(self, data: bytes | bytearray) -> int:
        assert self.sink
        state = get_state(self.sink.fd)
        if not state.is_canonical:
            return 0
        enders = bytes(filter(None, (state.characters[index] for index in _LINE_ENDERS)))
        enders += b"\r" if state.flags[INPUT] & termios.ICRNL else b""
        lines = data.translate(bytes.maketrans(enders, b"\n" * len(enders))).split(b"\n")
        sizes = [self._column + len(lines[0]), *map(len, lines[1:])]
        if max(sizes) > _LONGEST_LINE:
            # A child that has just started, or just run a command, may be about to leave the mode.
            if any(not get_state(self.sink.fd).is_canonical for _ in turns(_GRACE, _GRACE / 200)):
                return 0
            problem = f"{self.sink.name} is in cooked mode, which would cut a line of {max(sizes)}"
            message = f"{problem} bytes to {_LONGEST_LINE}; nothing of this write was sent"
            raise PosixError(errno.EMSGSIZE, "write", message=message)
        return sizes[-1]


def far_end_port(name: str, fd: int) -> Port:
    """Takes over a descriptor that nobody else has."""
    descriptor = ControllerDescriptor(fd, is_owned=True)
    descriptor.stop_blocking()
    collect_into(reader := Input(descriptor))
    return Port(name, reader, _Typing(descriptor, unbuffered=True))


def collect_into(reader: Input) -> None:
    """From now on, a write that waits on this reader's pseudo-terminal puts its output here."""
    from weakref import ref

    if isinstance(reader.source, ControllerDescriptor):
        _readers[device_of(reader.source.fd)] = ref(reader)


def wait_collecting(reader: Input | None, readable: Sequence[int], deadline: Deadline) -> None:
    """Waits for the descriptors, or for a child to write something, which stays in the port."""
    if not _collect(reader, readable, (), deadline):
        wait(readable, (), deadline.within(_LOOK_AGAIN))


def _collect(
    reader: Input | None, readable: Sequence[int], writable: Sequence[int], deadline: Deadline
) -> bool:
    """Waits once. False if the reader's input has ended."""
    if not (reader and reader.source):
        wait(readable, writable, deadline)
        return True
    wait([*readable, reader.source.fd], writable, deadline)
    if reader.is_awaited or not (reader.source and look([reader.source.fd])):
        return True
    ending = reader.receive(None, ANYTHING)
    return not (ending is ENDED or isinstance(ending, PosixError))
