"""What `interact` does in raw mode: it passes bytes between the user's terminal and a port.

It never waits for the port to take a key, so the user can always leave.
"""

from __future__ import annotations

import termios
from contextlib import suppress

from interpreter.data.errors import PosixError, expected
from interpreter.data.types import FALSE, Char, Symbol, Value, symbol
from interpreter.ports.descriptors import Descriptor, wait_ready
from interpreter.ports.input import Input
from interpreter.ports.output import Output, flush_all
from interpreter.ports.port import Port
from interpreter.primitives.declare import primitive
from srfi205.dialogue.receiving import has_vanished, receive
from srfi205.ports.controllers import ControllerDescriptor
from srfi205.primitives.ttyscheme.dialogue.transcripts import TextOrHex
from srfi205.primitives.ttyscheme.serial.reading import open_input
from srfi205.screen import redraws
from srfi205.terminal import device
from srfi205.terminal.deadline import Deadline

MOST_UNSENT = 16 << 20
_RETRY = 0.005
_LAST_CHANCE = 0.5
"""Seconds for the port to take what was typed before the escape key."""
_PIECE = 4096
_HEX_ROW = 16


@primitive("%interact")
def interact(port: Port, key: Value, view: TextOrHex, keyboard: Port, screen: Port) -> Symbol:
    if not (port.input and port.input.source and port.output and port.output.sink):
        raise expected("an open port that reads and writes a device or a child", port)
    if key is not FALSE and type(key) is not Char:
        raise expected("a character or #f", key)
    assert screen.output
    flush_all(files=False)
    redraws.disturb()
    relay = Relay(open_input(keyboard), screen.output, port.input, port.output.sink, view == "hex")
    return symbol(relay.run(key.text.encode() if type(key) is Char else b""))


class Relay:
    def __init__(
        self, keyboard: Input, screen: Output, reader: Input, sink: Descriptor, in_hex: bool
    ) -> None:
        self._keyboard = keyboard
        self._screen = screen
        self._reader = reader
        self._sink = sink
        self._in_hex = in_hex
        self._column = 0
        self._unsent = bytearray()

    def run(self, escape: bytes) -> str:
        """Returns why it stopped. An empty escape is none."""
        assert self._keyboard.source and self._reader.source
        keys, replies = self._keyboard.source.fd, self._reader.source.fd
        resizes = redraws.watch()
        self._pass_on_size()
        has_ended = is_keyboard_gone = False
        while True:
            self._show(self._reader.take(len(self._reader.buffer)))
            if self._take_keys(escape):
                self._send_last_keys()
                return "escape"
            if has_ended or is_keyboard_gone:
                return "disconnect" if has_ended else "hang-up"
            self._send()
            pause = 0 if self._reader.end_pending else _RETRY if self._unsent else None
            ready = wait_ready([keys, replies, resizes], pause)
            if resizes in ready:
                redraws.acknowledge()
                self._pass_on_size()
            if keys in ready:
                is_keyboard_gone = receive(self._keyboard, binary=True, greedy=True) is not None
            if replies in ready or self._reader.end_pending:
                has_ended = receive(self._reader, binary=True, greedy=True) is not None

    def _take_keys(self, escape: bytes) -> bool:
        """Whether the escape key has come. Keys after it stay in the port, for the script."""
        keyboard = self._keyboard
        found = keyboard.buffer.find(escape, keyboard.position) if escape else -1
        end = found if found >= 0 else len(keyboard.buffer)
        if found < 0:  # An escape key beyond ASCII may have come in part.
            end -= max(n for n in range(len(escape) or 1) if keyboard.buffer.endswith(escape[:n]))
        keys = keyboard.take(max(0, end - keyboard.position))
        room = MOST_UNSENT - len(self._unsent)
        self._unsent += keys[:room]
        if len(keys) > room:
            self._screen.write(b"\a")
        if found >= 0:
            keyboard.take(len(escape))
        return found >= 0

    def _send(self) -> None:
        """Gives the port what it takes at once."""
        usual, self._sink.write_timeout = self._sink.write_timeout, 0
        try:
            while self._unsent and (count := self._sink.write(self._unsent[:_PIECE])):
                del self._unsent[:count]
        except PosixError as error:
            if not has_vanished(error):
                raise
            self._unsent.clear()  # Reading will find the end, after any last words.
        finally:
            self._sink.write_timeout = usual

    def _send_last_keys(self) -> None:
        deadline = Deadline(_LAST_CHANCE)
        self._send()
        while self._unsent and (left := deadline.left()):
            wait_ready([self._sink.fd], left, writing=True)
            self._send()

    def _show(self, data: bytearray) -> None:
        self._screen.write(self._hex(data) if self._in_hex else data)
        self._screen.flush()

    def _hex(self, data: bytearray) -> bytes:
        cells = []
        for byte in data:
            self._column = (self._column + 1) % _HEX_ROW
            cells.append(b"%02x " % byte if self._column else b"%02x\r\n" % byte)
        return b"".join(cells)

    def _pass_on_size(self) -> None:
        """Only a pseudo-terminal can carry a size. A window that has none passes on none."""
        assert self._screen.sink
        with suppress(OSError, termios.error):  # One of the two has vanished.
            size = device.dimensions(self._screen.sink.fd)
            if isinstance(self._sink, ControllerDescriptor) and all(size):
                termios.tcsetwinsize(self._sink.fd, size)
