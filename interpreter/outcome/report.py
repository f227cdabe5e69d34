"""An uncaught error as text: where, what, the source line, a hint and a backtrace."""

from __future__ import annotations

import unicodedata
from itertools import groupby

from interpreter.data.errors import Place, SchemeError
from interpreter.data.printer import escape
from interpreter.data.secrets import hide
from interpreter.loader.evaluator import Evaluator
from interpreter.outcome.hints import hints, text_of
from interpreter.reader.source import decode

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
    lines += [f"  {escape(line)}" for line in ([hint] if hint else hints(error, evaluator))]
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
    try:
        line = decode(text_of(name, evaluator), name).split("\n")[number - 1]
    except (SchemeError, IndexError):
        return []
    if not (line := hide(line).replace("\t", " ")):
        return []
    start = max(0, column - 1 - _LINE_WIDTH * 2 // 3) if len(line) > _LINE_WIDTH else 0
    end = start + _LINE_WIDTH
    before = "..." * (start > 0) + escape(line[start : column - 1])
    after = escape(line[column - 1 : end]) + "..." * (len(line) > end)
    indent = " " * sum(map(_width, before))
    return [f"  {number} | {before}{after}", f"  {' ' * len(str(number))} | {indent}^"]


def _width(char: str) -> int:
    return 0 if unicodedata.combining(char) else 1 + (unicodedata.east_asian_width(char) in "WF")
