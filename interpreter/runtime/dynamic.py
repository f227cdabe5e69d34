"""The dynamic environment (R7RS 4.2.6, 6.10 and 6.11): winds, handlers and parameters."""

from __future__ import annotations

from interpreter.data.errors import SchemeError
from interpreter.data.types import FALSE, Procedure, Unique, Value
from interpreter.system import waiting

# The current handler, those outside it, and how many there are.
Handlers = tuple[Value, Value, int]
# Each value is alone in a list, so that the program can set it (SRFI 39).
Bindings = dict["Parameter", list[Value]]
# Immutable, so a continuation keeps one by reference.
Extent = tuple["Wind", Handlers, Bindings]


class Wind:
    """A call to `dynamic-wind` in progress, or with no `outside`, a task or a call from Python."""

    __slots__ = ("after", "before", "caller", "depth", "outside")

    def __init__(self, before: Value = None, after: Value = None, outside: Value = None) -> None:
        self.before = before
        self.after = after
        self.outside = outside
        self.caller: Wind | None = None
        """For a task, the outermost wind of the code that awaits it."""
        self.depth: int = outside[0].depth + 1 if outside else 0

    def outermost(self) -> Wind:
        wind = self
        while wind.outside:
            wind = wind.outside[0]
        return wind


class Cancelled(BaseException):
    """Ends a task. No handler sees it, but after-thunks run."""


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
            return (state.extent[2].get(self) or _task_cells().get(self, self.cell))[0]
        return self.setter(self.parameter, value) if self.setter else self.store(value)

    def store(self, value: Value) -> Value:
        bindings = state.extent[2]
        if self in bindings or _SET_BY_TASK not in bindings:
            bindings.get(self, self.cell)[0] = value
        else:
            _task_cells()[self] = [value]


Parameter.parameter.__dict__["arities"] = [(0, 1)]

_SET_BY_TASK = Parameter({})
"""The values that a task has given to parameters which nothing binds."""
SHIELDED = Parameter(None)
"""The task that is in an after-thunk, and cannot be cancelled there."""


def _task_cells() -> Bindings:
    cells: Bindings = state.extent[2].get(_SET_BY_TASK, _SET_BY_TASK.cell)[0]
    return cells


def extent_of_task(awaiting: Extent) -> Extent:
    """A task has copies of its starter's parameters. The handlers that it inherits count as none,
    so only `raise-continuable` calls them there: an error ends the task, and is raised again."""
    wind = Wind()
    wind.caller = awaiting[0].outermost()
    parameters = {key: cell[:] for key, cell in (_task_cells() | state.extent[2]).items()}
    parameters[_SET_BY_TASK] = [{}]
    return wind, (*awaiting[1][:2], 0), parameters


def shielded(extent: Extent) -> Extent:
    """The extent for an after-thunk."""
    if not waiting.task:
        return extent
    return extent[0], extent[1], extent[2] | {SHIELDED: [waiting.task]}


def awaits(outer: Wind, inner: Wind) -> bool:
    """Whether the one belongs to code that is waiting for the other's task to end."""
    wanted, caller = outer.outermost(), inner.outermost().caller
    while caller and caller is not wanted:
        caller = caller.caller
    return caller is wanted


def route(source: Wind, target: Wind) -> list[tuple[Extent, Procedure]]:
    """The after-thunks and before-thunks between two winds, each with the extent to call it in."""
    leaving, entering = [], []
    while source is not target:
        if source.depth > target.depth:
            leaving.append((shielded(source.outside), source.after))
            source = source.outside[0]
        elif target.outside:
            entering.append((target.outside, target.before))
            target = target.outside[0]
        elif target.caller:
            raise SchemeError("this continuation belongs to another task")
        else:
            raise SchemeError("this continuation cannot be reached from here")
    return leaving + entering[::-1]
