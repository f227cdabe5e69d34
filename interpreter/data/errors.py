"""Conditions (R7RS 6.11), and the endings that no Scheme handler can catch."""

from __future__ import annotations

import errno
import os

from interpreter.data.types import Condition, Value

Place = tuple[str, int, int]
"""A file name, a line and a column, both counted from 1."""


class SchemeError(Condition):
    """An error object. Python code raises it, and Scheme handlers receive the same object."""

    says_irritants = False
    """Whether the message already names the irritants, so that a report need not repeat them."""

    lacks_callers = False
    """Whether the backtrace ends at the `guard` that caught it. A second raise adds the rest."""

    def __init__(self, message: str, *irritants: Value, place: Place | None = None) -> None:
        self.message = message
        self.irritants = irritants
        self.place = place
        self.backtrace: list[tuple[str, Place | None]] | None = None
        """The calls in progress when it was first raised, innermost first."""

    @property
    def payload(self) -> Value:
        """What a Scheme handler receives."""
        return self

    def __str__(self) -> str:
        from interpreter.data.printer import abbreviate
        from interpreter.data.secrets import hide

        irritants = () if self.says_irritants else self.irritants
        return " ".join([hide(self.full_message), *map(abbreviate, irritants)])


class Raised(SchemeError):
    """Carries a raised object that is not an error object."""

    def __init__(self, payload: Value) -> None:
        super().__init__("uncaught exception:", payload)

    @property
    def payload(self) -> Value:
        return self.irritants[0]


class ReadError(SchemeError):
    """Text that is not a datum."""


class IncompleteError(ReadError):
    """Text that ends inside a datum."""


class UnboundError(SchemeError):
    """A reference to a variable that has no value."""

    def __init__(self, name: Value, owner: str, place: Place | None) -> None:
        super().__init__("unbound variable:", name, place=place)
        self.owner = owner


class PosixError(SchemeError):
    """A failed system call."""

    def __init__(self, number: int, call: str, *irritants: Value, message: str | None = "") -> None:
        super().__init__(message or os.strerror(number) + ":" * bool(irritants), *irritants)
        self.number = number
        self.call = call

    @property
    def errno_name(self) -> str:
        return errno.errorcode.get(self.number, f"E{self.number}")


class FileError(PosixError):
    """A file that cannot be opened or deleted."""


def expected(what: str, got: Value, who: str | None = None) -> SchemeError:
    error = SchemeError(f"expected {what}, got", got)
    error.who = who
    return error


class Exit(BaseException):
    """The program is ending. After-thunks run first, unless it is an emergency."""

    def __init__(self, status: int, emergency: bool = False) -> None:
        # The system keeps eight bits, which must not turn a failure into a success.
        self.status = status % 256 or int(status != 0)
        self.emergency = emergency


class Signalled(KeyboardInterrupt):
    """A signal is ending the program. After-thunks run first.

    It is a KeyboardInterrupt because that is what asyncio, beneath the REPL, lets through.
    """

    def __init__(self, number: int) -> None:
        self.number = number


class PipeClosed(Signalled):
    """Nobody reads the standard output or error any more, so the program ends as by SIGPIPE."""

    def __init__(self) -> None:
        super().__init__(13)
