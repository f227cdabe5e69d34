"""A log of the bytes that pass through a descriptor: one line for each read or write."""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from weakref import WeakKeyDictionary

from interpreter.data import secrets
from interpreter.data.errors import FileError
from interpreter.data.printer import escape, write
from interpreter.data.types import String
from interpreter.outcome.ending import complain
from interpreter.ports.descriptors import Descriptor, open_fd
from interpreter.ports.output import BUFFER_SIZE, Output
from interpreter.ports.port import Port
from interpreter.system import exits
from srfi205.terminal import guard

_MOST_WAITING = 64
"""How many lines may wait for their turn behind one that may hold the start of a password."""
_INVALID_BYTES = re.compile("([\udc80-\udcff]+)")


def _as_text(data: bytearray) -> str:
    """Strings as `write` shows them, and between them the bytes that are not UTF-8, in hex."""
    parts = _INVALID_BYTES.split(data.decode(errors="surrogateescape"))
    return " ".join(
        part.encode(errors="surrogateescape").hex(" ") if number % 2 else write(String(part))
        for number, part in enumerate(parts)
        if part
    )


FORMATS = {"text": _as_text, "hex": lambda data: data.hex(" ")}


class _Direction:
    """The bytes that have gone one way and are not yet logged. A password may come in pieces."""

    def __init__(self) -> None:
        self._data = bytearray()
        self._marks = bytearray()
        """For each byte: P if a password starts with it, p if one goes on, and otherwise a dot."""
        self._undecided = 0

    def add(self, data: bytes) -> None:
        new = len(self._data)
        self._data += data
        self._marks += b"." * len(data)
        for start, end in secrets.places(self._data, new):
            self._marks[start:end] = b"P".ljust(end - start, b"p")
        self._undecided = secrets.undecided(self._data)

    def is_decided(self, count: int) -> bool:
        return count <= len(self._data) - self._undecided

    def take(self, count: int, show: Callable[[bytearray], str]) -> str:
        data, marks = self._data[:count], self._marks[:count]
        del self._data[:count], self._marks[:count]
        return " ".join(
            show(data[run.start() : run.end()]) if run["open"] else "[password]"
            for run in re.finditer(rb"(?P<open>\.+)|P+", marks)
        )


class Transcript:
    def __init__(self, name: str, log: Port, format: str, fd: int = -1) -> None:
        self._fd = fd
        self._name = escape(name)
        self._log = log
        self._show = FORMATS[format]
        self._is_failing = False
        self.start_afresh()
        _unfinished.add(self)
        guard.install()

    def start_afresh(self) -> None:
        self._directions = {"<": _Direction(), ">": _Direction()}
        self._waiting: deque[tuple[datetime, str, int]] = deque()

    def __call__(self, direction: str, data: bytes) -> None:
        if direction == "closed":
            self.finish()
        if not data or (direction == ">" and self._fd in _logging):
            return
        self._directions[direction].add(data)
        self._waiting.append((datetime.now().astimezone(), direction, len(data)))
        while self._waiting and self._write_first_decided():
            pass

    def _write_first_decided(self) -> bool:
        """Keeps the order of the two directions, unless that would hold up too many lines."""
        held_up = ""
        for index, (moment, direction, count) in enumerate(self._waiting):
            if direction != held_up and self._directions[direction].is_decided(count):
                del self._waiting[index]
                self._write(moment, direction, count)
                return True
            if len(self._waiting) <= _MOST_WAITING or held_up not in ("", direction):
                break
            held_up = direction
        return False

    def finish(self) -> None:
        """No more will come, so what looked like the start of a password was none."""
        while self._waiting:
            self._write(*self._waiting.popleft())
        if self._is_failing and self._log.output:
            self._send(self._log.output)
        _unfinished.discard(self)

    def _write(self, moment: datetime, direction: str, count: int) -> None:
        shown = self._directions[direction].take(count, self._show)
        if not (shown and (output := self._log.output)):
            return
        time = moment.isoformat(timespec="milliseconds")
        ending = "\r\n" if self._log.is_terminal else "\n"  # It may be in raw mode.
        # A line that a full disk has torn stays in the buffer, to be completed when there is room.
        if self._is_failing:
            self._send(output)
        if not (self._is_failing and len(output.buffer) > BUFFER_SIZE):
            output.buffer += f"{time} {self._name} {direction} {shown}{ending}".encode()
            self._send(output)

    def _send(self, output: Output) -> None:
        """A failure must not cost the script the bytes that it read."""
        _logging.append(fd := output.sink.fd if output.sink else None)
        try:
            error = output.settle()
        finally:
            _logging.remove(fd)
        if error and not self._is_failing:
            complain(f"ttyscheme: the transcript {self._log.name} is losing lines: {error}\n")
        self._is_failing = bool(error)


_logging: list[int | None] = []
"""The logs being written. No transcript logs another's lines: two might lead to each other."""

_logs: WeakKeyDictionary[Port, str] = WeakKeyDictionary()
"""Each with its path from the root."""
_unfinished: set[Transcript] = set()


def _finish_all() -> None:
    for transcript in list(_unfinished):
        transcript.finish()


def _leave_to_parent() -> None:
    for transcript in _unfinished:
        transcript.start_afresh()
    for log in _logs:
        if log.output:
            log.output.discard()


exits.on_exit(exits.LOGS, _finish_all, _leave_to_parent)


def open_log(path: str) -> Port:
    """It is added to, so that several ports and runs can share it, and only its owner may read."""
    output = Output(sink := _open(path))
    from_root = path
    with suppress(OSError):  # The current folder has been deleted.
        from_root = os.path.abspath(path)
    for known, its_path in _logs.items():
        if its_path == from_root and known.descriptor and known.descriptor.file == sink.file:
            return known
    if sink.is_file and _ends_torn(path):
        output.buffer += b"\n"
    _logs[log := Port(path, output=output)] = from_root
    return log


def reopen_logs() -> None:
    """A log that cannot be opened again goes on in its old file, and holds up no other."""
    failures = []
    for log, path in list(_logs.items()):
        if (output := log.output) and output.sink and output.sink.is_file:
            try:
                sink = _open(path)
            except FileError as error:
                failures.append(error)
            else:
                output.settle()
                sink.name, output.sink = log.name, sink
    if failures:
        raise failures[0]


def _open(path: str) -> Descriptor:
    return Descriptor(open_fd(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600), is_owned=True)


def _ends_torn(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            file.seek(-1, os.SEEK_END)
            return file.read() != b"\n"
    except OSError:  # It is empty, or not ours to read.
        return False
