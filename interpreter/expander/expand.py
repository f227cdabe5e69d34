"""Expressions, bodies and top levels (R7RS 4.1, 4.3.1 and 5.3 to 5.4)."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from interpreter.data.errors import Place, SchemeError, UnboundError
from interpreter.data.syntax import Alias, Name, name_of, place_of, to_datum
from interpreter.data.types import FALSE, NIL, Pair, String, Value, symbol, unlist
from interpreter.expander import declarations, records
from interpreter.expander.core import (
    Assignment,
    Body,
    Call,
    Constant,
    Definition,
    If,
    Lambda,
    Node,
    Or,
    Reference,
    sequence,
)
from interpreter.expander.scopes import Binding, Global, Keyword, Macro, Scope, TopLevel, Variable
from interpreter.expander.shapes import (
    distinct,
    elements,
    identifier,
    operands,
    spelling,
    syntax_error,
)
from interpreter.expander.syntax_rules import SyntaxRules

MAX_NESTING = 100_000
MAX_WORK = 3_000_000
"""How many forms the expansion of one top-level form may look at or make."""

_NAMES_KEPT = 5000
_EVALUATORS = {
    ("eval", "(scheme eval)"),
    ("load", "(scheme load)"),
    ("interaction-environment", "interpreter.loader.evaluation"),
}

Pending = tuple[Variable | Global | None, Callable[[], Node]]
"""A definition or expression of a body. It is expanded once all of the body's names are known."""


