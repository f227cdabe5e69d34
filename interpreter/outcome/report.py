"""An uncaught error as text: where, what, the source line, a hint and a backtrace."""

from __future__ import annotations

import difflib
import os
import unicodedata
from itertools import groupby

from interpreter.data.errors import Place, SchemeError, UnboundError
from interpreter.data.printer import escape
from interpreter.data.secrets import hide
from interpreter.data.types import Symbol
from interpreter.loader.cache import read_file
from interpreter.loader.evaluator import Evaluator
from interpreter.reader.source import decode
from interpreter.runtime.calls import ArityError

_CALLS_SHOWN = 8
_LINE_WIDTH = 100


def describe(
    error: SchemeError, evaluator: Evaluator, calls_shown: int = _CALLS_SHOWN, hint: str = ""
) -> str:
    """A hint that the caller gives takes the place of the usual ones."""
    calls = users_calls(error, evaluator)
    place = calls[0][1] if calls else error.place
    lines = [f"{_spell(place) if place else 'ttyscheme'}: {escape(str(error))}"]
    if place:
        lines += _excerpt(place, evaluator)
    lines += [f"  {escape(line)}" for line in ([hint] if hint else _hints(error, evaluator))]
    if len(calls) > 1:
        lines += backtrace(calls, calls_shown)
    return "\n".join(lines + notes(error)) + "\n"


def notes(ending: BaseException) -> list[str]:
    """What else went wrong while the program was ending."""
    return [escape(note) for note in getattr(ending, "__notes__", ())]


def users_calls(error: SchemeError, evaluator: Evaluator) -> list[tuple[str, Place]]:
    calls = [(name, place) for name, place in error.backtrace or () if place]
    return [(name, place) for name, place in calls if not evaluator.host.is_bundled(place[0])]


def backtrace(calls: list[tuple[str, Place]], shown: int) -> list[str]:
    lines = []
    for (name, place), repeats in groupby(calls):
        where = f"in {escape(name)}" if name else "at the top level"
        lines.append(f"  {where} ({_spell(place)})" + ", repeatedly" * (len(list(repeats)) > 1))
    return lines[:shown] + ["  ..."] * (len(lines) > shown)


def _spell(place: Place) -> str:
    return f"{escape(place[0])}:{place[1]}:{place[2]}"


def _excerpt(place: Place, evaluator: Evaluator) -> list[str]:
    name, number, column = place
    content = evaluator.texts.get(name) or (os.path.isfile(name) and read_file(name))
    try:
        line = hide(decode(content or b"", name).split("\n")[number - 1]).replace("\t", " ")
    except (SchemeError, IndexError):
        return []
    start = max(0, column - 1 - _LINE_WIDTH * 2 // 3) if len(line) > _LINE_WIDTH else 0
    before = "..." * (start > 0) + escape(line[start : column - 1])
    after = escape(line[column - 1 : start + _LINE_WIDTH]) + "..." * (
        len(line) > start + _LINE_WIDTH
    )
    indent = " " * sum(map(_width, before))
    return (
        [f"  {number} | {before}{after}", f"  {' ' * len(str(number))} | {indent}^"] if line else []
    )


def _width(char: str) -> int:
    return 0 if unicodedata.combining(char) else 1 + (unicodedata.east_asian_width(char) in "WF")


def _hints(error: SchemeError, evaluator: Evaluator) -> list[str]:
    if isinstance(error, UnboundError):
        return [hint] if (hint := _why_unbound(error, evaluator)) else []
    if not isinstance(error, ArityError):
        return []
    from interpreter.documentation.usage import usage  # It is slow to import.

    shapes = usage(error.procedure, evaluator)
    return [f"{'   or' if index else 'usage'}: {shape}" for index, shape in enumerate(shapes)]


def _why_unbound(error: UnboundError, evaluator: Evaluator) -> str | None:
    name = error.irritants[0].name
    if exporters := evaluator.builder.exporters.get(name):
        library = min(
            exporters,
            key=lambda library: (library not in evaluator.host.defaults, "r5rs" in library),
        )
        return f"it is exported by {library}, which is not imported here"
    if error.owner not in evaluator.builder.toplevels and not evaluator.shelf.find(error.owner):
        return None  # It was an environment that has been freed.
    names = evaluator.builder.visible_names(error.owner)
    if name in names:
        return "it is used before its definition has run"
    local_names = evaluator.builder.toplevel(error.owner).local_names
    names += {local.name for local in local_names if isinstance(local, Symbol)} - {name}
    nearest = difflib.get_close_matches(name, names, n=1, cutoff=0.7)
    return f"did you mean {nearest[0]}?" if nearest else None
