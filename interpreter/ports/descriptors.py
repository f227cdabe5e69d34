"""File descriptors: the system calls beneath ports, and the one conversion of their errors."""

from __future__ import annotations

import errno
import os
import stat
from select import PIPE_BUF

from interpreter.data.errors import FileError, PipeClosed, PosixError
from interpreter.data.types import TYPE_CHECKING, String
from interpreter.system import VANISHED, waiting
from interpreter.system.waiting import Deadline, look, wait

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    class Pacer(Protocol):
        rest: Deadline

        def portion(self, data: bytearray) -> bytearray: ...
        def note(self, sink: Descriptor, sent: bytearray, rest: bytearray) -> None: ...


CHUNK = 65536
_SPARES = 4


class Vanished(PosixError):
    """The device is gone."""


class Descriptor:
    name = ""
    """That of its port, for errors."""

    is_owned = False
    """Whether to close it when no port is left on it."""

    is_private = False
    """Whether this is a terminal that nobody else reads, so that reading ahead steals nothing."""

    is_framed = False
    """Whether a protocol's own messages come among the bytes, so that a read may get none."""

    timeout: float | None = None
    """How long a read may wait while nothing comes."""

    write_timeout: float | None = None
    """How long a write may wait while no byte is taken."""

    is_closed = False

    def __init__(self, fd: int, is_owned: bool = False) -> None:
        if is_owned:
            _leave_spares(fd)
        self.fd = fd
        self.is_owned = is_owned
        self.never_blocks = False
        """Whether O_NONBLOCK is on for good. It cannot be if other processes share the flag."""
        self.pacer: Pacer | None = None
        """Holds writing back. While it rests, `send` sends nothing, though there is room."""
        self.observers: tuple[Callable[[str, bytes], None], ...] = ()
        """Each is told "<" and the bytes of a read, ">" and those of a write, and then "closed"."""
        self.is_device = self.is_terminal = os.isatty(fd)
        self.reads_ahead = self.is_private or not self.is_terminal
        try:
            status = os.fstat(fd)
            mode, self.file = status.st_mode, (status.st_dev, status.st_ino)
        except OSError:  # A standard stream may be closed; using it reports that.
            mode, self.file = 0, (0, fd)
        self.is_file, self.is_pipe = stat.S_ISREG(mode), stat.S_ISFIFO(mode)

    def stop_blocking(self) -> None:
        os.set_blocking(self.fd, False)
        self.never_blocks = True

    def share(self) -> int:
        """The number, for another program or library, which will expect it to block."""
        if self.never_blocks:
            self.never_blocks = False
            os.set_blocking(self.fd, True)
        return self.fd

    def failure(self, error: OSError, call: str) -> PosixError:
        number = error.errno or errno.EIO
        if self.is_terminal and number == errno.ENODEV:  # Unplugged, and not yet hung up.
            number = errno.EIO
        kind = Vanished if self.is_device and number in VANISHED else PosixError
        return kind(number, call, *[String(self.name)] * bool(self.name))

    # Reading. `Input` calls these, and passes their errors to `failure`.

    def timers(self) -> tuple[float | None, int, float]:
        """For a read with no deadline: how long to wait for a first byte, how many bytes to wait
        for then, and how long for each."""
        return self.timeout, 1, 0

    def wait_readable(self, deadline: Deadline, for_keys: bool = False) -> bool:
        return bool(wait((self.fd,), (), deadline))

    def read(self, wanted: int) -> bytes:
        """Comes once it is readable. The caller will use at least `wanted` bytes."""
        return os.read(self.fd, CHUNK if self.reads_ahead else min(wanted, CHUNK))

    def available(self) -> int:
        """At least how many bytes `read` can get without waiting. An end of file counts as one."""
        return len(look([self.fd]))

    def may_start_text(self) -> bool:
        """Whether the first bytes read could be a byte-order mark. A device's never are."""
        return os.lseek(self.fd, 0, os.SEEK_CUR) == 0 if self.is_file else self.is_pipe

    def translates_returns(self) -> bool:
        """Whether this is a terminal that turns CR into LF."""
        return False

    # Writing

    def wait_writable(self, deadline: Deadline) -> None:
        wait((), (self.fd,), deadline)

    def send_quickly(self, data: bytes | bytearray) -> int:
        """A first try, in the plainest case. It leaves all else to `send`, and returns a count."""
        try:
            is_plain = self.never_blocks and not (self.observers or self.pacer)
            return os.write(self.fd, data) if is_plain else 0
        except OSError:
            return 0

    def send(self, data: bytearray, may_block: bool = False) -> None:
        """Writes as much of the data as there is room for, and removes that from it."""
        piece, size = data[: PIPE_BUF if self.is_pipe else CHUNK], len(data)
        if self.pacer and not (piece := self.pacer.portion(piece)):
            return
        try:
            if self.never_blocks or self.is_file or may_block:
                self._write(piece, data)
            elif not self.is_pipe:
                self._write_at_once(piece, data)
            elif look((), [self.fd]):  # A pipe that has room takes PIPE_BUF bytes at once.
                self._write(piece, data)
        except BlockingIOError:
            return
        except OSError as error:
            if error.errno == errno.EPIPE and self.fd in (1, 2):
                raise PipeClosed from None
            raise self.failure(error, "write") from None
        finally:
            if self.pacer:
                self.pacer.note(self, piece[: size - len(data)], data)
            for observer in self.observers:
                observer(">", bytes(piece[: size - len(data)]))

    def _write(self, piece: bytearray, data: bytearray) -> None:
        """`del data[:write(piece)]` in one call, so that no signal's handler can come between the
        two, and have the bytes sent twice or never."""
        any(map(data.__delitem__, map(slice, map(os.write, (self.fd,), (piece,)))))

    def _write_at_once(self, piece: bytearray, data: bytearray) -> None:
        """Other processes may share the blocking flag, so it is off for this one call only."""
        was_blocking = os.get_blocking(self.fd)
        try:
            os.set_blocking(self.fd, False)
            self._write(piece, data)
        finally:
            os.set_blocking(self.fd, was_blocking)

    def limit_writes(self, seconds: float | None) -> None:
        self.write_timeout = seconds

    def stop_sending(self) -> None:
        """Its port's output has been closed, but not its input."""

    def close(self) -> None:
        for observer in self.observers:
            observer("closed", b"")
        self.is_owned, self.is_closed = False, True
        try:
            waiting.close(self.fd)
        except OSError as error:
            raise self.failure(error, "close") from None

    @waiting.finalizer
    def __del__(self) -> None:
        if self.is_owned:
            self.close()


