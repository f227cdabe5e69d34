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

from interpreter.data.errors import Exit, PipeClosed, SchemeError
from interpreter.data.types import TYPE_CHECKING, Procedure, Value
from interpreter.runtime import memory
from interpreter.runtime.calls import call
from interpreter.runtime.dynamic import (
    NO_HANDLERS,
    Bindings,
    Cancelled,
    Extent,
    Wind,
    awaits,
    route,
    shielded,
    state,
)
from interpreter.runtime.frames import (
    BOTTOM,
    HANDLER_RETURNED,
    RETRIED,
    Continuation,
    Frames,
    Throw,
    backtrace,
    push,
    save,
)
from interpreter.runtime.sites import Resumption
from interpreter.system import signals, stack

if TYPE_CHECKING:
    from collections.abc import Sequence
    from types import FrameType

MAX_DEPTH = 2_500_000
MAX_EXTENTS = 100_000
STACK_FRAMES = 1000


class Capture(BaseException):
    """Asks the driver to call `args[0]` with the current continuation."""


def run(procedure: Procedure, arguments: Sequence[Value], defaults: Bindings) -> Value:
    """Calls a procedure from Python. If it fails, its after-thunks run before that is raised.

    `defaults` holds for the parameters that the calls in progress have not bound.
    """
    outer, outer_room, limit = state.extent, stack.current, sys.getrecursionlimit()
    # Continuations cannot capture Python's frames, so they must not cross an inner call.
    wind = outer[0] if outer_room is stack.NO_ROOM else Wind()
    state.extent = wind, NO_HANDLERS, defaults | outer[2]
    room = stack.Room(outer_room.floor, stack.depth(), STACK_FRAMES, outer_room.nesting + 1)
    sys.setrecursionlimit(room.limit)
    try:
        stack.current = room
        # There may be thousands of tasks, so none of them gets a large block.
        return (drive if room.floor else _drive_in_one_block)(procedure, arguments)
    except BaseException as ending:
        wind_down(ending)
        raise
    finally:
        state.extent, stack.current = outer, outer_room
        sys.setrecursionlimit(limit)


def wind_down(first: BaseException) -> None:
    """Runs the pending after-thunks. They can fail or exit, but not keep the program going."""
    ending = first
    wind = state.extent[0]
    while wind.outside and not (isinstance(ending, Exit) and ending.emergency):
        state.extent = shielded(wind.outside)
        try:
            run(wind.after, (), {})
        except (SchemeError, Exit, PipeClosed) as failure:
            ending = prevailing(ending, failure)
        wind = wind.outside[0]
    if ending is not first:
        raise ending from None


def prevailing(ending: BaseException, later: BaseException) -> BaseException:
    """Which counts, when a second ending comes on the way out of a first."""
    if isinstance(ending, (Exit, Cancelled, Throw)) or (
        isinstance(later, Exit) and later.emergency
    ):
        return later
    if isinstance(later, SchemeError):
        ending.add_note(f"on the way out, an after-thunk failed: {later}")
    return ending


def drive(procedure: Procedure, arguments: Sequence[Value]) -> Value:
    frames: Frames = _CALL, (procedure, arguments), BOTTOM, 1
    value = None
    while True:
        try:
            while frames is not BOTTOM:
                resumption, saved, frames, _ = frames
                value = resumption.resume(value, saved)
            return value
        except Throw as throw:
            target, value = throw.args
            if target.frames is None:
                save(throw, frames)
            frames = _travel(target, value, frames)
        except Capture as capture:
            frames = _capture(capture, frames)
        except SchemeError as error:
            frames = _handle(error, frames)
        except (Exception, memory.Spill) as failure:
            try:
                frames = _retry(failure, frames)
            except memory.SHORTAGES:
                # Freeing the frames takes room on the C stack, so the reserve must go first.
                raise memory.exhausted() from None


def _drive_in_one_block(procedure: Procedure, arguments: Sequence[Value]) -> Value:
    """CPython maps and unmaps its frame stack in 16 kB blocks, which is slow for a stack that goes
    up and down. It gives a frame that claims over 4 MB a block of 8 MB, and the rest is ours."""
    return drive(procedure, arguments)


_drive_in_one_block.__code__ = _drive_in_one_block.__code__.replace(co_stacksize=2**19)


def _travel(target: Continuation, value: Value, frames: Frames) -> Frames:
    """The target's frames, beneath the thunks that must run on the way there."""
    if target.frames and target.extent[0] is state.extent[0]:
        state.extent = target.extent
        return target.frames
    try:
        thunks = route(state.extent[0], target.extent[0])
    except SchemeError as error:
        if awaits(target.extent[0], state.extent[0]):
            raise Throw(target, value) from None  # It ends the task, and is thrown again outside.
        return push(_RAISE, error, frames)
    frames = push(_ARRIVE, (target.extent, value), target.frames or BOTTOM)
    for step in reversed(thunks):
        frames = push(_WIND, step, frames)
    return frames


