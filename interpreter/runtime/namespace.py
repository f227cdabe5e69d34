"""The Python namespace that holds every top-level variable, and the loading of units into it."""

from __future__ import annotations

from math import sqrt

from interpreter.compiler.statements import global_key
from interpreter.compiler.unit import Unit
from interpreter.data.equivalence import equal, eqv
from interpreter.data.numbers import NUMBERS
from interpreter.data.types import (
    CHARS,
    EOF,
    FALSE,
    NIL,
    TRUE,
    Char,
    MultipleValues,
    Pair,
    Procedure,
    String,
    Symbol,
    Value,
    Vector,
    make_list,
)
from interpreter.runtime.calls import accepts, checked_call, checked_global
from interpreter.runtime.dynamic import state
from interpreter.runtime.sites import Sites

# What the templates of inline primitives may mention, besides Python's built-in names.
SUPPORT: dict[str, Value] = {
    "CHARS": CHARS,
    "EOF": EOF,
    "FALSE": FALSE,
    "NIL": NIL,
    "NUMBERS": NUMBERS,
    "TRUE": TRUE,
    "state": state,
} | {
    support.__name__: support
    for support in (
        *(Char, MultipleValues, Pair, String, Symbol, Vector),
        *(accepts, checked_call, checked_global, equal, eqv, make_list, sqrt),
    )
}


def install(unit: Unit, namespace: dict[str, Value]) -> Procedure:
    """Defines a unit's functions and returns its main one. All that it uses must be there."""
    namespace[unit.name] = Sites(unit, namespace)  # A frame finds them by its file name.
    for index, constant in enumerate(unit.constants):
        namespace[global_key(str(index), unit.name)] = constant
    for key, origin in unit.shadows:
        namespace[key] = namespace[origin]
    for code in unit.code:
        exec(code, namespace)
    return namespace.pop(unit.main)  # type: ignore[no-any-return]
