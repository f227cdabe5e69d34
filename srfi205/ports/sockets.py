"""How ports read and write a TCP connection."""

from __future__ import annotations

import errno
import os
import socket
from contextlib import suppress
from weakref import WeakSet

from interpreter.data.errors import PosixError
from interpreter.data.types import String
from interpreter.ports.descriptors import CHUNK, Descriptor, Vanished
from interpreter.system import exits
from srfi205.network import tcp
from srfi205.terminal import device, draining

_open: WeakSet[SocketDescriptor] = WeakSet()


class SocketDescriptor(Descriptor):
    is_private = True
    error: OSError | None = None
    """What broke the connection. The kernel says that only once, and then gives an end of file."""

    def __init__(self, fd: int) -> None:
        super().__init__(fd, is_owned=True)
        self.socket = tcp.Socket(fileno=fd)
        with suppress(OSError):  # It has been reset already, which using it will report.
            tcp.prepare(self.socket)
        _open.add(self)

    def failure(self, error: OSError, call: str) -> PosixError:
        if error.errno != errno.EPIPE:  # That comes after an orderly end too.
            self.error = self.error or error
        return Vanished(error.errno or errno.EIO, call, String(self.name))

    def read(self, wanted: int) -> bytes:
        if not (data := os.read(self.fd, CHUNK)) and self.error:
            raise self.error.with_traceback(None)
        return data

    def send_quickly(self, data: bytes | bytearray) -> int:
        return 0

    def _write(self, piece: bytearray, data: bytearray) -> None:
        tcp.expect_acknowledgement(self.socket, draining.queued(self.fd) + len(piece))
        super()._write(piece, data)

    def stop_sending(self) -> None:
        with suppress(OSError):
            self.socket.shutdown(socket.SHUT_WR)

    def unacknowledged(self) -> int:
        """How many of the bytes that were written may yet reach the peer."""
        try:
            self.socket.getpeername()
        except OSError:
            return 0
        return draining.queued(self.fd)

    def drop_input(self) -> None:
        """Drops what the kernel holds, but no more, however fast the peer sends."""
        if count := device.bytes_waiting(self.fd):
            os.read(self.fd, count)

    def finish(self) -> None:
        """Input that is unread at closing, or comes later, resets the connection. That would lose
        what the peer has yet to get."""

        def left() -> int:
            self.drop_input()
            return self.unacknowledged()

        if self in _open:
            _open.remove(self)
            seconds = draining.CLOSING_TIME if self.write_timeout is None else self.write_timeout
            with suppress(OSError):
                draining.left_unsent(left, exits.PATIENCE if exits.is_hurried else seconds)

    def close(self) -> None:
        try:
            self.finish()
        finally:
            super().close()


def _finish_all() -> None:
    for descriptor in list(_open):
        descriptor.finish()


exits.on_exit(exits.DEVICES, _finish_all, _open.clear)
