"""The one call that waits on keyboards, devices, children and timers."""

from __future__ import annotations

import math
from itertools import count

from interpreter.data.numbers import REALS, to_float
from interpreter.data.types import EOF, FALSE, Value, symbol
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Seconds, instances, kind
from interpreter.primitives.declare import predicate, primitive, pure
from interpreter.runtime.channels import Channel, wait_for_any
from interpreter.runtime.standard_ports import current_input
from interpreter.system.waiting import NOW, Deadline
from srfi205.keyboard.items import Mouse
from srfi205.primitives.ttyscheme.events.sources import Event, Keyboard, Timer, source_of
from srfi205.screen import redraws
from srfi205.terminal import guard

Period = float
MouseEvent = Mouse

instances("Event", "an event", {Event})
predicate("event?", "an event from wait-for-event", lambda obj: type(obj) is Event)
kind("MouseEvent", "a mouse event", lambda x: type(x) is Event and x.mouse, lambda x: x.mouse)
kind(
    "Period",
    "a number of seconds, at least a microsecond",
    lambda x: type(x) in REALS and 1e-6 <= to_float(x) < math.inf,
    to_float,
)

_turns = count(1)


@primitive("wait-for-event")
def wait_for_event(sources: list[Value], seconds: Seconds = None) -> Value:
    """The next event from ports, processes, channels and other sources, or #f if none comes."""
    deadline = Deadline(seconds)
    waiting = {
        source: given for given in sources if not (source := source_of(given)).record.has_ended
    }
    if not waiting and seconds is None:
        return EOF
    in_turn = sorted(waiting, key=lambda source: source.record.turn)
    channels = [given for given in waiting.values() if type(given) is Channel]
    until = NOW  # A port may hold a whole event already.
    while True:
        others = [fd for source in in_turn for fd in source.prepare()]
        readers = [source.reader for source in in_turn if source.reader and source.is_listening()]
        ready = wait_for_any(channels, readers, others, until)
        for source in in_turn:
            if event := source.take(ready):
                source.record.turn = next(_turns)
                event.source = waiting[source]
                return event
        if deadline.has_passed():
            return FALSE
        until = min([deadline, *(source.due() for source in in_turn)])


@primitive("key-source")
def key_source(port: Port | None = None) -> Keyboard:
    """A source of the keys, pastes, mouse reports and resizes of a port, or of the current one."""
    keyboard = Keyboard(port or current_input.parameter())
    if keyboard.port.is_terminal:
        guard.install()
        redraws.watch()
    return keyboard


@primitive("make-timer")
def make_timer(seconds: Period) -> Timer:
    """A source that gives a timer event every so many seconds, counted from now."""
    return Timer(seconds)


@pure("event-type")
def event_type(event: Event) -> Value:
    """key, paste, mouse, resize, line, overflow, disconnect, exit, timer, signal or message."""
    return symbol(event.kind)


@pure("event-value")
def event_value(event: Event) -> Value:
    """What the event carries, such as the key, the line's text or the exit status."""
    return event.value


@pure("event-source")
def event_source(event: Event) -> Value:
    """The port, process, channel or other source that gave the event."""
    return event.source


@pure("mouse-row")
def mouse_row(event: MouseEvent) -> int:
    """The row of a mouse event. The top one is 0."""
    return event.row - 1


@pure("mouse-column")
def mouse_column(event: MouseEvent) -> int:
    """The column of a mouse event. The leftmost is 0."""
    return event.column - 1
