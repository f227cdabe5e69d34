"""What a program that hosts the interpreter may add to it."""

from __future__ import annotations

import os
import sys

from interpreter.data.types import TYPE_CHECKING

if TYPE_CHECKING:
    from contextlib import AbstractContextManager

_STANDARD = (
    "base case-lambda char complex cxr eval file inexact lazy load process-context read repl "
    "time write r5rs"
)
_SRFIS = 1, 8, 27, 28, 69, 151
_FEATURES = "r7rs exact-closed exact-complex ieee-float full-unicode ratios posix unix ttyscheme"


class Host:
    packages: tuple[str, ...] = (os.path.dirname(os.path.dirname(__file__)),)
    """The Python packages of the implementation. Each has its Scheme libraries in `lib`."""

    defaults: tuple[str, ...] = (
        *(f"(scheme {name})" for name in _STANDARD.split()),
        *(f"(srfi {number})" for number in _SRFIS),
        "(ttyscheme string)",
    )
    """The libraries that a script with no import sees. An earlier one wins."""

    features: tuple[str, ...] = (
        *_FEATURES.split(),
        sys.platform,
        f"{sys.byteorder}-endian",
        *(f"srfi-{number}" for number in _SRFIS),
    )

    @property
    def folders(self) -> list[str]:
        return [os.path.join(package, "lib") for package in self.packages]

    def is_bundled(self, path: str) -> bool:
        return any(path.startswith(folder + os.sep) for folder in self.folders)

    def clean_up(self) -> None:
        """Runs however a program, or an entry at the REPL, has ended. No signal interrupts it."""

    def shut_down(self) -> None:
        """Runs last of all, before the process ends."""

    def editing_mode(self) -> AbstractContextManager[object] | None:
        """The terminal's mode while the REPL edits a line, if the host wants to set it."""
        return None