class Expander:
    def __init__(self) -> None:
        self.expressions = _EXPRESSIONS
        self.depth = 0
        self.work = 0
        self.place: Place | None = None
        """Of the latest form, for the errors of those that have none."""

    def toplevel(self, forms: list[Value], top: TopLevel) -> Node:
        steps = []
        for form in forms:
            self.work = 0
            if len(top.local_names) > _NAMES_KEPT:  # Between forms, they serve only for hints.
                top.local_names.clear()
            try:
                for variable, expand in self.scan([form], top):
                    value = expand()
                    if isinstance(variable, Global):
                        value = Definition(variable, value)
                    steps.append(value)
            except RecursionError:
                raise SchemeError("this form contains itself", place=place_of(form)) from None
            except SchemeError as error:
                error.place = error.place or self.place
                raise
        return sequence(steps)

    def expression(self, form: Value, scope: Scope) -> Node:
        written = form
        form, head = self.rewrite(form, scope)
        if name := name_of(form):
            reference = Reference(self.variable(name, form, scope), place_of(form))
            _count_evaluation(reference, scope, 1)
            return reference
        if form is NIL:
            raise SchemeError("() is not an expression; the empty list is written '()")
        if not isinstance(form, Pair):
            return Constant(to_datum(form))
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise SchemeError(f"expressions nested more than {MAX_NESTING:,} deep")
        if head is None:
            operator = self.expression(form.car, scope)
            rest = self.arguments(operator, form, scope)
            node: Node = Call(operator, rest, place_of(form))
            if len(rest) == 2:  # It is given its environment.
                _count_evaluation(operator, scope, -1)
        elif head.name in self.expressions:
            node = self.expressions[head.name](self, form, scope)
        elif head.name in _SPLICES:
            node = sequence(self._expressions(_SPLICES[head.name](form, scope), scope))
        else:
            keyword = spelling(written.car)  # A macro's user never saw what it expands into.
            raise syntax_error(f"{keyword} is not allowed where an expression belongs:", written)
        self.depth -= 1
        return node

    def rewrite(self, form: Value, scope: Scope) -> tuple[Value, Keyword | None]:
        """Applies macros until the form is no macro use. Also gives its keyword, if it has one."""
        while isinstance(form, Pair):
            self.place = place_of(form) or self.place
            self.work += 1
            if self.work > MAX_WORK:
                raise SchemeError(f"macro expansion has not ended after {MAX_WORK:,} steps")
            name = name_of(form.car)
            head = name and self.head(form, name, scope)
            if not isinstance(head, Macro):
                return form, head if isinstance(head, Keyword) else None
            form, work = head.rewrite(form, scope)
            self.work += work
        return form, None

    def head(self, form: Value, name: Name, scope: Scope) -> Binding:
        """The meaning of the name that a form starts with."""
        return scope.lookup(name)

    def _expressions(self, forms: list[Value], scope: Scope) -> list[Node]:
        return [self.expression(form, scope) for form in forms]

    def arguments(self, operator: Node, call: Value, scope: Scope) -> list[Node]:
        """If they make no sense, the likely cause is a macro that was not imported."""
        try:
            return self._expressions(elements(call)[1:], scope)
        except SchemeError as error:
            error.__context__ = None  # Or each call around this one would walk a longer chain.
            match operator:
                case Reference(Global(name, owner, defined=False, origin=None), place):
                    if scope.top.libraries.exporter(name):
                        raise UnboundError(symbol(name), owner, place) from None
            raise

    def variable(self, name: Name, form: Value, scope: Scope) -> Variable | Global:
        binding = scope.lookup(name)
        if isinstance(binding, (Keyword, Macro)):
            raise syntax_error("a keyword cannot be used as a variable:", form)
        return binding

    # Bodies

    def body(self, forms: list[Value], parent: Scope, context: Value) -> Node:
        definitions: list[tuple[Variable | None, Node]] = []
        for variable, expand in self.scan(forms, Scope(parent)):
            assert not isinstance(variable, Global)
            definitions.append((variable, expand()))
        results = []
        while definitions and definitions[-1][0] is None:
            results.append(definitions.pop()[1])
        if not definitions and not results:
            raise syntax_error("this body has no expression:", context)
        result = sequence(results[::-1])
        return Body(definitions, result) if definitions else result

    def scan(self, forms: list[Value], scope: Scope) -> list[Pending]:
        """Finds and binds the definitions among some forms."""
        pending: list[Pending] = []
        work = forms[::-1]
        while work:
            pending += self.scan_next(work, scope)
        return pending

    def scan_next(self, work: list[Value], scope: Scope) -> list[Pending]:
        """Takes a form from the end of the work, and puts there any that it stands for."""
        form, head = self.rewrite(work.pop(), scope)
        if head and head.name in _SPLICES:
            work += reversed(_SPLICES[head.name](form, scope))
            return []
        if head and head.name in _DEFINITIONS:
            return _DEFINITIONS[head.name](self, form, scope)
        return [self._later(None, form, scope)]

    def _later(self, variable: Variable | Global | None, form: Value, scope: Scope) -> Pending:
        def expand() -> Node:
            node = self.expression(form, scope)
            if variable:
                for procedure in procedures(node):
                    procedure.name = procedure.name or variable.name
            return node

        return variable, expand

    def _declare(self, target: Value, scope: Scope, may_use_import: bool) -> Variable | Global:
        name = identifier(target, None)
        if isinstance(scope, TopLevel):
            return scope.define(name, may_use_import)
        if name in scope.bindings:
            raise syntax_error("defined twice in one body:", target)
        scope.bind(name, variable := Variable(name.name))
        return variable

    def _define(self, form: Value, scope: Scope) -> list[Pending]:
        usage = "(define name expression) or (define (name parameter ...) body)"
        is_procedure = isinstance(form.cdr, Pair) and isinstance(form.cdr.car, Pair)
        target, *body = operands(form, usage, 2, None if is_procedure else 2)
        if not is_procedure:
            return [self._later(self._declare(target, scope, True), body[0], scope)]
        variable = self._declare(target.car, scope, False)
        name = identifier(target.car, form).name
        return [(variable, lambda: self._procedure(target.cdr, body, scope, form, name))]

    def _define_syntax(self, form: Value, scope: Scope) -> list[Pending]:
        keyword, rules = operands(form, "(define-syntax keyword (syntax-rules ...))", 2, 2)
        scope.bind(identifier(keyword, form), self._transformer(rules, scope))
        return []

    def _define_record_type(self, form: Value, scope: Scope) -> list[Pending]:
        def ready(node: Node) -> Callable[[], Node]:
            return lambda: node

        made = records.define(form, scope, lambda target: self._declare(target, scope, False))
        return [(variable, ready(node)) for variable, node in made]

    def _import(self, form: Value, scope: Scope) -> list[Pending]:
        declarations.import_into(self._require_top(form, scope), form)
        return []

    def _define_library(self, form: Value, scope: Scope) -> list[Pending]:
        self._require_top(form, scope).libraries.define(form)
        return []

    def _require_top(self, form: Value, scope: Scope) -> TopLevel:
        if not isinstance(scope, TopLevel):
            if isinstance(name_of(form.car), Alias):
                raise SchemeError("this is allowed only at the top level", place=place_of(form))
            raise syntax_error("this is allowed only at the top level:", form)
        return scope

    # Expressions

    def _quote(self, form: Value, scope: Scope) -> Node:
        return Constant(to_datum(operands(form, "(quote datum)", 1, 1)[0]))

    def _if(self, form: Value, scope: Scope) -> Node:
        parts = operands(form, "(if test consequent [alternative])", 2, 3)
        test, consequent, *rest = self._expressions(parts, scope)
        return If(test, consequent, sequence(rest))

    def _or(self, form: Value, scope: Scope) -> Node:
        tests = self._expressions(operands(form, "(or test ...)", 0), scope)
        node = tests.pop() if tests else Constant(FALSE)
        while tests:
            node = Or(tests.pop(), node)
        return node

    def _set(self, form: Value, scope: Scope) -> Node:
        target, value = operands(form, "(set! variable expression)", 2, 2)
        variable = self.variable(identifier(target, form), target, scope)
        variable.assigned = True
        return Assignment(variable, self.expression(value, scope), place_of(target))

    def _lambda(self, form: Value, scope: Scope) -> Node:
        formals, *body = operands(form, "(lambda (parameter ...) body)", 2)
        procedure = self._procedure(formals, body, scope, form, "")
        procedure.is_written = not isinstance(name_of(form.car), Alias)
        return procedure

    def _procedure(
        self, formals: Value, body: list[Value], parent: Scope, form: Value, name: str
    ) -> Lambda:
        required, rest = unlist(formals)
        scope = Scope(parent)
        variables = []
        for parameter in distinct(required if rest is NIL else [*required, rest], form):
            variables.append(Variable(parameter.name))
            scope.bind(parameter, variables[-1])
        extra = None if rest is NIL else variables.pop()
        return Lambda(variables, extra, self.body(body, scope, form), name)

    def _let_syntax(self, form: Value, parent: Scope, recursive: bool = False) -> Node:
        usage = "(let-syntax ((keyword (syntax-rules ...)) ...) body)"
        specs, *body = operands(form, usage, 2)
        scope = Scope(parent)
        for spec in elements(specs, form):
            if len(parts := elements(spec, form)) != 2:
                raise syntax_error(f"expected {usage}, got", form)
            keyword, rules = parts
            transformer = self._transformer(rules, scope if recursive else parent)
            scope.bind(identifier(keyword, form), transformer)
        return self.body(body, scope, form)

    def _transformer(self, form: Value, scope: Scope) -> Binding:
        form, head = self.rewrite(form, scope)
        if head == Keyword("syntax-rules"):
            return SyntaxRules(form, scope)
        if (name := name_of(form)) and isinstance(binding := scope.lookup(name), (Macro, Keyword)):
            return binding
        raise syntax_error("expected (syntax-rules ...), got", form)

    def _syntax_error(self, form: Value, scope: Scope) -> Node:
        message, *irritants = map(to_datum, operands(form, "(syntax-error message form ...)", 1))
        if not isinstance(message, String):
            raise syntax_error("expected a message, got", message, form)
        raise SchemeError(message.text, *irritants, place=place_of(form))


