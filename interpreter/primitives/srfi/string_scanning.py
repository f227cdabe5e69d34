"""Finding the characters of a string that are a given one, or are in a set (SRFI 13)."""

from __future__ import annotations

from _collections_abc import Callable

from interpreter.data.errors import expected
from interpreter.data.types import Char, String, Symbol, Value
from interpreter.primitives.arguments import KINDS, Index, Limit, span
from interpreter.primitives.declare import pure
from interpreter.primitives.srfi.char_ranges import CharSet, standard

Test = Callable[[str], bool]


def _test(criterion: Value) -> Test:
    if type(criterion) is Char:
        return criterion.text.__eq__
    if isinstance(criterion, CharSet):
        return criterion.has
    # Scheme code has dealt with a predicate before it comes here.
    raise expected("a character, a character set or a predicate", criterion)


KINDS["Test"] = _test


@pure("%checked-end")
def checked_end(who: Symbol, string: String, start: Index, end: Limit) -> Value:
    return span(string.chars, start, end).stop


@pure("%scan")
def scan(
    who: Symbol, string: String, test: Value, wanted: bool, step: int, start: Index, end: Limit
) -> int | None:
    """The first index, from the left if step is 1, at which the test's answer is the wanted one."""
    chars = string.chars
    part = span(chars, start, end)
    if wanted and type(test) is Char and type(chars) is str:
        found = (chars.find if step == 1 else chars.rfind)(test.text, start, end)
        return found if found >= 0 else None
    passes = _test(test)
    for at in range(start, part.stop)[::step]:
        if passes(chars[at]) is wanted:
            return at
    return None


@pure("%trim")
def trim(
    who: Symbol, string: str, test: Value, left: bool, right: bool, start: Index, end: Limit
) -> str:
    """A string as the test stands for the set of its characters."""
    text = string[span(string, start, end)]
    if type(test) is String:
        text = text.lstrip(test.text) if left else text
        return text.rstrip(test.text) if right else text
    passes, first, limit = _test(test), 0, len(text)
    while left and first < limit and passes(text[first]):
        first += 1
    while right and first < limit and passes(text[limit - 1]):
        limit -= 1
    return text[first:limit]


@pure("%select")
def select(who: Symbol, string: str, test: Test, wanted: bool, start: Index, end: Limit) -> str:
    return "".join([char for char in string[span(string, start, end)] if test(char) is wanted])


def split_at(text: str, is_separator: Test) -> list[str]:
    cuts = [at for at, char in enumerate(text) if is_separator(char)]
    return [text[cut + 1 : end] for cut, end in zip([-1, *cuts], [*cuts, len(text)], strict=True)]


_GRAPHIC = standard("graphic")


@pure("string-tokenize")
def tokenize(
    string: str, token_set: CharSet = _GRAPHIC, start: Index = 0, end: Index | None = None
) -> list[str]:
    """A list of the longest runs of the set's characters, or else of graphic ones."""
    parts = split_at(string[span(string, start, end)], lambda char: not token_set.has(char))
    return [part for part in parts if part]
