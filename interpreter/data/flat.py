"""Literal data as a flat table that `marshal` can store, however long, deep or circular."""

from __future__ import annotations

from interpreter.data.numbers import Complex, Rational
from interpreter.data.types import (
    CHARS,
    FALSE,
    NIL,
    TRUE,
    Bytevector,
    Char,
    Pair,
    String,
    Symbol,
    Unique,
    Value,
    Vector,
    symbol,
)

Table = list[tuple[str, Value]]

_UNIQUES = {unique.notation: unique for unique in (TRUE, FALSE, NIL)}
_ATOMS: dict[type, tuple[Value, Value]] = {
    int: (int, int),
    float: (float, float),
    Symbol: (lambda x: x.name, symbol),
    String: (lambda x: x.text, String),
    Char: (lambda x: x.text, CHARS.__getitem__),
    Unique: (lambda x: x.notation, _UNIQUES.__getitem__),
    Bytevector: (lambda x: bytes(x.octets), lambda x: Bytevector(bytearray(x))),
    Rational: (Rational.as_integer_ratio, lambda x: Rational(*x)),
    Complex: (lambda x: flatten([x.real, x.imag]), lambda x: Complex(*unflatten(x))),
}
_MAKERS = {kind.__name__: make for kind, (_, make) in _ATOMS.items()} | {
    "Pair": lambda _: Pair(),
    "Vector": lambda _: Vector([]),
}


def flatten(values: list[Value]) -> Table:
    """One row for each object. A pair or a vector holds the row numbers of its contents."""
    objects = [Vector(values)]
    rows: dict[int, int] = {}

    def row(value: Value) -> int:
        if id(value) not in rows:
            rows[id(value)] = len(objects)
            objects.append(value)
        return rows[id(value)]

    def contents(value: Value) -> Value:
        if type(value) is Pair:
            return row(value.car), row(value.cdr)
        if type(value) is Vector:
            return [row(item) for item in value.items]
        return _ATOMS[type(value)][0](value)

    return [(type(value).__name__, contents(value)) for value in objects]


def unflatten(table: Table) -> list[Value]:
    objects: list[Value] = [_MAKERS[kind](contents) for kind, contents in table]
    for value, (kind, contents) in zip(objects, table, strict=True):
        if kind == "Pair":
            value.car, value.cdr = objects[contents[0]], objects[contents[1]]
        elif kind == "Vector":
            value.items = [objects[row] for row in contents]
    return list(objects[0].items)
