"""What `interact` does in raw mode: it passes bytes between the user's terminal and a port.

It never waits for the port to take a key, so the user can always leave.
"""

from __future__ import annotations

import termios
from contextlib import suppress

from interpreter.data.errors import PosixError, expected
from interpreter.data.types import FALSE, Char, Symbol, Value, symbol
from interpreter.ports.descriptors import Descriptor, Vanished
from interpreter.ports.input import ENDED, Input, wait_on
from interpreter.ports.matchers import ANYTHING, NOTHING
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import kind
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.input import open_input
from interpreter.system.waiting import NEVER, NOW, Deadline, wait
from srfi205.headless.states import States
from srfi205.ports.controllers import ControllerDescriptor
from srfi205.primitives.arguments import with_options
from srfi205.primitives.ttyscheme.dialogue.transcripts import TextOrHex
from srfi205.primitives.ttyscheme.serial.reading import LineEnding
from srfi205.screen import redraws
from srfi205.terminal import device, scopes

MOST_UNSENT = 16 << 20
_LAST_CHANCE = 0.5
"""Seconds for the port to take what was typed before the escape key."""
_HEX_ROW = 16
_OPTIONS = {"(enter name)": "LineEnding", "(line-ending name)": "LineEnding"}

kind(
    "EscapeKey",
    "a character or #f",
    lambda x: x is FALSE or type(x) is Char,
    lambda x: b"" if x is FALSE else x.text.encode(),
)


@primitive("%interact")
def interact(port: Port, arguments: list[Value], keyboard: Port, screen: Port) -> Symbol:
    if not (port.input and port.input.source and port.output and (sink := port.output.sink)):
        raise expected("an open port that reads and writes a device or a child", port)
    defaults = [b"\x1d", "text"]
    (escape, view), chosen = with_options(arguments, "EscapeKey TextOrHex", defaults, _OPTIONS)
    assert screen.output
    redraws.disturb()
    relay = Relay(open_input(keyboard), screen.output, reader := port.input, sink, view)
    if port.relayed and port.relayed[0] == reader.place:  # The other side is where we left it.
        relay.passed.inside = port.relayed[1]
        relay.passed.apply()
    relay.enter = dict(chosen).get("enter") or b"\r"
    relay.line_ending = dict(chosen).get("line-ending", reader.line_ending)
    try:
        if relay.far_end:
            relay.far_end.is_relayed = view == "text"
        return symbol(relay.run(escape))
    finally:
        port.relayed = reader.place, relay.passed.inside
        if relay.far_end:
            relay.far_end.is_relayed = False


def _has_ended(reader: Input) -> bool:
    """Takes in what has come."""
    ending = reader.receive(NOW, ANYTHING)
    if isinstance(ending, PosixError) and not isinstance(ending, Vanished):
        raise ending
    return ending is ENDED or isinstance(ending, Vanished)


class _PassedStates(scopes.Scope):
    """What the other side has done to the user's terminal. It ends with the raw mode around it."""

    def __init__(self, fd: int) -> None:
        height = device.dimensions(fd)[0]
        self._outside, self.inside = States(height), States(height)
        super().__init__(fd)
        for scope in scopes.screens_on(self.device):
            self._outside.feed(scope.on)
            self.inside.feed(scope.on)
        scopes.active.append(self)

    def apply(self) -> None:
        scopes.send(self.fd, self._outside.sequence_to(self.inside))

    def undo(self) -> None:
        scopes.send(self.fd, self.inside.sequence_to(self._outside))


