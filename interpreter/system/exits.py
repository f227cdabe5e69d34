"""The one list of what must be done before the process ends, and the ways to end it."""

from __future__ import annotations

import os

from interpreter.system import TYPE_CHECKING, signals, waiting

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

    Duty = Callable[[], object]

STAGES = CHILDREN, OUTPUT, TERMINALS, LOGS, DEVICES = range(5)
"""In the order in which they are dealt with."""

PATIENCE = 1.0
"""How many seconds a write waits for room once a signal has told the program to end."""

duties: dict[Duty, int] = {}
"""Each with its stage. Within a stage the latest goes first. A duty must bear being repeated."""

_disowners: list[Duty] = []

is_hurried = False
"""Whether a signal has told the program to end."""


def on_exit(stage: int, duty: Duty, disown: Duty) -> None:
    """Adds a duty for good. A forked child calls `disown`, to forget what its parent owes."""
    duties[duty] = stage
    on_fork(disown)


def on_fork(disown: Duty) -> None:
    _disowners.append(disown)


def run(*stages: int) -> None:
    """Does the duties of these stages, or of all. No failure keeps the others from being done."""
    _do([duty for stage in stages or STAGES for duty in reversed(duties) if duties[duty] == stage])


def _do(remaining: list[Duty]) -> None:
    if remaining:
        try:
            remaining[0]()
        finally:
            _do(remaining[1:])


def die(number: int) -> NoReturn:
    """Ends the process by a signal."""
    global is_hurried
    is_hurried = True
    waiting.be_alone()
    try:
        try:
            run()
        finally:
            run()  # Again, in case a KeyboardInterrupt cut it short.
    finally:
        signals.default_action(number)
        os._exit(128 + number)


def leave_at_once(status: int) -> NoReturn:
    """A negative status is a signal's. Freeing a large heap object by object can take seconds."""
    if status < 0:
        die(-status)
    try:
        run()
    finally:
        os._exit(status)


leave: Callable[[int], NoReturn] = leave_at_once
"""A script that has used Python puts a more thorough way here."""


def _disown_all() -> None:
    global leave
    leave, waiting.task = leave_at_once, None
    for disown in _disowners:
        disown()


os.register_at_fork(after_in_child=_disown_all)
