"""Bounded queues between tasks. A callback on one of Python's threads may use them too."""

from __future__ import annotations

import sys
from collections import OrderedDict, deque

from interpreter.data.errors import SchemeError
from interpreter.data.types import EOF, TYPE_CHECKING, Value
from interpreter.ports.input import Input, wait_on
from interpreter.system import waiting
from interpreter.system.bells import Bell
from interpreter.system.waiting import FOR_EVER, NEVER, Deadline

if TYPE_CHECKING:
    from collections.abc import Sequence

    Waiter = waiting.Task | Bell


class Channel:
    events: Value = None
    """What `wait-for-event` remembers about it."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._messages: deque[Value] = deque()
        self._offers: OrderedDict[Waiter, Value] = OrderedDict()
        """What the senders that wait for room have to send. They get it in turn."""
        self.receivers: OrderedDict[Waiter, None] = OrderedDict()
        self.is_closed = False

    def is_ready(self) -> bool:
        return bool(self._messages) or self.is_closed

    def is_spent(self) -> bool:
        return self.is_closed and not self._messages

    def send(self, message: Value) -> None:
        if len(self._messages) < self._capacity and not self.is_closed:
            self._messages.append(message)
            return self.announce()
        sender = waiting.running() or Bell()
        try:
            self._offers[sender] = message
            while sender in self._offers:
                if self.is_closed:
                    raise SchemeError("the channel is closed")
                _wait(sender, (), (), NEVER)
        finally:
            self._offers.pop(sender, None)

    def take(self) -> Value:
        """The next message of a channel that is ready, or the eof object."""
        if self._offers and not self.is_closed:
            sender, message = self._offers.popitem(last=False)
            self._messages.append(message)
            sender.wake()
        return self._messages.popleft() if self._messages else EOF

    def announce(self) -> None:
        """Wakes one receiver, which will wake the next."""
        if self.receivers and self.is_ready():
            self.receivers.popitem(last=False)[0].wake()

    def close(self) -> None:
        self.is_closed = True
        self.announce()
        for sender in self._offers:
            sender.wake()

    def __repr__(self) -> str:
        return f"#<channel {len(self._messages)}/{self._capacity}>"


def wait_for_any(
    channels: Sequence[Channel], readers: Sequence[Input], others: Sequence[int], deadline: Deadline
) -> list[int]:
    """As `wait_on`, but it also returns when one of the channels may be ready."""
    if not channels:
        return wait_on(readers, others, deadline)
    if deadline is waiting.NOW or any(channel.is_ready() for channel in channels):
        return wait_on(readers, others, waiting.NOW)
    receiver = waiting.running() or Bell()
    try:
        for channel in channels:
            channel.receivers[receiver] = None
        return _wait(receiver, readers, others, deadline)
    finally:
        for channel in channels:
            channel.receivers.pop(receiver, None)
            channel.announce()  # This one may be cancelled, or take another source's event.


def _wait(
    waiter: Waiter, readers: Sequence[Input], others: Sequence[int], deadline: Deadline
) -> list[int]:
    if isinstance(waiter, Bell):
        if not (readers or others or deadline.end < FOR_EVER or may_hear_from_threads()):
            raise deadlock()
        return wait_on(readers, [*others, waiter.fd], deadline)
    try:
        waiter.awaits_tasks = True
        return wait_on(readers, others, deadline)
    finally:
        waiter.awaits_tasks = False


def may_hear_from_threads() -> bool:
    return bool(waiting.lend and sys.modules["threading"].active_count() > 1)


def deadlock() -> SchemeError:
    return SchemeError("deadlock: no task is left that could end this wait for a channel")
