"""How ports read and write terminals."""

from __future__ import annotations

import os
import termios

from interpreter.ports.descriptors import Descriptor, open_fd
from interpreter.ports.output import settle_all
from interpreter.system.waiting import NEVER, Deadline, unsent, wait
from srfi205.ports.controllers import ControllerDescriptor
from srfi205.ports.floods import FLOOD, read_on
from srfi205.terminal import device, draining, guard, modes, scopes
from srfi205.terminal.platform import device_of, get_state, is_controller
from srfi205.terminal.state import INPUT

QUEUE = 4096
"""The most that a terminal holds for reading."""


class TerminalDescriptor(Descriptor):
    """Takes only what the program asks for, so that other keys stay for the next reader."""

    half_typed: bytearray | None = None
    """The keys of a line that `typeahead` has begun to edit. They come before all others."""
    _edited: bytes | None = None
    """What the next read gives, in place of the terminal's own bytes."""

    def timers(self) -> tuple[float | None, int, float]:
        """The kernel would keep MIN and TIME, but only in a read that nothing else can end."""
        scopes.stop_lingering(self.fd)
        state = get_state(self.fd)
        if state.is_canonical:
            return self.timeout, 1, 0
        least, gap = state.characters[termios.VMIN], state.characters[termios.VTIME] / 10
        if self.timeout is None:
            return modes.read_timeout(self.fd, state), least, gap
        return self.timeout, least, min(gap, self.timeout)

    def wait_readable(self, deadline: Deadline, for_keys: bool = False) -> bool:
        if scopes.active:
            if not for_keys:
                scopes.stop_lingering(self.fd)
            if any(scope.is_released for scope in scopes.active):
                scopes.await_foreground(self.fd)
        if self.half_typed or (scopes.unechoed and device_of(self.fd) in scopes.unechoed):
            if not for_keys and get_state(self.fd).is_canonical:
                return self._edit_typeahead(deadline)
            if self.half_typed:
                return True
        if self.is_private or deadline is not NEVER:
            # With no TIME, the kernel announces nothing short of MIN bytes.
            return bool(wait((self.fd,), (), deadline) or device.bytes_waiting(self.fd))
        try:
            guard.on_continue.append(self._stop_in_background)
            self._stop_in_background()
            return bool(wait((self.fd,)))
        finally:
            guard.on_continue.remove(self._stop_in_background)

    def _edit_typeahead(self, deadline: Deadline) -> bool:
        from srfi205.ports.typeahead import finish_line

        send_pending(self.fd)
        self.half_typed = self.half_typed or bytearray()
        self._edited = finish_line(self.fd, self.half_typed, deadline)
        return self._edited is not None

    def _stop_in_background(self) -> None:
        """A job that reads is stopped until it has the terminal, but one that only waits is not."""
        if device.in_background(self.fd):
            try:
                os.read(self.fd, 0)
            except OSError:  # Nobody will ever give it to us, which the real read reports.
                return

    def read(self, wanted: int) -> bytes:
        if self.half_typed:
            self._edited, self.half_typed = bytes(self.half_typed), None
        if (data := self._edited) is not None:
            self._edited = None
            return data
        size = QUEUE if self.reads_ahead else min(wanted, QUEUE)
        if size > 1 and not self.never_blocks:
            # Asked for more than has come, the kernel would wait for MIN bytes.
            size = min(size, device.bytes_waiting(self.fd)) or 1
        data = os.read(self.fd, size)
        if not data:
            get_state(self.fd)  # A device that has vanished also reads as empty, but fails this.
        try:
            if len(data) >= FLOOD and self.never_blocks and not get_state(self.fd).is_canonical:
                data = read_on(self.fd, data)
            elif len(data) == device.PIECE < size:
                data += device.read_waiting(self.fd, size - len(data))
        except OSError:  # It has just vanished. The next read says so, and these bytes are kept.
            return data
        if scopes.unechoed:
            scopes.note_taken(self.fd, len(data))
        return data

    def translates_returns(self) -> bool:
        return bool(get_state(self.fd).flags[INPUT] & termios.ICRNL)

    def available(self) -> int:
        state = get_state(self.fd)
        if state.is_canonical:  # What is waiting is a whole line, or an end of file.
            return super().available() and QUEUE
        count = device.bytes_waiting(self.fd)
        if self.half_typed and not scopes.lingering(self.fd):
            count += len(self.half_typed)
        return count if count >= state.characters[termios.VMIN] else 0

    def limit_writes(self, seconds: float | None) -> None:
        super().limit_writes(seconds)
        draining.set_limit(self.fd, seconds)

    def close(self) -> None:
        draining.finish(self.fd, lambda _: Descriptor.close(self))


def adopt(fd: int, is_owned: bool = False) -> Descriptor:
    """The kind of descriptor that suits the file."""
    if not os.isatty(fd):
        return Descriptor(fd, is_owned)
    return (ControllerDescriptor if is_controller(fd) else TerminalDescriptor)(fd, is_owned)


def open_path(path: str, flags: int, mode: int = 0o666) -> Descriptor:
    return adopt(open_fd(path, flags, mode), is_owned=True)


def send_pending(fd: int) -> None:
    """Comes before a change to a terminal, which must not overtake what was written to it."""

    def is_on_it(sink: Descriptor) -> bool:
        try:
            return sink.is_terminal and device_of(sink.fd) == device_of(fd)
        except OSError:  # One of them has vanished.
            return False

    if unsent:
        settle_all(is_on_it)