def _leave_spares(fd: int) -> None:
    """Closes one of the last few descriptors, and raises. Handling an error may take an import."""
    if fd >= os.sysconf("SC_OPEN_MAX") - _SPARES > 0:
        os.close(fd)
        raise OSError(errno.EMFILE, os.strerror(errno.EMFILE))


def open_fd(path: str, flags: int, mode: int = 0o666, may_use_spare: bool = False) -> int:
    """Opens a file. A terminal never becomes the controlling one this way."""
    for output in list(waiting.unsent):
        if output.is_dropped():  # Only its last bytes keep its descriptor open.
            output.offer(even_to_file=True)

    def attempt() -> int:
        return os.open(path, flags | os.O_NOCTTY, mode)

    try:
        # A named pipe waits for its other end, and a modem line for its carrier.
        if flags & os.O_NONBLOCK or not os.path.exists(path) or os.path.isfile(path):
            fd = attempt()
        else:
            from interpreter.system.errands import blocking

            file = os.stat(path)  # A cancelled opening of a pipe still takes its next partner.
            key = (file.st_dev, file.st_ino, flags) if stat.S_ISFIFO(file.st_mode) else None
            fd = blocking(attempt, os.close, key)
        if not may_use_spare:
            _leave_spares(fd)
    except (OSError, ValueError) as error:
        raise FileError(getattr(error, "errno", errno.EINVAL), "open", String(path)) from None
    if stat.S_ISDIR(os.fstat(fd).st_mode):
        os.close(fd)
        raise FileError(errno.EISDIR, "open", String(path))
    return fd