class Relay:
    enter: LineEnding
    line_ending: LineEnding

    def __init__(
        self, keyboard: Input, screen: Output, reader: Input, sink: Descriptor, view: TextOrHex
    ) -> None:
        assert screen.sink
        self.passed = _PassedStates(screen.sink.fd)
        self.far_end = sink if isinstance(sink, ControllerDescriptor) else None
        self._keyboard = keyboard
        self._screen = screen
        self._reader = reader
        self._sink = sink
        self._in_hex = view == "hex"
        self._column = 0
        self._unsent = bytearray()

    def run(self, escape: bytes) -> str:
        """Returns why it stopped. An empty escape is none."""
        keyboard, reader = self._keyboard, self._reader
        child = self.far_end.child if self.far_end else None
        resizes = redraws.watch()
        self._pass_on_size()
        has_ended = is_keyboard_gone = False
        while True:
            self._show()
            if self._take_keys(escape):
                self._send_last_keys(escape)
                return "escape"
            if has_ended or is_keyboard_gone:
                return "disconnect" if has_ended else "hang-up"
            self._send()
            # A child's last words come first, and a job that it left may keep its terminal open.
            if child and child.poll() is not None:
                has_ended = True
                reader.read(NOTHING, NOW)
                continue
            notices = child.notices() if child else []
            deadline = NOW if reader.owed else child.next_look() if child else NEVER
            if rest := self._rest():
                deadline = min(deadline, rest)
            room = [self._sink.fd] if self._unsent and not rest else []
            if resizes in wait_on([keyboard, reader], [resizes, *notices], deadline, room):
                redraws.acknowledge()
                self._pass_on_size()
            is_keyboard_gone, has_ended = _has_ended(keyboard), _has_ended(reader)

    def _take_keys(self, escape: bytes) -> bool:
        """Whether the escape key has come. Keys after it stay in the port, for the script."""
        keyboard = self._keyboard
        found = keyboard.buffer.find(escape, keyboard.position) if escape else -1
        end = found if found >= 0 else len(keyboard.buffer)
        if found < 0:  # An escape key beyond ASCII may have come in part.
            end -= max(n for n in range(len(escape) or 1) if keyboard.buffer.endswith(escape[:n]))
        keys = keyboard.take(max(0, end - keyboard.position)).replace(b"\r", self.enter)
        room = MOST_UNSENT - len(self._unsent)
        self._unsent += keys[:room]
        if len(keys) > room:
            self._screen.write(b"\a")
        if found >= 0:
            keyboard.take(len(escape))
        return found >= 0

    def _send(self) -> None:
        """Gives the port what it takes at once."""
        try:
            if self._unsent:
                self._sink.send(self._unsent)
        except Vanished:
            self._unsent.clear()  # Reading will find the end, after any last words.

    def _rest(self) -> Deadline | None:
        """The end of a pause that keys are waiting for."""
        pacer = self._sink.pacer
        return pacer.rest if pacer and self._unsent and not pacer.rest.has_passed() else None

    def _send_last_keys(self, escape: bytes) -> None:
        """A paced paste may take long, so the user sees it go, and a second escape drops it."""
        deadline = Deadline(_LAST_CHANCE)
        while self._unsent:
            if rest := self._rest():
                wait_on([self._keyboard, self._reader], (), rest)
                has_ended = _has_ended(self._keyboard) or _has_ended(self._reader)
                self._show()
                is_dropped = escape in self._keyboard.buffer[self._keyboard.position :]
                if has_ended or (is_dropped and self._take_keys(escape)):
                    return
                deadline = Deadline(_LAST_CHANCE)
            elif deadline.has_passed() or not wait((), [self._sink.fd], deadline):
                return
            else:
                self._send()

    def _show(self) -> None:
        data = bytes(self._reader.take(self._reader.held))
        if self._in_hex:
            data = self._hex(data)
        elif self.line_ending in (b"\n", b"\r"):
            data = data.replace(self.line_ending, b"\r\n")
        self.passed.inside.feed(data)
        self._screen.write(data)
        self._screen.flush()

    def _hex(self, data: bytes) -> bytes:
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
            self.passed.inside.resize(size[0])
            if self.far_end and all(size):
                termios.tcsetwinsize(self._sink.fd, size)
