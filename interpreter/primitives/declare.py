"""One declaration per primitive gives its name, argument types, inline form and documentation.

    @pure("vector-ref", inline="a.items[b if b >= 0 else None]")
    def vector_ref(vector: Vector, k: Index) -> Value:
        '''The element at index k.'''

The docstring is the help. If its first line is in parentheses, that shows how to call it.

Each parameter's annotation names a kind in `arguments.KINDS`, which checks and converts the
argument. A result annotated bool, str, list[...], tuple[...] or `... | None` goes through
`to_scheme`. The module must use `from __future__ import annotations`. A name that starts with %
is for the bundled libraries alone; if its first parameter is `who`, errors are blamed on that.
A first parameter called `host` or `evaluator` is given that object, and Scheme does not see it.

An inline template calls its operands a, b, c; see `expander.core.Inline`. It must be right or
raise, and if it has an effect, that must come last. A primitive never calls a Scheme procedure,
unless it is `raw` and the call is its last act.
"""

from __future__ import annotations

import errno
from _operator import call
from sys import maxsize, modules, setrecursionlimit

from interpreter.compiler.templates import OPERANDS, is_assignment, operand_counts
from interpreter.data.errors import PosixError, SchemeError
from interpreter.data.types import (
    FALSE,
    TRUE,
    TYPE_CHECKING,
    Procedure,
    String,
    Value,
    allocated,
    make_list,
)
from interpreter.primitives.arguments import KINDS, PLAIN_TYPES
from interpreter.runtime.calls import arities, arity_error
from interpreter.runtime.host import Host
from interpreter.runtime.memory import BUDGET, exhausted, settle
from interpreter.runtime.namespace import SUPPORT
from interpreter.system.stack import HEADROOM, widen

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    F = TypeVar("F", bound=Procedure)

_SHORTCUT = """
def procedure({names}):
    try:
        {body}
    except Exception:
        pass
    return checked({names})
"""
_VARIADIC_SHORTCUT = """
def procedure(*arguments):
    if len(arguments) == {count}:
        {names}, = arguments
        try:
            {body}
        except Exception:
            pass
    return checked(*arguments)
"""


class Primitive:
    __slots__ = ("doc", "inline", "mode", "name", "quick", "value")

    def __init__(self, name: str, value: Value, mode: str, inline: str, doc: str) -> None:
        self.name = name
        self.value = value
        self.mode = mode
        self.inline = inline
        self.doc = doc
        self.quick: Callable[[Procedure], Procedure] | None = None

    @property
    def is_test(self) -> bool:
        return self.mode != "constant" and self.value.__annotations__.get("return") == "bool"

    def load(self, host: Host, evaluator: object) -> Value:
        """The value that Scheme code sees."""
        if self.mode == "raw":
            self.value.__name__ = f"{self.name} 0"
        if self.mode in ("raw", "constant"):
            return self.value
        checked = _checked(self, host, evaluator)
        if not (self.inline or self.quick):
            return checked
        procedure = self.quick(checked) if self.quick else _with_shortcut(self, checked)
        procedure.__name__ = checked.__name__
        procedure.__dict__.update(checked.__dict__)
        return procedure


DECLARED: dict[str, dict[str, Primitive]] = {}
"""For each module, its primitives by name."""

SUPPLIED = ("host", "evaluator")
"""A first parameter with one of these names gets that object, and takes no Scheme argument."""


def _declarer(mode: str) -> Callable[..., Callable[[F], F]]:
    def declare(*names: str, inline: str = "", doc: str = "") -> Callable[[F], F]:
        """Templates for different numbers of operands are separated by semicolons."""

        def register(function: F) -> F:
            table = DECLARED.setdefault(function.__module__, {})
            for name in names:
                table[name] = Primitive(name, function, mode, inline, doc or function.__doc__ or "")
            return function

        return register

    return declare


primitive = _declarer("effect")
"""Declares a procedure that gets all the stack it needs, so that it runs exactly once."""

pure = _declarer("pure")
"""Declares a faster one that may be cut short by a full stack, and then called again."""

raw = _declarer("raw")
"""Declares a pure one that is called as it is, with no checks or conversions."""


def predicate(
    name: str, what: str, test: Callable[[Value], object], of: str = "Value", inline: str = ""
) -> None:
    """Declares a pure test of whether one argument, of some kind, is what the help says."""
    [subject] = test.__code__.co_varnames
    test.__annotations__ = {subject: of, "return": "bool"}
    pure(name, inline=inline, doc=f"Whether {subject} is {what}.")(test)


def quick(name: str) -> Callable[[F], F]:
    """Declares a function that is given a checked primitive, and makes one to stand in front of it.

    That handles the commonest case, and calls no Python function after its effect.
    """

    def register(maker: F) -> F:
        DECLARED[maker.__module__][name].quick = maker
        return maker

    return register


def constant(module: str, name: str, value: Value, doc: str) -> None:
    DECLARED.setdefault(module, {})[name] = Primitive(name, value, "constant", "", doc)


