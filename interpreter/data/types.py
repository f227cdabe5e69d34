"""The disjoint types of R7RS 3.2.

Compiled code applies Python's operators and attributes to these objects with no type test, so
each operation must be right or raise. That is why no Scheme value is a Python bool, str, list or
tuple, and why no other class may have an attribute named car, cdr, items, chars, octets or code.
The unspecified value is None, and a procedure is a Python function.
"""

from __future__ import annotations

from sys import getrefcount

# Importing `typing` would add a third to the start-up time.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any, TypeAlias

    Value: TypeAlias = Any
    Procedure: TypeAlias = Callable[..., Any]
else:
    Value = Procedure = object


class _Allocated:
    __slots__ = ("size",)
    size: int


allocated = _Allocated()
"""Roughly how many bytes large objects have taken lately. `runtime/memory.py` acts on it."""
allocated.size = 0
PAIR_SIZE = 48


class Unique:
    """An object that is only its identity, and prints as `notation`."""

    __slots__ = ("notation",)

    def __init__(self, notation: str) -> None:
        self.notation = notation

    def __repr__(self) -> str:
        return self.notation

    def __reduce__(self) -> str:
        return next(name for name, value in globals().items() if value is self)


TRUE = Unique("#t")
FALSE = Unique("#f")
NIL = Unique("()")
EOF = Unique("#<eof>")


class Pair:
    # No __init__: compiled code fills the slots itself, which is twice as fast.
    __slots__ = ("car", "cdr")
    car: Value
    cdr: Value


class Symbol:
    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[Callable[[str], Symbol], tuple[str]]:
        return symbol, (self.name,)


class Char:
    __slots__ = ("code", "text")

    def __init__(self, text: str) -> None:
        self.text = text
        self.code = ord(text)

    def __reduce__(self) -> tuple[Callable[[str], Char], tuple[str]]:
        return char, (self.text,)


class String:
    """Holds a str until the first mutation, and then a list, until it is next wanted whole."""

    __slots__ = ("chars",)

    def __init__(self, text: str) -> None:
        self.chars: str | list[str] = text
        if len(text) > 1000:
            allocated.size += len(text)

    @property
    def text(self) -> str:
        chars = self.chars
        return chars if isinstance(chars, str) else "".join(chars)

    def mutable(self) -> list[str]:
        if isinstance(self.chars, str):
            self.chars = list(self.chars)
        return self.chars


class Vector:
    __slots__ = ("items",)

    def __init__(self, items: list[Value]) -> None:
        self.items = items
        if len(items) > 100:
            allocated.size += 8 * len(items)


class Bytevector:
    __slots__ = ("octets",)

    def __init__(self, octets: bytearray) -> None:
        self.octets = octets
        if len(octets) > 1000:
            allocated.size += len(octets)


class MultipleValues:
    """What `values` returns for any number of values but one."""

    __slots__ = ("values",)

    def __init__(self, values: tuple[Value, ...]) -> None:
        self.values = values


class Record:
    """Each record type is a subclass, with slots f0, f1 and so on."""

    __slots__ = ()
    type_name: str


class Condition(Exception):
    """What the printer needs to know of an error object. `errors.py` has the rest."""

    message: str
    irritants: tuple[Value, ...]
    who: str | None = None
    """The primitive that failed."""

    @property
    def full_message(self) -> str:
        return f"{self.who}: {self.message}" if self.who else self.message


_FEW_SYMBOLS = 20_000


class _Symbols(dict[str, Symbol]):
    """Forgets the symbols that nothing else holds, whenever it has doubled in size."""

    room = _FEW_SYMBOLS

    def __missing__(self, name: str) -> Symbol:
        if len(self) > self.room:
            unused = _references({"": Symbol("")}, "")
            for known in list(self):
                if _references(self, known) == unused:
                    del self[known]
            self.room = 2 * len(self) + _FEW_SYMBOLS
        return self.setdefault(name, Symbol(name))


def _references(table: dict[str, Symbol], name: str) -> int:
    return getrefcount(table[name])


class _Chars(dict[str, Char]):
    def __missing__(self, text: str) -> Char:
        return self.setdefault(text, Char(text))


_SYMBOLS = _Symbols()
CHARS = _Chars()
_FIRST_LAP = range(64)


def symbol(name: str) -> Symbol:
    return _SYMBOLS[name]


def char(text: str) -> Char:
    return CHARS[text]


def cons(car: Value, cdr: Value) -> Pair:
    pair = Pair()
    pair.car = car
    pair.cdr = cdr
    return pair


def make_list(items: Sequence[Value], tail: Value = NIL) -> Value:
    if len(items) > 20:
        allocated.size += PAIR_SIZE * len(items)
    for item in reversed(items):
        pair = Pair()
        pair.car = item
        pair.cdr = tail
        tail = pair
    return tail


def unlist(value: Value) -> tuple[list[Value], Value]:
    """The elements of a chain of pairs and what ends it. A circular chain ends in a pair."""
    items: list[Value] = []
    lap = _FIRST_LAP
    try:
        while True:
            start = value
            for _ in lap:
                if value is NIL:
                    return items, value
                items.append(value.car)
                if (value := value.cdr) is start:
                    return items, value
            lap = range(2 * len(lap))
    except AttributeError:
        return items, value


def values_of(result: Value) -> tuple[Value, ...]:
    return result.values if type(result) is MultipleValues else (result,)


def procedure_name(procedure: Procedure) -> str:
    """Compiled functions are called "NAME NUMBER"; the name of an anonymous one is empty."""
    name: str = procedure.__name__
    return name.rpartition(" ")[0] if " " in name else name
