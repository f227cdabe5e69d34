"""Resolves variables, boxes the assigned ones and inlines primitives.

After this pass no local variable changes, so a closure or a continuation may copy its value.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby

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

    def _let(self, variables: list[Variable], values: list[Node], body: Node) -> Node:
        boxed = [
            Inline("[a]", [value]) if variable.assigned else value
            for variable, value in zip(variables, values, strict=True)
        ]
        return Let(variables, boxed, body) if variables else body

    # Procedures

    def _lambda(self, node: Lambda, depth: int) -> Lambda:
        outer, self.in_procedure = self.in_procedure, True
        body = self.simplify(node.body, depth + _PROCEDURE_DEPTH)
        self.in_procedure = outer
        formals = [*node.parameters, node.rest] if node.rest else node.parameters
        arguments = {formal: Variable(formal.name) for formal in formals if formal.assigned}
        body = self._let(list(arguments), [Reference(a) for a in arguments.values()], body)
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
            return self._let(operator.parameters, operands, self.simplify(operator.body, depth))
        if isinstance(operator, Reference):
            variable = operator.variable
            if (known := self.integrable.get(variable)) and _accepts(known, operands):
                self.call_place = node.place
                body = self.simplify(known.body, depth)
                self.call_place = None
                return self._let(known.parameters, operands, body)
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
        temporaries = [Variable("") for _ in operands]
        values: list[Node] = [Reference(temporary) for temporary in temporaries]
        if not (inline := inline_call(primitive, values, call.place)):
            return None
        unchanged = Inline("a is b", [Reference(variable), Reference(primitive)], is_test=True)
        choice = If(unchanged, inline, Call(Reference(variable), values, call.place))
        return Let(temporaries, operands, choice)

    def _note_integrable(self, variable: Variable | Global, value: Node) -> None:
        is_fixed = not variable.assigned and not (isinstance(variable, Global) and self.top.is_open)
        if is_fixed and isinstance(value, Lambda) and value.integrable:
            self.integrable[variable] = value

    def _body(self, node: Body, depth: int) -> Node:
        """Runs of procedures become a `Fix`, and other definitions a `Let`."""
        if sum(1 for variable, _ in node.definitions if variable) > _MAX_DEFINITIONS:
            return self._long_body(node, depth)
        self.uninitialized.update(variable for variable, _ in node.definitions if variable)
        groups: list[tuple[bool, list[Variable], list[Node]]] = []
        for kind, run in groupby(node.definitions, _kind_of_definition):
            definitions = list(run)
            for group in [[d] for d in definitions] if kind == "value" else [definitions]:
                variables = [variable for variable, _ in group if variable]
                if kind == "procedure":
                    self.uninitialized.difference_update(variables)
                    for variable, (_, value) in zip(variables, group, strict=True):
                        self._note_integrable(variable, value)
                values = [
                    self._lambda(value, depth)
                    if isinstance(value, Lambda)
                    else self.simplify(value, depth + 1)
                    for _, value in group
                ]
                self.uninitialized.difference_update(variables)
                groups.append((kind == "procedure", variables, values))
        body = self.simplify(node.result, depth)
        for are_procedures, variables, values in reversed(groups):
            body = self._initialize(are_procedures, variables, values, body)
        early = [variable for variable, _ in node.definitions if variable in self.early]
        return Let(early, [Inline("[]", []) for _ in early], body) if early else body

    def _long_body(self, node: Body, depth: int) -> Node:
        boxes = Variable("boxes")
        variables = [variable for variable, _ in node.definitions if variable]
        self.early.update(variables)
        for index, variable in enumerate(variables):
            self.boxes[variable] = Inline("a[b]", [Reference(boxes), Constant(index)])
        steps = [Assignment(name, value) if name else value for name, value in node.definitions]
        body = self.simplify(Sequence([*steps, node.result]), depth)
        return Let([boxes], [Inline("empty_boxes(a)", [Constant(len(variables))])], body)

    def _initialize(
        self, are_procedures: bool, variables: list[Variable], values: list[Node], body: Node
    ) -> Node:
        if not variables:
            return Sequence([_chunked(values), body])
        plain = {
            v: value for v, value in zip(variables, values, strict=True) if v not in self.early
        }
        fills: list[Node] = [
            Inline("a[:] = [b]", [Reference(variable), value])
            for variable, value in zip(variables, values, strict=True)
            if variable not in plain
        ]
        body = sequence([*fills, body])
        if are_procedures and plain:
            return Fix(list(plain), [p for p in plain.values() if isinstance(p, Lambda)], body)
        return self._let(list(plain), list(plain.values()), body)


def _kind_of_definition(definition: tuple[Variable | None, Node]) -> str:
    variable, value = definition
    if variable is None:
        return "expression"
    return "procedure" if isinstance(value, Lambda) and not variable.assigned else "value"


def _accepts(procedure: Lambda, operands: list[Node]) -> bool:
    return procedure.rest is None and len(procedure.parameters) == len(operands)


def _chunked(steps: list[Node]) -> Node:
    *effects, last = steps
    while len(effects) > _MAX_STEPS:
        starts = range(0, len(effects), _MAX_STEPS)
        effects = [Outline(sequence(effects[start : start + _MAX_STEPS])) for start in starts]
    return sequence([*effects, last])
