"""Scheme data, or the events of SRFI 180, as JSON text."""

from __future__ import annotations

from collections.abc import Iterator
from json.encoder import encode_basestring
from math import isfinite

from interpreter.data.numerals import format_number
from interpreter.data.types import (
    EOF,
    FALSE,
    NIL,
    TRUE,
    Pair,
    String,
    Symbol,
    Value,
    Vector,
    unlist,
)
from interpreter.primitives.arguments import instances
from interpreter.primitives.declare import primitive, pure
from interpreter.primitives.srfi.json_scanner import (
    ARRAY_END,
    ARRAY_START,
    NULL,
    OBJECT_END,
    OBJECT_START,
    JsonError,
)

_LITERALS = {TRUE: "true", FALSE: "false", NULL: "null"}
_BRACKETS = {ARRAY_START: "[", ARRAY_END: "]", OBJECT_START: "{", OBJECT_END: "}"}
_ENDS = {ARRAY_START: ARRAY_END, OBJECT_START: OBJECT_END}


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


class Writer:
    def __init__(self) -> None:
        self.ends: list[Symbol | None] = [None]
        """The event that will end each unfinished structure. The first entry is the top level."""
        self.counts = [0]
        """How many keys and values each has had."""


instances("Writer", "a JSON writer", {Writer})


@pure("%json-writer")
def make_writer() -> Writer:
    return Writer()


@primitive("%json-event-text")
def event_text(who: Symbol, writer: Writer, event: Value) -> str:
    """The text for one event. One that is out of place changes nothing."""
    end, count = writer.ends[-1], writer.counts[-1]
    follows_key = end is OBJECT_END and count % 2 == 1
    if event is EOF and not end:
        return ""
    if end and event is end and not follows_key:
        del writer.ends[-1], writer.counts[-1]
        return _BRACKETS[end]
    if not end and count:
        raise JsonError("the JSON value is already complete, but got", event)
    if end is OBJECT_END and not follows_key and type(event) is not String:
        raise JsonError("expected a string as a key, or object-end, got", event)
    if event is EOF or event is ARRAY_END or event is OBJECT_END:
        raise JsonError("expected a value, got", event)
    opens = event is ARRAY_START or event is OBJECT_START
    text = _BRACKETS[event] if opens else _scalar(event)
    writer.counts[-1] += 1
    if opens:
        writer.ends.append(_ENDS[event])
        writer.counts.append(0)
    return (":" if follows_key else "," if count else "") + text
