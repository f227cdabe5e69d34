"""Resolves variables, boxes the assigned ones and inlines primitives.

After this pass no local variable changes, so a closure or a continuation may copy its value.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from interpreter.compiler.forms import Fix, Let, Outline
from interpreter.compiler.rewrites import bind_values, inline_call
from interpreter.data.errors import Place, SchemeError
from interpreter.data.types import symbol
from interpreter.expander.core import (
    Assignment,
    Body,
    Call,
    Constant,
    Definition,
    If,
    Inline,
    Lambda,
    Node,
    Or,
    Reference,
    Sequence,
    sequence,
)
from interpreter.expander.scopes import Global, TopLevel, Variable

# Python allows 20 nested loops, and compiles its syntax trees recursively.
_MAX_DEPTH = 100
_PROCEDURE_DEPTH = 6
# A frame is resumed by compiling the rest of its function, so functions must not be too long.
_MAX_STEPS = 64
# Python takes time quadratic in the variables that a function shares with its closures.
_MAX_DEFINITIONS = 1000

_EARLY_VALUE = Global("%early-value", "interpreter.primitives.r7rs.variables", defined=True)


class Simplifier:
    def __init__(self, top: TopLevel) -> None:
        self.top = top
        self.shadows: dict[Global, Global] = {}
        """Variables that start out with the value of the import of the same name."""
        self.uninitialized: set[Variable] = set()
        self.early: set[Variable] = set()
        """Internal definitions that may be used before their turn. Their box starts out empty."""
        self.boxes: dict[Variable, Node] = {}
        """Where the box is, for the variables of a very long body. They share one list of boxes."""
        self.integrable: dict[Variable | Global, Lambda] = {}
        self.in_procedure = False
        self.call_place: Place | None = None
        """Of the call that is being replaced by its procedure's body."""

    def simplify(self, node: Node, depth: int = 0) -> Node:
        if isinstance(node, Reference):
            return self._reference(node.variable, node.place)
        if isinstance(node, Constant):
            return node
        if depth > _MAX_DEPTH:
            return Outline(self.simplify(node))
        match node:
            case Call():
                return self._call(node, depth)
            case If(test, consequent, alternative):
                return If(*self._all([test, consequent, alternative], depth))
            case Or(first, second):
                return Or(*self._all([first, second], depth))
            case Sequence(steps):
                return _chunked([self.simplify(step, depth) for step in steps])
            case Lambda():
                return self._lambda(node, depth)
            case Body():
                return self._body(node, depth)
            case Assignment():
                return self._assignment(node, depth)
            case Definition(variable, value):
                self._note_integrable(variable, value)
                return Definition(self._resolve(variable), self.simplify(value, depth + 1))
            case Inline(operands=operands, place=place):
                operands = self._all(operands, depth)
                return replace(node, operands=operands, place=self.call_place or place)
        raise TypeError(node)

    def _all(self, nodes: list[Node], depth: int) -> list[Node]:
        return [self.simplify(node, depth + 1) for node in nodes]

    # Variables

    def _resolve(self, variable: Global) -> Global:
        origin = variable.origin
        if origin is None:
            return variable
        may_be_defined = self.top.is_open and variable.owner == self.top.owner
        if variable.defined or variable.assigned or (may_be_defined and not origin.assigned):
            self.shadows[variable] = origin
            return variable
        return origin

    def _reference(self, variable: Variable | Global, place: Place | None) -> Node:
        if isinstance(variable, Global):
            return Reference(self._resolve(variable), place)
        if self._is_early(variable):
            name = Constant(symbol(variable.name))
            return Inline("a[0]", [self._box(variable), name], False, _EARLY_VALUE, place)
        return Inline("a[0]", [Reference(variable)]) if variable.assigned else Reference(variable)

    def _assignment(self, node: Assignment, depth: int) -> Node:
        variable, value = node.variable, self.simplify(node.value, depth + 1)
        if isinstance(variable, Variable):
            template = "a[:] = [b]" if self._is_early(variable) else "a[0] = b"
            return Inline(template, [self._box(variable), value])
        if variable.origin and not (variable.defined or self.top.may_assign(variable.name)):
            message = "an imported variable cannot be assigned:"
            raise SchemeError(message, symbol(variable.name), place=node.place)
        store = Definition(self._resolve(variable), value)
        return store if variable.defined else Sequence([Reference(variable, node.place), store])

    def _box(self, variable: Variable) -> Node:
        return self.boxes.get(variable) or Reference(variable)

    def _is_early(self, variable: Variable) -> bool:
        if variable in self.uninitialized:
            self.early.add(variable)
        return variable in self.early

    # Procedures

    def _lambda(self, node: Lambda, depth: int) -> Lambda:
        outer, self.in_procedure = self.in_procedure, True
        body = self.simplify(node.body, depth + _PROCEDURE_DEPTH)
        self.in_procedure = outer
        formals = [*node.parameters, node.rest] if node.rest else node.parameters
        arguments = {formal: Variable(formal.name) for formal in formals if formal.assigned}
        body = _let({formal: Reference(given) for formal, given in arguments.items()}, body)
        parameters = [arguments.get(formal, formal) for formal in formals]
        rest = parameters.pop() if node.rest else None
        return replace(node, parameters=parameters, rest=rest, body=body)

    def _call(self, node: Call, depth: int) -> Node:
        operator = node.operator
        if isinstance(operator, Reference) and isinstance(operator.variable, Global):
            procedure = self._resolve(operator.variable)
            if binding := bind_values(procedure, node.operands, node.place):
                return self.simplify(binding, depth)
        operands = self._all(node.operands, depth)
        if isinstance(operator, Lambda) and _accepts(operator, operands):
            arguments = dict(zip(operator.parameters, operands, strict=True))
            return _let(arguments, self.simplify(operator.body, depth))
        if isinstance(operator, Reference):
            variable = operator.variable
            if (known := self.integrable.get(variable)) and _accepts(known, operands):
                self.call_place = node.place
                body = self.simplify(known.body, depth)
                self.call_place = None
                return _let(dict(zip(known.parameters, operands, strict=True)), body)
            if isinstance(variable, Global) and (inline := self._inline(variable, operands, node)):
                return inline
        operator = self.simplify(operator, depth + 1)
        if isinstance(operator, Fix) and isinstance(operator.body, Reference):
            # A named `let`. With the call inside, it can be seen to be a loop.
            return replace(operator, body=Call(operator.body, operands, node.place))
        return Call(operator, operands, node.place)

    def _inline(self, variable: Global, operands: list[Node], call: Call) -> Node | None:
        primitive = variable if variable.defined else variable.origin
        if not primitive or variable.assigned:
            return None
        if not self.in_procedure or self._resolve(variable) is primitive:
            return inline_call(primitive, operands, call.place)
        # The name may be redefined later, so each call has to check that it has not been.
        temporaries = {Variable(""): operand for operand in operands}
        values: list[Node] = [Reference(temporary) for temporary in temporaries]
        if not (inline := inline_call(primitive, values, call.place)):
            return None
        unchanged = Inline("a is b", [Reference(variable), Reference(primitive)], is_test=True)
        choice = If(unchanged, inline, Call(Reference(variable), values, call.place))
        return Let(temporaries, choice)

    def _note_integrable(self, variable: Variable | Global, value: Node) -> None:
        is_fixed = not variable.assigned and not (isinstance(variable, Global) and self.top.is_open)
        if is_fixed and isinstance(value, Lambda) and value.integrable:
            self.integrable[variable] = value

    # Bodies

    def _body(self, node: Body, depth: int) -> Node:
        variables = [variable for variable, _ in node.definitions if variable]
        if len(variables) > _MAX_DEFINITIONS:
            return self._long_body(node, variables, depth)
        self.uninitialized.update(variables)
        body = self._groups(groupby(node.definitions, _group_of), node.result, depth)
        boxes: dict[Variable, Node] = {v: Inline("[]", []) for v in variables if v in self.early}
        return Let(boxes, body) if boxes else body

    def _groups(self, groups: Iterator[Any], result: Node, depth: int) -> Node:
        """Procedures become a `Fix` around the later groups, and any other definition a `Let`."""
        kind, group = next(groups, (None, ()))
        if kind is None:
            return self.simplify(result, depth)
        if kind == "expressions":
            effects = self._all([value for _, value in group], depth)
            return Sequence([_chunked(effects), self._groups(groups, result, depth)])
        values = dict(group)
        if kind == "procedures":
            self.uninitialized.difference_update(values)
            for variable, procedure in values.items():
                self._note_integrable(variable, procedure)
            values = {variable: self._lambda(values[variable], depth) for variable in values}
        else:
            values = {variable: self.simplify(values[variable], depth + 1) for variable in values}
            self.uninitialized.difference_update(values)
        early = [variable for variable in values if variable in self.early]
        fills = [Inline("a[:] = [b]", [Reference(each), values.pop(each)]) for each in early]
        body = sequence([*fills, self._groups(groups, result, depth)])
        return Fix(values, body) if kind == "procedures" and values else _let(values, body)

    def _long_body(self, node: Body, variables: list[Variable], depth: int) -> Node:
        boxes = Variable("boxes")
        self.early.update(variables)
        for index, variable in enumerate(variables):
            self.boxes[variable] = Inline("a[b]", [Reference(boxes), Constant(index)])
        steps = [Assignment(name, value) if name else value for name, value in node.definitions]
        body = self.simplify(Sequence([*steps, node.result]), depth)
        return Let({boxes: Inline("empty_boxes(a)", [Constant(len(variables))])}, body)


def _group_of(definition: tuple[Variable | None, Node]) -> str | Variable:
    """Procedures in a row go together, and so do expressions. Any other definition stands alone."""
    variable, value = definition
    if variable is None:
        return "expressions"
    return "procedures" if isinstance(value, Lambda) and not variable.assigned else variable


def _let(values: dict[Variable, Node], body: Node) -> Node:
    boxed = {v: Inline("[a]", [value]) if v.assigned else value for v, value in values.items()}
    return Let(boxed, body) if boxed else body


def _accepts(procedure: Lambda, operands: list[Node]) -> bool:
    return procedure.rest is None and len(procedure.parameters) == len(operands)


def _chunked(steps: list[Node]) -> Node:
    *effects, last = steps
    while len(effects) > _MAX_STEPS:
        starts = range(0, len(effects), _MAX_STEPS)
        effects = [Outline(sequence(effects[start : start + _MAX_STEPS])) for start in starts]
    return sequence([*effects, last])
