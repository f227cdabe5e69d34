"""Cursor movement, clearing, styles and sizes, by the escape sequences of ECMA-48."""

from __future__ import annotations

import os
import re

from interpreter.data.errors import FileError, expected
from interpreter.data.types import NIL, Symbol, Value, symbol, unlist
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Index
from interpreter.primitives.declare import primitive, pure
from interpreter.primitives.r7rs.output import put
from interpreter.runtime.standard_ports import current_error, current_input, current_output
from srfi205.ports.terminals import open_path
from srfi205.primitives.arguments import fd_of
from srfi205.screen.cells import COLOURS, INVISIBLE
from srfi205.terminal import device

_MOVES = {"up": "A", "down": "B", "right": "C", "left": "D"}
_CLEARS = {
    "clear-screen": ("\x1b[H\x1b[2J", "Clears the screen, and moves the cursor to the top left."),
    "clear-line": ("\r\x1b[K", "Clears the cursor's line, and moves the cursor to its start."),
    "clear-to-end-of-line": ("\x1b[K", "Clears from the cursor to the end of its line."),
    "clear-to-end-of-screen": ("\x1b[J", "Clears from the cursor to the end of the screen."),
}
_ATTRIBUTES = {"bold": 1, "dim": 2, "italic": 3, "underline": 4, "reverse": 7}
_COLOURS = COLOURS | {f"on-{name}": code + 10 for name, code in COLOURS.items()}
_FALLBACKS = ("LINES", 24), ("COLUMNS", 80)


@primitive("cursor-to")
def cursor_to(row: Index, column: Index, port: Port | None = None) -> None:
    """Moves the cursor. The top left is row 0, column 0."""
    put(f"\x1b[{row + 1};{column + 1}H", port)


def _move(direction: str, letter: str) -> None:
    @primitive(f"cursor-{direction}", doc=f"Moves the cursor {direction} by n cells, by default 1.")
    def move(n: Index = 1, port: Port | None = None) -> None:
        put(f"\x1b[{n}{letter}" if n else "", port)  # A terminal would take 0 for 1.


def _clear(name: str, sequence: str, doc: str) -> None:
    @primitive(name, doc=doc)
    def clear(port: Port | None = None) -> None:
        put(sequence, port)


for _direction, _letter in _MOVES.items():
    _move(_direction, _letter)
for _name, (_sequence, _doc) in _CLEARS.items():
    _clear(_name, _sequence, _doc)


@pure("styled")
def styled(text: str, *styles: Value) -> str:
    """The text, to be shown in styles such as bold, red, on-blue, 208 or (on 17)."""
    codes = [code for code in map(_code, styles) if code]
    is_plain = not codes or os.environ.get("TERM") == "dumb"
    return text if is_plain else f"\x1b[{';'.join(codes)}m{text}\x1b[0m"


def _code(style: Value) -> str:
    name = style.name if type(style) is Symbol else None
    if name in _ATTRIBUTES:
        return str(_ATTRIBUTES[name])
    parts, tail = unlist(style)
    is_background = len(parts) == 2 and tail is NIL and parts[0] is symbol("on")
    number = parts[1] if is_background else style
    if name in _COLOURS:
        code = str(_COLOURS[name])
    elif type(number) is int and 0 <= number < 256:
        code = f"{48 if is_background else 38};5;{number}"
    else:
        raise expected("a style such as bold, red, on-blue, 208 or (on 17)", style)
    return "" if os.environ.get("NO_COLOR") else code


@primitive("display-width")
def display_width(text: str) -> int:
    """How many columns the text takes. Escape sequences and control characters take none."""
    from wcwidth import wcswidth

    # Only control characters make wcswidth negative, and none is left.
    return int(wcswidth(re.sub(INVISIBLE, "", text)))


@primitive("screen-size")
def screen_size(port: Port | None = None) -> list[Value]:
    """A list of the screen's height and width.

    If the terminal does not know them, they come from LINES and COLUMNS, or else are 24 and 80.
    """
    if port is None:
        known = _size_of_any_terminal()
    else:
        known = device.dimensions(fd_of(port)) if port.is_terminal else (0, 0)
    return [size or _variable(*fallback) for size, fallback in zip(known, _FALLBACKS, strict=True)]


def _size_of_any_terminal() -> tuple[int, int]:
    for current in (current_output, current_error, current_input):
        port = current.parameter()
        if type(port) is Port and port.is_terminal:
            try:
                return device.dimensions(fd_of(port))
            except OSError:  # It has hung up.
                continue
    try:
        controlling = open_path(os.ctermid(), os.O_RDONLY | os.O_NONBLOCK)
        return device.dimensions(controlling.fd)  # The descriptor closes itself.
    except (FileError, OSError):
        return 0, 0


def _variable(name: str, default: int) -> int:
    text = os.environ.get(name, "")
    return (text.isdecimal() and int(text)) or default
