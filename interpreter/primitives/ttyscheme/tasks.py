"""The primitives of (ttyscheme tasks). Only those that start tasks need greenlet."""

from __future__ import annotations

import errno
from functools import partial

from interpreter.data.errors import PosixError, SchemeError
from interpreter.data.types import FALSE, TYPE_CHECKING, Procedure, Symbol, Value
from interpreter.primitives.arguments import Seconds, instances, kind
from interpreter.primitives.declare import predicate, primitive
from interpreter.runtime.channels import Channel, wait_for_any
from interpreter.system.waiting import Deadline

if TYPE_CHECKING:
    from interpreter.runtime.groups import Group
    from interpreter.runtime.hub import Task

Capacity = int

instances("Channel", "a channel", {Channel})
kind("Capacity", "a capacity of at least 1", lambda x: type(x) is int and x > 0)
kind("Task", "a task", lambda x: type(x).__module__ == "interpreter.runtime.hub")


def _new_group() -> Group:
    try:
        from interpreter.runtime.groups import Group
    except ImportError as error:
        if not (error.name or "").startswith("greenlet"):
            raise
        raise SchemeError("tasks need Python's package greenlet: pip install greenlet") from None
    return Group()


@primitive("%together")
def together(who: Symbol, thunks: list[Value]) -> list[Value]:
    group, results = _new_group(), [None] * len(thunks)

    def begin() -> None:
        for index, thunk in enumerate(thunks):
            group.start(thunk, (), partial(results.__setitem__, index))

    group.run(begin)
    return results


@primitive("%first-of")
def first_of(who: Symbol, thunks: list[Value], seconds: Seconds) -> list[Value]:
    """A list of the first result, which is empty if none came in time."""
    group, results = _new_group(), []

    def receive(result: Value) -> None:
        results.append(result)
        group.cancel()

    group.run(lambda: [group.start(thunk, (), receive) for thunk in thunks], Deadline(seconds))
    return results[:1]


@primitive("%too-late")
def too_late(who: Symbol, seconds: Seconds) -> None:
    message = f"the deadline of {seconds:g} s has passed"
    raise PosixError(errno.ETIMEDOUT, who.name, message=message)


@primitive("%with-group")
def with_group(who: Symbol, body: Procedure) -> Value:
    """The body is the first task of a new group, and is given that."""
    group = _new_group()
    results: list[Value] = []
    group.run(lambda: group.start(body, (group,), results.append))
    return results[0]


@primitive("%start")
def start(group: Value, procedure: Procedure, arguments: list[Value]) -> Value:
    return group.start(procedure, arguments, lambda _: None)


@primitive("cancel-task")
def cancel_task(task: Task) -> None:
    """Makes a task end at its next wait, and run its after-thunks. The other tasks go on."""
    task.cancel()


@primitive("make-channel")
def make_channel(capacity: Capacity = 1) -> Channel:
    """A queue between tasks that holds so many messages, or one. It is also a source of events."""
    return Channel(capacity)


predicate("channel?", "a channel", lambda obj: type(obj) is Channel)


@primitive("channel-send")
def channel_send(channel: Channel, message: Value) -> None:
    """Adds a message, once there is room for it."""
    channel.send(message)


@primitive("channel-receive")
def channel_receive(channel: Channel, seconds: Seconds = None) -> Value:
    """The next message. #f if the time runs out, and the eof object once it is closed and empty."""
    deadline, is_late = Deadline(seconds), False
    while not channel.is_ready():
        if is_late:
            return FALSE
        wait_for_any([channel], (), (), deadline)
        is_late = deadline.has_passed()
    return channel.take()


@primitive("channel-close")
def channel_close(channel: Channel) -> None:
    """Says that no more will be sent. What the channel holds can still be received."""
    channel.close()