def primitives_of(module: str) -> dict[str, Primitive]:
    if module not in modules:
        __import__(module)
    return DECLARED[module]


def to_scheme(value: Value) -> Value:
    """Python's booleans, strings and sequences as Scheme's, and None as #f."""
    if value is None or isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, str):
        return String(value)
    if isinstance(value, (list, tuple)):
        return make_list([to_scheme(item) if item is not None else None for item in value])
    return value


_FINISHERS: dict[str, Callable[[Value], Value]] = {
    "bool": {True: TRUE, False: FALSE}.__getitem__,
    "str": String,
    "list[Value]": make_list,
}


def _checked(declaration: Primitive, host: Host, evaluator: object) -> Procedure:
    function = declaration.value
    code, annotations = function.__code__, function.__annotations__
    [(count, most)] = arities(function)
    is_variadic = most is None
    names = code.co_varnames[: count + is_variadic]
    least = count - len(function.__defaults__ or ())
    if names and names[0] in SUPPLIED:
        function = function.__get__(host if names[0] == "host" else evaluator)
        names, count, least, most = names[1:], count - 1, least - 1, most and most - 1
    kinds = [annotations[name].removesuffix(" | None") for name in names]
    checks = [KINDS[kind] for kind in kinds]
    returned = annotations["return"]
    is_compound = returned.startswith(("list[", "tuple[")) or "| None" in returned
    finish = _FINISHERS.get(returned, to_scheme if is_compound else None)
    has_effect = declaration.mode == "effect"

    # Calls with one or two arguments are most calls. They skip the checks that a type settles.
    first = kinds[0] if kinds else "Value"
    second = kinds[1] if len(kinds) > 1 else first  # A rest parameter may take both.
    check_first, check_second = KINDS[first], KINDS[second]
    plain_first, plain_second = PLAIN_TYPES.get(first, ()), PLAIN_TYPES.get(second, ())
    one, two = (n if least <= n and (is_variadic or n <= count) else -1 for n in (1, 2))

    # Nor do further ones need a check, if they may be anything.
    many = max(least, 2) if is_variadic and set(kinds[2:]) == {"Value"} else maxsize

    def general(arguments: tuple[Value, ...]) -> Value:
        n = len(arguments)
        if n < least or (n > count and not is_variadic):
            raise arity_error(procedure, n)
        return function(*map(call, checks + checks[-1:] * n if n > count else checks, arguments))

    def procedure(*arguments: Value) -> Value:
        if allocated.size > BUDGET:
            settle()
        limit = has_effect and widen(HEADROOM)
        try:
            if (n := len(arguments)) == one:
                (a,) = arguments
                result = function(a if type(a) in plain_first else check_first(a))
            elif n == two:
                a, b = arguments
                result = function(
                    a if type(a) in plain_first else check_first(a),
                    b if type(b) in plain_second else check_second(b),
                )
            elif n >= many:
                a, b, *rest = arguments
                result = function(
                    a if type(a) in plain_first else check_first(a), check_second(b), *rest
                )
            else:
                result = general(arguments)
            return finish(result) if finish else result
        except Exception as failure:
            if isinstance(failure, RecursionError) and not has_effect:
                raise
            who = arguments[0].name if names[:1] == ("who",) else declaration.name.lstrip("%")
            raise _blame(failure, who, host) from None
        finally:
            if limit:
                setrecursionlimit(limit)

    procedure.__name__ = f"{declaration.name} 0"
    procedure.__dict__["arities"] = [(least, most)]
    return procedure


def _with_shortcut(declaration: Primitive, checked: Procedure) -> Procedure:
    """A primitive that is passed as a value tries its last template too, before any checks."""
    template = declaration.inline.rpartition("; ")[2]
    count = len(operand_counts(template))
    names = ", ".join(OPERANDS[:count])
    slow = f"checked({names})" + " is not FALSE" * declaration.is_test
    template = template.replace("slow", slow)
    if declaration.is_test:
        template = f"TRUE if ({template}) else FALSE"
    is_fixed = arities(checked) == [(count, count)]
    source = (_SHORTCUT if is_fixed else _VARIADIC_SHORTCUT).format(
        count=count,
        names=names,
        body=f"{template}; return" if is_assignment(template) else f"return {template}",
    )
    scope = {**SUPPORT, "checked": checked}
    exec(source, scope)
    return scope["procedure"]  # type: ignore[no-any-return]


def _blame(failure: Exception, name: str, host: Host) -> SchemeError:
    """Whatever went wrong in a primitive, as a condition that names it."""
    if isinstance(failure, SchemeError):
        error = failure
    elif explained := host.explain(failure):
        error = explained
    elif isinstance(failure, OSError):
        error = PosixError(failure.errno or errno.EIO, name)
    elif isinstance(failure, MemoryError):
        error = SchemeError(f"the result is too large: {exhausted().message}")
    elif isinstance(failure, OverflowError):
        error = SchemeError("the result is too large")
    else:
        error = SchemeError(str(failure))
    if error.backtrace is None and error.place is None:
        error.who = error.who or name
    return error
