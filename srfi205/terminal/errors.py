"""What the terminal core raises."""

from __future__ import annotations

import errno
import os
import termios

from interpreter.system import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

Argument = str | tuple[str, object]
"""A setting as `stty` takes it: "no-echo", ("min", 1) or ("intr", "^C")."""


class TerminalError(OSError):
    """A failed system call, named by `call`. `refused` lists the settings that did not take."""

    def __init__(
        self, number: int, call: str, message: str = "", refused: Sequence[Argument] = ()
    ) -> None:
        super().__init__(number, message or os.strerror(number))
        self.call = call
        self.refused = list(refused)


class SettingError(ValueError):
    """Arguments that make no sense, whatever the device. Nothing has been changed."""

    def __init__(self, problem: str, *arguments: object) -> None:
        super().__init__(" ".join([problem, *map(repr, arguments)]))
        self.problem = problem
        self.arguments = arguments


def system_call(name: str, function: Callable[..., Any], *arguments: object) -> Any:
    """Unlike the `os` module, `termios` and `fcntl` do not go on after a signal by themselves."""
    while True:
        try:
            return function(*arguments)
        except (OSError, termios.error) as error:
            if error.args[0] == errno.ENODEV and name != "open":
                # A USB driver says so between the unplugging and the hang-up that follows it.
                raise TerminalError(errno.EIO, name) from None
            if error.args[0] != errno.EINTR:
                raise TerminalError(error.args[0], name) from None
