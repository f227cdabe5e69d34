"""What a host adds to the interpreter."""

from __future__ import annotations

import os
import sys

from interpreter.data.types import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Sequence

_STANDARD = (
    "base case-lambda char complex cxr eval file inexact lazy load process-context read repl "
    "time write r5rs"
)
_FEATURES = "r7rs exact-closed exact-complex ieee-float full-unicode ratios posix unix ttyscheme"


class Dialect:
    """R7RS-small, plus the libraries in the `lib` folder of each of `packages`."""

    def __init__(
        self,
        packages: Sequence[str] = (),
        defaults: Sequence[str] = (),
        features: Sequence[str] = (),
    ) -> None:
        self.packages = [os.path.dirname(os.path.dirname(__file__)), *packages]
        self.folders = [os.path.join(package, "lib") for package in self.packages]
        self.defaults = [f"(scheme {name})" for name in _STANDARD.split()] + list(defaults)
        """The libraries that a script with no import sees. An earlier one wins."""
        self.features = [*_FEATURES.split(), sys.platform, f"{sys.byteorder}-endian", *features]

    def is_bundled(self, path: str) -> bool:
        return any(path.startswith(folder + os.sep) for folder in self.folders)
