"""A pseudo-terminal with an emulator at its far end, as in a terminal window."""

from __future__ import annotations

import os
import termios
from collections.abc import Sequence
from contextlib import suppress

from srfi205.harness import inspection
from srfi205.harness.pseudoterminal import PseudoTerminal
from srfi205.headless.emulator import Emulator
from srfi205.headless.feeder import Feeder

LONGEST_SIDE = 9999
_MAY_FILL_THE_QUEUE = 1024


class Window(PseudoTerminal):
    def __init__(self, size: tuple[int, int], timeout: float) -> None:
        super().__init__(size, timeout)
        self.screen = Emulator(size)
        self._first_state = inspection.observe(self.terminal)
        self._feeder: Feeder | None = None
        self._may_wake = False
        """Whether the program has just been given input, or room for more output."""

    def run(self, command: Sequence[str], stdin: str | None = None) -> None:
        """`stdin` names a file to pipe in. The terminal is the controlling one all the same."""
        self._feeder = None if stdin is None else Feeder(stdin)
        self.start(command, streams={0: self._feeder.pipe} if self._feeder else None)

    def collect(self, seconds: float = 0) -> None:
        if self._feeder and self.exit_code is None and self._feeder.feed():
            self._may_wake = True
        super().collect(seconds)

    def receive(self, output: bytes) -> None:
        answers = self.screen.feed(output)
        self._may_wake |= len(output) >= _MAY_FILL_THE_QUEUE
        if answers and self.exit_code is None:
            self._may_wake = True
            with suppress(BlockingIOError):  # A program that reads no answers loses some.
                os.write(self.controller, answers)

    def is_idle(self) -> bool:
        """A program that was only waiting for us is about to go on."""
        self._may_wake = False
        return super().is_idle() and not self._may_wake

    def settle(self) -> None:
        """Waits until the program waits, or has ended."""
        if not self.wait_for(self.is_idle):
            raise TimeoutError("the script never waited for keys")

    def shows(self, text: str) -> bool:
        """Whether the text appears before the program ends and the time runs out."""
        self.wait_for(lambda: self.has_ended() or text in self.screen.text())
        return text in self.screen.text()

    def changes(self) -> list[str]:
        """How the terminal differs from a new one."""
        changes = inspection.differences(self._first_state, inspection.observe(self.terminal))
        return changes + self.screen.states.names()

    def close(self) -> None:
        super().close()
        if self._feeder:
            self._feeder.close()

    def resize(self, size: tuple[int, int]) -> None:
        self.collect()
        self.size = size
        self.screen.resize(size)
        termios.tcsetwinsize(self.terminal, size)