def procedures(node: Node) -> list[Lambda]:
    """What a definition of this value gives its name to."""
    match node:
        case Lambda():
            return [node]
        case Call(Reference(Global("%case-lambda")), clauses):
            return [clause for clause in clauses if isinstance(clause, Lambda)]
    return []


def _count_evaluation(node: Node, scope: Scope, change: int) -> None:
    match node:
        case Reference(Global(origin=Global(name, owner)) as variable):
            if (name, owner) in _EVALUATORS:
                # Inside a procedure, the name may yet turn out to be one that the program defines.
                scope.top.evaluations[None if scope is scope.top else variable] += change


_EXPRESSIONS: dict[str, Callable[[Any, Value, Scope], Node]] = {
    "quote": Expander._quote,
    "if": Expander._if,
    "or": Expander._or,
    "set!": Expander._set,
    "lambda": Expander._lambda,
    "let-syntax": Expander._let_syntax,
    "letrec-syntax": partial(Expander._let_syntax, recursive=True),
    "syntax-error": Expander._syntax_error,
}
_DEFINITIONS: dict[str, Callable[[Expander, Value, Scope], list[Pending]]] = {
    "define": Expander._define,
    "define-syntax": Expander._define_syntax,
    "define-record-type": Expander._define_record_type,
    "import": Expander._import,
    "define-library": Expander._define_library,
}
_SPLICES: dict[str, Callable[[Value, Scope], list[Value]]] = {
    "begin": lambda form, scope: operands(form, "(begin form ...)", 0),
    "cond-expand": declarations.cond_expand,
    "include": declarations.include,
    "include-ci": partial(declarations.include, fold_case=True),
}
_AUXILIARY = ["syntax-rules", "else", "=>", "...", "_", "unquote", "unquote-splicing"]

KEYWORDS = [*_EXPRESSIONS, *_DEFINITIONS, *_SPLICES, *_AUXILIARY]
