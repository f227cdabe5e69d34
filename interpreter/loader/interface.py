"""A library's top level as bytes: its macros, and what its names mean."""

from __future__ import annotations

import io
import pickle
import sys

from interpreter.data.types import Symbol, Value
from interpreter.expander.scopes import Libraries, TopLevel
from interpreter.system import stack

# Pickling recurses in C, which would crash under the limit that the compiler works with.
_MAX_DEPTH = 2000


def save(top: TopLevel) -> bytes:
    """Other top levels are saved by name, so that their bindings keep their identity."""

    class Pickler(pickle.Pickler):
        def persistent_id(self, value: Value) -> str | None:
            if isinstance(value, TopLevel) and value is not top:
                return value.owner
            return "" if value is top.libraries else None

    top.local_names = {name for name in top.local_names if isinstance(name, Symbol)}
    top.forget_mentions()
    limit = sys.getrecursionlimit()
    try:
        sys.setrecursionlimit(stack.depth() + _MAX_DEPTH)
        Pickler(file := io.BytesIO()).dump(top)
    finally:
        sys.setrecursionlimit(limit)
    return file.getvalue()


def load(saved: bytes, libraries: Libraries) -> TopLevel:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, owner: str) -> Value:
            return libraries.toplevel(owner) if owner else libraries

    top: TopLevel = Unpickler(io.BytesIO(saved)).load()
    return top
