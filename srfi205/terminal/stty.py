"""SRFI 205's `stty`: all of the arguments take effect, or none."""

from __future__ import annotations

import termios
from _collections_abc import Callable, Sequence

from srfi205.terminal import device, scopes, settings
from srfi205.terminal.constants import SPEED_CODES
from srfi205.terminal.errors import Argument, SettingError
from srfi205.terminal.platform import get_state
from srfi205.terminal.state import State

Result = list[Argument] | State | None

TIMINGS = ("now", "drain", "flush")
_ALONE = ("get", "sane")
_SAVE = "state-object"
OWN_WORDS = *TIMINGS, *_ALONE, _SAVE
"""The arguments that are not settings."""


def stty(fd: int, arguments: Sequence[object], prepare: Callable[[str], None]) -> Result:
    """`prepare` is told the timing just before a change, to flush or empty the caller's buffers."""

    def settle(timing: str) -> None:
        prepare(timing)
        wait(fd, timing)

    scopes.stop_lingering(fd)
    look = device.true_state if "get" in arguments else get_state
    return carry_out(arguments, lambda: look(fd), settle, lambda *new: scopes.change(fd, *new))


def carry_out(
    arguments: Sequence[object],
    look: Callable[[], State],
    settle: Callable[[str], None],
    change: Callable[[State, settings.Request | None], None],
) -> Result:
    """What the arguments mean, for a device on this machine or across a network."""
    for word in _ALONE:
        if word in arguments and len(arguments) > 1:
            raise SettingError("this must be the only argument:", word)
    if "get" in arguments:
        return settings.spell(settings.whole(look()))
    timings = [word for word in TIMINGS if word in arguments]
    saved = [a for a in arguments if isinstance(a, tuple) and len(a) == 2 and a[0] == _SAVE]
    for group in (timings, saved):
        if len(group) > 1:
            raise SettingError("these settings exclude each other:", *group)
    if saved and not isinstance(saved[0][1], State):
        raise SettingError("expected a state that stty returned in", saved[0])
    others = [a for a in arguments if a not in (*timings, *saved, _SAVE, "sane")]
    request = settings.SANE if "sane" in arguments else settings.parse(others)

    old = look()
    if request or saved or timings:
        settle(timings[0] if timings else "drain")
        old = look()
        new = settings.changed(saved[0][1] if saved else old, request)
        change(new, None if saved else request)
    return old if _SAVE in arguments else None


def wait(fd: int, timing: str) -> None:
    """Does what a timing asks for before a change."""
    if timing != "now" or device.in_background(fd):
        scopes.await_foreground(fd)
    if timing == "flush":
        device.discard(fd, termios.TCIFLUSH)


def possible_arguments() -> list[Argument]:
    """Each name that `stty` takes. Those with a value come with usual ones."""
    valued = [s.spell(value) for s, value in settings.SANE.items() if isinstance(s, settings.Count)]
    speeds = [(name, speed) for name in ("ispeed", "ospeed", "speed") for speed in SPEED_CODES]
    return [*settings.SWITCHES, *OWN_WORDS, *valued, *speeds]
