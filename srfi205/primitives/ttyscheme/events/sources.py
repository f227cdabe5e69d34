"""The sources of events: keyboards, ports that give lines, children, timers and channels.

No source ever waits. Half a key or line stays in its port, where any other read will find it.
"""

from __future__ import annotations

import time
from codecs import utf_8_decode
from contextlib import suppress

from interpreter.data.errors import PosixError, expected
from interpreter.data.printer import write
from interpreter.data.types import EOF, TYPE_CHECKING, String, Value, make_list, symbol
from interpreter.ports.input import ENDED, LATE, Ending, Found, Input, Matcher
from interpreter.ports.matchers import Line
from interpreter.ports.port import Port
from interpreter.primitives.r7rs.input import text_input
from interpreter.runtime.channels import Channel
from interpreter.system import VANISHED
from interpreter.system.waiting import NEVER, NOW, Deadline
from srfi205.keyboard.items import Character, Key, Mouse, Paste
from srfi205.keyboard.matcher import next_item
from srfi205.primitives.arguments import fd_of
from srfi205.primitives.ttyscheme.terminal import keys
from srfi205.primitives.ttyscheme.terminal.display import screen_size
from srfi205.screen import redraws
from srfi205.terminal import scopes

if TYPE_CHECKING:
    from srfi205.primitives.ttyscheme.process import Process

LONGEST_LINE = 65536
# More than a pseudo-terminal holds. What comes after so much is not from the child that has ended.
_LAST_OUTPUT = 1 << 18


class Event:
    def __init__(self, kind: str, value: Value, mouse: Mouse | None = None) -> None:
        self.kind = kind
        self.value = value
        self.mouse = mouse
        self.source: Value = None

    def __repr__(self) -> str:
        return f"#<event {self.kind} {write(self.value)}>"


class Record:
    """What lasts from one wait to the next."""

    def __init__(self) -> None:
        self.turn = 0
        """When the source last gave an event. The one that has waited longest goes first."""
        self.has_ended = False
        """Its last event has been given."""
        self.ending: Value = None
        """The eof object or condition that is due once the port's buffer is empty."""
        self.lines = _BoundedLine()
        self.exited_at: int | None = None
        """How much a child's port had received when we saw that the child had ended."""


class _BoundedLine(Line):
    """Gives an event for a line, or for a piece of one that is too long."""

    _overflow_at: int | None = None
    """Where in the input a long line goes on. Another read may since have skipped its rest."""

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        buffer, start = reader.buffer, reader.position
        stop = start + LONGEST_LINE + 1
        ends = (reader.line_ending,) if reader.line_ending else (b"\n", b"\r")
        if len(buffer) >= stop and all(buffer.find(end, start, stop) < 0 for end in ends):
            text, size = utf_8_decode(buffer[start : start + LONGEST_LINE], "replace")
            self._overflow_at = reader.place + size
            return start + size, Event("overflow", String(text))
        may_be_cut = buffer.endswith(b"\r") and reader.held and not reader.line_ending
        found = super().match(reader, seen, ending if may_be_cut else None)
        return found and (found[0], Event(self.next_kind(reader), found[1]))

    def next_kind(self, reader: Input) -> str:
        return "overflow" if reader.place == self._overflow_at else "line"


class Source:
    record: Record
    reader: Input | None = None

    def prepare(self) -> list[int]:
        """Comes before each wait, and says what to wait on besides the reader."""
        return []

    def is_listening(self) -> bool:
        return not self.record.ending

    def due(self) -> Deadline:
        """When there may be an event even if no descriptor is ready."""
        return NEVER

    def take(self, ready: list[int]) -> Event | None:
        raise NotImplementedError


class Timer(Source):
    def __init__(self, period: float) -> None:
        self.record = Record()
        self._period = period
        self._due = Deadline(period)

    def due(self) -> Deadline:
        return self._due

    def take(self, ready: list[int]) -> Event | None:
        if (late := time.monotonic() - self._due.end) < 0:
            return None
        periods = 1 + int(late / self._period)
        self._due.end += periods * self._period
        return Event("timer", periods)

    def __repr__(self) -> str:
        return f"#<timer {self._period}>"


class Messages(Source):
    def __init__(self, channel: Channel) -> None:
        self.record = channel.events = channel.events or Record()
        self._channel = channel

    def take(self, ready: list[int]) -> Event | None:
        if self._channel.is_spent():
            self.record.has_ended = True
            return Event("disconnect", EOF)
        return Event("message", self._channel.take()) if self._channel.is_ready() else None


