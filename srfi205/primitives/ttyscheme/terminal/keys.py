"""Reading keys."""

from __future__ import annotations

import termios
from contextlib import contextmanager
from weakref import WeakKeyDictionary

from interpreter.data.types import CHARS, EOF, FALSE, TYPE_CHECKING, String, Value, symbol
from interpreter.ports.descriptors import wait_ready
from interpreter.ports.input import Input
from interpreter.ports.output import flush_all
from interpreter.ports.port import Port
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.input import text_input
from srfi205.keyboard.decoder import SHORT_PAUSE, Decoder, Found
from srfi205.keyboard.items import Character, Item, Key, Paste
from srfi205.primitives.arguments import Seconds, fd_of
from srfi205.screen import redraws
from srfi205.terminal import scopes
from srfi205.terminal.deadline import Deadline
from srfi205.terminal.platform import get_state
from srfi205.terminal.state import LOCAL

if TYPE_CHECKING:
    from collections.abc import Iterator

# How far past its time limit read-key may go to finish a key, so that a poll can give `escape`.
_OVERTIME = 2 * SHORT_PAUSE
# How long `poll_item` may go on reading one item, such as a long paste, before others get a turn.
_TURN = 0.005


class _Progress:
    """How far the decoding of one item has come. Its bytes stay in the port until it is whole."""

    def __init__(self) -> None:
        self.decoder = Decoder()
        self.pause: Deadline | None = None
        """When to stop waiting for the next byte."""
        self.place = 0, 0
        """The port's position and buffer size when time ran out. Any other read changes them."""


_unfinished: WeakKeyDictionary[Input, _Progress] = WeakKeyDictionary()


@primitive("%read-key")
def read_key(port: Port, seconds: Seconds) -> Value:
    reader = text_input(port)
    try:
        with keeping_mode(port):
            return _read_key(reader, seconds)
    finally:
        if seconds is None and port.is_terminal:
            scopes.stop_lingering(fd_of(port))


@contextmanager
def keeping_mode(port: Port) -> Iterator[None]:
    """For reading keys. Any other read of the terminal ends a mode that lingers."""
    held = scopes.lingering(fd_of(port)) if port.is_terminal else []
    try:
        for scope in held:
            scope.lingers = False
        yield
    finally:
        for scope in held:
            scope.lingers = True


def _read_key(reader: Input, seconds: float | None) -> Value:
    deadline = Deadline(seconds)
    overtime = Deadline(None if seconds is None else seconds + _OVERTIME)
    while not _begun(reader) and reader.position == len(reader.buffer):
        if event := _wait(reader, deadline):
            return event
        if not reader.fill():
            return EOF
    item = _next_item(reader, deadline, overtime, overtime)
    return key_value(item) if item else FALSE


def poll_item(reader: Input) -> Item | None:
    """The item that the port has begun to receive, if it can be finished without waiting."""
    if not _begun(reader) and reader.position == len(reader.buffer):
        return None
    now = Deadline(0)
    return _next_item(reader, now, now, Deadline(_TURN))


def pause_left(reader: Input) -> float | None:
    """In how many seconds `poll_item` may give an item even if nothing more comes."""
    if progress := _begun(reader):
        return progress.pause.left() if progress.pause else 0
    return 0 if reader.position < len(reader.buffer) else None


def _begun(reader: Input) -> _Progress | None:
    progress = _unfinished.get(reader)
    if progress and progress.place != (reader.position, len(reader.buffer)):
        del _unfinished[reader]
        return None
    return progress


def _next_item(
    reader: Input, deadline: Deadline, overtime: Deadline, cutoff: Deadline
) -> Item | None:
    """Waits until the deadline, or after what may be a whole key, until the end of the overtime.

    At the cutoff it stops even if bytes keep coming. The next call goes on from there.
    """
    progress = _begun(reader) or _Progress()
    _unfinished.pop(reader, None)
    if not (item := _finish(reader, progress, deadline, overtime, cutoff)):
        progress.place = reader.position, len(reader.buffer)
        _unfinished[reader] = progress
    return item


def _finish(
    reader: Input, progress: _Progress, deadline: Deadline, overtime: Deadline, cutoff: Deadline
) -> Item | None:
    """Reads the rest of an item, and no more than that. Returns None if time runs out."""
    is_over = is_late = False
    while True:
        result = progress.decoder.decode(reader.buffer, reader.position, is_over)
        reader.position += result.used
        if isinstance(result, Found):
            return result.item
        if is_late:
            return None
        progress.pause = progress.pause or Deadline(result.pause)
        pause = progress.pause.left() or 0.0
        left = (overtime if result.pause == SHORT_PAUSE else deadline).left()
        seconds = pause if left is None else min(pause, left)
        if not reader.source or reader.end_pending or reader.source.wait_readable(seconds):
            progress.pause = None
            # An end of file cuts the item short, and is owed to the next read.
            is_over = reader.end_pending = not reader.fill(result.wanted)
        elif seconds == pause:
            is_over = True
        else:
            return None
        is_late = cutoff.left() == 0


def key_value(item: Item) -> Value:
    if isinstance(item, Character):
        return CHARS[item.char]
    if isinstance(item, Paste):
        return String(item.text)
    return symbol(item.name if isinstance(item, Key) else "unknown")


def _wait(reader: Input, deadline: Deadline) -> Value:
    """Returns None once there is input, or else what to report instead of a key."""
    if not reader.source or reader.end_pending:
        return None
    flush_all(files=False)
    fds = [reader.source.fd]
    if reader.source.is_terminal:
        scopes.await_foreground(fds[0])
        fds.append(redraws.watch())
    ready = wait_ready(fds, deadline.left())
    if fds[1:] and fds[1] in ready:
        redraws.acknowledge()
        return symbol("resize")
    return None if ready else FALSE


@primitive("%edits-lines?")
def edits_lines(port: Value) -> bool:
    is_terminal = type(port) is Port and port.is_terminal
    return is_terminal and bool(get_state(fd_of(port)).flags[LOCAL] & termios.ICANON)
