"""What each pass of the compiler makes of a program, as text for people."""

from __future__ import annotations

import shutil

from interpreter.compiler.listing import python_listing, statement_listing
from interpreter.compiler.pipeline import lower
from interpreter.compiler.simplify import Simplifier
from interpreter.data.pretty import pretty
from interpreter.data.types import Value
from interpreter.expander.core import Sequence
from interpreter.expander.expand import Expander
from interpreter.expander.scopes import TopLevel
from interpreter.expander.unparse import unparse
from interpreter.loader.builder import Builder, room_to_nest

_LISTINGS = {"statements": statement_listing, "python": python_listing}
PASSES = "core", *_LISTINGS


def show(name: str, forms: list[Value], top: TopLevel, builder: Builder) -> str:
    """Nothing is run or defined."""
    trial = top.trial_copy()
    builder.foresee(forms, trial)
    with room_to_nest():
        core = Expander().toplevel(forms, trial)
        if name == "core":
            width = shutil.get_terminal_size().columns
            steps = core.steps if isinstance(core, Sequence) and len(forms) > 1 else [core]
            return "\n".join(pretty(unparse(step), 0, width) for step in steps)
        lowering = lower(Simplifier(trial).simplify(core), trial, is_disposable=False)
        return _LISTINGS[name](lowering)
