"""The dynamic environment (R7RS 4.2.6, 6.10 and 6.11): winds, handlers and parameters."""

from __future__ import annotations

from interpreter.data.errors import SchemeError
from interpreter.data.types import FALSE, TYPE_CHECKING, Procedure, Value

if TYPE_CHECKING:
    # The current handler, those outside it, and how many there are.
    Handlers = tuple[Value, Value, int]
    # Immutable, so a continuation keeps one by reference.
    Extent = tuple["Wind", Handlers, dict["Parameter", Value]]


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


NO_HANDLERS: Handlers = (None, None, 0)

state = _State()
state.extent = Wind(), NO_HANDLERS, {}


class Parameter:
    """Scheme sees only the bound method `parameter`, which is the parameter object."""

    __slots__ = ("converter", "value")

    def __init__(self, value: Value, converter: Value = FALSE) -> None:
        self.value = value
        self.converter = converter

    def parameter(self) -> Value:
        return state.extent[2].get(self, self.value)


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
