"""Pauses in what is written, for a device that drops input when it comes too fast."""

from __future__ import annotations

import re
from contextlib import suppress

from interpreter.ports.descriptors import Descriptor
from interpreter.system.waiting import NOW, Deadline
from srfi205.ports.controllers import ControllerDescriptor
from srfi205.terminal.platform import get_state

_LINE = re.compile(rb"[^\r\n]*(\r\n|\r|\n)?")
_BITS_PER_BYTE = 10


class Pacer:
    def __init__(self, after_byte: float, after_line: float) -> None:
        self._after_byte, self._after_line = after_byte, after_line
        self.rest = NOW
        """Nothing may be sent before this."""

    def portion(self, data: bytearray) -> bytearray:
        """The part that may be sent now."""
        if not self.rest.has_passed():
            return data[:0]
        line = _LINE.match(data)
        return data[: line.end() if line and not self._after_byte else 1]

    def note(self, sink: Descriptor, sent: bytearray, rest: bytearray) -> None:
        """A pause starts when the bytes have left the line, and not when the kernel has them."""
        ends_line = sent.endswith(b"\n") or (sent.endswith(b"\r") and not rest.startswith(b"\n"))
        if sent and (pause := max(self._after_byte, self._after_line * ends_line)):
            self.rest = Deadline(pause + _seconds_on_line(sink, len(sent)))


def _seconds_on_line(sink: Descriptor, count: int) -> float:
    if sink.is_terminal and not isinstance(sink, ControllerDescriptor):
        with suppress(OSError, ZeroDivisionError):  # It has vanished, or hung up.
            return count * _BITS_PER_BYTE / get_state(sink.fd).speeds[1]
    return 0
