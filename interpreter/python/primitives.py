"""Python from Scheme: the primitives of (ttyscheme python)."""

from __future__ import annotations

import operator
import os
import sys
import threading
from functools import partial
from importlib import import_module

from interpreter.data.errors import Raised, SchemeError, expected
from interpreter.data.printer import display
from interpreter.data.types import (
    EOF,
    Char,
    Pair,
    Procedure,
    String,
    Symbol,
    Value,
    cons,
    make_list,
)
from interpreter.loader.evaluator import Evaluator
from interpreter.outcome.ending import complain
from interpreter.primitives.arguments import KINDS, instances, kind
from interpreter.primitives.declare import constant, primitive, pure
from interpreter.python import ending
from interpreter.python.bridge import (
    KEY,
    Bridge,
    Foreign,
    Keywords,
    call_with_keywords,
    keep,
    original,
)
from interpreter.python.errors import PythonError, for_python
from interpreter.python.turns import Turn
from interpreter.system import exits, waiting

PythonName = str


def _bridge(evaluator: Evaluator) -> Bridge:
    """A Python program that hosts Scheme has made one. A script gets one on first use."""
    if KEY not in evaluator.namespace:
        Bridge(evaluator, Turn()).turn.take()
        sys.path += map(os.path.abspath, evaluator.shelf.search_path)
        threading.excepthook = partial(_report, evaluator, threading.excepthook)
        exits.leave = ending.leave
    bridge: Bridge = evaluator.namespace[KEY]
    waiting.lend = bridge.turn.lending
    return bridge


def _report(evaluator: Evaluator, otherwise: Procedure, failure: threading.ExceptHookArgs) -> None:
    """A callback's error has ended a thread, where Python would print a traceback of its own."""
    if isinstance(failure.exc_value, SchemeError):
        from interpreter.outcome.report import describe

        error = failure.exc_value
        complain(_bridge(evaluator).turn.holding(lambda: describe(error, evaluator)))
    else:
        otherwise(failure)


def _apply(evaluator: Evaluator, function: Procedure, *values: Value, raw: bool = False) -> Value:
    """Applies a Python function to Scheme's values."""
    bridge = _bridge(evaluator)
    arguments = [bridge.to_python(value) for value in values]
    return bridge.call(function, arguments, keep if raw else bridge.to_scheme)


kind(
    "PythonName",
    "a name, as a string or a symbol",
    lambda x: type(x) in (String, Symbol),
    lambda x: x.text if type(x) is String else x.name,
)
kind("PythonError", "an error from Python", lambda x: isinstance(x, PythonError))
constant(__name__, "python-none", None, "Python's None, which is Scheme's unspecified value.")


@primitive("python-import")
def import_named(evaluator: Evaluator, name: PythonName) -> Value:
    """The Python module with this name, which may be dotted."""
    return _apply(evaluator, partial(import_module, name))


# Calls, attributes and items


def _in_twos(items: tuple[Value, ...]) -> list[tuple[Value, Value]]:
    if len(items) % 2:
        raise SchemeError("there is no value after", items[-1])
    return list(zip(items[::2], items[1::2], strict=True))


@primitive("python-keywords")
def keywords(evaluator: Evaluator, *name_and_value: Value) -> Keywords:
    """Keyword arguments, to put among the others in a call to Python."""
    convert, pairs = _bridge(evaluator).to_python, _in_twos(name_and_value)
    return Keywords({KINDS["PythonName"](name): convert(value) for name, value in pairs})


def _send(name: str, obj: object, *arguments: object) -> object:
    return call_with_keywords(operator.attrgetter(name)(obj), *arguments)


