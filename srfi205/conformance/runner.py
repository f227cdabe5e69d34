"""Runs one case against an implementation."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from interpreter.system.waiting import look
from srfi205.conformance.catalogue import Case
from srfi205.conformance.steps import MismatchError, Trial
from srfi205.harness import inspection
from srfi205.harness.pseudoterminal import PseudoTerminal

_OUTPUT_KEPT = 600


@dataclass
class Result:
    case: Case
    verdict: str
    """passed, failed, skipped, or departs: what the case's `departure` describes."""
    problem: str = ""
    """Why it failed, as a sentence."""
    step: str = ""
    """Which step it failed at."""
    output: str = ""
    value: str = ""
    """What an example returned."""
    seconds: float = 0.0
    is_foreseen: bool = False
    """Whether it failed for want of something that the report has already said is missing."""


class _Terminal(PseudoTerminal):
    lifeline: int | None = None

    def collect(self, seconds: float = 0) -> None:
        """Every wait passes here. Unlike a signal, this cannot strike in the midst of clean-up."""
        if self.lifeline is not None and look([self.lifeline]):
            raise SystemExit
        super().collect(seconds)


def run(
    case: Case, command: Sequence[str], timeout: float, jobs: int = 1, lifeline: int | None = None
) -> Result:
    """So many jobs run side by side. The lifeline becomes readable when all are to stop."""
    if case.skip:
        return Result(case, "skipped")
    if missing := _missing_flags(case):
        return Result(replace(case, skip=f"This system has no {missing[0]}."), "skipped")
    started = time.monotonic()
    result = Result(case, "passed")
    with (
        tempfile.TemporaryDirectory() as folder,
        _Terminal((case.size[0], case.size[1]), timeout) as pty,
    ):
        pty.lifeline = lifeline
        trial = Trial(case, pty, Path(folder), jobs)
        try:
            trial.perform(command)
        except MismatchError as mismatch:
            result.verdict, result.problem, result.step = "failed", f"{mismatch}.", trial.place
            result.output = pty.output[-_OUTPUT_KEPT:].decode(errors="replace")
    result.value, result.seconds = trial.value, time.monotonic() - started
    if result.verdict == "failed" and case.departure:
        departing = replace(case, steps=case.departure_steps, departure="")
        if run(departing, command, timeout, jobs, lifeline).verdict == "passed":
            result.verdict = "departs"
    return result


def _missing_flags(case: Case) -> list[str]:
    """The flags that a case expects to see on, and that this system does not have."""
    lists = [step[1:] for step in case.steps if step[0] in ("settings", "await", "changed")]
    words = [word for settings in lists for word in " ".join(settings).split()]
    return [word for word in words if inspection.is_missing(word)]
