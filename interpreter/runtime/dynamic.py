"""The dynamic environment (R7RS 4.2.6, 6.10 and 6.11): winds, handlers and parameters."""

from __future__ import annotations

from interpreter.data.errors import SchemeError
from interpreter.data.types import FALSE, Procedure, Unique, Value

# The current handler, those outside it, and how many there are.
Handlers = tuple[Value, Value, int]
# Each value is alone in a list, so that the program can set it (SRFI 39).
Bindings = dict["Parameter", list[Value]]
# Immutable, so a continuation keeps one by reference.
Extent = tuple["Wind", Handlers, Bindings]


class Wind:
    """A call to `dynamic-wind` in progress, or with no `outside`, a call from Python."""

    __slots__ = ("after", "before", "depth", "outside")

    def __init__(self, before: Value = None, after: Value = None, outside: Value = None) -> None:
        self.before = before
        self.after = after
        self.outside = outside
        self.depth: int = outside[0].depth + 1 if outside else 0


class _State:
    __slots__ = ("extent",)
    extent: Extent


_NOTHING = Unique("#<nothing>")

NO_HANDLERS: Handlers = (None, None, 0)

state = _State()
state.extent = Wind(), NO_HANDLERS, {}


class Parameter:
    """Scheme sees only the bound method `parameter`, which is the parameter object."""

    __slots__ = ("cell", "converter", "setter")

    def __init__(self, value: Value, converter: Value = FALSE, setter: Value = None) -> None:
        self.cell = [value]
        self.converter = converter
        self.setter = setter
        """A procedure of the parameter and a value, which checks or converts that and stores it."""

    def parameter(self, value: Value = _NOTHING) -> Value:
        if value is _NOTHING:
            return state.extent[2].get(self, self.cell)[0]
        return self.setter(self.parameter, value) if self.setter else self.store(value)

    def store(self, value: Value) -> Value:
        state.extent[2].get(self, self.cell)[0] = value


Parameter.parameter.__dict__["arities"] = [(0, 1)]


def route(source: Wind, target: Wind) -> list[tuple[Extent, Procedure]]:
    """The after-thunks and before-thunks between two winds, each with the extent to call it in."""
    leaving, entering = [], []
    while source is not target:
        if source.depth > target.depth:
            leaving.append((source.outside, source.after))
            source = source.outside[0]
        elif target.outside:
            entering.append((target.outside, target.before))
            target = target.outside[0]
        else:
            raise SchemeError("this continuation cannot be reached from here")
    return leaving + entering[::-1]