def _capture(capture: Capture, below: Frames) -> Frames:
    frames = save(capture, below)[0]
    saved = capture.args[0], (Continuation(frames).procedure(),)
    return _limit(capture, below, (_CALL, saved, frames, frames[3] + 1))


def _retry(failure: BaseException, below: Frames) -> Frames:
    """Goes on from the statement that overflowed the stack or failed in an inline operation."""
    if isinstance(failure, memory.SHORTAGES):
        return _handle(memory.exhausted().with_traceback(failure.__traceback__), below)
    below = below[2] if below[0] is RETRIED else below  # Or a loop of retries would pile them up.
    _, frames, innermost = save(failure, below)
    if not (innermost and _is_worth_retrying(failure, innermost.tb_frame, innermost.tb_lineno)):
        return _handle(SchemeError(str(failure)).with_traceback(failure.__traceback__), below)
    frame, line = innermost.tb_frame, innermost.tb_lineno
    is_careful = not isinstance(failure, (RecursionError, memory.Spill))
    again = frame.f_globals[frame.f_code.co_filename].retry(line, is_careful)
    if is_careful:
        frames = push(RETRIED, backtrace(failure, below), frames)
    elif isinstance(failure, RecursionError):
        _resize(frames[3] - below[3] if _has_callers(frame) else sys.maxsize)
    frames = push(again, again.save(frame.f_locals), frames)
    return _limit(failure, below, frames if is_careful else push(_OVERFLOWED, None, frames))


def _is_worth_retrying(failure: BaseException, frame: FrameType, line: int) -> bool:
    if isinstance(failure, RecursionError):
        room = stack.current
        return _has_callers(frame) or room.limit - room.base < stack.most_frames()
    return isinstance(failure, memory.Spill) or frame.f_code.co_name != f"careful {line}"


def _resize(kept: int) -> None:
    """Suits the stack to the program, by how many frames of a full one had work left.

    A recursion that swings across the limit would be moved to the heap again and again, so it gets
    more room. Finished tail calls only keep data alive, so they get less.
    """
    room = stack.current
    frames = room.limit - room.base
    if kept > frames // 16 and frames < stack.most_frames():
        frames = min(2 * frames, stack.most_frames())
    elif kept < 16:
        frames = max(frames // 2, STACK_FRAMES)
    room.limit = room.base + frames
    sys.setrecursionlimit(room.limit)


def _has_callers(frame: FrameType) -> bool:
    """If the driver resumed a frame itself, emptying the stack would give it no more room."""
    return frame.f_back is not None and frame.f_back.f_code is not drive.__code__


def _limit(cause: BaseException, below: Frames, frames: Frames) -> Frames:
    """Raises an error on crossing a limit. Past MAX_DEPTH, a handler has as much room again."""
    wind, handlers, _ = state.extent
    is_too_nested = wind.depth + handlers[2] > MAX_EXTENTS
    if not is_too_nested and frames[3] // MAX_DEPTH <= below[3] // MAX_DEPTH:
        return frames
    nested = f"dynamic-wind and exception handlers nested more than {MAX_EXTENTS:,} deep"
    error = SchemeError(
        nested if is_too_nested else f"recursion more than {MAX_DEPTH:,} calls deep"
    )
    error.backtrace = backtrace(cause, below)
    if is_too_nested:  # Each guard that passed it on would enter all of the winds again.
        raise error
    return push(_RAISE, error, frames)


def _handle(error: SchemeError, below: Frames) -> Frames:
    """Calls the current handler on top of the frames that raised the error."""
    if error.backtrace is None:
        error.backtrace = backtrace(error, below)
    elif error.lacks_callers:
        callers = backtrace(error, below)[1:]  # Without the second raise itself.
        error.backtrace, error.lacks_callers = error.backtrace + callers, False
    wind, handlers, parameters = state.extent
    if not handlers[2]:
        raise error.with_traceback(None)
    frames = push(HANDLER_RETURNED, error, save(error, below)[0])
    error.__traceback__ = error.__context__ = None
    state.extent = wind, handlers[1], parameters
    return _CALL, (handlers[0], (error.payload,)), frames, frames[3] + 1


# The driver's own frames


def _wind(_: Value, saved: tuple[Extent, Procedure]) -> Value:
    state.extent = saved[0]
    return call(saved[1], ())


def _arrive(_: Value, saved: tuple[Extent, Value]) -> Value:
    state.extent = saved[0]
    return saved[1]


def _raise(_: Value, error: SchemeError) -> Value:
    raise error


_CALL = Resumption(lambda _, saved: call(saved[0], saved[1]))
_WIND = Resumption(_wind)
_ARRIVE = Resumption(_arrive)
_RAISE = Resumption(_raise)
_OVERFLOWED = Resumption(lambda _, __: signals.handle_dropped())
