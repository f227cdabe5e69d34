"""How ports read terminals."""

from __future__ import annotations

import os
import termios

from interpreter.ports.descriptors import Descriptor, open_fd
from srfi205.ports.controllers import ControllerDescriptor
from srfi205.terminal import device, modes, scopes
from srfi205.terminal.platform import get_state, is_controller
from srfi205.terminal.state import INPUT, LOCAL

_CHUNK = 4096
_PIECE = 64


class TerminalDescriptor(Descriptor):
    """Takes only what the program asks for, so that other keys stay for the next reader."""

    def read(self, wanted: int = 1) -> bytes:
        if scopes.active:
            scopes.stop_lingering(self.fd)
            if any(scope.is_released for scope in scopes.active):
                scopes.await_foreground(self.fd)
        state = get_state(self.fd)
        timeout = self.timeout
        if not state.flags[LOCAL] & termios.ICANON:
            # The kernel waits for MIN bytes only if it is asked for that many.
            wanted = max(wanted, state.characters[termios.VMIN])
            timeout = modes.read_timeout(self.fd, state) if timeout is None else timeout
        if timeout is not None and not self.wait_readable(timeout):
            return b""
        return self.read_at_most(_CHUNK if self.reads_ahead else min(wanted, _CHUNK))

    def read_at_most(self, size: int) -> bytes:
        data = super().read_at_most(size)
        if not data:
            get_state(self.fd)  # A device that has vanished also reads as empty, but fails this.
        elif len(data) == _PIECE < size:
            return self._with_other_pieces(data, size)
        return data

    def _with_other_pieces(self, data: bytes, size: int) -> bytes:
        """Linux ends a read after one piece if MIN is larger, and then waits for MIN more."""
        state = get_state(self.fd)
        minimum, time = state.characters[termios.VMIN], state.characters[termios.VTIME]
        if state.flags[LOCAL] & termios.ICANON or minimum <= _PIECE:
            return data
        while len(data) < size:
            count = max(minimum - len(data), device.bytes_waiting(self.fd))
            if not count or (time and not self.wait_readable(time / 10)):
                break
            count = min(count, size - len(data), _PIECE)
            data += (piece := super().read_at_most(count))
            if len(piece) < count:  # The timer has run out.
                break
        return data

    def translates_returns(self) -> bool:
        return bool(get_state(self.fd).flags[INPUT] & termios.ICRNL)

    def available(self) -> int:
        if not self.wait_readable(0):
            return 0
        state = get_state(self.fd)
        if state.flags[LOCAL] & termios.ICANON:
            return _CHUNK  # A whole line, or an end of file, is waiting.
        count = device.bytes_waiting(self.fd)
        return count if count >= state.characters[termios.VMIN] else 0


def adopt(fd: int, is_owned: bool = False) -> Descriptor:
    """The kind of descriptor that suits the file."""
    if not os.isatty(fd):
        return Descriptor(fd, is_owned)
    return (ControllerDescriptor if is_controller(fd) else TerminalDescriptor)(fd, is_owned)


def open_path(path: str, flags: int, mode: int = 0o666) -> Descriptor:
    return adopt(open_fd(path, flags, mode), is_owned=True)
