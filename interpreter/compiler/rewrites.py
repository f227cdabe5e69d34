"""Calls to primitives, as inline Python."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from interpreter.compiler.forms import Let, Not
from interpreter.compiler.templates import operand_counts
from interpreter.data.errors import Place
from interpreter.data.types import FALSE, NIL, TRUE, Char, Symbol, Unique
from interpreter.expander.core import Call, Constant, If, Inline, Lambda, Node, Reference, Sequence
from interpreter.expander.scopes import Global, Variable

_MAX_UNROLLED = 8
_REPORT = "interpreter.primitives.r7rs."
_ASSOCIATIVE = {"+", "-", "*"}
_SIGNS = "=", "<", ">", "<=", ">="
_COMPARISONS = {*_SIGNS, *(f"char{sign}?" for sign in _SIGNS)}
_VALUES = Global("%values-for", _REPORT + "control", defined=True)
_SEVERAL = "a.values if len(a.values) == b"


def inline_call(primitive: Global, operands: list[Node], place: Place | None) -> Node | None:
    """The inline form of a call, if it has one."""
    if primitive.owner.startswith(_REPORT) and len(operands) <= _MAX_UNROLLED:
        if primitive.name in _ASSOCIATIVE and len(operands) > 2:
            left = inline_call(primitive, operands[:-1], place)
            return left and inline_call(primitive, [left, operands[-1]], place)
        if primitive.name in _COMPARISONS and len(operands) == 3:
            return _comparisons(primitive, operands, place)
        if primitive.name in _REWRITES and (node := _REWRITES[primitive.name](operands)):
            return node
    for template in primitive.inline:
        if len(operand_counts(template)) == len(operands):
            return Inline(template, operands, primitive.is_test, primitive, place)
    return None


def bind_values(procedure: Global, operands: list[Node], place: Place | None) -> Node | None:
    """A `lambda` that receives values, as one that is called, so that it becomes a `Let`.

    This works on forms that have not been simplified yet.
    """
    match procedure.name, procedure.owner, operands:
        case "%apply-values", _VALUES.owner, [Lambda() as consumer, producing]:
            pass
        case "call-with-values", "(ttyscheme internal control)", [
            Lambda([], None) as producer,
            Lambda() as consumer,
        ]:
            producing = Call(producer, [])
        case _:
            return None
    count, values = len(consumer.parameters), Variable("values")
    parts = [producing, Constant(count), Constant(TRUE if consumer.rest else FALSE)]
    if consumer.rest:
        unpacked: Node = Call(Reference(_VALUES), parts, place)
    else:
        template = "(a,) if type(a) is not MultipleValues" if count == 1 else _SEVERAL
        unpacked = Inline(f"{template} else slow", parts, False, _VALUES, place)
    formals = [*consumer.parameters, consumer.rest] if consumer.rest else consumer.parameters
    picks: list[Node] = [
        Inline("a[b]", [Reference(values), Constant(k)]) for k in range(len(formals))
    ]
    return Call(
        Lambda([values], None, Call(Lambda(formals, None, consumer.body), picks)), [unpacked]
    )


def _chain(operands: list[Node]) -> Node:
    """Pairs that hold all the operands but the last, which ends them."""
    items = {Variable("item"): operand for operand in operands}
    *cars, last = map(Reference, items)
    node: Node = last
    for car in reversed(cars):
        pair, rest = Variable("pair"), Variable("rest")
        fill: list[Node] = [
            Inline("a.car = b", [Reference(pair), car]),
            Inline("a.cdr = b", [Reference(pair), Reference(rest)]),
        ]
        node = Let({rest: node, pair: Inline("Pair()", [])}, Sequence([*fill, Reference(pair)]))
    return Let(items, node)


def _comparisons(primitive: Global, operands: list[Node], place: Place | None) -> Node:
    """Both are made, so that the last operand is checked even if the first test fails."""
    temporaries = {Variable(""): operand for operand in operands}
    a, b, c = map(Reference, temporaries)
    left = Inline(primitive.inline[0], [a, b], True, primitive, place)
    right = replace(left, operands=[b, c])
    return Let(temporaries, If(left, right, Sequence([right, Constant(FALSE)])))


def _same(operands: list[Node]) -> Node | None:
    """Against most constants, all three equivalence predicates are a single comparison."""
    for constant, other in (operands, operands[::-1]) if len(operands) == 2 else ():
        if isinstance(constant, Constant):
            if type(constant.value) in (Symbol, Char, Unique):
                return Inline("a is b", [other, constant], is_test=True)
            if type(constant.value) is int:
                return Inline("a == b and type(a) is int", [other, constant], is_test=True)
    return None


_REWRITES: dict[str, Callable[[list[Node]], Node | None]] = {
    "cons": lambda operands: _chain(operands) if len(operands) == 2 else None,
    "list": lambda operands: _chain([*operands, Constant(NIL)]),
    "not": lambda operands: Not(*operands) if len(operands) == 1 else None,
    "eq?": _same,
    "eqv?": _same,
    "equal?": _same,
}
