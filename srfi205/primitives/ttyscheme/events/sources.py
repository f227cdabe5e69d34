"""The sources of events: keyboards, ports that give lines, children and timers.

No source ever waits. Half a key or line stays in its port, where any other read will find it.
"""

from __future__ import annotations

import errno
import os
import time
from codecs import utf_8_decode
from weakref import WeakKeyDictionary

from interpreter.data.errors import PosixError
from interpreter.data.printer import write
from interpreter.data.types import EOF, TYPE_CHECKING, String, Value, make_list, symbol
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import Input
from interpreter.ports.port import Port
from interpreter.primitives.r7rs.input import text_input
from srfi205.keyboard.items import Character, Key, Mouse, Paste
from srfi205.primitives.arguments import fd_of
from srfi205.primitives.srfi_205 import modes
from srfi205.primitives.ttyscheme.terminal import keys
from srfi205.primitives.ttyscheme.terminal.display import screen_size
from srfi205.screen import redraws
from srfi205.terminal import scopes
from srfi205.terminal.modes import RARE

if TYPE_CHECKING:
    from srfi205.primitives.ttyscheme.process import Child

LONGEST_LINE = 65536
# More than a pseudo-terminal holds. What comes after so much is not from the child that has ended.
_LAST_OUTPUT = 1 << 18
_CHILD_POLL = 0.05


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
        self.overflow_at: int | None = None
        """Where in the input a long line goes on. Another read may since have skipped its rest."""
        self.read_after_exit = 0


_records: WeakKeyDictionary[object, Record] = WeakKeyDictionary()


class Source:
    def __init__(self, owner: object) -> None:
        self.record = _records.get(owner) or _records.setdefault(owner, Record())

    def descriptors(self) -> list[int]:
        """Comes before each wait, and says what to wait on."""
        return []

    def patience(self) -> float | None:
        """In how many seconds there may be an event even if no descriptor is ready."""
        return None

    def take(self, ready: list[int]) -> Event | None:
        raise NotImplementedError


class Timer(Source):
    def __init__(self, period: float) -> None:
        self.record = Record()
        self._period = period
        self._due = time.monotonic() + period

    def patience(self) -> float:
        return max(0.0, self._due - time.monotonic())

    def take(self, ready: list[int]) -> Event | None:
        if (late := time.monotonic() - self._due) < 0:
            return None
        periods = 1 + int(late / self._period)
        self._due += periods * self._period
        return Event("timer", periods)

    def __repr__(self) -> str:
        return f"#<timer {self._period}>"


class _Stream(Source):
    def __init__(self, port: Port) -> None:
        super().__init__(port)
        # A port that has given its last event is passed over, even if it has been closed since.
        self.reader = Input(None) if self.record.has_ended else text_input(port)

    def descriptors(self) -> list[int]:
        return [self.reader.source.fd] if self.reader.source else []

    def patience(self) -> float | None:
        return 0 if self.record.ending or self._is_at_end() else None

    def _is_at_end(self) -> bool:
        return not self.reader.source or self.reader.end_pending

    def _is_readable(self) -> bool:
        """Asks afresh, since two ports may be on one device."""
        source = self.reader.source
        return not source or self.reader.end_pending or source.wait_readable(0)

    def _fill(self) -> None:
        try:
            if not self.reader.fill():
                self.record.ending = EOF
        except (OSError, PosixError) as error:
            self._fail(error)

    def _fail(self, error: OSError | PosixError) -> None:
        if isinstance(error, OSError):
            error = PosixError(error.errno or errno.EIO, "read")
        self.record.ending = error

    def _disconnection(self) -> Event:
        ending, self.record.ending = self.record.ending, None
        source = self.reader.source
        was_ctrl_d = ending is EOF and source and source.is_terminal and not source.reads_ahead
        self.record.has_ended = not was_ctrl_d
        return Event("disconnect", ending)


