"""Scheme data as JSON text (SRFI 180)."""

from __future__ import annotations

from collections.abc import Iterator
from json.encoder import encode_basestring
from math import isfinite

from interpreter.data.numerals import format_number
from interpreter.data.types import FALSE, NIL, TRUE, Pair, String, Symbol, Value, Vector, unlist
from interpreter.primitives.declare import pure
from interpreter.primitives.srfi.json_scanner import NULL, JsonError

_LITERALS = {TRUE: "true", FALSE: "false", NULL: "null"}


def _scalar(obj: Value) -> str:
    kind = type(obj)
    if kind is String:
        return encode_basestring(obj.text)
    if kind is int:
        return format_number(obj)
    if kind is float and isfinite(obj):
        return repr(obj)
    if obj is TRUE or obj is FALSE or obj is NULL:
        return _LITERALS[obj]
    raise JsonError("JSON has no form for", obj)


def _array(vector: Value, pieces: list[str]) -> Iterator[Value]:
    """Writes the punctuation, and yields each element when it is due."""
    pieces.append("[")
    for index, element in enumerate(vector.items):
        if index:
            pieces.append(",")
        yield element
    pieces.append("]")


def _object(alist: Value, pieces: list[str]) -> Iterator[Value]:
    members, tail = unlist(alist)
    if tail is not NIL:
        raise JsonError("expected an association list for an object, got", alist)
    separator = ""
    pieces.append("{")
    for member in members:
        if type(member) is not Pair or type(member.car) is not Symbol:
            raise JsonError("expected a pair of a symbol and a value in an object, got", member)
        pieces.append(f"{separator}{encode_basestring(member.car.name)}:")
        separator = ","
        yield member.cdr
    pieces.append("}")


@pure("%json-text")
def json_text(who: Symbol, root: Value) -> str:
    """Works from a stack of the unfinished arrays and objects, so depth costs no Python frames."""
    pieces: list[str] = []
    unfinished: list[Iterator[Value]] = [iter([root])]
    path: dict[Value, None] = {None: None}
    while unfinished:
        for obj in unfinished[-1]:
            if type(obj) is Vector or type(obj) is Pair or obj is NIL:
                if obj in path:
                    raise JsonError("JSON has no form for what contains itself:", obj)
                path[obj] = None
                is_array = type(obj) is Vector
                unfinished.append(_array(obj, pieces) if is_array else _object(obj, pieces))
                break
            pieces.append(_scalar(obj))
        else:
            unfinished.pop()
            path.popitem()
    return "".join(pieces)


@pure("%json-scalar")
def scalar_text(who: Symbol, obj: Value) -> str:
    return _scalar(obj)


@pure("%json-refuse")
def refuse(who: Symbol, problem: str, obj: Value) -> None:
    raise JsonError(problem, obj)
