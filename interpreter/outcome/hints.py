"""What probably lies behind an error, and what mends it."""

from __future__ import annotations

import difflib
import os
import re
from functools import lru_cache

from interpreter.data.errors import Place, SchemeError, UnboundError
from interpreter.data.printer import abbreviate
from interpreter.data.syntax import place_of, to_datum
from interpreter.data.types import Pair, Symbol, Value, symbol, unlist
from interpreter.expander.scopes import Macro, TopLevel
from interpreter.expander.shapes import head_spelling, parts_of
from interpreter.loader.builder import Builder
from interpreter.loader.cache import read_file
from interpreter.loader.evaluator import Evaluator
from interpreter.runtime.calls import ArityError

_TOO_EARLY = "it is used before its definition has run"
_RADIX = re.compile(r"([-+]?)0([xbo])([0-9a-f]+)", re.IGNORECASE)
_PADDED_HEX = re.compile(r"""format: .* ".*[~%](?:0(\d+)|(\d+),'0|(\d+))x""", re.IGNORECASE)
_TAKES_OPTIONS = re.compile(r" (option|setting) \.\.\.\)")


def hints(error: SchemeError, evaluator: Evaluator) -> list[str]:
    if isinstance(error, UnboundError):
        return _about_unbound(error, evaluator)
    if isinstance(error, ArityError):
        from interpreter.documentation.usage import usage  # It is slow to import.

        shapes = usage(error.procedure, evaluator)
        return [f"{'   or' if index else 'usage'}: {shape}" for index, shape in enumerate(shapes)]
    if padded := _PADDED_HEX.match(str(error)):
        width = "".join(padded.groups(""))
        return [f"for padded hexadecimal, give (number->hex-string n {width}) to ~a"]
    return evaluator.host.hints(error)


def text_of(name: str, evaluator: Evaluator) -> bytes:
    """The source that a place with this file name is in, or nothing."""
    return evaluator.texts.get(name) or (os.path.isfile(name) and read_file(name)) or b""


def _about_unbound(error: UnboundError, evaluator: Evaluator) -> list[str]:
    name, builder = error.irritants[0].name, evaluator.builder
    # An environment may have been freed.
    is_known = error.owner in builder.toplevels or evaluator.shelf.find(error.owner)
    top = builder.toplevel(error.owner) if is_known else None
    if top and name in builder.visible_names(top):
        is_default_macro = symbol(name) not in top.bindings and top.source(name)
        return ["it is a keyword, and no variable" if is_default_macro else _TOO_EARLY]
    if library := builder.exporter(name):
        lines = [f"it is exported by {library}, which is not imported here"]
        if builder.default_library(name):
            lines.append("importing (ttyscheme) gives all that a script with no import sees")
    else:
        lines = slips(name, error.place, top, evaluator)
    if error.place and os.path.isfile(error.place[0]):
        lines.append(f"ttyscheme --check {error.place[0]} lists the unbound names")
    return lines


def slips(name: str, place: Place | None, top: TopLevel | None, evaluator: Evaluator) -> list[str]:
    """What may have been meant by a name that nothing defines."""
    if number := _RADIX.fullmatch(name):
        return [f"write the number as #{number[2].lower()}{number[1]}{number[3]}"]
    if top is None:
        return []
    if isinstance(top.bindings.get(symbol(name)), Macro):
        return ["this macro is defined only after its use"]
    lines = _quoting(place, top, evaluator) if place else []
    names = evaluator.builder.visible_names(top)
    names += {local.name for local in top.local_names if isinstance(local, Symbol)} - {name}
    nearest = difflib.get_close_matches(name, names, n=1, cutoff=0.85 if lines else 0.7)
    return lines + [f"did you mean {each}?" for each in nearest]


def _quoting(place: Place, top: TopLevel, evaluator: Evaluator) -> list[str]:
    """For an operand where the help of a built-in procedure shows options."""
    from interpreter.documentation.names import describe

    operands = _operands(text_of(place[0], evaluator), place[0], evaluator.builder)
    procedure, index, operand = operands.get(place, ("", 0, None))
    source = top.source(procedure) or evaluator.builder.default_export(procedure)
    entry = source and describe(procedure, source, evaluator)
    if not (entry and (kind := _TAKES_OPTIONS.search(entry.shape))):
        return []
    required = entry.shape[: kind.start()].partition(" [")[0].count(" ")
    if index < required:
        return []
    return [f"as {procedure}'s {kind[1]}, it needs a quote: '{abbreviate(to_datum(operand))}"]


@lru_cache(maxsize=1)
def _operands(text: bytes, name: str, builder: Builder) -> dict[Place | None, Value]:
    """By the place of the name that starts an operand: the operator, the index and the operand."""
    try:
        forms = builder.read(text, name)
    except SchemeError:
        return {}
    return {
        place_of(operand.car if isinstance(operand, Pair) else operand): (operator, index, operand)
        for form in parts_of(forms)
        if (operator := head_spelling(form))
        for index, operand in enumerate(unlist(form.cdr)[0])
    }
