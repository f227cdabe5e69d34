"""Tasks, and the hub that switches between them.

A task is a greenlet. Where it would wait, it tells the hub what for, and the hub runs the others.
When all of them wait, the hub makes the one real wait for all that they want.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush
from itertools import count
from sys import getrecursionlimit, setrecursionlimit
from time import monotonic

from greenlet import getcurrent, greenlet

from interpreter.data.errors import PipeClosed
from interpreter.runtime.channels import deadlock, may_hear_from_threads
from interpreter.runtime.dynamic import SHIELDED, Cancelled, Extent, state
from interpreter.system import signals, stack, waiting
from interpreter.system.bells import Bell
from interpreter.system.waiting import FOR_EVER, NEVER, NOW, Deadline, look, send_unsent, unsent

Timer = tuple[float, int, Deadline, "Task"]

DEFERS_SIGNALS = True

_LOOK_EVERY = 0.0002
"""In seconds. While some tasks can run, the others' descriptors get a look only so often."""


class Task:
    def __init__(self, hub: Hub, job: Callable[[Task], None], starter: Task | None) -> None:
        self.hub = hub
        self.job: Callable[[Task], None] | None = job
        self.starter = starter
        self.nesting: int = starter.nesting + 1 if starter else 0
        self.greenlet: greenlet | None = None
        self.extent, self.limit = state.extent, hub.limit
        self.is_runnable = self.is_finished = False
        self.awaits_tasks = False
        """Whether another task can end its present wait."""
        self.ready: list[int] = []
        self.timer: Timer | None = None
        self.was_cancelled = self.owes_cancellation = False
        self.interruption: BaseException | None = None
        hub.tasks[self] = None
        self.wake()

    def is_running(self) -> bool:
        return getcurrent() is self.greenlet

    def wake(self) -> None:
        if not (self.is_runnable or self.is_finished or getcurrent() is self.greenlet):
            self.is_runnable = True
            self.hub.runnable.append(self)
            if self.hub.is_idle and self.hub.bell:
                self.hub.bell.wake()

    def cancel(self) -> None:
        """It ends at its next wait outside an after-thunk."""
        if not self.was_cancelled:
            self.was_cancelled = self.owes_cancellation = True
            if not self._is_shielded(self.extent):
                self.wake()

    def _is_shielded(self, extent: Extent) -> bool:
        """It is in this module so that no signal can leave a group half cancelled."""
        return extent[2].get(SHIELDED, SHIELDED.cell)[0] is self

    def interrupt(self, ending: BaseException) -> None:
        """Its present or next wait raises this, wherever that is."""
        self.interruption = ending
        self.wake()

    def check(self) -> None:
        if self.interruption:
            try:
                raise self.interruption.with_traceback(None)
            finally:
                self.interruption = None
        if self.owes_cancellation and not self._is_shielded(state.extent):
            self.owes_cancellation = False
            raise Cancelled

    def wait(
        self, readable: Sequence[int], writable: Sequence[int], deadline: Deadline
    ) -> list[int]:
        """The others get their turn even if it need not wait, so a flood starves nobody."""
        hub, is_late = self.hub, deadline.end <= monotonic()
        if unsent:
            send_unsent(even_to_files=False)
            if unsent and not (is_late or look(readable, writable)):
                send_unsent()
        if self.interruption or self.owes_cancellation:
            self.check()
        if is_late:
            self.is_runnable = True
            hub.runnable.append(self)
        elif deadline.end < FOR_EVER:
            hub.set_timer(self, deadline)
        if is_late or not (readable or writable):
            self._rest()
            return look(readable, writable) if readable or writable else []
        self.ready = []
        wanted = [(hub.readers, fd) for fd in readable] + [(hub.writers, fd) for fd in writable]
        for waiters, fd in wanted:
            waiters.setdefault(fd, []).append(self)
        try:
            self._rest()
        finally:
            for waiters, fd in wanted:
                if self in (line := waiters.get(fd, [])):
                    line.remove(self)
                    if not line:
                        del waiters[fd]
        return self.ready or look(readable, writable)

    def _rest(self) -> None:
        self.extent, room, self.limit = state.extent, stack.current, getrecursionlimit()
        self.hub.greenlet.switch()
        state.extent, stack.current, self.timer = self.extent, room, None
        if self.interruption or self.owes_cancellation:
            self.check()

    def run(self) -> None:
        job, self.job = self.job, None
        try:
            assert job
            job(self)
        finally:
            self.is_finished, self.greenlet = True, None
            del self.hub.tasks[self]

    def __repr__(self) -> str:
        return "#<task>"


