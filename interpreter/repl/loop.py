"""Reads entries, evaluates them and prints the results, until told to stop."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable
from functools import partial

from interpreter import __version__
from interpreter.data.errors import SchemeError, Signalled
from interpreter.loader.evaluator import Evaluator
from interpreter.outcome.ending import Endings, attempt, complain
from interpreter.outcome.report import describe
from interpreter.repl import commands, plain
from interpreter.repl.session import Session


class Repl(Session):
    def __init__(self, evaluator: Evaluator, endings: Endings) -> None:
        super().__init__(evaluator)
        self._endings = endings
        self._entry = ""

    def run(self) -> None:
        # A file that imports sees nothing else, but its user at the prompt should.
        self.environment.top.sees_defaults = True
        read: Callable[[], str] = partial(plain.read_entry, self.evaluator.stdin)
        if os.isatty(0) and os.isatty(1) and os.environ.get("TERM", "dumb") not in plain.TERMINALS:
            from interpreter.repl.editor import Editor

            read = Editor(self.environment, commands.NAMES).read_entry
        if os.isatty(0):
            self.say(f"ttyscheme {__version__}. Type ,help for help, and Ctrl-D to leave.")
        while True:
            self.attempt(lambda: self._enter(read))

    def attempt(self, action: Callable[[], object]) -> None:
        """Survives an error or a Ctrl-C. Any other ending is the REPL's own."""
        ending = attempt(action, self._endings)
        if isinstance(ending, SchemeError):
            self.last_error = ending
            hint = commands.hint(ending, self._entry)
            with self.plain_output():
                plain.fresh_line()
                complain(describe(ending, self.evaluator, calls_shown=3, hint=hint))
        elif isinstance(ending, Signalled) and ending.number == signal.SIGINT:
            self._endings.forgive_interrupts()
            with self.plain_output():
                complain("\ninterrupted\n")
        elif ending:
            raise ending

    def _enter(self, read: Callable[[], str]) -> None:
        with self.plain_output():
            self._entry = text = read()
        if text.lstrip().startswith(","):
            commands.run(self, text.strip())
        else:
            self.evaluate(text)
