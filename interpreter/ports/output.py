"""The writing side of a port.

Output is sent whenever the script waits, whatever it waits for. A failure then is nobody else's
business: the bytes stay, and the port's own next write, flush or close meets the failure again.
"""

from __future__ import annotations

import errno
from _collections_abc import Callable
from sys import maxsize

from interpreter.data.errors import PipeClosed, PosixError, SchemeError
from interpreter.ports.descriptors import Descriptor
from interpreter.system import exits, waiting
from interpreter.system.waiting import Deadline, unsent

BUFFER_SIZE = 65536

withhold: Callable[[bytearray], None] | None = None
"""May take what is bound for the standard error out of its argument, to show it later."""


class Output:
    """With no sink it keeps all that is written."""

    port: Callable[[], object] | None = None
    """A weak reference."""

    def __init__(self, sink: Descriptor | None, unbuffered: bool = False) -> None:
        self.sink = sink
        self.buffer = bytearray()
        self.room = BUFFER_SIZE if sink else maxsize
        """How much may wait in the buffer. After a failure, nothing may."""
        self.unbuffered = unbuffered
        self.is_mid_line = False
        self.by_line = sink is not None and sink.is_terminal
        self._flushes = 0
        """How many are in progress."""
        self._calls: dict[object, bytearray] = {}
        """What is left of each write that is waiting, oldest first. Whichever task wakes sends the
        oldest, so two calls are never mixed."""

    def write(self, data: bytes | bytearray) -> None:
        if (sink := self.sink) is None:
            self.buffer += data
            return
        self.is_mid_line = data[-1] != 10 if data else self.is_mid_line
        if self.unbuffered:
            if unsent:  # What was written earlier to another port on this file comes first.
                settle_all(lambda other: other.file == sink.file)
            if (sent := 0 if self._calls else sink.send_quickly(data)) < len(data):
                self._send_all(sink, bytearray(memoryview(data)[sent:]), sent)
            return
        unsent[self] = None
        self.buffer += data
        if len(self.buffer) > self.room or (self.by_line and 10 in data):
            self.flush()

    def write_now(self, data: bytes | bytearray, seconds: float | None) -> None:
        """Writes and flushes. It gives up if no byte is taken for so many seconds."""
        assert self.sink
        sink, usual = self.sink, self.sink.write_timeout
        sink.write_timeout = usual if seconds is None else seconds
        try:
            self.write(data)
            self.flush()
        finally:
            sink.write_timeout = usual

    def pour(self, data: bytearray) -> None:
        """As `write`, but it empties the data. If that is cut short, what did not go is left."""
        if self.unbuffered and (sink := self.sink):
            settle_all(lambda other: other.file == sink.file)
            self._send_all(sink, data)
        else:
            whole, data[:] = bytes(data), b""
            self.write(whole)

    def flush(self) -> None:
        if error := self.settle():
            self.discard()  # It has been reported, and trying again would only fail again.
            raise error

    def settle(self) -> PosixError | None:
        """Waits until the buffer has been sent. Returns the failure that keeps it from that."""
        if self.sink:
            self._flushes += 1
            try:
                self._send_all(self.sink, self.buffer)
            except PosixError as error:
                self.room = 0
                return error
            except PipeClosed:
                self.discard()
                raise
            finally:
                self._flushes -= 1
            self.discard()
        return None

    def offer(self, even_to_file: bool) -> int | None:
        """Sends what it can at once. Returns its descriptor if the rest needs room there."""
        if not (sink := self.sink) or self._flushes or (sink.is_file and not even_to_file):
            return None
        try:
            while size := len(self.buffer):
                sink.send(self.buffer)
                if len(self.buffer) == size:
                    return sink.fd
        except PosixError:
            self.room = 0
            return None
        except PipeClosed:
            self.discard()
            raise
        self.discard()
        return None

    def discard(self) -> None:
        self.buffer.clear()
        self.room = self.room or BUFFER_SIZE
        unsent.pop(self, None)

    def is_dropped(self) -> bool:
        return self.port is not None and self.port() is None

    def _send_all(self, sink: Descriptor, data: bytearray, sent: int = 0) -> None:
        if withhold and sink.fd == 2:
            withhold(data)
        total, deadline, call = sent + len(data), None, object()
        try:
            self._calls[call] = data
            while data:
                if sink.is_closed:
                    raise SchemeError(f"{sink.name} was closed while it was being written")
                size = len(oldest := next(filter(None, self._calls.values())))
                sink.send(oldest, not sink.never_blocks and self._may_block(sink))
                if len(oldest) < size:
                    deadline = None
                elif sink.pacer and not sink.pacer.rest.has_passed():
                    waiting.wait(deadline=sink.pacer.rest)
                elif deadline is None or not deadline.has_passed():
                    # The last try follows the last wait: a slow line has room before it says so.
                    deadline = deadline or Deadline(sink.write_timeout)
                    deadline = deadline.within(exits.PATIENCE if exits.is_hurried else None)
                    sink.wait_writable(deadline)
                elif exits.is_hurried:  # A program that is told to end drops what nobody reads.
                    data.clear()
                else:
                    raise _timed_out(sink, total - len(data), total)
        finally:
            self._calls.pop(call, None)

    def _may_block(self, sink: Descriptor) -> bool:
        """Waiting in the kernel is the cheapest, and leaves a terminal's blocking flag alone."""
        has_limit = sink.write_timeout is not None or exits.is_hurried
        others_wait = len(unsent) > (self in unsent) or not waiting.is_alone()
        return not (has_limit or others_wait or sink.is_private)


def _timed_out(sink: Descriptor, sent: int, total: int) -> PosixError:
    message = f"the write timed out after {sent} of {total} bytes were sent to {sink.name}"
    error = PosixError(errno.ETIMEDOUT, "write", sent, total, message=message)
    error.says_irritants = True
    return error


def settle_all(matters: Callable[[Descriptor], bool]) -> None:
    """Waits until the output to the sinks that matter has been sent. Nothing is raised."""
    waiting.send_unsent(even_to_files=False)
    for output in list(unsent):
        if matters(output.sink):
            output.settle()


def make_way() -> None:
    """Comes before other code writes: a child or Python, which know nothing of our buffers."""
    if unsent:
        settle_all(lambda sink: sink.is_file or sink.fd in (1, 2))


def flush_all() -> None:
    """For the end of a program, which is the last chance to report a failure."""
    failures: list[BaseException] = []
    for output in list(unsent):
        try:
            output.flush()
        except (PosixError, PipeClosed) as failure:
            failures.append(failure)
    for other in failures[1:]:
        if isinstance(other, PosixError):
            failures[0].add_note(f"on the way out, a write failed: {other}")
    if failures:
        raise failures[0]


def _discard_all() -> None:
    for output in list(unsent):
        output.discard()


exits.on_exit(exits.OUTPUT, flush_all, _discard_all)
