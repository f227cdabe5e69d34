"""Groups of tasks. No task outlives its group, and the first failure ends them all."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from sys import setrecursionlimit

from interpreter.data.errors import Exit, SchemeError
from interpreter.data.types import Procedure, Value
from interpreter.runtime import machine
from interpreter.runtime.dynamic import Cancelled, Extent, extent_of_task, state
from interpreter.runtime.frames import Throw
from interpreter.runtime.hub import Hub, Task
from interpreter.system import stack, waiting
from interpreter.system.waiting import NEVER, Deadline

Receiver = Callable[[Value], object]

DEFERS_SIGNALS = True

MAX_TASKS, MAX_NESTING = 100_000, 2_500


class Group:
    def __init__(self) -> None:
        self._extent = state.extent
        self._tasks: dict[Task, None] = {}
        self._ending: BaseException | None = None
        self._is_cancelled = self._has_ended = False

    def run(self, begin: Callable[[], object], deadline: Deadline = NEVER) -> None:
        """`begin` starts the first tasks. Those that are left at the deadline are cancelled."""
        if isinstance(task := waiting.running(), Task):
            self._supervise(begin, deadline, task)
        else:
            Hub().run(partial(self._supervise, begin, deadline))
        if self._ending is None:
            return
        if isinstance(self._ending, SchemeError):
            self._ending.backtrace = self._ending.backtrace or None
            self._ending.lacks_callers = bool(self._ending.backtrace)
        try:
            raise self._ending.with_traceback(None)
        finally:
            self._ending = None

    def start(self, procedure: Procedure, arguments: Sequence[Value], receiver: Receiver) -> Task:
        """The receiver is given the result, if the task comes to one."""
        if self._has_ended:
            raise SchemeError("no task can be started once its call-with-tasks has returned")
        if len(self._owner.hub.tasks) > MAX_TASKS:
            raise SchemeError(f"more than {MAX_TASKS:,} tasks at once")
        if self._owner.nesting >= MAX_NESTING:
            raise SchemeError(f"tasks nested more than {MAX_NESTING:,} deep")
        job = partial(self._perform, procedure, arguments, receiver, extent_of_task(self._extent))
        task = Task(self._owner.hub, job, self._owner)
        self._tasks[task] = None
        if self._is_cancelled:
            task.cancel()
        return task

    def cancel(self) -> None:
        if not self._is_cancelled:
            self._is_cancelled = True
            for task in self._tasks:
                task.cancel()

    def _supervise(self, begin: Callable[[], object], deadline: Deadline, owner: Task) -> None:
        self._owner, was_cancelled = owner, False
        try:
            begin()
        except BaseException as ending:
            self._fail(ending)
        while self._tasks:
            try:
                owner.awaits_tasks = True
                owner.wait((), (), NEVER if self._is_cancelled else deadline)
                if deadline.has_passed():
                    self.cancel()
            except BaseException as ending:
                was_cancelled = was_cancelled or isinstance(ending, Cancelled)
                self._fail(ending)
        owner.awaits_tasks, self._has_ended = False, True
        if was_cancelled and not isinstance(self._ending, Cancelled):
            owner.owes_cancellation = True  # A guard may catch what is raised in its place.

    def _perform(
        self,
        procedure: Procedure,
        arguments: Sequence[Value],
        receiver: Receiver,
        extent: Extent,
        task: Task,
    ) -> None:
        try:
            state.extent, hub = extent, task.hub
            stack.current = stack.Room(hub.depth, 0, machine.STACK_FRAMES, hub.room.nesting)
            setrecursionlimit(stack.current.limit)
            task.check()
            receiver(machine.drive(procedure, arguments))
        except BaseException as ending:
            self._unwind(ending)
        finally:
            del self._tasks[task]
            if not self._tasks:
                self._owner.wake()

    def _unwind(self, ending: BaseException) -> None:
        """The others are told at once, since this task's after-thunks may take their time."""
        try:
            if not isinstance(ending, Cancelled):
                self._fail(ending)
            machine.wind_down(ending)
        except BaseException as later:
            if isinstance(later, KeyboardInterrupt) and not isinstance(ending, KeyboardInterrupt):
                self._unwind(later)  # A first signal costs only the after-thunk that it strikes.
            else:
                self._fail(later)

    def _fail(self, ending: BaseException) -> None:
        self.cancel()
        hub, first = self._owner.hub, self._ending
        if isinstance(ending, KeyboardInterrupt):
            hub.is_interrupted = True
        elif isinstance(ending, Exit) and ending.emergency and not hub.is_aborted:
            hub.abort(ending)
        if first is None or first is ending:
            self._ending = ending
        elif isinstance(ending, KeyboardInterrupt) and not isinstance(first, KeyboardInterrupt):
            self._ending = ending
            if isinstance(first, SchemeError):
                ending.add_note(f"a task had failed: {first}")
        elif not isinstance(ending, (Cancelled, Throw)):
            self._ending = machine.prevailing(first, ending)
