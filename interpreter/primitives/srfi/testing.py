"""What test suites (SRFI 64) need from the interpreter."""

from __future__ import annotations

from interpreter.data import secrets
from interpreter.data.errors import SchemeError
from interpreter.data.types import Value
from interpreter.primitives.declare import primitive, pure
from interpreter.runtime.host import Host


@pure("%place-of")
def place_of(error: Value) -> tuple[str, int] | None:
    """The file and the line at which an error object was raised."""
    if isinstance(error, SchemeError):
        for _, place in error.backtrace or ():
            if place:
                return place[:2]
    return None


@pure("%hide-secrets")
def hide_secrets(text: str) -> str:
    return secrets.hide(text)


@primitive("%note-failure!")
def note_failure(host: Host) -> None:
    host.final_status = 1


@pure("%final-status")
def final_status(host: Host) -> int:
    return host.final_status
