"""What a serial line carries apart from bytes: modem lines, breaks, and RS-485's direction."""

from __future__ import annotations

from interpreter.data.errors import SchemeError, expected
from interpreter.data.numbers import REALS
from interpreter.data.types import FALSE, TRUE, TYPE_CHECKING, Value, symbol
from interpreter.primitives.arguments import KINDS, Seconds, kind, one_of
from interpreter.primitives.declare import primitive, to_scheme
from interpreter.system.waiting import turns
from srfi205.ports.terminals import send_pending
from srfi205.primitives.arguments import Terminal, Wire, fd_of, options, remote_of
from srfi205.serial import breaks, modem, rs485
from srfi205.terminal import guard

if TYPE_CHECKING:
    from srfi205.ports.remote import RemoteLine

Line = str
OutputLine = str
InputLine = str

# Linux's TIOCMIWAIT has no time limit, and many drivers lack it, so the waits here look repeatedly.
_LOOK_EVERY = 0.01

one_of("Line", f"one of {', '.join(modem.LINES)}", modem.LINES)
one_of("OutputLine", f"one of {', '.join(modem.OUTPUT_LINES)}", modem.OUTPUT_LINES)
one_of("InputLine", f"one of {', '.join(modem.INPUT_LINES)}", modem.INPUT_LINES)

_RS485_OPTIONS = {f"({name} on?)": "Switch" for name in rs485.SWITCHES}
_RS485_OPTIONS |= {f"({name} seconds)": "Delay" for name in rs485.DELAYS}
kind("Switch", "#t or #f", lambda x: x is TRUE or x is FALSE, lambda x: x is TRUE)
kind(
    "Delay",
    f"0 to {rs485.LONGEST_DELAY / 1000} seconds",
    lambda x: type(x) in REALS and 0 <= x * 1000 <= rs485.LONGEST_DELAY,
    lambda x: round(x * 1000),
)


def _lines_of(port: Wire) -> RemoteLine | modem.LocalLines:
    return remote_of(port) or modem.LocalLines(fd_of(port))


@primitive("serial-line")
def serial_line(port: Wire, line: Line) -> bool:
    """Whether a modem line is on: cts, dsr, cd, ri, dtr or rts."""
    return _lines_of(port).is_on(line)


@primitive("set-serial-line!")
def set_serial_line(port: Wire, line: OutputLine, on: bool) -> None:
    """Turns the modem line dtr or rts on or off."""
    _lines_of(port).set(line, on)


@primitive("wait-for-serial-line")
def wait_for_serial_line(port: Wire, line: InputLine, on: bool, seconds: Seconds = None) -> bool:
    """Waits until the modem line cts, dsr, cd or ri is on, or until it is off if on is #f.

    It returns #t, or #f if the time runs out first.
    """
    wire = _lines_of(port)
    return any(wire.is_on(line) == on for _ in turns(seconds, _LOOK_EVERY))


@primitive("wait-for-serial-change")
def wait_for_serial_change(port: Wire, lines: list[Value], seconds: Seconds = None) -> list[Value]:
    """Those of a list of modem lines that have changed, once one has. Empty if time runs out."""
    if not lines:
        raise SchemeError("expected at least one modem line to wait for")
    names = [KINDS["InputLine"](line) for line in lines]
    wire = _lines_of(port)

    def look() -> dict[str, tuple[bool, int | None]]:
        # The counts come first, so that unplugging fails the second call and is not a change.
        counts = wire.change_counts()
        return {name: (wire.is_on(name), counts.get(name)) for name in names}

    before = look()
    for _ in turns(seconds, _LOOK_EVERY):
        if changed := [symbol(name) for name, now in look().items() if now != before[name]]:
            return changed
    return []


@primitive("send-serial-break")
def send_serial_break(port: Wire, seconds: Seconds) -> None:
    """Sends what has been written, and then holds a break for so many seconds."""
    if remote := remote_of(port):
        return remote.hold_break(seconds)
    send_pending(fd_of(port))
    guard.install()
    breaks.hold_break(fd_of(port), seconds)


@primitive("serial-rs485")
def serial_rs485(port: Terminal) -> list[Value] | None:
    """The list of the options of the driver's RS-485 mode, or #f if that mode is off."""
    settings = rs485.get_options(fd_of(port))
    if not settings.pop("enabled"):
        return None
    return [
        to_scheme([symbol(name), value / 1000 if name in rs485.DELAYS else value])
        for name, value in settings.items()
    ]


@primitive("set-serial-rs485!")
def set_serial_rs485(port: Terminal, on: bool, *given: Value) -> None:
    """Turns the driver's RS-485 mode on or off, with options such as (delay-before 0.002)."""
    asked = dict(options(given, _RS485_OPTIONS))
    if asked and not on:
        raise expected("no options when the mode is turned off", given[0])
    rs485.set_options(fd_of(port), {"enabled": on} | asked)
