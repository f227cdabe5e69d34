"""The steps that cases are written in, and what each says when it fails."""

from __future__ import annotations

import inspect
import os
import signal
import struct
import sys
import termios
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from interpreter.system.waiting import look
from srfi205.conformance.catalogue import Case, CaseError, Step
from srfi205.conformance.wording import State, listed, wrong_settings
from srfi205.harness import inspection
from srfi205.harness.pseudoterminal import PseudoTerminal, ending
from srfi205.terminal import device

_EVENTS = {
    "input discarded": termios.TIOCPKT_FLUSHREAD,
    "output discarded": termios.TIOCPKT_FLUSHWRITE,
}
_DEEDS = {"paused": "paused", "done": "reached its end"}
# Cases start from Linux's defaults. These are the flags in which macOS and the BSDs differ.
_DEFAULTS = "-BRKINT -IMAXBEL -IXANY -HUPCL ECHOK"

Settings = State
_CONVERSIONS: dict[str, Callable[[str], object]] = {
    "str": str,
    "int": int,
    "float": float,
    "signal.Signals": signal.Signals.__getitem__,
    "Settings": lambda text: dict(map(inspection.parse, text.split())),
}


class MismatchError(Exception):
    """Its argument says what went wrong, as a sentence without the full stop."""


def check(case: Case) -> None:
    """Finds mistakes in a case's steps before anything is run."""
    for step in [["settings", *case.given], *case.steps, *case.departure_steps]:
        try:
            action(step)
        except (TypeError, ValueError, KeyError) as error:
            raise CaseError(f"{case.name}: {''.join(step[:1])}: {error}") from None


def action(step: Step) -> Callable[[Trial], None]:
    """A step's arguments are converted as the annotations of its method say."""
    method = getattr(Trial, f"step_{''.join(step[:1])}".replace("-", "_"), None)
    if method is None:
        raise ValueError("there is no such step")
    signature = inspect.signature(method)
    signature.bind(None, *step[1:])
    kinds = [parameter.annotation for parameter in signature.parameters.values()][1:]
    pairs = zip(kinds + kinds[-1:] * len(step), step[1:], strict=False)
    arguments = [_CONVERSIONS[kind](word) for kind, word in pairs]
    return lambda trial: method(trial, *arguments)


def _joined(lists: tuple[Settings, ...]) -> State:
    return {name: value for settings in lists for name, value in settings.items()}


