"""One time limit for several waits."""

from __future__ import annotations

import time


class Deadline:
    def __init__(self, seconds: float | None) -> None:
        self._end = None if seconds is None else time.monotonic() + seconds

    def left(self) -> float | None:
        """In seconds, or None for no limit."""
        return None if self._end is None else max(0.0, self._end - time.monotonic())
