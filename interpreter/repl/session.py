"""What a REPL remembers from one entry to the next."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from interpreter.data.errors import SchemeError
from interpreter.data.pretty import pretty
from interpreter.data.types import Value, values_of
from interpreter.loader.evaluator import Environment, Evaluator
from interpreter.ports.output import make_way
from interpreter.primitives.r7rs.output import put
from interpreter.repl import plain


class Session:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.last_error: SchemeError | None = None
        self._entries = self._results = 0

    @property
    def environment(self) -> Environment:
        return self.evaluator.interaction_environment()

    def read(self, text: str) -> list[Value]:
        self._entries += 1
        return self.evaluator.read(text.encode(errors="replace"), f"<entry {self._entries}>")

    def evaluate(self, text: str) -> None:
        for form in self.read(text):
            for value in values_of(self.environment.evaluate([form])):
                if value is not None:
                    self._results += 1
                    self.environment.define(name := f"${self._results}", value)
                    prefix, width = f"{name} = ", shutil.get_terminal_size().columns
                    self.say(prefix + pretty(value, len(prefix), width))

    def say(self, *lines: str) -> None:
        with self.plain_output():
            plain.fresh_line()
            put("".join(f"{line}\n" for line in lines), None)

    @contextmanager
    def plain_output(self) -> Iterator[None]:
        """Sets aside the output settings that a program has left, which later entries get back."""
        make_way()
        with ExitStack() as modes:
            for fd in (1, 2):
                with suppress(OSError):  # The terminal is gone, and the next read will say so.
                    if mode := self.evaluator.host.printing_mode(fd):
                        modes.enter_context(mode)
                        plain.return_to_margin(fd)
            yield
            make_way()
