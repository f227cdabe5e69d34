"""Finds the procedures that can become `while` loops."""

from __future__ import annotations

from collections import Counter

from interpreter.compiler.forms import Fix, Let, Outline
from interpreter.expander.core import (
    Call,
    Definition,
    If,
    Inline,
    Lambda,
    Node,
    Or,
    Reference,
    Sequence,
)
from interpreter.expander.scopes import Global, Variable

_TailCalls = list[tuple[Variable | Global, int]]
"""The variables that a form calls in tail position, each with the number of operands."""


class Loops:
    def __init__(self, program: Node, globals_may_change: bool) -> None:
        self.inlined: set[Fix] = set()
        """Procedures that are entered once and then only call themselves: they need no function."""
        self.recurring: dict[Lambda, Variable | Global] = {}
        """Other procedures that call themselves in tail position, and the name they use."""
        self._globals_may_change = globals_may_change
        self._references: Counter[Variable | Global] = Counter()
        self._visit(program)

    def _visit(self, node: Node) -> _TailCalls:
        match node:
            case Reference(variable):
                self._references[variable] += 1
            case Inline(operands=operands):
                self._visit_all(operands)
            case Call(operator, operands):
                self._visit_all([operator, *operands])
                if isinstance(operator, Reference):
                    return [(operator.variable, len(operands))]
            case If(test, consequent, alternative):
                self._visit(test)
                return self._visit(consequent) + self._visit(alternative)
            case Or(first, second):
                self._visit(first)
                return self._visit(second)
            case Sequence(steps):
                self._visit_all(steps[:-1])
                return self._visit(steps[-1])
            case Let(_, values, body):
                self._visit_all(values)
                return self._visit(body)
            case Fix():
                return self._fix(node)
            case Definition(variable, Lambda() as procedure) if not (
                variable.assigned or self._globals_may_change
            ):
                self._procedure(variable, procedure)
            case Definition(value=body) | Lambda(body=body) | Outline(body):
                self._visit(body)
        return []

    def _visit_all(self, nodes: list[Node]) -> None:
        for node in nodes:
            self._visit(node)

    def _procedure(self, variable: Variable | Global, procedure: Lambda) -> _TailCalls:
        calls = self._visit(procedure.body)
        if not procedure.rest and (variable, len(procedure.parameters)) in calls:
            self.recurring[procedure] = variable
        return calls

    def _fix(self, node: Fix) -> _TailCalls:
        for variable, procedure in zip(node.variables, node.procedures, strict=True):
            inner = self._procedure(variable, procedure)
        outer = self._visit(node.body)
        jump = variable, len(procedure.parameters)
        if (
            len(node.variables) == 1
            and not procedure.rest
            and isinstance(node.body, Call)
            and outer == [jump]
            and self._references[variable] == inner.count(jump) + 1
        ):
            self.inlined.add(node)
            return inner
        return outer
