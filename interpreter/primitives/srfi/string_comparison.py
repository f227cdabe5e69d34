"""Comparing, hashing and searching strings (SRFI 13), with and without regard to case.

Each procedure takes a start and an end for its first string, and then for its second.
"""

from __future__ import annotations

import _operator
from _collections_abc import Callable

from interpreter.data.types import MultipleValues, String, Symbol, Value
from interpreter.primitives.arguments import Index, Limit, Text, span
from interpreter.primitives.declare import pure
from interpreter.primitives.r7rs.strings import text_of
from interpreter.primitives.srfi.string_mapping import fold

Folder = Callable[[str], str]

_FIRST_PIECE = 64
_ORDERINGS = {
    "=": (_operator.eq, "is the same as"),
    "<>": (_operator.ne, "differs from"),
    "<": (_operator.lt, "comes before"),
    ">": (_operator.gt, "comes after"),
    "<=": (_operator.le, "does not come after"),
    ">=": (_operator.ge, "does not come before"),
}


def _declare(
    name: str, doc: str, answer: Callable[[str, slice, str, slice], Value], inline: str = ""
) -> None:
    """`answer` gets the bounds, so that it need copy no more of a long string than it reads."""

    def of_two(
        string1: str,
        string2: str,
        start1: Index = 0,
        end1: Index | None = None,
        start2: Index = 0,
        end2: Index | None = None,
    ) -> Value:
        return answer(string1, span(string1, start1, end1), string2, span(string2, start2, end2))

    of_two.__annotations__["return"] = answer.__annotations__["return"]
    pure(name, doc=doc, inline=inline)(of_two)


def _common_length(a: str, b: str) -> int:
    pairs = enumerate(zip(a, b, strict=False))
    return next((at for at, (x, y) in pairs if x != y), min(len(a), len(b)))


def _declare_ordering(sign: str, ci: str, folded: Folder, manner: str) -> None:
    compare, relation = _ORDERINGS[sign]

    def is_ordered(a: str, a_part: slice, b: str, b_part: slice) -> bool:
        return bool(compare(folded(a[a_part]), folded(b[b_part])))

    doc = f"Whether the first string {relation} the second{manner}."
    _declare(f"string{ci}{sign}", doc, is_ordered)


def _declare_affix(affix: str, ci: str, folded: Folder, manner: str) -> None:
    def edges(a: str, a_part: slice, b: str, b_part: slice) -> tuple[str, str]:
        """As much of each as the shorter has, from the edge inwards."""
        n = min(a_part.stop - a_part.start, b_part.stop - b_part.start)

        def edge(text: str, part: slice) -> str:
            if affix == "prefix":
                return folded(text[part.start : part.start + n])
            return folded(text[part.stop - n : part.stop])[::-1]

        return edge(a, a_part), edge(b, b_part)

    def length(a: str, a_part: slice, b: str, b_part: slice) -> int:
        return _common_length(*edges(a, a_part, b, b_part))

    def is_affix(a: str, a_part: slice, b: str, b_part: slice) -> bool:
        a_edge, b_edge = edges(a, a_part, b, b_part)
        return a_edge == b_edge and len(a_edge) == a_part.stop - a_part.start

    method = "startswith" if affix == "prefix" else "endswith"
    inline = f"b.chars.{method}(a.chars) if type(a.chars) is str is type(b.chars) else slow"
    doc = f"Whether the first string is a {affix} of the second{manner}."
    _declare(f"string-{affix}{ci}?", doc, is_affix, "" if ci else inline)
    doc = f"The length of the longest {affix} that the strings share{manner}."
    _declare(f"string-{affix}-length{ci}", doc, length)


def _declare_hash(ci: str, folded: Folder, manner: str) -> None:
    @pure(f"string-hash{ci}", doc=f"A hash below the bound, the same for equal strings{manner}.")
    def hashed(string: String, bound: Index = 0, start: Index = 0, end: Index | None = None) -> int:
        return hash(folded(text_of(string, start, end))) % (bound or 2**61 - 1)


_MANNERS: list[tuple[str, Folder, str]] = [("", str, ""), ("-ci", fold, ", ignoring case")]
for _manner in _MANNERS:
    _declare_hash(*_manner)
    _declare_affix("prefix", *_manner)
    _declare_affix("suffix", *_manner)
    for _sign in _ORDERINGS:
        _declare_ordering(_sign, *_manner)


@pure("string-contains")
def contains(
    string: String,
    pattern: Text,
    start1: Index = 0,
    end1: Index | None = None,
    start2: Index = 0,
    end2: Index | None = None,
) -> int | None:
    """The index of the first occurrence of a string or a character in the string, or #f."""
    if start2 or end2 is not None:
        pattern = pattern[span(pattern, start2, end2)]
    if type(text := string.chars) is not str:
        return _find(string, span(text, start1, end1), pattern, str)
    found = text.find(pattern, start1, span(text, start1, end1).stop)
    return found if found >= 0 else None


@pure("string-contains-ci")
def contains_ci(
    string1: String,
    string2: str,
    start1: Index = 0,
    end1: Index | None = None,
    start2: Index = 0,
    end2: Index | None = None,
) -> int | None:
    """The index of the first occurrence of the second string in the first, ignoring case, or #f."""
    part = span(string1.chars, start1, end1)
    return _find(string1, part, fold(string2[span(string2, start2, end2)]), fold)


def _find(string: String, part: slice, pattern: str, folded: Folder) -> int | None:
    """Copies ever larger pieces, so that its time depends on how far off the occurrence is."""
    size = _FIRST_PIECE + len(pattern)
    while True:
        stop = min(part.start + size, part.stop)
        if (found := folded(text_of(string, part.start, stop)).find(pattern)) >= 0:
            return int(part.start + found)
        if stop == part.stop:
            return None
        size *= 4


@pure("%compare")
def compare(
    who: Symbol,
    ignores_case: bool,
    string1: str,
    string2: str,
    start1: Index,
    end1: Limit,
    start2: Index,
    end2: Limit,
) -> Value:
    """Two values: -1, 0 or 1 for the order, and the first index in string1 that differs."""
    a, b = string1[span(string1, start1, end1)], string2[span(string2, start2, end2)]
    if ignores_case:
        a, b = fold(a), fold(b)
    return MultipleValues(((a > b) - (a < b), start1 + _common_length(a, b)))
