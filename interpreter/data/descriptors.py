"""File descriptors: the system calls beneath ports."""

from __future__ import annotations

import errno
import os
import select
import stat

from interpreter.data.errors import FileError, PipeClosed, PosixError
from interpreter.data.types import String


class Descriptor:
    """An open file. A host changes how terminals are read by setting `terminal_class`."""

    terminal_class: type[Descriptor] | None = None

    def __init__(self, fd: int) -> None:
        self.fd = fd
        self.is_terminal = os.isatty(fd)
        try:
            self.is_file = stat.S_ISREG(os.fstat(fd).st_mode)
        except OSError:  # A standard stream may be closed; using it reports that.
            self.is_file = False

    def read(self) -> bytes:
        """Waits for some bytes. None at all means an end of file or a time-out."""
        # What the program does not ask for stays with the terminal, for its next reader.
        return self.read_at_most(1 if self.is_terminal else 65536)

    def read_at_most(self, size: int) -> bytes:
        while True:
            try:
                return os.read(self.fd, size)
            except BlockingIOError:
                self.wait_readable(None)
            except OSError as error:
                raise PosixError(error.errno or errno.EIO, "read") from None

    def wait_readable(self, seconds: float | None) -> bool:
        return bool(select.select([self.fd], [], [], seconds)[0])

    def write(self, data: bytearray) -> int:
        """Waits until some of the bytes are written, and says how many."""
        while True:
            try:
                return os.write(self.fd, data)
            except BlockingIOError:
                select.select([], [self.fd], [])
            except OSError as error:
                if error.errno == errno.EPIPE and self.fd in (1, 2):
                    raise PipeClosed from None
                raise PosixError(error.errno or errno.EIO, "write") from None

    def close(self) -> None:
        try:
            os.close(self.fd)
        except OSError as error:
            raise PosixError(error.errno or errno.EIO, "close") from None


def adopt(fd: int) -> Descriptor:
    if Descriptor.terminal_class and os.isatty(fd):
        return Descriptor.terminal_class(fd)
    return Descriptor(fd)


def open_path(path: str, flags: int, mode: int = 0o666) -> Descriptor:
    """Opens a file. A terminal never becomes the controlling one this way."""
    try:
        fd = os.open(path, flags | os.O_NOCTTY, mode)
    except (OSError, ValueError) as error:
        raise FileError(getattr(error, "errno", errno.EINVAL), "open", String(path)) from None
    if stat.S_ISDIR(os.fstat(fd).st_mode):
        os.close(fd)
        raise FileError(errno.EISDIR, "open", String(path))
    return adopt(fd)


def read_whole(path: str) -> bytes:
    descriptor = open_path(path, os.O_RDONLY)
    try:
        return b"".join(iter(descriptor.read, b""))
    finally:
        descriptor.close()
