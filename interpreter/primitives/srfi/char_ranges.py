"""Sets of characters as ranges of code points, and the sets that Unicode defines."""

from __future__ import annotations

import sys
from _bisect import bisect_right
from _collections_abc import Callable, Iterable, Iterator
from unicodedata import category

from interpreter.primitives.arguments import instances
from interpreter.primitives.r7rs.letters import is_alphabetic

Bounds = tuple[int, ...]
"""Rising code points. Each pair is the first of a range and the one after its last."""

ASCII: Bounds = (0, 0x80)
SCALAR_VALUES: Bounds = (0, 0xD800, 0xE000, 0x110000)
# Elsewhere Unicode has only private and unassigned code points, so scans leave those out.
_INHABITED: Bounds = (0, 0xD800, 0xF900, 0x40000, 0xE0000, 0xE1000)
_FLIPS_ARE_CHEAPER = 20
"""About how many times, to copy one than to merge one bound."""


def ranges(bounds: Bounds) -> Iterator[tuple[int, int]]:
    return zip(bounds[::2], bounds[1::2], strict=True)


def from_ranges(pairs: Iterable[tuple[int, int]]) -> Bounds:
    """The ranges may overlap, and come in any order."""
    bounds: list[int] = []
    for start, end in sorted(pairs):
        if bounds and start <= bounds[-1]:
            bounds[-1] = max(bounds[-1], end)
        elif start < end:
            bounds += start, end
    return tuple(bounds)


def from_text(text: Iterable[str]) -> Bounds:
    return from_ranges((point, point + 1) for point in map(ord, set(text)))


def to_text(bounds: Bounds) -> str:
    """Decoding an array is several times as fast as joining characters."""
    from array import array

    points = array("I")
    for start, end in ranges(bounds):
        points.extend(range(start, end))
    return points.tobytes().decode(f"utf-32-{sys.byteorder[0]}e", "surrogatepass")


def union(*sets: Bounds) -> Bounds:
    return from_ranges(pair for bounds in sets for pair in ranges(bounds))


def xor(*sets: Bounds) -> Bounds:
    """Each bound switches membership, so two at the same place cancel."""
    switches: set[int] = set()
    for bounds in sets:
        switches.symmetric_difference_update(bounds)
    return tuple(sorted(switches))


def difference(bounds: Bounds, *others: Bounds) -> Bounds:
    removed = union(*others)
    return xor(union(bounds, removed), removed)


def intersection(bounds: Bounds, *others: Bounds) -> Bounds:
    for other in others:
        bounds = xor(bounds, other, union(bounds, other))
    return bounds


class CharSet:
    """It never changes, so SRFI 14's linear-update procedures are the ordinary ones."""

    __slots__ = ("_bounds", "_flipped")

    def __init__(self, bounds: Bounds, flipped: frozenset[str] = frozenset()) -> None:
        self._bounds = bounds
        self._flipped = flipped
        """Characters that the bounds are wrong about, so that a small change need not copy them."""

    @property
    def bounds(self) -> Bounds:
        if self._flipped:
            self._bounds, self._flipped = xor(self._bounds, from_text(self._flipped)), frozenset()
        return self._bounds

    def changed(self, chars: Iterable[str], are_members: bool) -> CharSet:
        flips = {char for char in chars if self.has(char) is not are_members}
        size = len(self._bounds)
        is_due = not size or len(self._flipped) ** 2 > _FLIPS_ARE_CHEAPER * size
        bounds = self.bounds if is_due else self._bounds
        return CharSet(bounds, self._flipped ^ flips)

    def ascii_bounds(self) -> Bounds:
        return intersection(self.bounds, ASCII)

    def has(self, char: str) -> bool:
        return bisect_right(self._bounds, ord(char)) % 2 != (char in self._flipped)

    def __repr__(self) -> str:
        def show(point: int) -> str:
            return chr(point) if 0x20 < point < 0x7F else f"U+{point:04X}"

        shown = [
            show(start) if end == start + 1 else f"{show(start)}-{show(end - 1)}"
            for start, end in ranges(self.bounds[:16])
        ]
        return " ".join(["#<char-set", *shown]) + " ..." * (len(self.bounds) > 16) + ">"


class UnicodeSet(CharSet):
    """The characters that pass a test. Only a use that needs all the ranges scans Unicode."""

    __slots__ = ("_test",)

    def __init__(self, test: Callable[[str], bool]) -> None:
        super().__init__(())
        self._test = test

    @property
    def bounds(self) -> Bounds:
        if not self._bounds:
            self._bounds = self._scan(_INHABITED)
        return self._bounds

    def ascii_bounds(self) -> Bounds:
        return self._scan(ASCII)

    def has(self, char: str) -> bool:
        return self._test(char)

    def _scan(self, within: Bounds) -> Bounds:
        found = []
        for first, limit in ranges(within):
            passes = bytes(map(self._test, to_text((first, limit)))) + b"\0"
            end = 0
            while (start := passes.find(1, end)) >= 0:
                end = passes.find(0, start)
                found += [first + start, first + end]
        return tuple(found)


instances("CharSet", "a character set", {CharSet, UnicodeSet})


def in_categories(*prefixes: str) -> UnicodeSet:
    return UnicodeSet(lambda char: category(char).startswith(prefixes))


_BLANK = "\t \xa0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_WHITESPACE = CharSet(from_text(_BLANK + "\n\v\f\r\x85\u2028\u2029"))
_GRAPHIC = in_categories(*"LMNPS")

STANDARD: dict[str, tuple[CharSet, str]] = {
    "lower-case": (UnicodeSet(str.islower), "the lower-case letters"),
    "upper-case": (UnicodeSet(str.isupper), "the upper-case letters"),
    "title-case": (in_categories("Lt"), "the title-case letters"),
    "letter": (UnicodeSet(is_alphabetic), "the letters and vowel signs"),
    "digit": (UnicodeSet(str.isdecimal), "the decimal digits of every script"),
    "letter+digit": (
        UnicodeSet(lambda char: is_alphabetic(char) or char.isdecimal()),
        "the letters and the decimal digits",
    ),
    "graphic": (_GRAPHIC, "the letters, marks, numbers, punctuation and symbols"),
    "printing": (
        UnicodeSet(lambda char: _GRAPHIC.has(char) or _WHITESPACE.has(char)),
        "the graphic characters and white space",
    ),
    "whitespace": (_WHITESPACE, "the white space characters"),
    "iso-control": (CharSet((0, 0x20, 0x7F, 0xA0)), "the control characters"),
    "punctuation": (in_categories("P"), "the punctuation characters"),
    "symbol": (in_categories("S"), "the symbols, such as + and $"),
    "hex-digit": (CharSet(from_text("0123456789ABCDEFabcdef")), "the hexadecimal digits"),
    "blank": (CharSet(from_text(_BLANK)), "the tab and the spaces"),
    "ascii": (CharSet(ASCII), "the 128 ASCII characters"),
    "empty": (CharSet(()), "no characters"),
    "full": (CharSet(SCALAR_VALUES), "all characters"),
}
"""SRFI 14's standard sets, each with what it holds."""


def standard(name: str) -> CharSet:
    return STANDARD[name][0]
