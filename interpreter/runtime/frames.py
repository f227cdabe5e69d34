"""The part of the Scheme stack that is on the heap: immutable frames, each linked to its caller."""

from __future__ import annotations

from sys import setrecursionlimit

from interpreter.compiler.statements import TAIL_LINES
from interpreter.data.errors import SchemeError
from interpreter.data.types import MultipleValues, Procedure, Value
from interpreter.runtime.dynamic import state
from interpreter.runtime.sites import Resumption, Source
from interpreter.system.stack import HEADROOM, widen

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


def call_guarded(receiver: Procedure, clauses: Procedure) -> Value:
    """The core of `guard`. Returns a thunk to call in its place, as the receiver does.

    The receiver gets a continuation that is free until used, and valid only during the call. It
    installs a handler, which uses that. But nothing can return to a `raise`. So if that handler is
    the current one, and no after-thunk is due, Python's own `except` does the same job far sooner.
    """
    escape = Continuation(None)  # `save` fills in the frames when it passes this one.
    try:
        return receiver(escape.procedure())
    except SchemeError as caught:
        error = caught
        wind, (_, next_handlers, count), parameters = state.extent
        outer_wind, outer_handlers, _ = escape.extent
        if next_handlers is not outer_handlers or wind is not outer_wind:
            raise
        if error.backtrace is None:
            limit = widen(HEADROOM)  # After an overflow here, the body would be run again.
            try:
                error.backtrace, error.lacks_callers = _unwound(error), True
            finally:
                setrecursionlimit(limit)
    # The program may keep the error, and the traceback would keep all that its frames held.
    error.__traceback__ = error.__context__ = None
    state.extent = escape.extent

    def decline(handler: Procedure) -> Value:
        state.extent = wind, (handler, outer_handlers, count), parameters
        raise error

    return lambda: clauses(error.payload, decline)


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
        if (line := entry.tb_lineno) >= TAIL_LINES:
            beneath, innermost = frames, entry
            continue
        frame = entry.tb_frame
        if frame.f_code is not code:
            code = frame.f_code
            sites = frame.f_globals.get(code.co_filename)
        # Python's own frames call Scheme only in tail position, so they can all be dropped.
        if sites is not None:
            beneath, innermost = frames, entry
            if after := sites[line]:
                frames = after, after.save(frame.f_locals), frames, frames[3] + 1
        elif code is _ESCAPE_CODE and (escape := frame.f_locals.get("escape")):
            escape.frames = frames
    return frames, beneath, innermost


def backtrace(exception: BaseException, below: Frames) -> list[Source]:
    """The calls in progress at a raise, innermost first. It holds none of their variables."""
    sources = _unwound(exception)
    payload = getattr(exception, "payload", exception)
    while below is not BOTTOM and len(sources) < _BACKTRACE_LENGTH:
        resumption, saved, below, _ = below
        if resumption is HANDLER_RETURNED and saved.payload is payload:
            return list(saved.backtrace)  # A guard has passed on what it did not want.
        if resumption is RETRIED:
            return [*sources, *saved[1:]][:_BACKTRACE_LENGTH]
        sources.append(resumption.source)
    return sources


def _unwound(exception: BaseException) -> list[Source]:
    lines = []
    entry = exception.__traceback__
    while entry:
        frame = entry.tb_frame
        if (sites := frame.f_globals.get(frame.f_code.co_filename)) is not None:
            lines.append((sites, entry))
        entry = entry.tb_next
    innermost = lines[: -_BACKTRACE_LENGTH - 1 : -1]
    sources: list[Source] = [sites.source(entry.tb_lineno) for sites, entry in innermost]
    if place := getattr(exception, "place", None):
        sources[:1] = [(sources[0][0] if sources else "", place)]
    return sources


def _handler_returned(_: Value, error: SchemeError) -> Value:
    secondary = SchemeError("an exception handler returned from raising", error.payload)
    secondary.backtrace = error.backtrace
    raise secondary


HANDLER_RETURNED = Resumption(_handler_returned)
"""Lies beneath an exception handler, and holds the error."""

RETRIED = Resumption(lambda value, _: value)
"""Lies beneath a statement that is run again to explain its failure, and holds the backtrace of
the first attempt, which still has the tail calls."""

BOTTOM: Frames = (HANDLER_RETURNED, None, None, 0)
_ESCAPE_CODE = call_guarded.__code__
