"""A unit's statements, and the Python that they become, as text for people.

The compiler's names hold spaces, and a global's holds its owner. Here they are made readable.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from interpreter.compiler.emit import python_tree
from interpreter.compiler.lower import Lowering
from interpreter.compiler.statements import TAIL_LINES
from interpreter.compiler.templates import OPERANDS
from interpreter.data.printer import abbreviate, escape

if TYPE_CHECKING:
    from interpreter.compiler.statements import Block, Expression


def statement_listing(unit: Lowering) -> str:
    """Each statement comes after its line number."""
    rows = _Lister(unit).block([("define", 0, unit.functions)], "")
    return "\n".join(f"{line % TAIL_LINES:3}  {text}" for line, text in rows)


def python_listing(unit: Lowering) -> str:
    trees = [python_tree(function) for function in unit.functions]
    readable = _Lister(unit).name
    for node in (node for tree in trees for node in ast.walk(tree)):
        match node:
            case ast.Name():
                node.id = readable(node.id)
            case ast.arg():
                node.arg = readable(node.arg)
            case ast.FunctionDef():
                node.name = readable(node.name)
            case ast.Global():
                node.names = list(map(readable, node.names))
    return "\n\n".join(map(ast.unparse, trees))


class _Lister:
    def __init__(self, unit: Lowering) -> None:
        self.unit = unit
        self.main = unit.functions[-1][0]

    def name(self, key: str) -> str:
        if key == self.main:
            return "main"
        if key.endswith(f" {self.unit.unit}"):
            return "'" + abbreviate(self.unit.constants[int(key.split()[0])], 40)
        if local := re.fullmatch(r"(.*) (\d+)", key):
            title = "part" if local[1] == self.unit.unit else local[1] or "t"
            return escape(f"{title}_{local[2]}")
        name = re.sub(r" ([(<].*|[\w.]+|')$", "", key)
        return "'" * key.endswith(" '") + escape(name.replace(" ", "."))

    def block(self, block: Block, indent: str) -> Iterator[tuple[int, str]]:
        inner = indent + "  "
        for statement in block:
            match statement:
                case ("let", line, names, value) | ("step", line, names, value):
                    targets = f" {', '.join(map(self.name, names))} =" * bool(names)
                    yield line, f"{indent}{statement[0]}{targets} {self.expression(value)}"
                case "store", line, key, value:
                    yield line, f"{indent}store {self.name(key)} = {self.expression(value)}"
                case "return", line, value:
                    yield line, f"{indent}return {self.expression(value)}"
                case "if", line, test, yes, no:
                    yield line, f"{indent}if {self.expression(test)}"
                    yield from self.block(yes, inner)
                    if no:
                        yield line, f"{indent}else"
                        yield from self.block(no, inner)
                case "loop", line, body:
                    yield line, f"{indent}loop"
                    yield from self.block(body, inner)
                case "leave", line, count:
                    yield line, f"{indent}leave {count}"
                case "define", _, functions:
                    for name, line, parameters, rest, body in functions:
                        formals = [*map(self.name, parameters)]
                        formals += [f"*{self.name(rest)}"] if rest else []
                        yield line, f"{indent}define {self.name(name)}({', '.join(formals)})"
                        yield from self.block(body, inner)

    def expression(self, expression: Expression) -> str:
        match expression:
            case ("local", name) | ("fixed", name):
                return self.name(name)
            case "global", name, _, _:
                return escape(name.replace(" ", "."))
            case "literal", value:
                return repr(value)
            case "inline", template, operands, _:
                texts = [self.expression(operand) for operand in operands]
                operand = rf"\b[{OPERANDS}]\b"
                return "{" + re.sub(operand, lambda m: texts[OPERANDS.index(m[0])], template) + "}"
            case "call", operator, operands, _:
                return f"call {self.expression(operator)}({self._all(operands)})"
            case "tuple", parts:
                return f"({self._all(parts)})"

    def _all(self, expressions: Sequence[Expression]) -> str:
        return ", ".join(map(self.expression, expressions))