class Keyboard(_Stream):
    def __init__(self, port: Port) -> None:
        super().__init__(port)
        self.port = port

    def descriptors(self) -> list[int]:
        text_input(self.port)  # It may have been closed since.
        if not self.port.is_terminal:
            return super().descriptors()
        try:
            if any(scope.is_released for scope in scopes.active):
                scopes.await_foreground(fd_of(self.port))
            if keys.edits_lines(self.port):
                modes.linger(symbol("wait-for-event"), self.port, RARE)
        except OSError:  # It has hung up, which reading will report.
            pass
        return [fd_of(self.port), redraws.watch()]

    def patience(self) -> float | None:
        return 0 if super().patience() == 0 else keys.pause_left(self.reader)

    def take(self, ready: list[int]) -> Event | None:
        event = None
        try:
            event = self._next(ready)
        except (OSError, PosixError) as error:
            self._fail(error)
        return self._disconnection() if self.record.ending else event

    def _next(self, ready: list[int]) -> Event | None:
        if self.port.is_terminal and redraws.watch() in ready:
            redraws.acknowledge()
            return Event("resize", make_list(screen_size(self.port)))
        if self.patience() != 0 and fd_of(self.port) not in ready:
            return None
        with keys.keeping_mode(self.port):
            if keys.pause_left(self.reader) is None and self._is_readable():
                self._fill()
            item = keys.poll_item(self.reader)
        if isinstance(item, Mouse):
            return Event("mouse", symbol(item.name), item)
        if isinstance(item, (Character, Key, Paste)):
            return Event("paste" if isinstance(item, Paste) else "key", keys.key_value(item))
        return None  # Nothing whole has come, or only a reply that nobody is waiting for.

    def __repr__(self) -> str:
        return f"#<key-source {self.port.name}>"


class Lines(_Stream):
    def take(self, ready: list[int]) -> Event | None:
        may_read = self._is_at_end() or any(fd in ready for fd in self.descriptors())
        while not (event := self._buffered()):
            if self.record.ending:
                return self._rest() or self._disconnection()
            if not (may_read and self._is_readable()):
                break
            self._fill()
        return event

    def _buffered(self) -> Event | None:
        buffer, start = self.reader.buffer, self.reader.position
        stop = start + LONGEST_LINE + 1
        if buffer.find(b"\n", start, stop) >= 0 or buffer.find(b"\r", start, stop) >= 0:
            return Event(self._next_kind(), String(self.reader.read_line() or ""))
        if len(buffer) < stop:
            return None
        text, size = utf_8_decode(buffer[start : start + LONGEST_LINE], "replace")
        self.reader.position += size
        self.record.overflow_at = self.reader.dropped + self.reader.position
        return Event("overflow", String(text))

    def _rest(self) -> Event | None:
        """A last line that lacks its end."""
        kind = self._next_kind()
        data = self.reader.take(len(self.reader.buffer))
        return Event(kind, String(data.decode(errors="replace"))) if data else None

    def _next_kind(self) -> str:
        place = self.reader.dropped + self.reader.position
        return "overflow" if place == self.record.overflow_at else "line"


_exit_notices: WeakKeyDictionary[Child, Descriptor | None] = WeakKeyDictionary()


class ChildLines(Lines):
    """A child's lines, and then its end. Its terminal may close before that, or stay open after."""

    def __init__(self, child: Child) -> None:
        Source.__init__(self, child)
        self.reader = child.port.input or Input(None)
        self._child = child
        if child.handle.returncode is None and child not in _exit_notices:
            _exit_notices[child] = _exit_notice(child.handle.pid)
        self._notice = _exit_notices.get(child)

    def descriptors(self) -> list[int]:
        output = [] if self.record.ending else super().descriptors()
        return [*output, self._notice.fd] if self._notice else output

    def patience(self) -> float | None:
        return None if self._notice else _CHILD_POLL

    def take(self, ready: list[int]) -> Event | None:
        # This comes first, so that all that a child wrote before its end is there to be read.
        status = self._child.handle.poll()
        while not (event := self._buffered()):
            is_flooded = self.record.read_after_exit > _LAST_OUTPUT
            if self.record.ending or is_flooded or not self._is_readable():
                break
            held = len(self.reader.buffer) - self.reader.position
            self._fill()
            if status is not None:
                self.record.read_after_exit += len(self.reader.buffer) - held
        if event or status is None:
            return event
        return self._rest() or self._exit(status)

    def _exit(self, status: int) -> Event:
        from srfi205.process.children import shell_status

        self.record.has_ended = True
        _exit_notices.pop(self._child, None)
        return Event("exit", shell_status(status))


def _exit_notice(pid: int) -> Descriptor | None:
    """A descriptor that is readable once the process has ended. It needs Linux 5.3."""
    try:
        return Descriptor(getattr(os, "pidfd_open")(pid), is_owned=True)  # noqa: B009
    except (AttributeError, OSError):
        return None
