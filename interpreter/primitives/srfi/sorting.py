"""The parts of sorting (SRFIs 95 and 132) that call no Scheme procedure."""

from __future__ import annotations

import os
from operator import attrgetter, ne

from interpreter.data.errors import expected
from interpreter.data.numbers import REALS
from interpreter.data.types import (
    CHARS,
    NIL,
    Bytevector,
    Char,
    Pair,
    String,
    Symbol,
    Value,
    Vector,
    make_list,
)
from interpreter.primitives.arguments import KINDS, Index, Limit, copy_into, proper_list, span
from interpreter.primitives.declare import primitive, pure

# For each family of comparisons: the types that it takes, and what Python compares in their place.
_FAMILIES = {
    "real": (REALS, None),
    "char": ({Char}, attrgetter("code")),
    "string": ({String}, attrgetter("text")),
    "string-ci": ({String}, lambda string: string.text.casefold()),
}


@pure("%sort-natively")
def sort_natively(
    elements: Vector, keys: Vector, family: Symbol, descending: bool
) -> Vector | None:
    """A new vector, or #f if the comparison would refuse some key or cannot order it."""
    types, convert = _FAMILIES[family.name]
    present = set(map(type, keys.items))
    has_nan = float in present and any(map(ne, keys.items, keys.items))
    if has_nan or not present <= types:
        return None
    if keys is elements:
        return Vector(sorted(elements.items, key=convert, reverse=descending))
    ranks = list(map(convert, keys.items)) if convert else keys.items
    order = sorted(range(len(ranks)), key=ranks.__getitem__, reverse=descending)
    return Vector([elements.items[index] for index in order])


@pure("%list-elements")
def list_elements(who: Symbol, elements: list[Value]) -> Vector:
    return Vector(elements)


@pure("%vector-elements")
def vector_elements(who: Symbol, vector: Vector, start: Index, end: Limit) -> Vector:
    """A copy of part of a vector."""
    return Vector(vector.items[span(vector.items, start, end)])


@pure("%elements")
def elements_of(who: Symbol, sequence: Value) -> Vector:
    if type(sequence) is Vector:
        return Vector(sequence.items.copy())
    if type(sequence) is String:
        return Vector([CHARS[char] for char in sequence.chars])
    if type(sequence) is Bytevector:
        return Vector(list(sequence.octets))
    if type(sequence) is Pair or sequence is NIL:
        return Vector(proper_list(sequence))
    raise expected("a list, a vector, a string or a bytevector", sequence)


@pure("%sequence-like")
def sequence_like(model: Value, elements: Vector) -> Value:
    if type(model) is String:
        return String("".join(char.text for char in elements.items))
    if type(model) is Bytevector:
        return Bytevector(bytearray(elements.items))
    return elements if type(model) is Vector else make_list(elements.items)


@primitive("%store!")
def store(who: Symbol, sequence: Value, start: Index, elements: Vector) -> Value:
    """Overwrites a sequence, and returns it. Only for a vector may the start be other than 0."""
    if type(sequence) is Vector:
        copy_into(sequence.items, start, elements.items)
    elif type(sequence) is String:
        sequence.mutable()[:] = [char.text for char in elements.items]
    elif type(sequence) is Bytevector:
        sequence.octets[:] = elements.items
    else:
        pair = sequence
        for element in elements.items:
            KINDS["Pair"](pair).car = element
            pair = pair.cdr
    return sequence


@pure("%pivot-index")
def pivot_index(count: int) -> int:
    """Random, so that no input is always slow, but not drawn from the program's own source."""
    return int.from_bytes(os.urandom(8)) % count
