"""Data that remember where they were written, and names that macros introduce.

A program is made of these and of plain data. Plain pairs and vectors, which reach the expander
through `eval`, never contain syntax.
"""

from __future__ import annotations

from _collections_abc import Sequence

from interpreter.data.errors import Place
from interpreter.data.types import NIL, Pair, Symbol, Value, Vector


class SyntaxPair(Pair):
    __slots__ = ("place",)
    place: Place | None


class SyntaxVector(Vector):
    __slots__ = ()


class Alias:
    """A name that one use of a macro introduced. Unless that use binds it, it means what
    `original` means in the macro's `scope`."""

    __slots__ = ("name", "original", "scope")

    def __init__(self, original: Name, scope: Value) -> None:
        self.name: str = original.name
        self.original = original
        self.scope = scope


Name = Symbol | Alias


class Identifier:
    """One occurrence of a name."""

    __slots__ = ("key", "place")

    def __init__(self, key: Name, place: Place | None) -> None:
        self.key = key
        self.place = place


def name_of(form: Value) -> Name | None:
    """The name that a form is an occurrence of, if it is an identifier."""
    if type(form) is Identifier:
        return form.key
    return form if type(form) is Symbol else None


def place_of(form: Value) -> Place | None:
    return form.place if isinstance(form, (SyntaxPair, Identifier)) else None


def syntax_list(items: Sequence[Value], place: Place | None, tail: Value = NIL) -> Value:
    for item in reversed(items):
        pair = SyntaxPair()
        pair.car = item
        pair.cdr = tail
        pair.place = place
        tail = pair
    return tail


def to_datum(form: Value) -> Value:
    """Strips places and renamings. Sharing and cycles are kept."""
    copies: dict[Value, Value] = {}
    work = []

    def strip(part: Value) -> Value:
        if type(part) is Identifier:
            key = part.key
            while isinstance(key, Alias):
                key = key.original
            return key
        if not isinstance(part, (SyntaxPair, SyntaxVector)):
            return part
        if part not in copies:
            copies[part] = Pair() if isinstance(part, Pair) else Vector([])
            work.append(part)
        return copies[part]

    datum = strip(form)
    while work:
        part = work.pop()
        if isinstance(part, Pair):
            copies[part].car, copies[part].cdr = strip(part.car), strip(part.cdr)
        else:
            copies[part].items = [strip(item) for item in part.items]
    return datum
