"""Runs cases side by side, each in a forked copy of the kit.

Starting a program on its own terminal runs Python between fork and exec, which is not safe beside
other threads. So there are none. A worker takes no notice of signals: it cleans up and ends when
the kit closes the lifeline, which even SIGKILL does.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait

from srfi205.conformance import runner
from srfi205.conformance.catalogue import Case, CaseError
from srfi205.conformance.runner import Result
from srfi205.harness.options import ENDING_SIGNALS

_MOST_BY_DEFAULT = 8  # A container may show many more processors than it is allowed to use.


def usual_jobs() -> int:
    """Twice the processors, because a case spends part of its time waiting."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(2 * (allowed or 1), _MOST_BY_DEFAULT)


@dataclass(frozen=True)
class Workers:
    command: Sequence[str]
    timeout: float
    jobs: int

    def run(self, cases: Sequence[Case]) -> Generator[Result]:
        """Yields the results in the order of the cases. Closing it stops those that are running."""
        lifeline, our_end = os.pipe()
        jobs = min(self.jobs, len(cases))
        unstarted = list(enumerate(cases))[::-1]
        running: dict[Connection, int] = {}
        finished: dict[int, Result] = {}
        try:
            for turn in range(len(cases)):
                while turn not in finished:
                    while unstarted and len(running) < jobs:
                        index, case = unstarted.pop()
                        running[self._start(case, jobs, lifeline, our_end)] = index
                    for receiver in running.keys() & wait(list(running)):
                        index = running.pop(receiver)
                        finished[index] = _receive(receiver, cases[index])
                yield finished.pop(turn)
        finally:
            os.close(our_end)
            os.close(lifeline)
            for receiver in running:
                receiver.close()
            for worker in multiprocessing.active_children():
                worker.join()

    def _start(self, case: Case, jobs: int, lifeline: int, our_end: int) -> Connection:
        receiver, sender = multiprocessing.Pipe(duplex=False)

        def work() -> None:
            os.close(our_end)
            receiver.close()
            # Not SIG_IGN, which the implementation would inherit.
            for number in (*ENDING_SIGNALS, signal.SIGQUIT):
                signal.signal(number, lambda *_: None)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            outcome: Result | str
            try:
                outcome = runner.run(case, self.command, self.timeout, jobs, lifeline)
            except CaseError as error:
                outcome = str(error)
            except OSError as error:
                outcome = error.strerror or str(error)
            with suppress(BrokenPipeError):
                sender.send(outcome)

        worker = multiprocessing.get_context("fork").Process(target=work)
        # Python drops an exception that a handler raises in the hooks around a fork.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, ENDING_SIGNALS)
        try:
            with sender:
                worker.start()
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return receiver


def _receive(receiver: Connection, case: Case) -> Result:
    """Raises if the case could not be run at all, which is no fault of the implementation's."""
    outcome: Result | str = f"the process that ran {case.name} died"
    with receiver, suppress(EOFError):
        outcome = receiver.recv()
    if isinstance(outcome, str):
        raise OSError(outcome)
    return outcome