class Trial:
    """One run of a case's program. Each `step_` method is a verb that cases can use."""

    def __init__(self, case: Case, pty: PseudoTerminal, folder: Path, sharers: int) -> None:
        self.pty = pty
        self.value = ""
        self.place = "before the first"
        """Which step it has come to."""
        self._case = case
        self._folder = folder
        self._sharers = sharers
        self._reports = folder / "reports"
        self._reports.touch()
        self._reports_taken = 0
        self._noise = 0
        """How much the implementation printed before the case began."""
        self._cued_at: float | None = None
        """When the program was last resumed or typed at, if nothing was awaited since."""
        with self._setting(" ".join(case.given)):
            inspection.arrange(pty.terminal, " ".join([_DEFAULTS, *case.given]).split())
        self._first_state = self._last_state = inspection.observe(pty.terminal)

    def perform(self, command: Sequence[str]) -> None:
        program, steps = self._folder / "case.scm", self._case.steps
        program.write_text(self._case.source, "utf-8")
        arguments = [part.replace("{}", str(program)) for part in command]
        os.mkfifo(self._folder / "resumptions")
        with open(self._folder / "resumptions", "r+b", buffering=0) as self._resumptions:
            self.pty.start(arguments, {"SRFI205_KIT": str(self._folder)})
            self._next_report("start")
            self.pty.collect()  # A banner or a compiler's notes are not the case's output.
            self._noise, self.pty.events = len(self.pty.output), 0
            self.step_resume()
            for number, step in enumerate(steps, 1):
                self.place = f"{number} of {len(steps)}, {step[0]}"
                action(step)(self)
            self.place = "after the last"
            if not any(step[0] == "ends" for step in steps):
                self._expect_report("done", "reach its end")
                self.step_ends("exit 0")

    @contextmanager
    def _setting(self, what: str) -> Iterator[None]:
        """A refusal is the fault of the case, and not of the implementation."""
        try:
            yield
        except (termios.error, struct.error, OverflowError, ValueError):
            raise CaseError(f"{self._case.name}: a pseudo-terminal cannot take {what}") from None

    def _await(self, condition: Callable[[], object], deed: str) -> None:
        """A program that shares the processors, and is still computing, gets its share of time."""
        self._cued_at, waited = None, 0.0
        for _ in range(self._sharers):
            waited += self.pty.timeout
            is_over = self.pty.wait_for(lambda: condition() or self.pty.has_ended())
            if is_over or self.pty.is_asleep():
                break
        if condition():
            return
        if (code := self.pty.exit_code) is None:
            raise MismatchError(f"The program should {deed}, but did nothing within {waited:g} s")
        raise MismatchError(f"The program should {deed}, but it ended ({ending(code)})")

    # Reports

    def _new_reports(self) -> list[str]:
        lines = self._reports.read_text("utf-8", "replace").split("\n")
        return lines[self._reports_taken : -1]

    def _next_report(self, deed: str) -> str:
        self._await(self._new_reports, deed)
        report = self._new_reports()[0]
        self._reports_taken += 1
        return report

    def _expect_report(self, text: str, deed: str) -> None:
        if (report := self._next_report(deed)) != text:
            instead = _DEEDS.get(report, f"reported {report}")
            raise MismatchError(f"The program should {deed}, but it {instead}")

    def step_report(self, text: str) -> None:
        text = text.replace("{tty}", self.pty.name)
        self._expect_report(text, f"report {text}")

    def step_value(self) -> None:
        self.value = self._next_report("report a value")

    def step_pause(self) -> None:
        self._expect_report("paused", "pause")

    def step_resume(self) -> None:
        self._cued_at = time.time()
        self._resumptions.write(b".")

    def step_silent(self, seconds: float) -> None:
        """Goes by when the report was written, since a busy machine may hold the kit up."""
        until = (self._cued_at or time.time()) + seconds
        self._cued_at = None
        if self.pty.wait_for(self._new_reports, seconds) and self._reports.stat().st_mtime < until:
            report = self._new_reports()[0]
            raise MismatchError(f"The program should wait {seconds:g} s, but it reported {report}")

    # Input

    def step_type(self, keys: str) -> None:
        self._cued_at = time.time()
        try:
            self.pty.type(keys.encode())
        except TimeoutError:
            raise MismatchError("The program does not read the keys that are typed") from None

    def _deliver_keys(self) -> None:
        """The kernel acts on keys a little later, or as soon as someone asks for input."""
        look([self.pty.terminal])

    def step_queued(self, count: int) -> None:
        def waiting() -> int:
            self._deliver_keys()
            return device.bytes_waiting(self.pty.terminal)

        self._cued_at = None
        if not self.pty.wait_for(lambda: waiting() == count):
            raise MismatchError(f"The number of unread bytes is {waiting()}, but should be {count}")

    # Settings

    def _wrong(self, wanted: State) -> str:
        return wrong_settings(wanted, inspection.observe(self.pty.terminal), self._last_state)

    def _expect_settings(self, wanted: State, lead: str = "") -> None:
        if wrong := self._wrong(wanted):
            raise MismatchError(lead + wrong)
        self._last_state = inspection.observe(self.pty.terminal)

    def step_await(self, settings: Settings) -> None:
        try:
            self._await(lambda: not self._wrong(settings), "change the settings")
        except MismatchError as late:
            raise MismatchError(f"{late}: {self._wrong(settings)}") from None

    def step_settings(self, *settings: Settings) -> None:
        self._expect_settings(_joined(settings))

    def step_changed(self, *settings: Settings) -> None:
        changes = _joined(settings)
        wanted = self._first_state | changes
        if sys.platform != "linux" and changes.get("ICANON") == 0:
            # There IEXTEN edits even without ICANON, so an implementation may clear it too.
            wanted["IEXTEN"] &= inspection.observe(self.pty.terminal)["IEXTEN"]
        self._expect_settings(wanted)

    def step_restored(self) -> None:
        self._expect_settings(self._first_state, "The terminal is not as it was at first: ")

    # Output

    def _has_shown(self, text: str) -> bool:
        return self.pty.output.find(text.encode(), self._noise) >= 0

    def step_output(self, text: str) -> None:
        self._await(lambda: self._has_shown(text), f"make the terminal show {text!r}")

    def step_no_output(self, text: str) -> None:
        self._deliver_keys()
        self.pty.collect()
        if self._has_shown(text):
            raise MismatchError(f"The terminal shows {text!r}, but should not")

    def step_flow(self, state: str) -> None:
        self.pty.collect()
        if (seen := "stopped" if self.pty.is_stopped else "running") != state:
            raise MismatchError(f"The output is {seen}, but should be {state}")

    def step_stop_flow(self) -> None:
        termios.tcflow(self.pty.terminal, termios.TCOOFF)

    def step_events(self, *names: str) -> None:
        def queues(events: Sequence[str]) -> str:
            return listed([f"the {event.split(' ')[0]}" for event in events]) or "nothing"

        self._deliver_keys()
        self.pty.collect()
        seen = [name for name, bit in _EVENTS.items() if self.pty.events & bit]
        self.pty.events = 0
        if sorted(seen) != sorted(names):
            raise MismatchError(
                f"The terminal should have discarded {queues(names)}, "
                f"but it discarded {queues(seen)}"
            )

    # The window and the process

    def step_resize(self, height: int, width: int) -> None:
        with self._setting(f"the size {height} by {width}"):
            termios.tcsetwinsize(self.pty.terminal, (height, width))

    def step_signal(self, number: signal.Signals) -> None:
        # Once the program has ended there is no foreground, and group 0 would be the kit's own.
        foreground = 0 if self.pty.has_ended() else os.tcgetpgrp(self.pty.controller)
        if foreground <= 0:
            raise MismatchError(f"The program ended before it could be sent {number.name}")
        os.killpg(foreground, number)

    def step_ends(self, how: str = "") -> None:
        self._await(self.pty.has_ended, "end")
        if how not in ("", seen := ending(self.pty.exit_code)):
            raise MismatchError(f"The program should end with {how}, but it ended with {seen}")
