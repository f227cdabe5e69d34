"""The driver: it runs compiled code, and takes over whenever an exception unwinds it.

Scheme calls, even tail calls, are plain Python calls. An exception's traceback lists the frames
that it unwound; the driver moves those that still have work to do to the heap, and resumes them
from there one by one. That single mechanism gives:

    call/cc          the heap frames are the continuation, shared with every earlier one
    deep recursion   at Python's recursion limit the stack moves to the heap, and the call is redone
    tail calls       their frames have nothing left to do, so they are dropped on the way
    errors           a failed inline operation is retried through its primitive, which explains it
"""

from __future__ import annotations

import sys

from interpreter.data.errors import Exit, PipeClosed, Place, SchemeError
from interpreter.data.types import TYPE_CHECKING, MultipleValues, Procedure, Value
from interpreter.runtime import stack
from interpreter.runtime.calls import call
from interpreter.runtime.dynamic import Wind, route, state
from interpreter.runtime.sites import Resumption

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from types import FrameType

    from interpreter.runtime.dynamic import Extent

    # How to go on, the variables that it needs, the frames beneath, and how many there are.
    Frames = tuple[Resumption, Value, Value, int]

MAX_DEPTH = 4_000_000
STACK_FRAMES = 5_000
_BACKTRACE_LENGTH = 200

on_overflow: list[Callable[[], None]] = []
"""Called when the stack has been emptied. A signal handler may have found no room to run."""


class Capture(BaseException):
    """Asks the driver to call `args[0]` with the current continuation."""


class _Throw(BaseException):
    """Asks the driver to pass the value `args[1]` to the continuation `args[0]`."""


class Continuation:
    __slots__ = ("extent", "frames")

    def __init__(self, frames: Frames | None) -> None:
        self.frames = frames
        self.extent = state.extent

    def continuation(self, *values: Value) -> Value:
        raise _Throw(self, values[0] if len(values) == 1 else MultipleValues(values))


def call_with_escape(receiver: Procedure) -> Value:
    """Like `call/cc`, but free until used. The continuation is valid only during the call."""
    escape = Continuation(None)  # `_save` fills in the frames when it passes this one.
    return receiver(escape.continuation)


def run(procedure: Procedure, *arguments: Value) -> Value:
    """Calls a procedure from Python. If it fails, its after-thunks run before that is raised."""
    outer, limit = state.extent, sys.getrecursionlimit()
    if _running:
        # Continuations cannot capture Python's frames, so they must not cross this call.
        state.extent = Wind(), None, outer[2]
    sys.setrecursionlimit(stack.depth() + STACK_FRAMES)
    try:
        _running.append(procedure)
        return _drive_in_one_block((_CALL, (procedure, arguments), _BOTTOM, 1))
    except BaseException as ending:
        if (last := _wind_down(ending)) is not ending:
            raise last from None
        raise
    finally:
        _running.pop()
        state.extent = outer
        sys.setrecursionlimit(limit)


def _wind_down(ending: BaseException) -> BaseException:
    """Runs the pending after-thunks. They can fail or exit, but not keep the program going."""
    wind = state.extent[0]
    while wind.outside and not (isinstance(ending, Exit) and ending.emergency):
        state.extent = wind.outside
        try:
            run(wind.after)
        except (SchemeError, Exit, PipeClosed) as failure:
            if isinstance(ending, Exit) or (isinstance(failure, Exit) and failure.emergency):
                ending = failure
            elif isinstance(failure, SchemeError):
                ending.add_note(f"then an after-thunk failed: {failure}")
        wind = wind.outside[0]
    return ending


def _drive(frames: Frames) -> Value:
    value = None
    while True:
        try:
            while frames is not _BOTTOM:
                resumption, saved, frames, _ = frames
                value = resumption.resume(value, saved)
            return value
        except _Throw as throw:
            target, value = throw.args
            if target.frames is None:
                _save(throw, frames)
            frames = _travel(target, value, frames)
        except Capture as capture:
            frames = _capture(capture, frames)
        except SchemeError as error:
            frames = _handle(error, frames)
        except Exception as failure:
            frames = _retry(failure, frames)


def _drive_in_one_block(frames: Frames) -> Value:
    """CPython maps and unmaps its frame stack in 16 kB blocks, which is slow for a stack that goes
    up and down. It gives a frame that claims over 1 MB a block of 2 MB, and the rest is ours."""
    return _drive(frames)


_drive_in_one_block.__code__ = _drive_in_one_block.__code__.replace(co_stacksize=2**17)


def _save(exception: BaseException, frames: Frames) -> tuple[Frames, Frames, Value]:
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


def _travel(target: Continuation, value: Value, frames: Frames) -> Frames:
    """The target's frames, beneath the thunks that must run on the way there."""
    if target.frames and target.extent[0] is state.extent[0]:
        state.extent = target.extent
        return target.frames
    try:
        thunks = route(state.extent[0], target.extent[0])
    except SchemeError as error:
        return _push(_RAISE, error, frames)
    frames = _push(_ARRIVE, (target.extent, value), target.frames or _BOTTOM)
    for step in reversed(thunks):
        frames = _push(_WIND, step, frames)
    return frames