class _Stream(Source):
    reader: Input

    def __init__(self, port: Port) -> None:
        self.port = port
        self.record = port.events = port.events or Record()
        # A port that has given its last event is passed over, even if it has been closed since.
        self.reader = Input(None) if self.record.has_ended else text_input(port)

    def _read(self, matcher: Matcher, ready: list[int]) -> Value:
        """What has come whole, or None. It notes an ending in the record."""
        reader, source = self.reader, self.reader.source
        is_idle = source and source.fd not in ready and not (reader.held or reader.owed)
        if self.record.ending or (is_idle and not matcher.pause):
            return None
        try:
            found = reader.read(matcher, NOW)
        except PosixError as error:
            found, self.record.ending = None, error
        if found is ENDED:
            found, self.record.ending = None, EOF
        return None if found is LATE else found

    def _disconnection(self) -> Event:
        ending, self.record.ending = self.record.ending, None
        source = self.reader.source
        was_ctrl_d = ending is EOF and source and source.is_terminal and not source.reads_ahead
        self.record.has_ended = not was_ctrl_d
        return Event("disconnect", ending)


class Keyboard(_Stream):
    def prepare(self) -> list[int]:
        text_input(self.port)  # It may have been closed since.
        if not self.port.is_terminal:
            return []
        try:
            if any(scope.is_released for scope in scopes.active):
                scopes.await_foreground(fd_of(self.port))
            return [redraws.watch(), *keys.keep_keys_coming(self.port, is_polling=True)]
        except OSError as error:  # Reading will report a hang-up.
            if error.errno not in VANISHED:
                raise
        return [redraws.watch()]

    def due(self) -> Deadline:
        return next_item(self.reader).pause or (NOW if self.reader.held else NEVER)

    def take(self, ready: list[int]) -> Event | None:
        if self.port.is_terminal and redraws.watch() in ready:
            redraws.acknowledge()
            with suppress(OSError):  # It has hung up.
                return Event("resize", make_list(screen_size(self.port)))
        item = self._read(next_item(self.reader), ready)
        if isinstance(item, Mouse):
            return Event("mouse", symbol(item.name), item)
        if isinstance(item, (Character, Key, Paste)):
            return Event("paste" if isinstance(item, Paste) else "key", keys.key_value(item))
        # Nothing whole has come, or only a reply that nobody is waiting for.
        return self._disconnection() if self.record.ending else None

    def __repr__(self) -> str:
        return f"#<key-source {self.port.name}>"


class Lines(_Stream):
    def take(self, ready: list[int]) -> Event | None:
        event: Event | None = self._read(self.record.lines, ready)
        return event or ((self._rest() or self._disconnection()) if self.record.ending else None)

    def _rest(self) -> Event | None:
        """A last line that lacks its end."""
        kind = self.record.lines.next_kind(self.reader)
        data = self.reader.take(self.reader.held).strip(b"\r\n")
        return Event(kind, String(data.decode(errors="replace"))) if data else None


class ChildLines(Lines):
    """A child's lines, and then its end. Its terminal may close before that, or stay open after."""

    def __init__(self, process: Process) -> None:
        self.record = process.events = process.events or Record()
        self.reader = process.port.input or Input(None)
        self._child = process.child

    def prepare(self) -> list[int]:
        return self._child.notices()

    def due(self) -> Deadline:
        return self._child.next_look()

    def take(self, ready: list[int]) -> Event | None:
        from srfi205.process.children import shell_status

        reader, record = self.reader, self.record
        # This comes first, so that all that a child wrote before its end is there to be read.
        if (status := self._child.poll()) is None:
            event: Event | None = self._read(record.lines, ready)
            return event
        record.exited_at = record.exited_at or reader.place + reader.held + 1
        if reader.place < record.exited_at + _LAST_OUTPUT:
            fds = [reader.source.fd] if reader.source else []
            if event := self._read(record.lines, fds) or self._rest():
                return event
        record.has_ended = True
        return Event("exit", shell_status(status))


def source_of(given: Value) -> Source:
    if isinstance(given, Source):
        return given
    if type(given) is Port:
        return Lines(given)
    if type(given) is Channel:
        return Messages(given)
    from srfi205.primitives.ttyscheme.process import Process  # It is slow to load.

    if isinstance(given, Process):
        return ChildLines(given)
    raise expected(
        "a key source, an input port, a process, a timer, a signal source or a channel", given
    )
