"""Pipes a file into a program, as `cat FILE |` would, but with no process or thread."""

from __future__ import annotations

import os

from interpreter.system.waiting import look

_CHUNK = 65536


class Feeder:
    def __init__(self, path: str) -> None:
        self._file = open(path, "rb", buffering=0)  # noqa: SIM115
        # Our own copy of the reading end stays open, so that no write can raise SIGPIPE.
        self.pipe, writing_end = os.pipe()
        os.set_blocking(writing_end, False)
        self._sink = open(writing_end, "wb", buffering=0)  # noqa: SIM115
        self._unsent = b""

    def feed(self) -> bool:
        """Sends a little more. Returns False if the rest must wait for the program to read."""
        if self._sink.closed:
            return False
        if not self._unsent:
            if not look([self._file.fileno()]):  # The file is a slow pipe itself.
                return True
            self._unsent = self._file.read(_CHUNK)
            if not self._unsent:
                self._sink.close()
                return True
        sent = self._sink.write(self._unsent) or 0
        self._unsent = self._unsent[sent:]
        return sent > 0

    def close(self) -> None:
        self._file.close()
        self._sink.close()
        os.close(self.pipe)
