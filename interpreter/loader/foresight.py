"""The names that a program is going to define, found before any of it is expanded in earnest."""

from __future__ import annotations

from contextlib import suppress

from interpreter.data.errors import SchemeError
from interpreter.data.types import Value
from interpreter.expander.expand import Expander
from interpreter.expander.scopes import TopLevel
from interpreter.expander.shapes import head_spelling


class Foresight:
    """Most programs use no name that is in doubt, so it looks only when it is first asked."""

    def __init__(self, forms: list[Value]) -> None:
        self._forms = forms
        self._names: set[str] = set()

    def defines(self, name: str, top: TopLevel) -> bool:
        if forms := self._forms:
            self._forms = []  # Looking ahead may ask again.
            trial = top.trial_copy()
            for form in forms:
                if head_spelling(form) != "define-library":
                    with suppress(SchemeError, RecursionError):  # It is reported in its turn.
                        Expander().scan([form], trial)
            self._names = trial.defined_names()
        return name in self._names
