"""A system call on a thread of its own, so that tasks can run while it waits in the kernel."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from interpreter.system import signals
from interpreter.system.bells import Bell


class Errand:
    def __init__(self, call: Callable[[], Any], discard: Callable[[Any], object] | None) -> None:
        self._call, self._discard = call, discard
        self._results: list[Any] = []
        self._failure: Exception | None = None
        self._bell = Bell()
        signals.start_thread(self._run)

    def result(self, wait_for: Callable[[int], object]) -> Any:
        wait_for(self._bell.fd)
        if self._failure:
            raise self._failure
        return self._results.pop()

    def _run(self) -> None:
        try:
            self._results.append(self._call())
        except Exception as failure:
            self._failure = failure
        self._bell.wake()

    def __del__(self) -> None:
        if self._results and self._discard:
            self._discard(self._results.pop())
