"""Frames that end in silence, as those of Modbus RTU do."""

from __future__ import annotations

from interpreter.data.errors import PosixError, SchemeError
from interpreter.data.numbers import REALS
from interpreter.data.types import EOF, FALSE, Bytevector, Value
from interpreter.ports.output import flush_all
from interpreter.ports.port import Port
from interpreter.primitives.arguments import kind
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.input import binary_input
from srfi205.dialogue.receiving import has_vanished, held
from srfi205.primitives.arguments import Seconds
from srfi205.terminal import scopes
from srfi205.terminal.deadline import Deadline

Silence = float

LONGEST_FRAME = 1 << 20
_LONGEST_SILENCE = 3600

kind(
    "Silence",
    f"a silence of more than 0 seconds and at most {_LONGEST_SILENCE}",
    lambda x: type(x) in REALS and 0 < x <= _LONGEST_SILENCE,
    float,
)


@primitive("read-frame")
def read_frame(port: Port, silence: Silence, seconds: Seconds = None) -> Value:
    """The bytes that come before a silence of so many seconds. #f if the time runs out first."""
    reader = binary_input(port)
    source = reader.source
    deadline = Deadline(source.timeout if source and seconds is None else seconds)
    flush_all(files=False)
    if source and source.is_terminal:
        scopes.stop_lingering(source.fd)
    is_late = False
    while source and not reader.end_pending:
        if not source.wait_readable(silence if held(reader) else deadline.left()):
            return Bytevector(reader.take(held(reader))) if held(reader) else FALSE
        if is_late:  # A device that never falls silent must not outlast the deadline.
            return FALSE
        is_late = deadline.left() == 0  # What is waiting now is the last that counts.
        try:
            reader.end_pending = not reader.fill(max(1, source.available()), binary=True)
        except (OSError, PosixError) as error:
            if not (held(reader) and source.is_terminal and has_vanished(error)):
                raise
            break  # These were the device's last words. The next read fails in the same way.
        if held(reader) > LONGEST_FRAME:
            raise SchemeError(f"more than {LONGEST_FRAME} bytes came with no silence on", port)
    if held(reader):
        return Bytevector(reader.take(held(reader)))
    reader.end_pending = False
    return EOF
