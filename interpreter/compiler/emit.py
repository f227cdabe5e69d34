"""Turns statements into Python's `ast`, and that into code."""

from __future__ import annotations

import _ast as ast  # The `ast` module would add its slow imports to every first continuation.
import warnings

from interpreter.compiler.statements import global_key, inline
from interpreter.compiler.templates import OPERANDS
from interpreter.data.types import TYPE_CHECKING, Value

if TYPE_CHECKING:
    from collections.abc import Sequence
    from types import CodeType

    from interpreter.compiler.statements import Block, Expression, Fallback, Function, Statement
    from interpreter.data.errors import Place

_LOAD, _STORE = ast.Load(), ast.Store()
_OPERANDS = {letter: index for index, letter in enumerate(OPERANDS)}
_templates: dict[str, Value] = {}


def emit(function: Function, unit: str, careful_line: int = 0) -> CodeType:
    """Code that defines a function. On `careful_line`, every operation is fully checked."""
    module = python_tree(function, careful_line)
    with warnings.catch_warnings():
        # Python warns of such things as calling a number, which we report when they happen.
        warnings.simplefilter("ignore", SyntaxWarning)
        return compile(module, unit, "exec", dont_inherit=True)


def python_tree(function: Function, careful_line: int = 0) -> ast.Module:
    return ast.Module([_Emitter(careful_line).function(function)], [])


class _Emitter:
    def __init__(self, careful_line: int) -> None:
        self.careful_line = careful_line
        self.at: dict[str, Value] = {}
        self.stores: set[str] = set()
        self.furthest_leave = 0

    def function(self, function: Function) -> ast.stmt:
        name, line, parameters, rest, block = function
        outer, self.stores = self.stores, set()
        body = self._block(block)
        at = self._move_to(line)
        if self.stores:
            body.insert(0, ast.Global(sorted(self.stores), **at))
        self.stores = outer
        formals = [ast.arg(parameter, **at) for parameter in parameters]
        variadic = ast.arg(rest, **at) if rest else None
        arguments = ast.arguments(formals, [], variadic, [], [], None, [])
        return ast.FunctionDef(name, arguments, body, [], **at)

    def _move_to(self, line: int) -> dict[str, Value]:
        self.at = {"lineno": line, "col_offset": 0}
        return self.at

    def _block(self, block: Block) -> list[ast.stmt]:
        return [node for statement in block for node in self._statement(statement)]

    def _statement(self, statement: Statement) -> list[ast.stmt]:
        at = self._move_to(statement[1])
        match statement:
            case "let", _, names, expression if not names:
                node = self._expression(expression)
                return [node if isinstance(node, ast.stmt) else ast.Expr(node, **at)]
            case ("let", _, names, expression) | ("step", _, names, expression):
                targets: list[ast.expr] = [ast.Name(name, _STORE, **at) for name in names]
                target = targets[0] if len(names) == 1 else ast.Tuple(targets, _STORE, **at)
                return [ast.Assign([target], self._expression(expression), **at)]
            case "return", _, expression:
                return [ast.Return(self._expression(expression), **at)]
            case "if", _, test, yes, no:
                condition = self._expression(test)
                return [
                    ast.If(condition, self._block(yes) or [ast.Pass(**at)], self._block(no), **at)
                ]
            case "store", _, key, expression:
                self.stores.add(key)
                return self._statement(("let", statement[1], (key,), expression))
            case "define", _, functions:
                return [self.function(function) for function in functions]
            case "loop", line, body:
                return self._loop(line, body)
            case "leave", _, count:
                self.furthest_leave = max(self.furthest_leave, count)
                if count > 1:
                    return [self._fill("leaving = a", [("literal", count - 1)]), ast.Break(**at)]
                return [ast.Break(**at) if count else ast.Continue(**at)]

    def _loop(self, line: int, block: Block) -> list[ast.stmt]:
        """Python's `break` leaves only one loop, so a variable counts how many more to leave."""
        outer, self.furthest_leave = self.furthest_leave, 0
        body = self._block(block)
        at = self._move_to(line)
        loop = ast.While(ast.Constant(True, **at), [*body, ast.Continue(**at)], [], **at)
        further, self.furthest_leave = self.furthest_leave - 1, max(outer, self.furthest_leave - 1)
        if further <= 0:
            return [loop]
        leave = [self._fill("leaving = leaving - 1"), ast.Break(**at)]
        after = ast.If(self._fill("leaving"), leave, [], **at)
        return [self._fill("leaving = 0"), loop, after]

    def _expression(self, expression: Expression) -> Value:
        at = self.at
        if at["lineno"] == self.careful_line:
            expression = _checked(expression)
        match expression:
            case ("local", name) | ("fixed", name):
                return ast.Name(name, _LOAD, **at)
            case "literal", value:
                return ast.Constant(value, **at)  # type: ignore[arg-type]
            case "global", name, owner, _:
                return ast.Name(global_key(name, owner), _LOAD, **at)
            case "inline", template, operands, fallback:
                return self._fill(template, operands, fallback)
            case "call", operator, operands, _:
                return ast.Call(self._expression(operator), self._all(operands), [], **at)
            case "tuple", parts:
                return ast.Tuple(self._all(parts), _LOAD, **at)

    def _all(self, expressions: Sequence[Expression]) -> list[ast.expr]:
        return [self._expression(expression) for expression in expressions]

    def _fill(
        self, template: str, operands: Sequence[Expression] = (), fallback: Fallback | None = None
    ) -> Value:
        """A copy of a template's tree, on the current line and with its operands in place."""

        def copy(node: Value) -> Value:
            kind = type(node)
            if kind is list:
                return [copy(item) for item in node]
            if kind is ast.Name and node.id in _OPERANDS:
                return self._expression(operands[_OPERANDS[node.id]])
            if kind is ast.Name and node.id == "slow" and fallback:
                name, owner, place, is_test = fallback
                primitive: Expression = "fixed", global_key(name, owner)
                return self._expression(_checked_call(primitive, operands, place, is_test))
            if not isinstance(node, (ast.expr, ast.stmt)):
                return node
            return kind(*[copy(getattr(node, field)) for field in node._fields], **self.at)

        if template not in _templates:
            module: Value = compile(template, "<template>", "exec", ast.PyCF_ONLY_AST)
            tree = module.body[0]
            _templates[template] = tree.value if isinstance(tree, ast.Expr) else tree
        return copy(_templates[template])


def _checked(expression: Expression) -> Expression:
    """One whose outermost operation explains its failure."""
    match expression:
        case "global", name, owner, place:
            parts: list[Expression] = [("literal", name), ("literal", owner), ("literal", place)]
            return inline("checked_global(globals(), a, b, c)", *parts)
        case "inline", _, operands, (name, owner, place, is_test):
            primitive = inline("primitive(a, b)", ("literal", name), ("literal", owner))
            return _checked_call(primitive, operands, place, is_test)
        case "call", operator, operands, place:
            return _checked_call(operator, operands, place, is_test=False)
    return expression


def _checked_call(
    operator: Expression, operands: Sequence[Expression], place: Place | None, is_test: bool
) -> Expression:
    call = inline("checked_call(a, b, c)", ("literal", place), operator, ("tuple", operands))
    return inline("a is not FALSE", call) if is_test else call