def _capture(capture: Capture, below: Frames) -> Frames:
    frames = _save(capture, below)[0]
    saved = capture.args[0], (Continuation(frames).continuation,)
    return _limit(below, (_CALL, saved, frames, frames[3] + 1))


def _retry(failure: Exception, below: Frames) -> Frames:
    """Goes on from the statement that overflowed the stack or failed in an inline operation."""
    _, frames, innermost = _save(failure, below)
    overflow = isinstance(failure, RecursionError)
    if innermost:
        frame, line = innermost.tb_frame, innermost.tb_lineno
        if _has_callers(frame) if overflow else frame.f_code.co_name != f"careful {line}":
            again = frame.f_globals[frame.f_code.co_filename].retry(line, careful=not overflow)
            frames = _push(again, again.save(frame.f_locals), frames)
            return _limit(below, _push(_OVERFLOWED, None, frames) if overflow else frames)
    error = SchemeError("out of memory" if isinstance(failure, MemoryError) else str(failure))
    return _handle(error.with_traceback(failure.__traceback__), below)


def _has_callers(frame: FrameType) -> bool:
    """If the driver resumed a frame itself, emptying the stack would give it no more room."""
    return frame.f_back is not None and frame.f_back.f_code is not _drive.__code__


def _limit(below: Frames, frames: Frames) -> Frames:
    """Raises an error on crossing the limit. Its handler has as much room again."""
    if frames[3] // MAX_DEPTH > below[3] // MAX_DEPTH:
        return _push(_RAISE, SchemeError(f"recursion more than {MAX_DEPTH:,} calls deep"), frames)
    return frames


def _handle(error: SchemeError, below: Frames) -> Frames:
    """Calls the current handler on top of the frames that raised the error."""
    error.backtrace = error.backtrace or Backtrace(error, below)
    wind, handlers, parameters = state.extent
    if handlers is None:
        raise error.with_traceback(None)
    frames = _push(_HANDLER_RETURNED, error, _save(error, below)[0])
    error.__traceback__ = error.__context__ = None
    state.extent = wind, handlers[1], parameters
    return _CALL, (handlers[0], (error.payload,)), frames, frames[3] + 1


class Backtrace:
    """The calls in progress at a raise. Most errors are caught, so it is listed only on demand."""

    __slots__ = ("_below", "_payload", "_place", "_traceback")

    def __init__(self, error: SchemeError, below: Frames) -> None:
        self._traceback, self._below = error.__traceback__, below
        self._place = error.place
        self._payload = id(error.payload)

    def __iter__(self) -> Iterator[tuple[str, Place]]:
        """The procedure and the place of each call, innermost first."""
        sources = []
        entry = self._traceback
        while entry:
            if (
                sites := entry.tb_frame.f_globals.get(entry.tb_frame.f_code.co_filename)
            ) is not None:
                sources.append(sites.source(entry.tb_lineno))
            entry = entry.tb_next
        sources.reverse()
        if self._place:
            sources[:1] = [(sources[0][0] if sources else "", self._place)]
        frames = self._below
        while frames is not _BOTTOM and len(sources) < _BACKTRACE_LENGTH:
            resumption, saved, frames, _ = frames
            if resumption is _HANDLER_RETURNED and id(saved.payload) == self._payload:
                yield from saved.backtrace  # A guard has passed on what it did not want.
                return
            sources.append(resumption.source)
        yield from ((name, place) for name, place in sources[:_BACKTRACE_LENGTH] if place)


# The driver's own frames


def _push(resumption: Resumption, saved: Value, frames: Frames) -> Frames:
    return resumption, saved, frames, frames[3] + 1


def _call(_: Value, saved: tuple[Value, Sequence[Value]]) -> Value:
    return call(saved[0], saved[1])


def _wind(_: Value, saved: tuple[Extent, Procedure]) -> Value:
    state.extent = saved[0]
    return call(saved[1], ())


def _arrive(_: Value, saved: tuple[Extent, Value]) -> Value:
    state.extent = saved[0]
    return saved[1]


def _raise(_: Value, error: SchemeError) -> Value:
    raise error


def _handler_returned(_: Value, error: SchemeError) -> Value:
    secondary = SchemeError("an exception handler returned from raising", error.payload)
    secondary.backtrace = error.backtrace
    raise secondary


def _overflowed(_: Value, __: Value) -> None:
    for hook in on_overflow:
        hook()


_CALL = Resumption.of(_call)
_WIND = Resumption.of(_wind)
_ARRIVE = Resumption.of(_arrive)
_RAISE = Resumption.of(_raise)
_HANDLER_RETURNED = Resumption.of(_handler_returned)
_OVERFLOWED = Resumption.of(_overflowed)
_BOTTOM: Frames = (_CALL, None, None, 0)
_ESCAPE_CODE = call_with_escape.__code__
_running: list[Procedure] = []
