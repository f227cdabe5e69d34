"""Values and calls that cross between Scheme and Python."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable
from fractions import Fraction
from types import FunctionType
from weakref import WeakValueDictionary

from interpreter.data.errors import Exit, SchemeError, Signalled
from interpreter.data.numbers import Complex, Rational, ratio, to_float
from interpreter.data.types import (
    FALSE,
    NIL,
    TRUE,
    Bytevector,
    MultipleValues,
    Pair,
    Procedure,
    String,
    Value,
    Vector,
    make_list,
    procedure_name,
    unlist,
)
from interpreter.loader.evaluator import Evaluator
from interpreter.ports.output import make_way
from interpreter.python.errors import for_scheme
from interpreter.python.nesting import Container, finish
from interpreter.python.turns import Turn
from interpreter.system import signals
from interpreter.system.stack import HEADROOM, widen

KEY = "the bridge to Python"
"""Where an evaluator's namespace holds its bridge."""

_PYTHON_FRAMES = 1000

_variables: dict[str, object] = {}
"""For Python's `eval` and `exec`, which would otherwise use the variables of their caller here."""


class Foreign:
    """Keeps Scheme's operators away from a Python object that would answer to them."""

    __slots__ = ("__weakref__", "wrapped")

    def __init__(self, wrapped: object) -> None:
        self.wrapped = wrapped

    def __repr__(self) -> str:
        return f"#<python {type(self.wrapped).__name__}>"


class Keywords:
    __slots__ = ("arguments",)

    def __init__(self, arguments: dict[str, object]) -> None:
        self.arguments = arguments

    def __repr__(self) -> str:
        return f"#<python-keywords {' '.join(self.arguments)}>"


def call_with_keywords(function: Procedure, *arguments: object) -> object:
    if (function is eval or function is exec) and len(arguments) == 1:
        return function(arguments[0], _variables)
    named = [each.arguments for each in arguments if type(each) is Keywords]
    positional = [each for each in arguments if type(each) is not Keywords]
    return function(*positional, **{name: each[name] for each in named for name in each})


_TO_PYTHON: dict[type, Callable[[Value], Value]] = {
    String: lambda string: string.text,
    Bytevector: lambda bytevector: bytes(bytevector.octets),
    Rational: lambda q: Fraction(q.numerator, q.denominator),
    Complex: lambda z: complex(to_float(z.real), to_float(z.imag)),
    Foreign: lambda foreign: foreign.wrapped,
}
_TO_SCHEME: dict[type, Callable[[Value], Value]] = {
    bool: lambda truth: TRUE if truth else FALSE,
    int: int.__int__,
    float: float.__float__,
    str: lambda text: String(str.__str__(text)),
    bytes: lambda octets: Bytevector(bytearray(octets)),
    bytearray: lambda octets: Bytevector(bytearray(octets)),
    Fraction: lambda q: ratio(q.numerator, q.denominator),
    complex: lambda z: Complex(z.real, z.imag),
}

# A wrapper keeps what it wraps alive, so an id in a key is never another object's.
_foreigners: WeakValueDictionary[int, Foreign] = WeakValueDictionary()


def keep(value: object) -> Foreign:
    """A Python object as it is. It is `eq?` to itself, however often it crosses."""
    return _foreigners.get(id(value)) or _foreigners.setdefault(id(value), Foreign(value))


def let_go() -> None:
    """Drops the Python objects that Scheme holds, so that Python finishes them off."""
    for foreign in list(_foreigners.values()):
        foreign.wrapped = None
    _variables.clear()


def original(function: Value, language: str) -> Value:
    """The callable of that language for which this one stands, or None.

    `functools.wraps` copies attributes, so the mark also says which function it was put on.
    """
    mark = function.__dict__.get(language) if type(function) is FunctionType else None
    return mark[1] if type(mark) is tuple and mark[0] == id(function) else None


