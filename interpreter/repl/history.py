"""The entries of earlier runs, in a file that only the user can read."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress

from prompt_toolkit.history import FileHistory


class PrivateHistory(FileHistory):
    """Without a usable file, the history lasts for this run."""

    def __init__(self, path: str) -> None:
        super().__init__(os.path.abspath(path))

    def load_history_strings(self) -> Iterable[str]:
        with suppress(OSError):
            return super().load_history_strings()
        return []

    def store_string(self, string: str) -> None:
        with suppress(OSError):
            os.makedirs(os.path.dirname(self.filename), mode=0o700, exist_ok=True)
            os.close(os.open(self.filename, os.O_WRONLY | os.O_CREAT, 0o600))
            super().store_string(string.encode(errors="replace").decode())
