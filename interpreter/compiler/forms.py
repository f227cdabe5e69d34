"""The forms that simplification adds to the core. `Let` and `Fix` take the place of `Body`."""

from __future__ import annotations

from dataclasses import dataclass

from interpreter.expander.core import Lambda, Node
from interpreter.expander.scopes import Variable


@dataclass(eq=False, slots=True)
class Let(Node):
    bindings: dict[Variable, Node]
    body: Node


@dataclass(eq=False, slots=True)
class Fix(Node):
    """Procedures that may refer to each other."""

    procedures: dict[Variable, Lambda]
    body: Node


@dataclass(eq=False, slots=True)
class Outline(Node):
    """An expression that gets a Python function of its own, to keep its parent small."""

    body: Node


@dataclass(eq=False, slots=True)
class Not(Node):
    operand: Node
