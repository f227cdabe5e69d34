"""The external representation of values: `write`, `display` and their kin (R7RS 6.13.3)."""

from __future__ import annotations

from _collections_abc import Container, Iterator

from interpreter.data import secrets
from interpreter.data.numbers import NUMBERS
from interpreter.data.numerals import format_number, parse_number
from interpreter.data.types import (
    NIL,
    Bytevector,
    Char,
    Condition,
    MultipleValues,
    Pair,
    Record,
    String,
    Symbol,
    Value,
    Vector,
    procedure_name,
)

CHAR_NAMES = {
    "alarm": "\a",
    "backspace": "\b",
    "delete": "\x7f",
    "escape": "\x1b",
    "newline": "\n",
    "null": "\0",
    "return": "\r",
    "space": " ",
    "tab": "\t",
}
ESCAPES = {"a": "\a", "b": "\b", "n": "\n", "r": "\r", "t": "\t"}
_NAME_OF = {char: name for name, char in CHAR_NAMES.items()}
_ESCAPE_OF = {char: "\\" + letter for letter, char in ESCAPES.items()}
_NOT_IN_SYMBOLS = frozenset(" ()[]{}\"';`,|\\\u2018\u2019\u201c\u201d")
_COMPOUND = (Pair, Vector, Record, MultipleValues, Condition)


def write(value: Value) -> str:
    return "".join(_pieces(value, _labelled(value, cycles_only=True)))


def write_shared(value: Value) -> str:
    return "".join(_pieces(value, _labelled(value, cycles_only=False)))


def display(value: Value) -> str:
    if not isinstance(value, _COMPOUND):
        return _atom(value, plain=True)
    return "".join(_pieces(value, _labelled(value, cycles_only=True), plain=True))


def abbreviate(value: Value, width: int = 200) -> str:
    """As `write`, but for a message: cut short to fit, and with no secrets."""
    text = ""
    for piece in _pieces(value, _labelled(value, cycles_only=True), is_report=True):
        text += piece
        if len(text) > width:
            return text[:width] + "..."
    return text


def is_circular(value: Value, through: tuple[type, ...] = _COMPOUND) -> bool:
    return bool(_labelled(value, cycles_only=True, through=through))


def escape(text: str) -> str:
    """Spells out the characters that a terminal would obey or hide."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else _ESCAPE_OF.get(c, f"\\x{ord(c):x};") for c in text)


def _layout(value: Value) -> tuple[str, list[Value], str]:
    """How a compound value other than a pair opens, what it holds, and how it closes."""
    if isinstance(value, Vector):
        return "#(", value.items, ")"
    if isinstance(value, MultipleValues):
        return "#<values" + " " * bool(value.values), list(value.values), ">"
    if isinstance(value, Condition):
        return "#<error ", [String(value.full_message), *value.irritants], ">"
    fields = [getattr(value, slot) for slot in value.__slots__]
    return f"#<{value.type_name}" + " " * bool(fields), fields, ">"


def _labelled(root: Value, cycles_only: bool, through: tuple[type, ...] = _COMPOUND) -> set[int]:
    """The ids of the objects that need a datum label."""
    labelled: set[int] = set()
    on_path: dict[int, bool] = {}
    work = [(root, True)]
    while work:
        value, entering = work.pop()
        if not isinstance(value, through):
            continue
        if not entering:
            on_path[id(value)] = False
        elif id(value) not in on_path:
            on_path[id(value)] = True
            work.append((value, False))
            if isinstance(value, Pair):
                work += (value.cdr, True), (value.car, True)
            else:
                work += [(child, True) for child in reversed(_layout(value)[1])]
        elif on_path[id(value)] or not cycles_only:
            labelled.add(id(value))
    return labelled


def _pieces(
    root: Value, labelled: Container[int], plain: bool = False, is_report: bool = False
) -> Iterator[str]:
    """Works from a stack of values and finished text, so that depth costs no Python frames."""
    labels: dict[int, int] = {}
    spell = _discreet_atom if is_report else _atom
    work = [root]
    while work:
        value = work.pop()
        if not isinstance(value, _COMPOUND):
            yield value if type(value) is str else spell(value, plain)
            continue
        if id(value) in labels:
            yield f"#{labels[id(value)]}#"
            continue
        if id(value) in labelled:
            yield f"#{labels.setdefault(id(value), len(labels))}="
        if isinstance(value, Pair):
            opening, children, closing = "(", [value.car], ")"
            while isinstance(value := value.cdr, Pair) and id(value) not in labelled:
                children.append(value.car)
            if value is not NIL:
                children += ".", value
        else:
            opening, children, closing = _layout(value)
            if isinstance(value, Condition):  # To print an error object is to report it.
                spell = _discreet_atom
        yield opening
        work.append(closing)
        for child in reversed(children):
            work += child, " "
        if children:
            work.pop()


def _atom(value: Value, plain: bool) -> str:
    kind = type(value)
    if kind is String:
        return str(value.text) if plain else _quoted(value.text, '"')
    if kind in NUMBERS:
        return format_number(value)
    if kind is Symbol:
        return str(value.name) if plain or _is_plain(value.name) else _quoted(value.name, "|")
    if kind is Char:
        spelling = value.text if value.text.isprintable() else f"x{value.code:02x}"
        return str(value.text) if plain else "#\\" + _NAME_OF.get(value.text, spelling)
    if kind is Bytevector:
        return f"#u8({' '.join(map(str, value.octets))})"
    if callable(value):
        return f"#<procedure {procedure_name(value)}".rstrip() + ">"
    return "#<unspecified>" if value is None else repr(value)


def _discreet_atom(value: Value, plain: bool) -> str:
    if secrets.known and type(value) is String:
        value = String(secrets.masked(value.text.encode(errors="replace")).decode(errors="replace"))
    elif secrets.known and type(value) is Bytevector:
        value = Bytevector(secrets.masked(value.octets))
    return secrets.hide(_atom(value, plain))


def _quoted(text: str, quote: str) -> str:
    return quote + escape(text.replace("\\", "\\\\").replace(quote, "\\" + quote)) + quote


def _is_plain(name: str) -> bool:
    """Whether every R7RS reader would take these characters for this symbol."""
    unsigned = name[1:] if name.startswith(("+", "-")) else name
    return (
        name not in ("", ".")
        and name[0] != "#"
        and name.isprintable()
        and _NOT_IN_SYMBOLS.isdisjoint(name)
        and not unsigned.removeprefix(".")[:1].isdigit()
        and not name.lower().startswith(("+inf.0", "-inf.0", "+nan.0", "-nan.0"))
        and parse_number(name) is None
    )
