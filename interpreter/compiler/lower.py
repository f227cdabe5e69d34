"""Flattens expressions into statements with at most one call each.

A form is lowered for its `value`, as a `test`, or `into` a goal. The first two append statements
to a block and return an expression to evaluate after them.
"""

from __future__ import annotations

import sys
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from interpreter.compiler.forms import Fix, Let, Not, Outline
from interpreter.compiler.loops import MAX_COPIED, MAX_CYCLE, Callee, Known, Loops
from interpreter.compiler.statements import TAIL_LINES, free_variables, global_key, inline
from interpreter.compiler.templates import has_slow_path, is_assignment, operand_counts
from interpreter.data.errors import Place
from interpreter.data.types import FALSE, NIL, TRUE, Symbol, Value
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

if TYPE_CHECKING:
    from collections.abc import Iterable

    from interpreter.compiler.statements import Block, Expression, Fallback, Function

_NONE: Expression = ("literal", None)
_UNIQUES = {TRUE: "TRUE", FALSE: "FALSE", NIL: "NIL"}
_ANONYMOUS = "a lambda"
_STABLE = ("local", "literal", "fixed")
# Some releases of Python check the stack's depth only in a call that fills every parameter. There,
# such a call must stand in for the check that a variadic function has missed.
_SKIPS_CHECKS = (3, 13) <= sys.version_info < (3, 13, 8)
_REST_LIST = "make_list(a, NIL)" if _SKIPS_CHECKS else "make_list(a) if a else NIL"


@dataclass(frozen=True, slots=True)
class _Goal:
    """What becomes of a value: it is returned, or bound to `names`, of which there may be none."""

    names: tuple[str, ...] | None = None
    loops: tuple[tuple[Variable | Global, list[str]], ...] = ()
    """The loops that this is a tail position of, outermost first, with their variables."""
    partners: dict[Callee, Known] = field(default_factory=dict)
    function: str = ""
    """The local name of the function whose body is the outermost loop, if that is replaceable."""


_RETURN = _Goal()
_DISCARD = _Goal(())


