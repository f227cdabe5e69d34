"""How ports read and write the far end of a pseudo-terminal."""

from __future__ import annotations

import errno
import os

from interpreter.data.errors import PosixError
from interpreter.data.types import TYPE_CHECKING
from interpreter.ports.descriptors import CHUNK, Descriptor, Vanished
from interpreter.ports.input import ENDED, Input
from interpreter.ports.matchers import ANYTHING
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.system.waiting import Deadline, look, wait
from srfi205.terminal.platform import device_of

if TYPE_CHECKING:
    from collections.abc import Sequence
    from weakref import ref

    from srfi205.process.children import Child

_LOOK_AGAIN = 0.5
"""In seconds. Nothing announces that a program which closed its terminal has opened it again."""

_readers: dict[int, ref[Input]] = {}
"""For each pseudo-terminal, where its output goes while a write to it waits. The earlier interfaces
write through another port than they read."""


class ControllerDescriptor(Descriptor):
    """The far end of a pseudo-terminal. Its input ends when nobody has the terminal open."""

    is_private = True
    child: Child | None = None

    def read(self, wanted: int) -> bytes:
        try:
            return os.read(self.fd, CHUNK)
        except OSError as error:
            if error.errno != errno.EIO:
                raise
            return b""

    def wait_writable(self, deadline: Deadline) -> None:
        """A child that has no room for its output stops reading, so that is taken meanwhile."""
        known = _readers.get(device_of(self.fd))
        if not _collect(known() if known else None, (), [self.fd], deadline):
            message = f"nothing has the terminal of {self.name} open any more"
            raise Vanished(errno.EIO, "write", message=message)


def far_end_port(name: str, fd: int) -> Port:
    """Takes over a descriptor that nobody else has."""
    descriptor = ControllerDescriptor(fd, is_owned=True)
    descriptor.stop_blocking()
    collect_into(reader := Input(descriptor))
    return Port(name, reader, Output(descriptor, unbuffered=True))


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
