"""The part of the Scheme stack that is on the heap: immutable frames, each linked to its caller."""

from __future__ import annotations

from interpreter.data.errors import Place, SchemeError
from interpreter.data.types import TYPE_CHECKING, MultipleValues, Procedure, Value
from interpreter.runtime.dynamic import state
from interpreter.runtime.sites import Resumption

if TYPE_CHECKING:
    from collections.abc import Iterator

# How to go on, the variables that it needs, the frames beneath, and how many there are.
Frames = tuple[Resumption, Value, Value, int]

_BACKTRACE_LENGTH = 200


class Throw(BaseException):
    """Asks the driver to pass the value `args[1]` to the continuation `args[0]`."""


class Continuation:
    __slots__ = ("extent", "frames")

    def __init__(self, frames: Frames | None) -> None:
        self.frames = frames
        self.extent = state.extent

    def procedure(self) -> Procedure:
        """Not a method: Python 3.13.8 to 3.13.12 can crash in a variadic one on a full stack."""

        def continuation(*values: Value) -> Value:
            raise Throw(self, values[0] if len(values) == 1 else MultipleValues(values))

        return continuation


def call_with_escape(receiver: Procedure) -> Value:
    """Like `call/cc`, but free until used. The continuation is valid only during the call."""
    escape = Continuation(None)  # `save` fills in the frames when it passes this one.
    return receiver(escape.procedure())


def push(resumption: Resumption, saved: Value, frames: Frames) -> Frames:
    return resumption, saved, frames, frames[3] + 1


def save(exception: BaseException, frames: Frames) -> tuple[Frames, Frames, Value]:
    """Adds the frames that an exception unwound to those on the heap.

    Also gives the frames beneath the innermost compiled one, and that one's traceback entry.
    """
    entry: Value = exception.__traceback__
    code = sites = innermost = None
    beneath = frames
    while entry := entry.tb_next:
        frame = entry.tb_frame
        if frame.f_code is not code:
            code = frame.f_code
            sites = frame.f_globals.get(code.co_filename)
        # Python's own frames call Scheme only in tail position, so they can all be dropped.
        if sites is not None:
            beneath, innermost = frames, entry
            if after := sites[entry.tb_lineno]:
                frames = after, after.save(frame.f_locals), frames, frames[3] + 1
        elif code is _ESCAPE_CODE and (escape := frame.f_locals.get("escape")):
            escape.frames = frames
    return frames, beneath, innermost


class Backtrace:
    """The calls in progress at a raise. Most errors are caught, so it is listed only on demand."""

    __slots__ = ("_below", "_payload", "_place", "_traceback")

    def __init__(self, exception: BaseException, below: Frames) -> None:
        self._traceback, self._below = exception.__traceback__, below
        self._place = getattr(exception, "place", None)
        self._payload = id(getattr(exception, "payload", self))

    def __iter__(self) -> Iterator[tuple[str, Place]]:
        """The procedure and the place of each call, innermost first."""
        sources = self._unwound()
        if self._place:
            sources[:1] = [(sources[0][0] if sources else "", self._place)]
        frames = self._below
        while frames is not BOTTOM and len(sources) < _BACKTRACE_LENGTH:
            resumption, saved, frames, _ = frames
            if resumption is HANDLER_RETURNED and id(saved.payload) == self._payload:
                yield from saved.backtrace  # A guard has passed on what it did not want.
                return
            if resumption is RETRIED:
                sources, frames = sources + saved._unwound()[1:], saved._below
            sources.append(resumption.source)
        yield from ((name, place) for name, place in sources[:_BACKTRACE_LENGTH] if place)

    def _unwound(self) -> list[tuple[str, Place | None]]:
        sources = []
        entry = self._traceback
        while entry:
            frame = entry.tb_frame
            if (sites := frame.f_globals.get(frame.f_code.co_filename)) is not None:
                sources.append(sites.source(entry.tb_lineno))
            entry = entry.tb_next
        return sources[::-1]


def _handler_returned(_: Value, error: SchemeError) -> Value:
    secondary = SchemeError("an exception handler returned from raising", error.payload)
    secondary.backtrace = error.backtrace
    raise secondary


HANDLER_RETURNED = Resumption.of(_handler_returned)
"""Lies beneath an exception handler, and holds the error."""

RETRIED = Resumption.of(lambda value, _: value)
"""Lies beneath a statement that is run again to explain its failure, and holds the `Backtrace` of
the first attempt, which still has the tail calls."""

BOTTOM: Frames = (HANDLER_RETURNED, None, None, 0)
_ESCAPE_CODE = call_with_escape.__code__
