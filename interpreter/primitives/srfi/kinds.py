"""The kinds of argument that several libraries share."""

from __future__ import annotations

from interpreter.data.types import FALSE, Char, String, Value
from interpreter.primitives.arguments import KINDS, instances, kind
from interpreter.primitives.declare import pure

Text = str
Positive = int
Limit = int
"""An index, or #f for none."""

kind("Text", "a string or a character", lambda x: type(x) in (String, Char), lambda x: x.text)
kind("Positive", "a positive exact integer", lambda x: type(x) is int and x > 0)
KINDS["Limit"] = lambda value: None if value is FALSE else KINDS["Index"](value)


def declare_type(cls: type, description: str, predicate: str) -> None:
    """Makes the class a kind of argument, and gives its module the predicate for it."""

    def is_instance(obj: Value) -> bool:
        return type(obj) is cls

    is_instance.__module__ = cls.__module__
    pure(predicate, doc=f"Whether obj is {description}.")(is_instance)
    instances(cls.__name__, description, {cls})
