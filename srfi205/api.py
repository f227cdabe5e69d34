"""The modes and `stty` for Python programs."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any, Protocol

from srfi205.terminal import guard, modes, scopes
from srfi205.terminal import stty as core
from srfi205.terminal.errors import Argument, SettingError, TerminalError
from srfi205.terminal.settings import Misspelt
from srfi205.terminal.state import State

__all__ = ["SettingError", "State", "TerminalError"]


class HasFileno(Protocol):
    def fileno(self) -> int: ...


File = int | HasFileno


def raw_mode(file: File = 0, min: int = 1, time: int = 0) -> AbstractContextManager[None]:
    """Every key is passed at once, as it is, with no echo. `min` and `time` are as in POSIX."""
    return in_mode(file, modes.raw(min, time))


def rare_mode(file: File = 0) -> AbstractContextManager[None]:
    """Keys are passed at once with no echo, but Ctrl-C and its kin still send signals."""
    return in_mode(file, modes.RARE)


def cooked_mode(file: File = 0) -> AbstractContextManager[None]:
    """Lines are edited and echoed, as before any other mode."""
    return in_mode(file, modes.COOKED)


def without_echo(file: File = 0) -> AbstractContextManager[None]:
    """Typed characters are not shown."""
    return in_mode(file, modes.NO_ECHO)


def stty(file: File, *settings: Argument) -> Any:
    """Changes settings, all or none. "get" returns a list of them, and "state-object" a State."""
    try:
        return core.stty(_fd(file), settings, lambda timing: _flush(file, timing))
    except Misspelt as error:
        from srfi205.terminal.advice import PYTHON, advise  # It is slow to import.

        if advice := advise(error.arguments[0], PYTHON):
            error.add_note(advice)
        raise


@contextmanager
def in_mode(file: File, mode: modes.Mode) -> Iterator[None]:
    _flush(file)
    guard.install()
    try:
        scope = modes.enter(_fd(file), mode)
        try:
            yield
        finally:
            _flush(file)
            scopes.leave(scope)
    finally:
        guard.uninstall()


def _fd(file: File) -> int:
    return file if isinstance(file, int) else file.fileno()


def _flush(file: Any, timing: str = "drain") -> None:
    for stream in () if timing == "now" else (sys.stdout, sys.stderr, file):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()