class Hub:
    """It lasts for one outermost call that starts tasks, and runs in place of that call."""

    def __init__(self) -> None:
        self.greenlet = getcurrent()
        self.tasks: dict[Task, None] = {}
        self.runnable: deque[Task] = deque()
        self.readers: dict[int, list[Task]] = {}
        self.writers: dict[int, list[Task]] = {}
        self.bell: Bell | None = None
        """For Python's other threads, which may start or wake a task while the hub is idle."""
        self.is_idle = self.is_interrupted = self.is_aborted = False
        self.limit, self.extent, self.room = getrecursionlimit(), state.extent, stack.current
        self.depth = self.room.floor + stack.depth()
        self._timers: list[Timer] = []
        self._numbers = count()
        self._next_look = 0.0

    def run(self, job: Callable[[Task], None]) -> None:
        root, outer, runnable = Task(self, job, None), waiting.task, self.runnable
        waiting.on_close.append(self._forget)
        try:
            while True:
                for _ in range(len(runnable)):
                    waiting.task = task = runnable.popleft()
                    task.is_runnable = False
                    if task.greenlet is None:
                        task.greenlet = greenlet(task.run)
                    # A task cannot do this itself: under too low a limit it could make no call.
                    setrecursionlimit(task.limit)
                    task.greenlet.switch()
                waiting.task = None
                if root.is_finished:
                    return
                try:
                    self._gather()
                except BaseException as ending:
                    self._interrupt(root, ending)
        finally:
            waiting.task, state.extent, stack.current = outer, self.extent, self.room
            setrecursionlimit(self.limit)
            waiting.on_close.remove(self._forget)

    def abort(self, ending: BaseException) -> None:
        self.is_aborted = True
        for task in self.tasks:
            task.interrupt(ending)

    def set_timer(self, task: Task, deadline: Deadline) -> None:
        timers = self._timers
        if len(timers) > 2 * len(self.tasks):  # Most are of waits that have ended early.
            timers[:] = [timer for timer in timers if timer[3].timer is timer]
            heapify(timers)
        task.timer = deadline.end, next(self._numbers), deadline, task
        heappush(timers, task.timer)

    def _interrupt(self, root: Task, ending: BaseException) -> None:
        """A first signal cancels the tasks, and a second cuts their after-thunks short."""
        if self.is_interrupted and not isinstance(ending, PipeClosed):
            self.abort(ending)
        else:
            root.interrupt(ending)

    def _gather(self) -> None:
        """Wakes the tasks whose waits are over, and first waits for one if none can run."""
        timers = self._timers
        if not self.runnable or monotonic() >= self._next_look:
            while timers and timers[0][3].timer is not timers[0]:
                heappop(timers)
            self._wait(NOW if self.runnable else timers[0][2] if timers else NEVER)
            self._next_look = monotonic() + _LOOK_EVERY
        now = monotonic()
        while timers and timers[0][0] <= now:
            timer = heappop(timers)
            if timer[3].timer is timer:
                timer[3].wake()

    def _wait(self, deadline: Deadline) -> None:
        state.extent, stack.current = self.extent, self.room
        setrecursionlimit(self.limit)
        signals.handle_deferred()
        if deadline is NEVER and self._is_stuck():
            # The newest has started no others, so it is at a channel.
            return next(reversed(self.tasks)).interrupt(deadlock())
        if waiting.lend and not self.bell:
            self.bell = Bell()
        readable = [*self.readers, self.bell.fd] if self.bell else [*self.readers]
        try:
            self.is_idle = True
            to_read = ready = waiting.wait(readable, [*self.writers], deadline)
        finally:
            self.is_idle = False
        if self.bell and self.bell.fd in ready:
            self.bell.take()
        if ready and self.writers:  # One descriptor may be wanted both ways.
            to_read = look([fd for fd in set(ready) if fd in self.readers])
            _wake_first(self.writers, look((), [fd for fd in set(ready) if fd in self.writers]))
        _wake_first(self.readers, to_read)

    def _is_stuck(self) -> bool:
        if self.readers or self.writers or may_hear_from_threads():
            return False
        return all(task.awaits_tasks for task in self.tasks)

    def _forget(self, fd: int) -> None:
        """The descriptor is about to be closed, and its number may soon mean another."""
        for task in self.readers.pop(fd, []) + self.writers.pop(fd, []):
            task.ready.append(fd)
            task.wake()


def _wake_first(waiters: dict[int, list[Task]], ready: list[int]) -> None:
    """The first may use up all that is ready. If it does not, the next round wakes the second."""
    for fd in ready:
        if line := waiters.get(fd):
            line[0].ready.append(fd)
            line[0].wake()
