"""Reads entries, evaluates them and prints the results, until told to stop."""

from __future__ import annotations

import os
import shutil
import signal
from collections.abc import Callable

from interpreter import __version__
from interpreter.command.outcome import attempt, complain
from interpreter.command.report import describe
from interpreter.data.errors import SchemeError, Signalled
from interpreter.data.types import Value, values_of
from interpreter.libraries.evaluator import Environment, Evaluator
from interpreter.primitives.output import put
from interpreter.repl import commands, plain
from interpreter.repl.pretty import pretty
from interpreter.runtime.signals import Endings


class Repl:
    def __init__(self, evaluator: Evaluator, endings: Endings) -> None:
        self.evaluator = evaluator
        self.last_error: SchemeError | None = None
        self._endings = endings
        self._entries = self._results = 0

    @property
    def environment(self) -> Environment:
        return self.evaluator.interaction_environment()

    def run(self) -> None:
        # A file that imports sees nothing else, but its user at the prompt should.
        self.environment.top.show_defaults()
        read: Callable[[], str] = plain.read_entry
        if os.isatty(0) and os.isatty(1) and os.environ.get("TERM", "dumb") not in plain.TERMINALS:
            from interpreter.repl.editor import Editor

            read = Editor(self.environment, commands.NAMES).read_entry
        if os.isatty(0):
            put(f"ttyscheme {__version__}. Type ,help for help, and Ctrl-D to leave.\n", None)
        while True:
            self.attempt(lambda: self._enter(read()))

    def attempt(self, action: Callable[[], object]) -> None:
        """Survives an error or a Ctrl-C. Any other ending is the REPL's own."""
        ending = attempt(action, self.evaluator.host, self._endings)
        if isinstance(ending, SchemeError):
            self.last_error = ending
            plain.fresh_line()
            complain(describe(ending, self.evaluator, calls_shown=3))
        elif isinstance(ending, Signalled) and ending.number == signal.SIGINT:
            self._endings.forgive_interrupts()
            complain("\ninterrupted\n")
        elif ending:
            raise ending

    def _enter(self, text: str) -> None:
        if text.lstrip().startswith(","):
            commands.run(self, text.strip())
        else:
            self.evaluate(text)

    def read(self, text: str) -> list[Value]:
        self._entries += 1
        return self.evaluator.read(text.encode(errors="replace"), f"<entry {self._entries}>")

    def evaluate(self, text: str) -> None:
        for form in self.read(text):
            for value in values_of(self.environment.evaluate([form])):
                if value is not None:
                    self._results += 1
                    self.environment.define(name := f"${self._results}", value)
                    self.show(value, f"{name} = ")

    def show(self, value: Value, prefix: str = "") -> None:
        plain.fresh_line()
        put(prefix + pretty(value, len(prefix), shutil.get_terminal_size().columns) + "\n", None)
