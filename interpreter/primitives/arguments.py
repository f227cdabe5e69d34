"""The kinds of argument that a primitive can ask for, by the name of its annotation."""

from __future__ import annotations

from _collections_abc import Callable, Container, Sized

from interpreter.data.errors import SchemeError, expected
from interpreter.data.numbers import NUMBERS, REALS, to_float
from interpreter.data.types import (
    FALSE,
    NIL,
    Bytevector,
    Char,
    Pair,
    String,
    Symbol,
    Unique,
    Value,
    Vector,
    unlist,
)
from interpreter.ports.port import Port

Index = int
Byte = int
Positive = int
Limit = int
"""An index, or #f for none."""
Text = str
Seconds = float | None

_LONGEST_WAIT = 100_000_000
_WORTH_KEEPING = 1000

KINDS: dict[str, Callable[[Value], Value]] = {
    "Value": lambda value: value,
    "bool": lambda value: value is not FALSE,
}
"""Each checks an argument, and returns what the Python function is given."""

PLAIN_TYPES: dict[str, Container[type]] = {
    "Value": NUMBERS | {Pair, Symbol, Char, String, Vector, Unique},
}
"""For some kinds, types whose values always pass, as they are."""


def kind(
    annotation: str,
    description: str,
    test: Callable[[Value], object],
    convert: Callable[[Value], Value] | None = None,
) -> None:
    def check(value: Value) -> Value:
        if test(value):
            return convert(value) if convert else value
        raise expected(description, value)

    KINDS[annotation] = check


def instances(annotation: str, description: str, types: Container[type]) -> None:
    def check(value: Value) -> Value:
        if type(value) in types:
            return value
        raise expected(description, value)

    KINDS[annotation], PLAIN_TYPES[annotation] = check, types


def one_of(annotation: str, description: str, names: Container[str]) -> None:
    """A symbol, which the function is given as its name."""
    kind(annotation, description, lambda x: type(x) is Symbol and x.name in names, lambda x: x.name)


def _text(value: Value) -> str:
    if type(value) is not String:
        raise expected("a string", value)
    if type(value.chars) is not str and len(value.chars) > _WORTH_KEEPING:
        value.chars = value.text  # Or a loop that only reads it would join it each time.
    return value.chars if type(value.chars) is str else value.text


def _index(value: Value) -> int:
    if type(value) is int and value >= 0:
        return value
    raise expected("an exact non-negative integer", value)


def to_seconds(value: Value) -> float | None:
    if (type(value) is int or type(value) is float) and 0 <= value < _LONGEST_WAIT:
        return float(value)
    if value is FALSE or value == float("inf"):
        return None
    if type(value) not in REALS or not value >= 0:
        raise expected("a number of seconds or #f", value)
    return to_float(min(value, _LONGEST_WAIT))


def proper_list(value: Value) -> list[Value]:
    items, tail = unlist(value)
    if tail is not NIL:
        raise expected("a list", value)
    return items


def index(sequence: Sized, k: int) -> int:
    if k >= len(sequence):
        raise expected(f"an index below {len(sequence)}", k)
    return k


def span(sequence: Sized, start: int, end: int | None) -> slice:
    length = len(sequence)
    end = length if end is None else end
    if not start <= end <= length:
        raise SchemeError(f"expected a start and an end within 0 to {length}, got", start, end)
    return slice(start, end)


def copy_into(target: Value, at: int, source: Value) -> None:
    """Overwrites part of a Python sequence, which must not grow."""
    if at + len(source) > len(target):
        raise expected(f"room for {len(source)} elements of {len(target)} from index", at)
    target[at : at + len(source)] = source


instances("Pair", "a pair", {Pair})
instances("Symbol", "a symbol", {Symbol})
instances("Char", "a character", {Char})
instances("String", "a string", {String})
instances("Vector", "a vector", {Vector})
instances("Bytevector", "a bytevector", {Bytevector})
instances("Port", "a port", {Port})
instances("Number", "a number", NUMBERS)
instances("Real", "a real number", REALS)
instances("int", "an exact integer", {int})
kind("Byte", "a byte (0 to 255)", lambda x: type(x) is int and 0 <= x < 256)
kind("Positive", "a positive exact integer", lambda x: type(x) is int and x > 0)
kind("Text", "a string or a character", lambda x: type(x) in (String, Char), lambda x: x.text)
kind("Procedure", "a procedure", callable)
KINDS["Limit"] = lambda value: None if value is FALSE else _index(value)
KINDS.update({"Index": _index, "str": _text, "list[Value]": proper_list, "Seconds": to_seconds})
