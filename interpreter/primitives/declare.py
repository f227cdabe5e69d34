"""One declaration per primitive gives its name, argument types, inline form and documentation.

    @pure("vector-ref", inline="a.items[b if b >= 0 else None]")
    def vector_ref(vector: Vector, k: Index) -> Value:
        '''The element at index k.'''

Each parameter's annotation names a kind in `arguments.KINDS`, which checks and converts the
argument. A result annotated bool, str, list[...], tuple[...] or `... | None` goes through
`to_scheme`. The module must use `from __future__ import annotations`. A name that starts with %
is for the bundled libraries alone; if its first parameter is `who`, errors are blamed on that.

An inline template calls its operands a, b, c; see `expander.core.Inline`. It must be right or
raise, and if it has an effect, that must come last. A primitive never calls a Scheme procedure,
unless it is `raw` and the call is its last act.
"""

from __future__ import annotations

import errno
from sys import setrecursionlimit

from interpreter.data.errors import PosixError, SchemeError
from interpreter.data.types import FALSE, TRUE, TYPE_CHECKING, Procedure, String, Value, make_list
from interpreter.primitives.arguments import KINDS
from interpreter.runtime.calls import arity_error
from interpreter.runtime.stack import widen

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    F = TypeVar("F", bound=Procedure)

_VARARGS = 0x04


class Primitive:
    __slots__ = ("doc", "inline", "mode", "name", "value")

    def __init__(self, name: str, value: Value, mode: str, inline: str, doc: str) -> None:
        self.name = name
        self.value = value
        self.mode = mode
        self.inline = inline
        self.doc = doc

    @property
    def is_test(self) -> bool:
        return self.mode != "constant" and self.value.__annotations__.get("return") == "bool"

    def load(self) -> Value:
        """The value that Scheme code sees."""
        if self.mode == "raw":
            self.value.__name__ = f"{self.name} 0"
        return self.value if self.mode in ("raw", "constant") else _checked(self)


DECLARED: dict[str, dict[str, Primitive]] = {}
"""For each module, its primitives by name."""

explainers: list[Callable[[Exception], SchemeError | None]] = []
"""A host adds functions that turn its own Python exceptions into conditions."""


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


def constant(module: str, name: str, value: Value, doc: str) -> None:
    DECLARED.setdefault(module, {})[name] = Primitive(name, value, "constant", "", doc)


def to_scheme(value: Value) -> Value:
    """Python's booleans, strings and sequences as Scheme's, and None as #f."""
    if value is None or isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, str):
        return String(value)
    if isinstance(value, (list, tuple)):
        return make_list([to_scheme(item) if item is not None else None for item in value])
    return value


def _finisher(annotation: str) -> Callable[[Value], Value] | None:
    if annotation == "bool":
        return {True: TRUE, False: FALSE}.__getitem__
    if annotation == "list[Value]":
        return make_list
    if annotation == "str" or annotation.startswith(("list[", "tuple[")) or "| None" in annotation:
        return to_scheme
    return None


def _checked(declaration: Primitive) -> Procedure:
    function = declaration.value
    code, annotations = function.__code__, function.__annotations__
    count, is_variadic = code.co_argcount, bool(code.co_flags & _VARARGS)
    names = code.co_varnames[: count + is_variadic]
    checks = [KINDS[annotations[name].removesuffix(" | None")] for name in names]
    least = count - len(function.__defaults__ or ())
    first, second, third, *_ = checks + checks[-1:] * 2 or [KINDS["Value"]] * 3
    usual = {n for n in (1, 2, 3) if least <= n and (is_variadic or n <= count)}
    finish = _finisher(annotations["return"])
    has_effect = declaration.mode == "effect"

    def procedure(*arguments: Value) -> Value:
        limit = has_effect and widen()
        try:
            n = len(arguments)
            if n not in usual:
                if n < least or (n > count and not is_variadic):
                    raise arity_error(procedure, n)
                pairs = zip(checks + checks[-1:] * n, arguments, strict=False)
                result = function(*[check(argument) for check, argument in pairs])
            elif n == 1:
                result = function(first(arguments[0]))
            elif n == 2:
                result = function(first(arguments[0]), second(arguments[1]))
            else:
                result = function(first(arguments[0]), second(arguments[1]), third(arguments[2]))
            return finish(result) if finish else result
        except Exception as failure:
            if isinstance(failure, RecursionError) and not has_effect:
                raise
            who = arguments[0].name if names[:1] == ("who",) else declaration.name.lstrip("%")
            raise _blame(failure, who) from None
        finally:
            if limit:
                setrecursionlimit(limit)

    procedure.__name__ = f"{declaration.name} 0"
    procedure.__dict__["arities"] = [(least, None if is_variadic else count)]
    return procedure


def _blame(failure: Exception, name: str) -> SchemeError:
    """Whatever went wrong in a primitive, as a condition that names it."""
    if isinstance(failure, SchemeError):
        error = failure
    elif explained := next(filter(None, (explain(failure) for explain in explainers)), None):
        error = explained
    elif isinstance(failure, OSError):
        error = PosixError(failure.errno or errno.EIO, name)
    elif isinstance(failure, (MemoryError, OverflowError)):
        error = SchemeError("the result is too large")
    else:
        error = SchemeError(str(failure))
    if error.backtrace is None and error.place is None:
        error.who = error.who or name
    return error