def _declare_queries(suffix: str, note: str) -> None:
    apply = partial(_apply, raw=bool(suffix))

    @primitive(f"python-call{suffix}", doc=f"Calls a Python function or class{note}.")
    def call(evaluator: Evaluator, function: Value, *arguments: Value) -> Value:
        return apply(evaluator, call_with_keywords, function, *arguments)

    @primitive(f"python-send{suffix}", doc=f"Calls the object's method of this name{note}.")
    def send(evaluator: Evaluator, obj: Value, name: PythonName, *arguments: Value) -> Value:
        return apply(evaluator, partial(_send, name), obj, *arguments)

    @primitive(f"python-ref{suffix}", doc=f"Gets an attribute by a name that may be dotted{note}.")
    def ref(evaluator: Evaluator, obj: Value, name: PythonName) -> Value:
        return apply(evaluator, operator.attrgetter(name), obj)

    @primitive(f"python-item{suffix}", doc=f"Gets what Python writes as obj[key]{note}.")
    def item(evaluator: Evaluator, obj: Value, key: Value) -> Value:
        return apply(evaluator, operator.getitem, obj, key)


_declare_queries("", "")
_declare_queries("/raw", ", and leaves the result as a Python object")


def _assign(name: str, obj: object, value: object) -> None:
    path, _, last = name.rpartition(".")
    setattr(operator.attrgetter(path)(obj) if path else obj, last, value)


@primitive("python-set!")
def set_attribute(evaluator: Evaluator, obj: Value, name: PythonName, value: Value) -> None:
    """Sets an attribute by a name that may be dotted."""
    _apply(evaluator, partial(_assign, name), obj, value)


@primitive("python-item-set!")
def set_item(evaluator: Evaluator, obj: Value, key: Value, value: Value) -> None:
    """Does what Python writes as obj[key] = value."""
    _apply(evaluator, operator.setitem, obj, key, value)


@primitive("python-item-delete!")
def delete_item(evaluator: Evaluator, obj: Value, key: Value) -> None:
    """Does what Python writes as del obj[key]."""
    _apply(evaluator, operator.delitem, obj, key)


@primitive("python-contains?")
def contains(evaluator: Evaluator, obj: Value, key: Value) -> Value:
    """Whether key is in obj, as Python's `in` says."""
    return _apply(evaluator, operator.contains, obj, key)


# Values


@pure("python-object?")
def is_object(obj: Value) -> bool:
    """Whether obj stands for a Python object, be it callable or not."""
    return type(obj) is Foreign or original(obj, "Python") is not None


@pure("python-none?")
def is_none(obj: Value) -> bool:
    """Whether obj is Python's None, which unlike #f counts as true."""
    return (obj.wrapped if type(obj) is Foreign else obj) is None


@primitive("scheme->python")
def to_python(evaluator: Evaluator, obj: Value) -> Value:
    """Converts obj once, and gives the Python object, so that Python can change it in place."""
    return keep(_bridge(evaluator).to_python(obj))


@primitive("python->scheme")
def to_scheme(evaluator: Evaluator, obj: Value) -> Value:
    """Converts a Python object that was left as it is."""
    return _apply(evaluator, lambda same: same, obj)


@primitive("python-str")
def to_text(evaluator: Evaluator, obj: Value) -> Value:
    """The string that Python's `str` makes of obj."""

    def text(value: object) -> str:
        # These pass unconverted, and Python cannot show them.
        return display(value) if type(value) in (Char, Pair) else str(value)

    return _apply(evaluator, text, obj)


@primitive("python->list")
def to_list(evaluator: Evaluator, iterable: Value) -> Value:
    """A list of all that a Python iterable gives."""
    return _apply(evaluator, list, iterable)


@primitive("python-generator")
def generator(evaluator: Evaluator, iterable: Value) -> Value:
    """A procedure that gives a Python iterable's items one by one, and then an eof object."""
    iterator = _apply(evaluator, iter, iterable, raw=True).wrapped
    return _bridge(evaluator).procedure(partial(next, iterator, EOF), "python-generator")


@primitive("python-dict")
def new_dict(evaluator: Evaluator, *key_and_value: Value) -> Value:
    """A new Python dictionary. Each key is followed by its value."""
    return _apply(evaluator, dict, make_list([*map(make_list, _in_twos(key_and_value))]))


