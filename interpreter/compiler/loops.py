"""Finds the calls that need not be made: most become `while` loops."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from interpreter.compiler.forms import Fix, Let, Not, Outline
from interpreter.compiler.templates import is_assignment
from interpreter.expander.core import (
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
)
from interpreter.expander.scopes import Global, Variable

Callee = tuple[Variable | Global, int]
"""A variable that is called, and the number of operands."""

MAX_CYCLE = 4
MAX_COPIED = 400
"""How many forms of other procedures one function may take in."""
_MAX_SHORTCUTS = 8


@dataclass(slots=True)
class Known:
    """A procedure that has a name, and no rest parameter."""

    name: Variable | Global
    procedure: Lambda
    tail_calls: list[Callee]
    size: int
    is_replaceable: bool
    """Whether its name may be given another value, which each turn of a loop must check."""


class Loops:
    def __init__(self, program: Node, globals_may_change: bool) -> None:
        self.inlined: set[Fix] = set()
        """Procedures that are entered once and then only call themselves: they need no function."""
        self.recurring: dict[Lambda, Known] = {}
        """Other procedures that tail calls lead back to."""
        self.partners: dict[Lambda, dict[Callee, Known]] = {}
        """For some of those, the small procedures on the way back. A copy of each can be an inner
        loop, which is how a state machine comes to need no calls."""
        self.self_passing: set[Variable] = set()
        """Inner procedures that call themselves, and are only ever called. Each call passes the
        procedure itself. A closure that held itself would keep its data until a collection."""
        self.shortcuts: dict[Call, Let] = {}
        """For the calls of a branching recursion, a form that tries the base case in place first.
        Most such calls are leaves of the tree, and so are never made."""
        self._globals_may_change = globals_may_change
        self._calls: defaultdict[Callee, list[tuple[Call, Node]]] = defaultdict(list)
        """Each call, with the innermost arm of an `if` that holds it."""
        self._arm = program
        self._references: Counter[Variable | Global] = Counter()
        self._size = 0
        self._globals: dict[Callee, Known] = {}
        self._visit(program)
        self._find_cycles(self._globals)

    def _visit(self, node: Node) -> list[Callee]:
        """Returns the tail calls."""
        self._size += 1
        match node:
            case Reference(variable):
                self._references[variable] += 1
            case Inline(operands=operands):
                self._visit_all(operands)
            case Call(operator, operands):
                self._visit_all([operator, *operands])
                if isinstance(operator, Reference):
                    callee = operator.variable, len(operands)
                    self._calls[callee].append((node, self._arm))
                    return [callee]
            case Not(operand):
                self._visit(operand)
            case If(test, consequent, alternative):
                self._visit(test)
                return self._visit_arm(consequent) + self._visit_arm(alternative)
            case Or(first, second):
                self._visit(first)
                return self._visit(second)
            case Sequence(steps):
                self._visit_all(steps[:-1])
                return self._visit(steps[-1])
            case Let(bindings, body):
                self._visit_all(bindings.values())
                return self._visit(body)
            case Fix():
                self._size += MAX_COPIED  # What has procedures of its own is never copied.
                return self._fix(node)
            case Definition(variable, Lambda() as procedure):
                if variable.assigned or self._globals_may_change:
                    self._size += MAX_COPIED
                    self._find_cycles(self._procedure(variable, procedure, is_replaceable=True))
                else:
                    self._globals |= self._procedure(variable, procedure)
            case Definition(value=body) | Lambda(body=body) | Outline(body):
                self._size += MAX_COPIED
                self._visit(body)
        return []

    def _visit_arm(self, node: Node) -> list[Callee]:
        outer, self._arm = self._arm, node
        calls = self._visit(node)
        self._arm = outer
        return calls

    def _visit_all(self, nodes: Iterable[Node]) -> None:
        for node in nodes:
            self._visit(node)

    def _procedure(
        self, name: Variable | Global, node: Lambda, is_replaceable: bool = False
    ) -> dict[Callee, Known]:
        """Returns its entry for a group, unless it can be no loop."""
        callee = name, len(node.parameters)
        before, earlier_calls = self._size, len(self._calls[callee])
        calls = self._visit(node.body)
        if node.rest:
            return {}
        arms = dict(self._calls[callee][earlier_calls:])
        # Two calls in one arm make a tree. If one is a jump, though, the loop meets the leaves.
        is_branching = len(set(arms.values())) < len(arms) and len(arms) - calls.count(callee) > 1
        if is_branching and len(arms) <= _MAX_SHORTCUTS and not is_replaceable:
            for call in arms:
                self._find_shortcut(node, call)
        return {callee: Known(name, node, calls, self._size - before, is_replaceable)}

    def _find_shortcut(self, node: Lambda, call: Call) -> None:
        again = Call(call.operator, [Reference(each) for each in node.parameters], call.place)
        arguments = dict(zip(node.parameters, call.operands, strict=True))
        match node.body:
            case If(test, base, _) if _is_plain(test) and _is_base_case(base, node):
                self.shortcuts[call] = Let(arguments, If(test, base, again))
            case If(test, _, base) if _is_plain(test) and _is_base_case(base, node):
                self.shortcuts[call] = Let(arguments, If(test, again, base))

    def _fix(self, node: Fix) -> list[Callee]:
        group: dict[Callee, Known] = {}
        recursive = []
        for variable, procedure in node.procedures.items():
            before = self._references[variable]
            group |= self._procedure(variable, procedure)
            if self._references[variable] > before and not procedure.rest:
                recursive.append((variable, len(procedure.parameters)))
        calls = self._visit(node.body)
        if len(node.procedures) == 1 and isinstance(node.body, Call) and calls == list(group):
            for entry in calls:
                inner = group[entry].tail_calls
                if self._references[entry[0]] == inner.count(entry) + 1:
                    self.inlined.add(node)
                    return inner
        self._find_cycles(group)
        for variable, count in recursive:
            if len(self._calls[variable, count]) == self._references[variable]:
                self.self_passing.add(variable)
        return calls

    def _find_cycles(self, group: dict[Callee, Known]) -> None:
        def reach(start: Callee) -> set[Callee]:
            """By a few tail calls, through procedures that are small enough to copy."""
            found = group.keys() & group[start].tail_calls
            for _ in range(MAX_CYCLE - 1):
                small = [group[callee] for callee in found if group[callee].size < MAX_COPIED]
                found |= {
                    callee for known in small for callee in known.tail_calls if callee in group
                }
            return found

        reached = {callee: reach(callee) for callee in group}
        for callee, known in group.items():
            if callee in reached[callee]:
                self.recurring[known.procedure] = known
                on_the_way = [other for other in reached[callee] if callee in reached[other]]
                self.partners[known.procedure] = {other: group[other] for other in on_the_way}


def _is_base_case(node: Node, procedure: Lambda) -> bool:
    """Whether it just returns a value, or passes some to a continuation."""
    match node:
        case Call(Reference(variable), operands) if variable in procedure.parameters:
            return all(map(_is_plain, operands))
    return _is_plain(node)


def _is_plain(node: Node) -> bool:
    """Whether it has no effect, so that it can be evaluated twice."""
    match node:
        case Inline(template, operands):
            return not is_assignment(template) and all(map(_is_plain, operands))
        case Not(operand):
            return _is_plain(operand)
    return isinstance(node, (Reference, Constant))
