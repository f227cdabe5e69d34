"""How ports read and write the far end of a pseudo-terminal."""

from __future__ import annotations

import errno
import os
import sys
import time

from interpreter.data.errors import PosixError
from interpreter.data.types import TYPE_CHECKING
from interpreter.ports.descriptors import Descriptor
from srfi205.terminal.platform import device_of

if TYPE_CHECKING:
    from weakref import ref

    from interpreter.ports.input import Input

_CHUNK = 65536

_readers: dict[int, ref[Input]] = {}
"""For each pseudo-terminal, where its output goes while we wait for something else."""


class ControllerDescriptor(Descriptor):
    """The far end of a pseudo-terminal. Its input ends when nobody has the terminal open."""

    is_private = True

    def read_at_most(self, size: int) -> bytes:
        try:
            return super().read_at_most(size)
        except PosixError as error:
            if error.number != errno.EIO:
                raise
            return b""

    def write(self, data: bytearray) -> int:
        """Never waits in the kernel. The flag is put back, since a child may be given this port."""
        was_blocking = os.get_blocking(self.fd)
        try:
            os.set_blocking(self.fd, False)
            return super().write(data)
        finally:
            os.set_blocking(self.fd, was_blocking)

    def wait_writable(self, seconds: float | None) -> bool:
        """A child that has no room for its output stops reading, so that is taken meanwhile."""
        import selectors

        known = _readers.get(device_of(self.fd))
        reader = known() if known else None
        if not (reader and reader.source and reader.source.is_owned):
            return super().wait_writable(seconds)
        # The poll of macOS does not work on terminals.
        kind = selectors.SelectSelector if sys.platform == "darwin" else selectors.PollSelector
        with kind() as selector:
            selector.register(self.fd, selectors.EVENT_READ | selectors.EVENT_WRITE)
            events = sum(ready for _, ready in selector.select(seconds))
        if events & selectors.EVENT_READ and not _take_in(reader, self):
            raise PosixError(errno.EIO, "write", message="nothing has the terminal open any more")
        return bool(events & selectors.EVENT_WRITE)


def collect_into(reader: Input) -> None:
    """From now on, a write that waits on this reader's pseudo-terminal puts its output here."""
    from weakref import ref

    if isinstance(reader.source, ControllerDescriptor):
        _readers[device_of(reader.source.fd)] = ref(reader)


def collect_for(reader: Input | None, seconds: float) -> None:
    """Waits so long, or until the child has written something, which stays in the port."""
    source = reader.source if reader else None
    if not (reader and source) or (source.wait_readable(seconds) and not _take_in(reader, source)):
        time.sleep(seconds)


def _take_in(reader: Input, source: Descriptor) -> bool:
    """`Input.fill` would first flush the very write that is waiting."""
    data = source.read_at_most(_CHUNK)
    if reader.after_return and data:
        reader.after_return = False
        reader.position += data[0] == 10
    reader.buffer += data
    return bool(data)