@primitive("alist->python-dict")
def from_alist(evaluator: Evaluator, alist: list[Value]) -> Value:
    """A new Python dictionary of an association list. The first pair with a key wins."""
    for entry in alist:
        if type(entry) is not Pair:
            raise expected("a pair of a key and a value", entry)

    def build(keys: list[object], values: list[object]) -> dict[object, object]:
        made: dict[object, object] = {}
        for key, value in zip(keys, values, strict=True):
            made.setdefault(key, value)
        return made

    keys, values = [entry.car for entry in alist], [entry.cdr for entry in alist]
    return _apply(evaluator, build, make_list(keys), make_list(values))


@primitive("python-dict->alist")
def to_alist(evaluator: Evaluator, dictionary: Value) -> list[Value]:
    """An association list of a Python dictionary's keys and values."""
    entries = _apply(evaluator, lambda mapping: tuple(dict(mapping).items()), dictionary)
    return [cons(*entry.items) for entry in entries.items]


# Errors


def _type_name(kind: type) -> str:
    return f"{kind.__module__}.{kind.__qualname__}".removeprefix("builtins.")


@primitive("python-error?")
def is_error(evaluator: Evaluator, obj: Value, type: Value = None) -> bool:
    """Whether obj stands for a Python exception, of the type if one is given by class or name."""
    if not isinstance(obj, PythonError) or type is None:
        return isinstance(obj, PythonError)
    if isinstance(type, (String, Symbol)):
        name, classes = KINDS["PythonName"](type), obj.exception.__class__.__mro__
        return any(name in (each.__name__, _type_name(each)) for each in classes)
    return isinstance(obj.exception, _bridge(evaluator).to_python(type))


@pure("python-error-type")
def error_type(error: PythonError) -> str:
    """The name of the exception's class, such as "KeyError" or "sqlite3.IntegrityError"."""
    return _type_name(type(error.exception))


@pure("python-error-exception")
def error_exception(error: PythonError) -> Value:
    """The Python exception itself."""
    return keep(error.exception)


# Context managers


class PythonScope:
    """A context manager that has been entered."""

    def __init__(self, manager: Value) -> None:
        kind = type(manager)
        if not (hasattr(kind, "__enter__") and hasattr(kind, "__exit__")):
            raise TypeError(f"{kind.__name__!r} object is not a context manager")
        self.exit = partial(kind.__exit__, manager)
        self.failure: BaseException | None = None
        """What is taking Scheme out of it. Its backtrace holds this scope, so it is not kept."""
        self.handled_outside = sys.exception()
        self.value = kind.__enter__(manager)

    def leave(self, ending: BaseException | None) -> bool:
        """Whether the manager swallows what is taking Scheme out."""
        cause = self.failure or (ending if ending is not self.handled_outside else None)
        self.failure = None
        if cause is None:
            self.exit(None, None, None)
            return False
        exception = for_python(cause)
        return bool(self.exit(type(exception), exception, exception.__traceback__))


instances("PythonScope", "a scope", {PythonScope})


@primitive("%python-with")
def enter_scope(evaluator: Evaluator, manager: Value) -> Value:
    return _apply(evaluator, PythonScope, manager)


@primitive("%scope-value")
def scope_value(evaluator: Evaluator, scope: PythonScope) -> Value:
    return _bridge(evaluator).to_scheme(scope.value)


@primitive("%fail-scope!")
def fail_scope(scope: PythonScope, obj: Value) -> None:
    scope.failure = obj if isinstance(obj, SchemeError) else Raised(obj)


@primitive("%leave-scope")
def leave_scope(evaluator: Evaluator, scope: PythonScope) -> Value:
    """The driver runs after-thunks for a signal or `exit` while it handles that exception."""
    bridge = _bridge(evaluator)
    return bridge.call(scope.leave, [sys.exception()], bridge.to_scheme, "python-with")
