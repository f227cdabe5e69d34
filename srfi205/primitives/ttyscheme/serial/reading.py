"""A port's time-outs, pace and line ending, whole replies, and waiting on several ports."""

from __future__ import annotations

from interpreter.data.errors import SchemeError, expected
from interpreter.data.numbers import REALS, to_float
from interpreter.data.types import EOF, FALSE, Bytevector, Char, String, Symbol, Value
from interpreter.ports.input import ENDED, FULL, LATE, Input, wait_on
from interpreter.ports.matchers import ANYTHING, NOTHING
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Seconds, kind
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.input import binary_input, open_input, text_input
from interpreter.primitives.r7rs.output import open_output
from interpreter.system.waiting import NOW, Deadline, send_unsent, wait
from srfi205.dialogue.replies import Delimited, Frame

Silence = float
Pause = float
LineEnding = bytes

_LONGEST_SILENCE = 3600
_LINE_ENDINGS = {"lf": b"\n", "cr": b"\r", "crlf": b"\r\n", "any": b""}

kind(
    "Silence",
    f"a silence of more than 0 seconds and at most {_LONGEST_SILENCE}",
    lambda x: type(x) in REALS and 0 < x <= _LONGEST_SILENCE,
    to_float,
)
kind(
    "Pause",
    f"a pause of 0 to {_LONGEST_SILENCE} seconds",
    lambda x: type(x) in REALS and 0 <= x <= _LONGEST_SILENCE,
    to_float,
)
kind(
    "LineEnding",
    "lf, cr, crlf, any or a string that is not empty",
    lambda x: x.name in _LINE_ENDINGS if type(x) is Symbol else type(x) is String and x.text,
    lambda x: _LINE_ENDINGS[x.name] if type(x) is Symbol else x.text.encode(errors="replace"),
)


@primitive("set-port-timeout!")
def set_port_timeout(port: Port, seconds: Seconds) -> None:
    """Makes a read give up when nothing comes for so long. With #f it waits for ever."""
    if source := open_input(port).source:
        source.timeout = seconds


@primitive("set-port-write-timeout!")
def set_port_write_timeout(port: Port, seconds: Seconds) -> None:
    """Makes a write raise ETIMEDOUT when no byte is taken for so long. With #f it never does."""
    if sink := open_output(port).sink:
        sink.limit_writes(seconds)


@primitive("set-port-pacing!")
def set_port_pacing(port: Port, byte_pause: Pause, line_pause: Pause) -> None:
    """Makes writing pause for so many seconds after each byte, and after each line."""
    from srfi205.ports.pacing import Pacer

    output = open_output(port)
    if sink := output.sink:
        output.flush()
        output.unbuffered = True
        sink.pacer = Pacer(byte_pause, line_pause) if byte_pause or line_pause else None


@primitive("set-port-line-ending!")
def set_port_line_ending(port: Port, ending: LineEnding) -> None:
    """Makes only lf, cr, crlf or a string end a line that is read; any other CR or LF at its ends
    is dropped. With any, each of the three ends a line, as at first."""
    reader = open_input(port)
    reader.line_ending, reader.left_off = ending, None


def _deadline(reader: Input, seconds: float | None) -> Deadline:
    return Deadline(reader.source.timeout if seconds is None and reader.source else seconds)


@primitive("read-until")
def read_until(delimiter: Value, port: Port | None = None, seconds: Seconds = None) -> Value:
    """What comes before a string, character or bytevector. #f if the time runs out first."""
    is_binary = type(delimiter) is Bytevector
    if type(delimiter) in (String, Char):
        wanted = delimiter.text.encode(errors="replace")
    else:
        wanted = bytes(delimiter.octets) if is_binary else b""
    if not wanted:
        raise expected("a character, or a string or bytevector that is not empty", delimiter)
    reader = binary_input(port) if is_binary else text_input(port)
    data = reader.read(Delimited.of(wanted, is_binary), _deadline(reader, seconds))
    if data is LATE or data is ENDED:
        return FALSE if data is LATE else EOF
    return Bytevector(data) if is_binary else String(data.decode(errors="replace"))


@primitive("read-frame")
def read_frame(port: Port, silence: Silence, seconds: Seconds = None) -> Value:
    """The bytes that come before a silence of so many seconds. #f if the time runs out first."""
    reader, frame = binary_input(port), Frame(silence)
    data = reader.read(frame, _deadline(reader, seconds))
    if data is LATE and reader.held:  # The closing silence may come after the deadline.
        frame.limit = reader.held
        data = LATE if (data := reader.read(frame, Deadline(None))) is FULL else data
    if data is FULL:
        raise SchemeError(f"more than {Frame.limit} bytes came with no silence on", port)
    return FALSE if data is LATE else EOF if data is ENDED else Bytevector(data)


@primitive("wait-for-input")
def wait_for_input(ports: list[Value], seconds: Seconds = None) -> list[Value]:
    """Those of the ports that have input or have ended, once one has. Empty if time runs out."""
    readers = [open_input(port) for port in ports]
    deadline = Deadline(seconds)
    while True:
        has_some = any(_has_input(port, []) for port in ports)
        readable = wait_on(readers, (), NOW if has_some else deadline)
        found = [port for port in ports if _has_input(port, readable)]
        # Half a character or the LF of a CRLF is soon over, but a protocol's messages may not be.
        sources = [each.source for each in readers if each.source and each.source.fd in readable]
        if found or not sources or (deadline.has_passed() and all(s.is_framed for s in sources)):
            return found


def _has_input(port: Port, readable: list[int]) -> bool:
    reader = open_input(port)
    is_readable = reader.source is not None and reader.source.fd in readable
    return reader.has_input(ANYTHING if port.binary else NOTHING, is_readable)


@primitive("sleep")
def sleep(seconds: Seconds) -> None:
    """Sends pending output, then does nothing for so many seconds."""
    send_unsent()
    wait(deadline=Deadline(seconds))