class Bridge:
    def __init__(self, evaluator: Evaluator, turn: Turn) -> None:
        self.evaluator = evaluator
        self.turn = turn
        self._our_packages = {os.path.basename(path) for path in evaluator.host.packages}
        self._stand_ins: WeakValueDictionary[int, Procedure] = WeakValueDictionary()
        evaluator.namespace[KEY] = self

    def to_python(self, value: Value) -> Value:
        result = self._start_to_python(value)
        return finish(result, self._start_to_python) if type(result) is Container else result

    def to_scheme(self, value: Value, name: str = "") -> Value:
        result = self._start_to_scheme(value, name)
        return finish(result, self._start_to_scheme) if type(result) is Container else result

    def _start_to_python(self, value: Value) -> Value:
        kind = type(value)
        if value is TRUE or value is FALSE:
            return value is TRUE
        if kind in _TO_PYTHON:
            return _TO_PYTHON[kind](value)
        if callable(value):
            if (function := original(value, "Python")) is not None:
                return function
            return self._stand_ins.get(id(value)) or self._mark(
                self.function(value), "Scheme", value
            )
        if kind in (Vector, MultipleValues):
            return Container(value, value.items if kind is Vector else value.values, tuple)
        if value is NIL or kind is Pair:
            items, tail = unlist(value)
            return Container(value, items, list) if tail is NIL else value
        return value

    def _start_to_scheme(self, value: Value, name: str = "") -> Value:
        kind = type(value)  # Not `isinstance`, which a proxy can deceive.
        for base in kind.__mro__:
            if base in _TO_SCHEME:
                return _TO_SCHEME[base](value)
        if issubclass(kind, (list, tuple)):
            return Container(value, value, make_list if issubclass(kind, list) else Vector)
        if callable(value):
            known = original(value, "Scheme") or self._stand_ins.get(id(value))
            return known or self._mark(self.procedure(value, name or _name(value)), "Python", value)
        if value is None or str(kind.__module__).partition(".")[0] in self._our_packages:
            return value
        return keep(value)

    def _mark(self, stand_in: Procedure, language: str, value: Value) -> Procedure:
        stand_in.__dict__[language] = id(stand_in), value
        self._stand_ins[id(value)] = stand_in
        return stand_in

    # From Python into Scheme

    def function(self, procedure: Procedure) -> Procedure:
        def function(*arguments: object) -> Value:
            return self.enter(
                lambda: self.evaluator.run(procedure, *map(self.to_scheme, arguments))
            )

        function.__name__ = function.__qualname__ = procedure_name(procedure) or "lambda"
        return function

    def enter(self, action: Callable[[], Value]) -> Value:
        """Runs Scheme code for Python, in any thread and at any time."""

        def run() -> Value:
            signals.reclaim()
            _flush_python()
            try:
                return self.to_python(action())
            except Exit as exit:
                raise SystemExit(exit.status) from exit
            finally:
                self.flush()

        return self.turn.holding(run)

    def flush(self) -> None:
        """The script goes on after a callback, and will hear of its ports' failures itself."""
        make_way()

    # From Scheme into Python

    def procedure(self, function: Procedure, name: str) -> Procedure:
        def procedure(*arguments: Value) -> Value:
            limit = widen(HEADROOM)
            try:
                given = [function, *map(self.to_python, arguments)]
                return self.call(call_with_keywords, given, self.to_scheme, name)
            finally:
                sys.setrecursionlimit(limit)

        procedure.__name__ = f"{name} 0"
        return procedure

    def call(
        self,
        function: Procedure,
        arguments: Iterable[object],
        convert: Callable[[Value], Value],
        who: str | None = None,
    ) -> Value:
        """Applies a function to Python's values. Other threads may run Scheme meanwhile."""
        try:
            return convert(run_python(lambda: self.turn.lending(lambda: function(*arguments))))
        except (SchemeError, Signalled):
            raise
        except BaseException as exception:
            # In a variable, the error would form a cycle with this frame, and be freed late.
            raise for_scheme(exception, who) from exception


def run_python(action: Callable[[], Value]) -> Value:
    """Gives Python code the stack that it expects, and its place in the output."""
    limit = widen(_PYTHON_FRAMES)
    try:
        make_way()
        return action()
    finally:
        try:
            signals.reclaim()
            _flush_python()
        finally:
            sys.setrecursionlimit(limit)


def _flush_python() -> None:
    """Scheme's ports write to the descriptors directly, so the two buffers must take turns."""
    if sys.stdout and not sys.stdout.closed:
        sys.stdout.flush()


def _name(function: object) -> str:
    try:
        name = function.__name__  # type: ignore[attr-defined]
    except Exception:  # A proxy may fail in any way, or give another proxy.
        name = None
    return name if type(name) is str else type(function).__name__