class Lowering:
    def __init__(self, program: Node, unit: str, loops: Loops, is_disposable: bool) -> None:
        self.unit = unit
        self.is_disposable = is_disposable
        """Whether the code is to hold all of its own parts, so that they are freed with it."""
        self.loops = loops
        self.functions: list[Function] = []
        """The functions at the top of the unit, which take all that they need as arguments."""
        self.lines: list[tuple[str, Place | None]] = [("", None)]
        """For each line, the procedure that it is in and the source that it came from."""
        self.constants: list[Value] = []
        self.globals: set[tuple[str, str]] = set()
        self._locals: dict[Variable, Expression] = {}
        self._constant_indexes: dict[int, int] = {}
        self._count = 0
        self._procedure = ""
        self._in_loop = False
        self._copied = 0
        self._spare_operands: list[Expression] = []
        """The present function's operands that a template ignores, and only a retry needs."""
        self._outline(program)  # The last of `functions` is then the one that runs it.

    def value(self, node: Node, block: Block) -> Expression:
        match node:
            case Reference(Global(name, owner), place):
                self.globals.add((name, owner))
                return "global", name, owner, place
            case Reference(Variable() as variable):
                return self._locals[variable]
            case Constant(value):
                return self._constant(value)
            case Inline(is_test=True) | Not():
                return inline("TRUE if a else FALSE", self.test(node, block))
            case Inline():
                return self._inline(node, block)
            case Call(operator, operands, place) if node not in self.loops.shortcuts:
                if not isinstance(operator, Reference) or _may_be_unbound(operator):
                    procedure, *arguments = self._operands([operator, *operands], block)
                    return "call", procedure, arguments, place
                procedure, arguments = self.value(operator, block), self._operands(operands, block)
                if operator.variable in self.loops.self_passing:
                    arguments.append(procedure)
                return "call", procedure, arguments, place
            case Lambda(name=name):
                self._define({(variable := Variable(name)): node}, block)
                return self._locals[variable]
            case Definition(Global(name, owner), value):
                result = self._pure(self.value(value, block), block)
                block.append(("store", self._line(), global_key(name, owner), result))
                return _NONE
            case Outline(body):
                return self._outline(body)
        if (body := self._prelude(node, block)) is not node:
            return self.value(body, block)
        self.into(node, block, _Goal((local := self._name(""),)))
        return "local", local

    def test(self, node: Node, block: Block) -> Expression:
        """An expression whose Python truth is the form's Scheme truth."""
        match node := self._prelude(node, block):
            case Constant(value):
                return "literal", value is not FALSE
            case Not(operand):
                return inline("not a", self.test(operand, block))
            case Inline(is_test=True):
                return self._inline(node, block)
            case Or(first, second):
                return self._choice(first, Constant(TRUE), second, block)
            case If(test, consequent, alternative):
                return self._choice(test, consequent, alternative, block)
        return inline("a is not FALSE", self._pure(self.value(node, block), block))

    def into(self, node: Node, block: Block, goal: _Goal) -> None:
        match node := self._prelude(node, block):
            case If(test, consequent, alternative):
                condition = self.test(test, block)
                yes, no = self._branch(consequent, goal), self._branch(alternative, goal)
                block.append(("if", self._line(), condition, yes, no))
            case Or(Inline(is_test=True) | Not() as first, second):
                self.into(If(first, Constant(TRUE), second), block, goal)
            case Or(first, second):
                result = Reference(variable := Variable(""))
                self.into(Let({variable: first}, If(result, result, second)), block, goal)
            case Fix(procedures, Call(operands=operands)):
                [(variable, procedure)] = procedures.items()
                self._enter_loop(variable, procedure, operands, block, goal)
            case Call() if self._jump(node, block, goal):
                pass
            case Call() if shortcut := self.loops.shortcuts.get(node):
                outer = {parameter: self._locals[parameter] for parameter in shortcut.bindings}
                self.into(shortcut, block, goal)
                self._locals |= outer
            case _:
                self._deliver(self.value(node, block), block, goal)

    def _branch(self, node: Node, goal: _Goal) -> Block:
        block: Block = []
        self.into(node, block, goal)
        return block

    def _prelude(self, node: Node, block: Block) -> Node:
        """Lowers the bindings and effects that a form starts with, and returns what is left."""
        while True:
            match node:
                case Sequence(steps):
                    for step in steps[:-1]:
                        self.into(step, block, _DISCARD)
                    node = steps[-1]
                case Let(bindings, node):
                    self._locals |= {
                        variable: self._stable(self.value(value, block), block, variable.name)
                        for variable, value in bindings.items()
                    }
                case Fix(procedures) if node not in self.loops.inlined:
                    self._define(procedures, block)
                    node = node.body
                case _:
                    return node

    # Expressions

    def _constant(self, value: Value) -> Expression:
        if value is None or type(value) in (int, float):
            return "literal", value
        if type(value) is Symbol and not self.is_disposable:
            self.globals.add((value.name, "'"))
            return "fixed", global_key(value.name, "'")
        if value is TRUE or value is FALSE or value is NIL:
            return "fixed", _UNIQUES[value]
        index = self._constant_indexes.setdefault(id(value), len(self.constants))
        if index == len(self.constants):
            self.constants.append(value)
        return self._part(global_key(str(index), self.unit))

    def _part(self, key: str) -> Expression:
        """One of the unit's constants or functions. As a local, it is passed to the main one."""
        return ("local", key) if self.is_disposable else ("fixed", key)

    def _inline(self, node: Inline, block: Block) -> Expression:
        operands = self._operands(node.operands, block)
        counts = operand_counts(node.template)
        for index, count in enumerate(counts + [0] * (len(operands) - len(counts))):
            if count != 1 and operands[index][0] != "global":
                operands[index] = self._stable(operands[index], block)
            if count == 0 and isinstance(node.operands[index], Constant):
                self._spare_operands.append(operands[index])
        fallback: Fallback | None = None
        if primitive := node.primitive:
            if has_slow_path(node.template):  # The others are linked if they ever fail.
                self.globals.add((primitive.name, primitive.owner))
            fallback = primitive.name, primitive.owner, node.place, node.is_test
        expression: Expression = "inline", node.template, operands, fallback
        if not is_assignment(node.template):
            return expression
        self._let((), expression, block)
        return _NONE

    def _operands(self, nodes: list[Node], block: Block) -> list[Expression]:
        """Left to right: an operand is computed before the statements of any later one."""
        results: list[Expression] = []
        settled = 0
        for node in nodes:
            statements: Block = []
            result = self._pure(self.value(node, statements), statements)
            if statements:
                results[settled:] = [self._stable(earlier, block) for earlier in results[settled:]]
                settled = len(results)
                block += statements
            results.append(result)
        return results

    def _choice(self, test: Node, consequent: Node, alternative: Node, block: Block) -> Expression:
        yes: Block = []
        no: Block = []
        condition = self.test(test, block)
        if_true, if_false = self.test(consequent, yes), self.test(alternative, no)
        if yes or no:
            self._let((name := self._name(""),), if_true, yes)
            self._let((name,), if_false, no)
            block.append(("if", self._line(), condition, yes, no))
            return "local", name
        if if_true == ("literal", True):
            return inline("a or b", condition, if_false)
        if if_false == ("literal", False):
            return inline("a and b", condition, if_true)
        return inline("b if a else c", condition, if_true, if_false)

    def _pure(self, expression: Expression, block: Block) -> Expression:
        return self._stable(expression, block) if expression[0] == "call" else expression

    def _stable(self, expression: Expression, block: Block, title: str = "") -> Expression:
        """An expression whose value no later statement can change."""
        if expression[0] in _STABLE:
            return expression
        self._let((name := self._name(title),), expression, block)
        return "local", name

    # Statements

    def _let(self, names: tuple[str, ...], expression: Expression, block: Block) -> None:
        if names or expression[0] not in _STABLE:
            block.append(("let", self._line(expression), names, expression))

    def _deliver(self, expression: Expression, block: Block, goal: _Goal) -> None:
        if goal.names is None:
            offset = TAIL_LINES if expression[0] == "call" else 0
            block.append(("return", offset + self._line(expression), expression))
            return
        self._let(goal.names, expression, block)
        if goal.loops:
            block.append(("leave", self._line(), len(goal.loops)))

    def _enter_loop(
        self, name: Variable | Global, node: Lambda, operands: list[Node], block: Block, goal: _Goal
    ) -> None:
        names = self._declare(node.parameters)
        for local, start in zip(names, self._operands(operands, block), strict=True):
            self._let((local,), start, block)
        self._loop(name, node, names, block, goal)

    def _loop(
        self, name: Variable | Global, node: Lambda, names: list[str], block: Block, goal: _Goal
    ) -> None:
        in_loop, self._in_loop = self._in_loop, True
        body = self._branch(node.body, replace(goal, loops=(*goal.loops, (name, names))))
        self._in_loop = in_loop
        block.append(("loop", self._line(), body))

    def _jump(self, call: Call, block: Block, goal: _Goal) -> bool:
        """Lowers a call as the next turn of a loop or the start of one, if it can be."""
        if not isinstance(call.operator, Reference):
            return False
        to, operands = call.operator.variable, call.operands
        for count, (variable, names) in enumerate(reversed(goal.loops)):
            if variable is to and len(names) == len(operands):
                arguments = self._operands(operands, block)
                if goal.function and isinstance(to, Global):
                    self._call_if_replaced(call, arguments, block, goal.function)
                steps = zip(names, arguments, strict=True)
                if changes := {name: step for name, step in steps if step != ("local", name)}:
                    block.append(("step", self._line(), tuple(changes), _pack(changes.values())))
                block.append(("leave", self._line(), count))
                return True
        partner = goal.partners.get((to, len(operands)))
        if not partner or len(goal.loops) >= MAX_CYCLE or self._copied + partner.size > MAX_COPIED:
            return False
        self._copied += partner.size
        outer, self._procedure = self._procedure, partner.procedure.name
        self._enter_loop(to, partner.procedure, operands, block, goal)
        self._procedure = outer
        return True

    def _call_if_replaced(
        self, call: Call, arguments: list[Expression], block: Block, function: str
    ) -> None:
        current = self.value(call.operator, block)
        real_call: Block = []
        self._deliver(("call", current, arguments, call.place), real_call, _RETURN)
        is_replaced = inline("a is not b", current, ("local", function))
        block.append(("if", self._line(), is_replaced, real_call, []))

    # Functions

    def _define(self, procedures: dict[Variable, Lambda], block: Block) -> None:
        names = self._declare(procedures)
        functions = list(map(self._function, names, procedures, procedures.values()))
        definition: Block = [("define", self._line(), functions)]
        if not self._in_loop:
            block += definition
            return
        # Python's closures share a loop's variables between turns, so these get their own copies.
        definition.append(("return", self._line(), _pack(("local", name) for name in names)))
        self._let(tuple(names), self._lift(definition), block)

    def _function(self, name: str, variable: Variable, node: Lambda) -> Function:
        outer = self._procedure, self._in_loop, self._copied, self._spare_operands
        self._spare_operands = []
        self._procedure, self._in_loop, self._copied = self._title(node), False, 0
        parameters = names = self._declare(node.parameters)
        if variable in self.loops.self_passing:  # Within its body, its name is a last parameter.
            parameters = names + self._declare([variable])
        body: Block = []
        rest = None
        if node.rest:
            rest = self._name("")
            listed = inline(_REST_LIST, ("local", rest))
            self._locals[node.rest] = self._stable(listed, body, node.rest.name)
        if known := self.loops.recurring.get(node):
            replaceable = name if known.is_replaceable else ""
            goal = _Goal(partners=self.loops.partners[node], function=replaceable)
            self._loop(known.name, node, names, body, goal)
        else:
            self.into(node.body, body, _RETURN)
        self._locals[variable] = "local", name
        self._hold(self._spare_operands, body)
        function = name, self._line(), parameters, rest, body
        self._procedure, self._in_loop, self._copied, self._spare_operands = outer
        return function

    def _title(self, node: Lambda) -> str:
        """What a backtrace calls it. One that a macro made counts as part of what is around it."""
        if node.name or not node.is_written or self._procedure.startswith(_ANONYMOUS):
            return node.name or self._procedure
        return f"{_ANONYMOUS} in {self._procedure}" if self._procedure else _ANONYMOUS

    def _hold(self, kept: list[Expression], body: Block) -> None:
        """A disposable function keeps its unit's `Sites` alive, and whatever else is given."""
        if self.is_disposable:  # This is never reached, but it makes the closure hold them.
            body.append(("return", self._line(), _pack([("local", self.unit), *kept])))

    def _outline(self, node: Node) -> Expression:
        in_loop, self._in_loop = self._in_loop, False
        body = self._branch(node, _RETURN)
        self._in_loop = in_loop
        return self._lift(body)

    def _lift(self, body: Block) -> Expression:
        """Makes a block into a function at the top of the unit, and returns a call to it."""
        self._hold([], body)
        name, parameters = self._name(self.unit), free_variables(body)
        self.functions.append((name, self._line(), parameters, None, body))
        return "call", self._part(name), [("local", each) for each in parameters], None

    def _declare(self, variables: Iterable[Variable]) -> list[str]:
        names = {variable: self._name(variable.name) for variable in variables}
        self._locals |= {variable: ("local", name) for variable, name in names.items()}
        return list(names.values())

    def _name(self, title: str) -> str:
        self._count += 1
        return f"{title} {self._count}"

    def _line(self, expression: Expression = _NONE) -> int:
        place = expression[3] if expression[0] == "call" else None
        self.lines.append((self._procedure, place))
        return len(self.lines) - 1


def _may_be_unbound(operator: Reference) -> bool:
    """If it is a macro that was not imported, that must come out before its operands fail."""
    return isinstance(operator.variable, Global) and operator.variable.is_unbound


def _pack(expressions: Iterable[Expression]) -> Expression:
    first, *others = expressions
    return ("tuple", [first, *others]) if others else first
