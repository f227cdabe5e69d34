"""What a program that hosts the interpreter may add to it."""

from __future__ import annotations

import os
import sys

from interpreter.data.errors import SchemeError
from interpreter.data.types import TYPE_CHECKING
from interpreter.ports.descriptors import Descriptor

if TYPE_CHECKING:
    from contextlib import AbstractContextManager

_STANDARD = (
    "base case-lambda char complex cxr eval file inexact lazy load process-context read repl "
    "time write r5rs"
)
_FIRST_LIBRARIES = (
    *(f"(scheme {name})" for name in _STANDARD.split()),
    *(f"(srfi {number})" for number in (1, 8, 27, 28, 69, 151)),
    "(ttyscheme string)",
)
_LATER_LIBRARIES = (
    *(f"(srfi {number})" for number in (2, 13, 14, 19, 26, 48, 60, 64, 95, 115, 132, 145, 180)),
    *(f"(ttyscheme {name})" for name in ("bytes", "file", "options", "python", "tasks")),
)
_SRFIS = "1 2 6 8 9 11 13 14 16 19 23 26 27 28 34 38 39 48 60 64 69 87 95 98 115 132 145 151 180"
_FEATURES = "r7rs exact-closed exact-complex ieee-float full-unicode ratios posix unix ttyscheme"


class Host:
    packages: tuple[str, ...] = (os.path.dirname(os.path.dirname(__file__)),)
    """The Python packages of the implementation. Each has its Scheme libraries in `lib`."""

    reserved: tuple[str, ...] = _FIRST_LIBRARIES
    """The libraries that a user's file cannot replace. Any other built-in one gives way to a user's
    library or definition, since a program may be older than it."""

    defaults: tuple[str, ...] = (*_FIRST_LIBRARIES, *_LATER_LIBRARIES)
    """The libraries that a script with no import sees. An earlier one wins."""

    more_options = ""
    """The lines of `--help` for the options that the host's own command takes."""

    features: tuple[str, ...] = (
        *_FEATURES.split(),
        *(f"regexp-{name}" for name in ("non-greedy", "look-around", "backrefs", "unicode")),
        sys.platform,
        f"{sys.byteorder}-endian",
        *(f"srfi-{number}" for number in _SRFIS.split()),
    )

    def __init__(self) -> None:
        self.command_line = [""]
        self.final_status = 0
        """The exit status of a program that runs to its end."""

    @property
    def folders(self) -> list[str]:
        return [os.path.join(package, "lib") for package in self.packages]

    def is_bundled(self, path: str) -> bool:
        return any(path.startswith(folder + os.sep) for folder in self.folders)

    def adopt(self, fd: int, is_owned: bool = False) -> Descriptor:
        """How ports are to read and write an open file."""
        return Descriptor(fd, is_owned)

    def explain(self, failure: Exception) -> SchemeError | None:
        """The condition for one of the host's own Python exceptions."""
        return None

    def hints(self, error: SchemeError) -> list[str]:
        """Lines of advice for the report of an error."""
        return []

    def editing_mode(self) -> AbstractContextManager[object] | None:
        """The terminal's mode while the REPL edits a line, if the host wants to set it."""
        return None

    def printing_mode(self, fd: int) -> AbstractContextManager[object] | None:
        """A mode for the REPL's own output, if a terminal's settings would now garble that."""
        return None

    def more_help(self, source: tuple[str, str]) -> dict[str, str]:
        """Paragraphs, by their titles, that follow the help of the name with this source."""
        return {}
