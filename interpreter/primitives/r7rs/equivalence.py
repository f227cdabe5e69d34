"""Equivalence predicates, booleans and symbols (R7RS 6.1, 6.3 and 6.5)."""

from __future__ import annotations

from interpreter.data.equivalence import equal, eqv
from interpreter.data.types import FALSE, TRUE, Symbol, Unique, Value, symbol
from interpreter.primitives.arguments import kind
from interpreter.primitives.declare import predicate, pure

Boolean = Unique
kind("Boolean", "a boolean", lambda obj: obj in (TRUE, FALSE))


@pure("eq?", "eqv?", inline="a is b or type(a) in NUMBERS and eqv(a, b)")
def is_eqv(a: Value, b: Value) -> bool:
    """Whether a and b are the same object, or equal numbers of the same exactness."""
    return eqv(a, b)


@pure("equal?", inline="equal(a, b)")
def is_equal(a: Value, b: Value) -> bool:
    """Whether a and b have the same structure and contents."""
    return equal(a, b)


predicate("not", "#f", lambda obj: obj is FALSE, inline="a is FALSE")
predicate(
    "boolean?", "#t or #f", lambda obj: obj in (TRUE, FALSE), inline="a is TRUE or a is FALSE"
)
predicate("symbol?", "a symbol", lambda obj: type(obj) is Symbol, inline="type(a) is Symbol")


@pure("boolean=?")
def booleans_equal(a: Boolean, b: Boolean, *more: Boolean) -> bool:
    """Whether the booleans are all the same."""
    return {b, *more} == {a}


@pure("symbol=?")
def symbols_equal(a: Symbol, b: Symbol, *more: Symbol) -> bool:
    """Whether the symbols are all the same."""
    return {b, *more} == {a}


@pure("symbol->string")
def symbol_to_string(symbol: Symbol) -> str:
    """The symbol's name."""
    return symbol.name


@pure("string->symbol")
def string_to_symbol(name: str) -> Symbol:
    """The symbol with this name."""
    return symbol(name)
