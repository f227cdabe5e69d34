"""The Python namespace that holds every top-level variable, and the loading of units into it."""

from __future__ import annotations

import math
from _weakref import proxy

from interpreter.compiler.statements import Unit, global_key
from interpreter.data import equivalence, numbers, types
from interpreter.data.types import Procedure, Value
from interpreter.runtime import calls, dynamic
from interpreter.runtime.sites import Sites


def empty_boxes(count: int) -> list[list[Value]]:
    return [[] for _ in range(count)]


# What the templates of inline primitives may mention, besides Python's built-in names.
_MENTIONED = (
    (types, "CHARS EOF FALSE NIL TRUE Char MultipleValues Pair String Symbol Vector make_list"),
    (calls, "accepts checked_call checked_global"),
    (equivalence, "equal eqv"),
    (numbers, "NUMBERS"),
    (dynamic, "state"),
    (math, "sqrt"),
)
SUPPORT: dict[str, Value] = {
    name: getattr(module, name) for module, names in _MENTIONED for name in names.split()
}
SUPPORT["empty_boxes"] = empty_boxes


def forget(owner: str, namespace: dict[str, Value]) -> None:
    """Removes a top level's variables."""
    ending = global_key("", owner)
    for key in list(namespace):
        if key.endswith(ending):
            del namespace[key]


def install(unit: Unit, namespace: dict[str, Value], top: object) -> Procedure:
    """Defines a unit's functions and returns its main one. All that it uses must be there."""
    sites = Sites(unit, namespace, top)
    parts: dict[str, Value] = {unit.name: sites}  # A frame finds them by its file name.
    for index, constant in enumerate(unit.constants):
        parts[global_key(str(index), unit.name)] = constant
    for key, origin in unit.shadows:
        namespace[key] = namespace[origin]
    for code in unit.code:
        exec(code, namespace, parts)
    main: Procedure = parts.pop(unit.main)
    if unit.parts:
        name = unit.name
        namespace[name] = proxy(sites, lambda _: namespace.pop(name, None))
        main.__defaults__ = tuple(parts[key] for key in unit.parts)
    else:
        namespace.update(parts)
    return main
