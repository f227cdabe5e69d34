"""Core forms as Scheme data, to show what a program expands into."""

from __future__ import annotations

from collections import Counter

from interpreter.data.types import NIL, Pair, String, Symbol, Value, make_list, symbol
from interpreter.expander.core import (
    UNSPECIFIED,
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
)
from interpreter.expander.scopes import Global, Variable


def unparse(root: Node) -> Value:
    names: dict[Variable | Global, Symbol] = {}
    uses: Counter[str] = Counter()

    def name(variable: Variable | Global) -> Symbol:
        """Different variables with one name are told apart by a number."""
        if isinstance(variable, Global):
            return symbol(variable.name.replace(" ", "."))
        if variable not in names:
            uses[variable.name] += 1
            suffix = f".{uses[variable.name]}" * (uses[variable.name] > 1)
            names[variable] = symbol(variable.name + suffix)
        return names[variable]

    def form(keyword: str, *parts: Value) -> Value:
        return make_list([symbol(keyword), *map(datum, parts)])

    def datum(node: Value) -> Value:
        """What is a datum already stays as it is."""
        match node:
            case Constant(value):
                is_quoted = value is NIL or type(value) in (Pair, Symbol)
                return form("quote", value) if is_quoted else value
            case Reference(variable):
                return name(variable)
            case Assignment(variable, value):
                return form("set!", name(variable), value)
            case Definition(variable, value):
                return form("define", name(variable), value)
            case If(test, consequent, alternative) if alternative is UNSPECIFIED:
                return form("if", test, consequent)
            case If(test, consequent, alternative):
                return form("if", test, consequent, alternative)
            case Or(first, second):
                return form("or", first, second)
            case Lambda(parameters, rest, body):
                formals = make_list([name(p) for p in parameters], name(rest) if rest else NIL)
                return form("lambda", formals, body)
            case Call(operator, operands):
                return make_list([datum(part) for part in (operator, *operands)])
            case Sequence(steps):
                return form("begin", *steps)
            case Body(definitions, result):
                parts = [form("define", name(v), value) if v else value for v, value in definitions]
                return form("let", NIL, *parts, result)
            case Inline(template, operands):
                return form("%python", String(template), *operands)
        return node

    return datum(root)
