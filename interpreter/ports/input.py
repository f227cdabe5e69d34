"""The reading side of a port: a buffer of bytes, and the one loop that fills it.

A matcher says what to read. The bytes stay in the buffer until it has found all of that, so a read
that fails or runs out of time consumes nothing.
"""

from __future__ import annotations

import os

from interpreter.data.errors import PosixError, SchemeError
from interpreter.data.types import TYPE_CHECKING, Unique, Value
from interpreter.ports.descriptors import Descriptor, Vanished, open_fd
from interpreter.system.waiting import NEVER, NOW, Deadline, wait

if TYPE_CHECKING:
    from collections.abc import Sequence

    from interpreter.ports.marks import Recoder

Ending = Unique | PosixError | None
Found = tuple[int, Value] | None
"""Where in the buffer a result stops, and the result."""

ENDED = Unique("#<ended>")
SILENT = Unique("#<silent>")
"""Nothing came within the port's time-out, or within the matcher's pause."""
LATE = Unique("#<late>")
"""The deadline has passed."""
FULL = Unique("#<full>")
"""The port holds more than the matcher's limit."""

# How many bytes may be waiting in the kernel: in a terminal's queue, and anywhere else.
_TYPED_AHEAD, _BACKLOG = 4096, 1 << 18


class Matcher:
    is_binary = False
    wanted = 1
    """How many more bytes it is sure to use. Only so many are taken from the user's terminal."""
    limit = float("inf")
    pause: Deadline | None = None
    """When silence will end what it has begun to match."""
    leaves_end = False
    """Whether an end of file that completes a match is still owed to the next read."""
    is_for_keys = False
    may_be_empty = True
    """Whether it has to be shown an empty buffer before the first wait."""

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        """None if the result is not yet whole.

        It has already been shown `seen` of the unread bytes. An ending is why no more will come.
        One that is slow raises TimeoutError when it has to stop.
        """
        return None


