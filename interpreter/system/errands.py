"""System calls that can only wait in the kernel, such as the opening of a named pipe."""

from __future__ import annotations

import os

from interpreter.system import TYPE_CHECKING, signals, waiting
from interpreter.system.bells import Bell

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Discard = Callable[[Any], object] | None

_abandoned: dict[object, list[Errand]] = {}
os.register_at_fork(after_in_child=_abandoned.clear)


def blocking(call: Callable[[], Any], discard: Discard = None, key: object = None) -> Any:
    """A task leaves the call to a thread, so that the others can run.

    If the task is cancelled, the result goes to `discard`, or if there is a key, to the next call
    with that key. Nothing can call the thread back.
    """
    waiting.send_unsent()
    if not (waiting.running() or _abandoned.get(key)):
        return waiting.lend(call) if waiting.lend else call()
    errand = _abandoned[key].pop() if _abandoned.get(key) else Errand(call, discard)
    return errand.result(key)


class Errand:
    """A call on a thread of its own."""

    def __init__(self, call: Callable[[], Any], discard: Discard = None) -> None:
        self._call, self._discard = call, discard
        self._results: list[Any] = []
        self._failure: Exception | None = None
        self._bell = Bell()
        signals.start_thread(self._run)

    def result(self, key: object = None) -> Any:
        try:
            waiting.wait((self._bell.fd,))
        except BaseException:
            if key:
                _abandoned.setdefault(key, []).append(self)
            raise
        if self._failure:
            raise self._failure
        return self._results.pop()

    def _run(self) -> None:
        try:
            self._results.append(self._call())
        except Exception as failure:
            self._failure = failure
        self._bell.wake()

    @waiting.finalizer
    def __del__(self) -> None:
        if self._results and self._discard:
            self._discard(self._results.pop())
