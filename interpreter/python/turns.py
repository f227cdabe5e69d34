"""Lets one thread at a time run Scheme, whose dynamic environment belongs to the whole process."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable

from interpreter.data.errors import SchemeError
from interpreter.data.types import Value
from interpreter.runtime.dynamic import NO_HANDLERS, Extent, Wind, state
from interpreter.system import stack, waiting

MAX_NESTING = 1000
"""Each call from Python back into Scheme takes room on the C stack, which cannot move or grow."""

_GRACE = 1.0
"""How many seconds an interrupted thread waits for the turn before it takes it anyway."""


class _Thread(threading.local):
    nesting = 0
    room = stack.NO_ROOM

    def __init__(self, extent: Extent) -> None:
        self.extent = extent
        """Where its Scheme code last was, or else outside everything."""


class Turn:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holder: int | None = None
        self._thread = _Thread((Wind(), NO_HANDLERS, {}))

    def take(self, seconds: float = -1) -> None:
        """With a limit, a callback that never returns cannot keep a signal from ending us."""
        self._lock.acquire(timeout=seconds)
        self._holder = threading.get_ident()

    def _give(self) -> None:
        if self._holder == threading.get_ident():
            self._holder = None
            self._lock.release()

    def holding(self, action: Callable[[], Value]) -> Value:
        """Runs Scheme for Python, once no other thread does."""
        thread = self._thread
        if thread.nesting >= MAX_NESTING:
            raise SchemeError(f"Scheme and Python call each other more than {MAX_NESTING:,} deep")
        was_held = self._holder == threading.get_ident()
        thread.nesting += 1
        try:
            if not was_held:
                self.take()
                state.extent, stack.current = thread.extent, thread.room
            return action()
        finally:
            thread.nesting -= 1
            if not was_held:
                self._give()

    def lending(self, action: Callable[..., Value], *arguments: Value) -> Value:
        """Runs Python for Scheme. That may wait for another thread, which may need the turn."""
        if self._holder != threading.get_ident():
            return action(*arguments)
        thread = self._thread
        outer, limit = (thread.extent, thread.room), sys.getrecursionlimit()
        thread.extent, thread.room = state.extent, stack.current
        task = waiting.task
        try:
            waiting.task = None  # Python may hold a lock, so its callbacks let no other task run.
            self._give()
            return action(*arguments)
        finally:
            try:
                self.take(_GRACE if isinstance(sys.exception(), KeyboardInterrupt) else -1)
            except KeyboardInterrupt:
                self.take(_GRACE)
                raise
            finally:
                state.extent, stack.current = thread.extent, thread.room
                thread.extent, thread.room = outer
                waiting.task = task
                sys.setrecursionlimit(limit)
