"""Format strings (SRFIs 28 and 48)."""

from __future__ import annotations

from _collections_abc import Callable

from interpreter.data.errors import SchemeError, expected
from interpreter.data.numbers import NUMBERS, Complex, Real, to_float
from interpreter.data.numerals import RADIXES, format_number
from interpreter.data.printer import display, write, write_shared
from interpreter.data.types import (
    FALSE,
    TRUE,
    String,
    Value,
)
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, proper_list
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.output import put
from interpreter.runtime.standard_ports import current_output

_MAX_FIELD = 1_000_000
_MAX_NESTING = 100
_PAGE_WIDTH = 80
_LEAST_WITH_EXPONENT = 1e21

_HELP = """\
(format [destination] template obj ...), where the destination is #f, #t or a port
The text is Unicode, and a directive may be in either case.
~a     the next object, as display shows it
~s     the next object, as write shows it
~w     the next object, with labels for its shared parts
~y     the next object, laid out over several lines if it is long
~c     the next object, which is a character
~d     the next number, in decimal
~x     the next number, in hexadecimal
~o     the next number, in octal
~b     the next number, in binary
~w,dF  the next number or string, at least w wide, with d digits after the point
~?     the next template, filled in from the list that follows it
~k     the same as ~?
~%     a newline
~&     a newline, unless one has just been written
~t     a tab
~_     a space
~~     a tilde
~h     this text
"""
_LITERALS = {"%": "\n", "~": "~", "t": "\t", "_": " ", "h": _HELP}
_PRINTERS: dict[str, Callable[[Value], str]] = {
    "a": display,
    "s": write,
    "w": write_shared,
    "c": lambda obj: KINDS["Char"](obj).text,
    "y": lambda obj: _laid_out(obj) + "\n",
}


@primitive("format")
def format_string(destination: Value, *objs: Value) -> Value:
    """(format [destination] template obj ...)

    Fills in a template such as "~a of ~a~%", and returns the string. If the destination is #t or a
    port, it writes the string there instead. (format #t "~h") lists the directives.
    """
    if type(destination) is String:
        destination, objs = FALSE, (destination, *objs)
    if not (destination is TRUE or destination is FALSE or type(destination) is Port):
        raise expected("a template, a boolean or a port", destination)
    if not objs:
        raise SchemeError("expected a template after", destination)
    port = current_output.parameter() if destination is TRUE else destination
    # The first piece stands for what came before, which only ~& looks at.
    pieces = ["\n" if _is_at_line_start(port) else " "]
    _fill(objs[0], list(objs[1:]), pieces, depth=0)
    text = "".join(pieces[1:])
    if destination is FALSE:
        return String(text)
    put(text, port)
    return None


def _is_at_line_start(port: Value) -> bool:
    if not (type(port) is Port and (output := port.output)):
        return False
    if output.sink:
        return not output.is_mid_line
    return not output.buffer or output.buffer.endswith(b"\n")


def _fill(template: Value, objs: list[Value], pieces: list[str], depth: int) -> None:
    """Adds the filled template to the pieces, none of which is empty."""
    text: str = KINDS["str"](template)
    objs.reverse()

    def take() -> Value:
        if not objs:
            raise SchemeError("too few arguments for", template)
        return objs.pop()

    position = 0
    while (tilde := text.find("~", position)) >= 0:
        if tilde > position:
            pieces.append(text[position:tilde])
        position = tilde + 1
        while position < len(text) and text[position] in "0123456789,":
            position += 1
        position += 1
        directive, piece = text[tilde + 1 : position].lower(), ""
        if directive in _PRINTERS:
            piece = _PRINTERS[directive](take())
        elif directive in _LITERALS:
            piece = _LITERALS[directive]
        elif directive in RADIXES:
            piece = format_number(KINDS["Number"](take()), RADIXES[directive])
        elif directive.endswith("f") and directive.count(",") <= 1:
            width, _, digits = directive[:-1].partition(",")
            piece = _fixed(take(), _field(digits)).rjust(_field(width) or 0)
        elif directive == "&":
            piece = "" if pieces[-1].endswith("\n") else "\n"
        elif directive in ("?", "k"):
            if depth == _MAX_NESTING:
                raise SchemeError(
                    f"templates are nested more than {_MAX_NESTING} deep in", template
                )
            _fill(take(), proper_list(take()), pieces, depth + 1)
        else:
            raise SchemeError(f"unknown directive ~{directive} in", template)
        if piece:
            pieces.append(piece)
    if objs:
        raise SchemeError("too many arguments for", template)
    if position < len(text):
        pieces.append(text[position:])


def _field(digits: str) -> int | None:
    if digits and float(digits) > _MAX_FIELD:
        raise SchemeError(f"the width and the digits of ~F may be at most {_MAX_FIELD:,}")
    return int(float(digits)) if digits else None  # int alone refuses thousands of leading zeros.


def _fixed(obj: Value, digits: int | None) -> str:
    if type(obj) is String:
        return obj.text
    if type(obj) not in NUMBERS:
        raise expected("a number or a string", obj)
    if digits is None:
        return format_number(obj)
    if type(obj) is Complex:
        real, imaginary = _rounded(obj.real, digits), _rounded(obj.imag, digits)
        return real + ("" if imaginary[0] in "+-" else "+") + imaginary + "i"
    return _rounded(obj, digits)


def _rounded(number: Real, digits: int) -> str:
    """Rounds the digits that `write` shows, so 5.015 is a tie although its double is below it."""
    from decimal import Decimal  # Too slow to import for the scripts that never use ~w,dF.

    inexact = to_float(number)
    if not (decimal := Decimal(repr(inexact))).is_finite():
        return format_number(inexact)
    notation = "f" if abs(inexact) < _LEAST_WITH_EXPONENT else "e"
    mantissa, marker, exponent = format(decimal, f".{digits}{notation}").partition("e")
    return mantissa + ("" if digits else ".") + marker + exponent


def _laid_out(obj: Value) -> str:
    from interpreter.data.pretty import pretty  # It imports `re`, which is slow.

    return pretty(obj, 0, _PAGE_WIDTH)
