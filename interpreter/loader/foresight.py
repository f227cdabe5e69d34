"""The names that a program is going to define, found before any of it is expanded in earnest."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from interpreter.data.errors import SchemeError
from interpreter.data.types import Pair, Symbol, Value
from interpreter.expander.declarations import head_spelling
from interpreter.expander.expand import Expander
from interpreter.expander.scopes import Global, TopLevel
from interpreter.expander.shapes import spelling


class Foresight:
    """Most programs use no name that is in doubt, so it looks only when it is first asked."""

    def __init__(self, forms: list[Value]) -> None:
        self._forms = forms
        self._names: set[str] = set()

    def defines(self, name: str, top: TopLevel) -> bool:
        if forms := self._forms:
            self._forms = []  # Looking ahead may ask again.
            self._names = _defined_names(forms, top)
        return name in self._names


def _defined_names(forms: list[Value], top: TopLevel) -> set[str]:
    trial = top.trial_copy()
    for form in forms:
        if head_spelling(form) != "define-library":
            with suppress(SchemeError, RecursionError):  # It is reported when its turn comes.
                Expander().scan([form], trial)
    return {
        name.name
        for name, binding in trial.bindings.items()
        if isinstance(name, Symbol) and isinstance(binding, Global) and binding.defined
    }


def parts_of(forms: list[Value]) -> Iterator[Value]:
    """The forms, and the elements of all the lists within them."""
    work, seen = list(forms), set()
    while work:
        yield (form := work.pop())
        while isinstance(form, Pair) and form not in seen:
            seen.add(form)
            work.append(form.car)
            if not isinstance(form := form.cdr, Pair):
                yield form


def mentions(forms: list[Value], names: set[str]) -> bool:
    return any(spelling(part) in names for part in parts_of(forms))