class Input:
    def __init__(self, source: Descriptor | None, content: bytes = b"") -> None:
        self.source = source
        self.buffer = bytearray(content)
        self.position = 0
        self.dropped = 0
        """How many bytes came before those in the buffer."""
        self.owed: Ending = None
        """An ending that was met in looking ahead. On a terminal, an end of file is an event."""
        self.after_return = False
        """The last line ended in CR, so a LF that comes next belongs to it."""
        self.line_ending = b""
        """What alone ends a line, if the script has chosen that."""
        self.fold_case = False
        self.expects_mark = True
        """Nothing has been read yet, and a byte-order mark would be honoured."""
        self.is_awaited = False
        self.kept_from: int | None = None
        """The place to which a parser may have to go back."""
        self.left_off: tuple[int, Matcher, int] | None = None
        self.deadline: Deadline | None = None
        """That of the latest read, for a matcher that is slow."""
        self.cleared = 0
        """For one that searches: no match starts within so many of the unread bytes."""
        self._recoder: Recoder | None = None

    @property
    def place(self) -> int:
        """How many bytes have been consumed."""
        return self.dropped + self.position

    @property
    def held(self) -> int:
        """How many bytes have been received, and not yet consumed."""
        return len(self.buffer) - self.position

    def read(self, matcher: Matcher, deadline: Deadline | None = None) -> Value:
        """What the matcher finds, or else why it found nothing. A failure is raised.

        With no deadline, the port's own time-out applies.
        """
        if self.is_awaited:
            self.require_free()
        self.deadline, seen, allowance = deadline, 0, None
        ending: Ending = None
        if self.left_off:
            seen = self.left_off[2] if self.unfinished() is matcher else 0
            self.left_off = None
        if not self.source:
            ending = ENDED
        elif self.position == len(self.buffer) and not matcher.may_be_empty:
            ending = self._receive_for(matcher, deadline)  # There is nothing to look at yet.
        while True:
            if ending is LATE:
                self.left_off = self.place, matcher, seen
                return LATE
            try:
                if found := matcher.match(self, seen, ending):
                    break
            except TimeoutError:
                self.left_off = self.place, matcher, self.held
                return LATE
            if isinstance(ending, PosixError):
                raise ending
            if ending:
                return ending
            seen, place = len(self.buffer) - self.position, self.dropped + self.position
            if seen > matcher.limit:
                return FULL
            # What has come by the deadline counts, but a device cannot stay on by talking on.
            if not allowance and deadline and deadline.has_passed():
                allowance = place + seen + self._most_waiting()
            has_had_enough = allowance and place + seen >= allowance
            ending = LATE if has_had_enough else self._receive_for(matcher, deadline)
            if self.dropped + self.position != place:  # It was discarded while we waited.
                seen = 0
        self.position = found[0]
        if ending is ENDED and matcher.leaves_end:
            self.owe(ending)
        return found[1]

    def unfinished(self) -> Matcher | None:
        """The matcher of the last read, if that was late. Another read with it goes on from there,
        or a loop that polls would search the same bytes again and again."""
        return self.left_off[1] if self.left_off and self.left_off[0] == self.place else None

    def require_free(self) -> None:
        if self.is_awaited and self.source:
            raise SchemeError(f"another task or thread is already reading {self.source.name}")

    def owe(self, ending: Ending) -> None:
        if self.source and not self.source.is_file:
            self.owed = ending

    def _most_waiting(self) -> float:
        if not self.source or self.source.is_file:
            return NEVER.end
        return _BACKLOG if self.source.reads_ahead else _TYPED_AHEAD

    def _receive_for(self, matcher: Matcher, deadline: Deadline | None) -> Ending:
        if deadline is None:
            return self.fill(matcher)
        if self.owed is SILENT:  # That was for a read that has no deadline of its own.
            self.owed = None
        if (pause := matcher.pause) and (pause.end <= deadline.end or pause.has_passed()):
            return self.receive(pause, matcher)
        ending = self.receive(deadline, matcher)
        return LATE if ending is SILENT else ending

    def fill(self, matcher: Matcher) -> Ending:
        """Waits for more as the port's time-out and a terminal's MIN and TIME say."""
        if not (source := self.source) or source.is_file or self.owed:
            return self.receive(NEVER, matcher)
        try:
            timeout, least, gap = source.timers()
        except OSError as error:
            return source.failure(error, "read")
        start = self.dropped + len(self.buffer)
        if ending := self.receive(NEVER if timeout is None else Deadline(timeout), matcher, least):
            return ending
        while gap and (missing := start + least - self.dropped - len(self.buffer)) > 0:
            if self.receive(Deadline(gap), matcher, missing):
                break
        return None

    def receive(self, deadline: Deadline | None, matcher: Matcher, least: int = 1) -> Ending:
        """Adds to the buffer, or says why it cannot. With no deadline, the source is readable.

        What came may add nothing to read: the LF of a CRLF, a mark, or a part of a UTF-16 unit.
        """
        if not (source := self.source) or self.owed:
            ending, self.owed = self.owed or ENDED, None
            return ending
        try:
            if self.expects_mark:
                self.expects_mark = not matcher.is_binary and source.may_start_text()
            if deadline and not source.is_file:
                try:
                    self.is_awaited = True
                    if not source.wait_readable(deadline, matcher.is_for_keys):
                        return SILENT
                finally:
                    self.is_awaited = False
                if self.source is None:
                    raise SchemeError(f"{source.name} was closed while it was being read")
            data = arrived = source.read(least if least > matcher.wanted else matcher.wanted)
            if self.expects_mark or self._recoder:
                data = self._recode(data, is_last=not data and not source.is_terminal)
            if self.after_return and data:
                self.after_return = False
                if data[0] == 10 and not source.translates_returns():
                    data = data[1:]
        except BlockingIOError:  # Somebody else was quicker.
            return None
        except OSError as error:
            return source.failure(error, "read")
        if used := self.position if self.kept_from is None else self.kept_from - self.dropped:
            del self.buffer[:used]
            self.dropped += used
            self.position -= used
        self.buffer += data
        for observer in source.observers:
            observer("<", arrived)
        return None if arrived or data else ENDED

    def is_ready(self, matcher: Matcher, size: int) -> bool:
        """Whether a read would return without waiting. The matcher needs `size` bytes at most."""
        while self.source and not self.owed and not matcher.match(self, 0, None):
            try:
                available = self.source.wait_readable(NOW, True) and self.source.available()
                # Look at the bytes only if we must: once taken, they are lost to other processes.
                if not available or (available >= size and not self._may_drop_bytes(matcher)):
                    return bool(available)
            except OSError as error:
                raise self.source.failure(error, "read") from None
            if ending := self.receive(None, matcher):
                self.owe(ending)
                break
        return True

    def has_input(self, matcher: Matcher, is_readable: bool) -> bool:
        """Whether a read would get a byte or an ending at once."""
        if not self.source or self.owed or self.held:
            return True
        try:
            if not (is_readable and self._may_drop_bytes(matcher)):
                return is_readable
        except OSError:  # The read reports it.
            return True
        ending = self.receive(NOW, matcher)
        self.owe(None if ending is SILENT else ending)
        return ending not in (None, SILENT) or self.held > 0

    def take(self, count: int) -> bytearray:
        data = self.buffer[self.position : self.position + count]
        self.position += len(data)
        return data

    def put_back(self, data: bytearray) -> None:
        self.buffer[self.position : self.position] = data
        self.dropped -= len(data)
        self.left_off = None

    def discard(self) -> None:
        self.position = len(self.buffer)
        self.owed, self.after_return = None, False

    def give_back(self) -> None:
        """Returns what was read ahead to a file, so that another process can read on from here."""
        if self.source and self.source.is_file:
            unread = self.buffer[self.position :]
            size = self._recoder.take_back(unread) if self._recoder else len(unread)
            os.lseek(self.source.fd, -size, os.SEEK_CUR)
            self.discard()

    def _recode(self, data: bytes, is_last: bool) -> bytes:
        if self.expects_mark and data:
            self.expects_mark = False
            if not 0 < data[0] < 0x80:  # No mark begins as plain text does.
                from interpreter.ports.marks import Recoder

                self._recoder = Recoder()
        if self._recoder:
            data = self._recoder.recode(data, is_last)
            if self._recoder.encoding == "UTF-8":
                self._recoder = None
        return data

    def _may_drop_bytes(self, matcher: Matcher) -> bool:
        """Whether the source's next bytes might add nothing to read."""
        assert self.source
        may_be_mark = self.expects_mark and not matcher.is_binary and self.source.may_start_text()
        may_be_feed = self.after_return and not self.source.translates_returns()
        return bool(self._recoder) or may_be_mark or may_be_feed or self.source.is_framed


def has_ended(ending: Ending) -> bool:
    """Whether the input has ended, or its device has vanished."""
    return ending is ENDED or type(ending) is Vanished


def wait_on(
    readers: Sequence[Input],
    others: Sequence[int],
    deadline: Deadline,
    writable: Sequence[int] = (),
) -> list[int]:
    """Waits as the one reader of several ports, and for other descriptors too."""
    for reader in readers:
        reader.require_free()
    try:
        for reader in readers:
            reader.is_awaited = True
        return wait([*(r.source.fd for r in readers if r.source), *others], writable, deadline)
    finally:
        for reader in readers:
            reader.is_awaited = False


class _Everything(Matcher):
    is_binary = True

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        return (len(reader.buffer), bytes(reader.buffer)) if ending is ENDED else None


def read_all(fd: int) -> bytes:
    content: bytes = Input(Descriptor(fd)).read(_Everything())
    return content


def read_whole(path: str) -> bytes:
    fd = open_fd(path, os.O_RDONLY, may_use_spare=True)
    try:
        return read_all(fd)
    finally:
        os.close(fd)
