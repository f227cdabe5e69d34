"""Scheme from Python."""

from __future__ import annotations

import inspect
import os
import sys
from collections.abc import Callable, Iterable
from typing import Any

from interpreter.data import types
from interpreter.data.errors import SchemeError
from interpreter.data.types import Char, Procedure, Symbol, Value
from interpreter.loader.cache import default_folder
from interpreter.loader.evaluator import Evaluator
from interpreter.outcome.report import users_calls
from interpreter.ports.input import read_whole
from interpreter.ports.output import flush_all
from interpreter.python.bridge import Bridge, Keywords, call_with_keywords, run_python
from interpreter.python.errors import PythonError
from interpreter.python.turns import Turn
from interpreter.runtime.calls import accepts, arity_error
from interpreter.runtime.host import Host
from interpreter.system.stack import HEADROOM, widen

__all__ = ["Char", "Interpreter", "SchemeError", "Symbol", "char", "symbol"]

# The dynamic environment and the standard ports belong to the whole process.
_TURN = Turn()


def symbol(name: str) -> Symbol:
    """The symbol with this name."""
    return types.symbol(_text(name, "a symbol's name"))


def char(text: str) -> Char:
    """The character that a str of length 1 holds."""
    return types.char(_text(text, "a character"))


class Interpreter:
    """A top level like the REPL's, with its own instances of the libraries."""

    _host = Host

    __iter__ = None  # Or Python would try to iterate with `self[0]`.

    def __init__(
        self, library_path: Iterable[str | os.PathLike[str]] = (), *, cache: bool = True
    ) -> None:
        if isinstance(library_path, (str, os.PathLike)):
            library_path = [library_path]
        folders = [os.fsdecode(folder) for folder in library_path]
        self._evaluator = Evaluator(self._host(), folders, default_folder() if cache else None)
        self._environment = self._evaluator.interaction_environment()
        self._bridge = _HostBridge(self._evaluator, _TURN)

    def eval(self, source: str, name: str = "<string>") -> Any:
        """Runs the forms in a text, and returns the value of the last."""
        content = _text(source, "source").encode(errors="replace")
        return self._evaluate(content, os.fsdecode(name))

    def load(self, path: str | os.PathLike[str]) -> Any:
        """Runs the forms in a file, and returns the value of the last."""
        return self._evaluate(read_whole(os.fsdecode(path)), os.fsdecode(path))

    def __contains__(self, name: object) -> bool:
        """Whether a variable has a value."""
        if not isinstance(name, str):
            return False
        try:
            _TURN.holding(lambda: self._environment.evaluate([symbol(name)]))
        except SchemeError:
            return False
        return True

    def __getitem__(self, name: str) -> Any:
        """The value of a variable."""
        variable = symbol(name)
        return self._bridge.enter(lambda: self._environment.evaluate([variable]))

    def __setitem__(self, name: str, value: object) -> None:
        """Defines a variable. A Python function becomes a procedure."""
        name = symbol(name).name
        _TURN.holding(lambda: self._environment.define(name, self._bridge.to_scheme(value, name)))

    def _evaluate(self, content: bytes, name: str) -> Any:
        read = self._evaluator.read
        return self._bridge.enter(lambda: self._environment.evaluate(read(content, name)))


class _HostBridge(Bridge):
    """The host's functions keep the turn, so that an evaluation is one step to other threads."""

    def enter(self, action: Callable[[], Value]) -> Value:
        try:
            return super().enter(action)
        except SchemeError as error:
            calls = users_calls(error, self.evaluator)
            error.place = calls[0][1] if calls else error.place
            raise

    def flush(self) -> None:
        flush_all()

    def procedure(self, function: Procedure, name: str) -> Procedure:
        def procedure(*arguments: Value) -> Value:
            if not accepts(procedure, len(arguments)) and Keywords not in map(type, arguments):
                raise arity_error(procedure, len(arguments))
            limit = widen(HEADROOM)
            try:
                given = map(self.to_python, arguments)
                return self.to_scheme(run_python(lambda: call_with_keywords(function, *given)))
            except SchemeError:
                raise
            except Exception as failure:
                raise PythonError(failure, name) from failure
            finally:
                sys.setrecursionlimit(limit)

        procedure.__name__ = f"{name} 0"
        procedure.__dict__["arities"] = [_arity(function)]
        return procedure


def _text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{what} must be a str, not {type(value).__name__}")
    return str.__str__(value)


def _arity(function: Procedure) -> tuple[int, int | None]:
    try:
        # A decorator may take other arguments than the function that it wraps.
        parameters = inspect.signature(function, follow_wrapped=False).parameters.values()
    except Exception:  # Some built-in functions do not say, and a proxy may fail in any way.
        return 0, None
    positional = [p for p in parameters if p.kind <= p.POSITIONAL_OR_KEYWORD]
    is_variadic = any(p.kind is p.VAR_POSITIONAL for p in parameters)
    return sum(p.default is p.empty for p in positional), None if is_variadic else len(positional)
