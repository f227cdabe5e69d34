"""The SREs that match one character, as ranges, and ranges as a class of Python's `re`."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import NamedTuple

from interpreter.data.types import Char, Symbol
from interpreter.primitives.r7rs.chars import foldcase
from interpreter.primitives.srfi.char_ranges import (
    ASCII,
    Bounds,
    CharSet,
    difference,
    from_ranges,
    from_text,
    in_categories,
    intersection,
    ranges,
    standard,
    to_text,
    union,
)
from interpreter.primitives.srfi.sre import Tree, malformed, name_of

CODE_POINTS: Bounds = (0, 0x110000)
"""With the surrogates, which stand for bytes that were not UTF-8, so that `any` matches those."""


class Context(NamedTuple):
    universe: Bounds
    """What the text to be matched may hold: ASCII or CODE_POINTS."""
    folds_case: bool = False
    is_ascii: bool = False
    captures: bool = True

    def switched(self, name: str) -> Context:
        return self._replace(**SWITCHES[name])  # type: ignore[arg-type]

    @property
    def anything(self) -> Bounds:
        return ASCII if self.is_ascii else self.universe


SWITCHES = {
    "w/case": {"folds_case": False},
    "w/nocase": {"folds_case": True},
    "w/ascii": {"is_ascii": True},
    "w/unicode": {"is_ascii": False},
    "w/nocapture": {"captures": False},
}

_CASED = ["lower-case", "upper-case", "title-case"]
_UNIONS = {
    **{name: [name] for name in (*_CASED, "ascii", "hex-digit", "punctuation", "symbol")},
    "whitespace": ["whitespace"],
    "alphabetic": ["letter"],
    "numeric": ["digit"],
    "alphanumeric": ["letter", "digit"],
    "graphic": ["letter", "digit", "punctuation", "symbol"],
    "printing": ["letter", "digit", "punctuation", "symbol", "whitespace"],
}
"""The standard sets of SRFI 14 that make up each named set."""
_COMPLEMENTS = {
    "any": CharSet(()),
    "nonl": CharSet(from_text("\r\n")),
    "control": in_categories(*"LMNPSZ"),
}
# SRFI 115 lists these sets' members for an ASCII context, and leaves these characters out.
_OMITTED_IN_ASCII = {"whitespace": "\v", "printing": "\v", "control": "\x7f"}


def within(members: CharSet, universe: Bounds) -> Bounds:
    return members.ascii_bounds() if universe == ASCII else members.bounds


@cache
def named_set(name: str, context: Context) -> Bounds:
    anything = context.anything
    if name in _COMPLEMENTS:
        bounds = difference(anything, within(_COMPLEMENTS[name], anything))
    else:
        is_either_case = context.folds_case and name in ("lower-case", "upper-case")
        parts = _CASED if is_either_case else _UNIONS[name]
        bounds = union(*[within(standard(part), anything) for part in parts])
    omitted = _OMITTED_IN_ASCII.get(name, "") if context.is_ascii else ""
    return difference(bounds, from_text(omitted))


@cache
def _case_variants(is_ascii: bool, universe: Bounds) -> dict[str, str]:
    """For each character that has them, all those with the same simple case folding."""
    if is_ascii:
        candidates = to_text(ASCII)
    elif universe == ASCII:
        candidates = to_text(ASCII) + "\u017f\u212a"  # The long s and the Kelvin sign.
    else:
        candidates = to_text((0, 0x20000))  # No later plane has case.
    families: dict[str, str] = {}
    for char in candidates:
        if char.casefold() != char and (folded := foldcase(Char(char)).text) != char:
            families[folded] = families.get(folded, folded) + char
    return {char: family for family in families.values() for char in family}


def variants(char: str, context: Context) -> str:
    """The characters that a literal one matches."""
    if not context.folds_case:
        return char
    return _case_variants(context.is_ascii, context.universe).get(char, char)


def _terminal(members: CharSet, context: Context) -> Bounds:
    bounds = within(members, context.universe)
    if not context.folds_case:
        return bounds
    families = _case_variants(context.is_ascii, context.universe)
    return union(bounds, from_text("".join([families[c] for c in families if members.has(c)])))


def _ranges(tree: Tree) -> CharSet:
    if not all(type(part) in (str, Char) for part in tree[1:]):
        raise malformed("strings and characters as the ends of ranges", tree)
    ends = [ord(end) for part in tree[1:] for end in (part if type(part) is str else part.text)]
    if len(ends) % 2 or any(first > last for first, last in ranges(tuple(ends))):
        raise malformed("pairs of a first and a last character", tree)
    return CharSet(from_ranges((first, last + 1) for first, last in ranges(tuple(ends))))


def as_set(tree: Tree, context: Context) -> Bounds | None:
    """The characters that an SRE matches, or None if it is not a character set."""
    if type(tree) is Char:
        tree = tree.text
    if type(tree) is str:
        return from_text(variants(tree, context)) if len(tree) == 1 else None
    if isinstance(tree, CharSet):
        return _terminal(tree, context)
    if type(tree) is Symbol:
        name = name_of(tree)
        return named_set(name, context) if name in _UNIONS or name in _COMPLEMENTS else None
    if type(tree) is not tuple:
        return None
    head, operands = name_of(tree[0]), tree[1:]
    if len(tree) == 1 + (head == "char-set") and type(tree[-1]) is str:
        return _terminal(CharSet(from_text(tree[-1])), context)
    if head == "/":
        return _terminal(_ranges(tree), context)
    if head in SWITCHES and len(operands) == 1:
        return as_set(operands[0], context.switched(head))
    if head == "or":
        sets = []
        for operand in operands:
            if (bounds := as_set(operand, context)) is None:
                return None
            sets.append(bounds)
        return union(*sets)
    if head == "and":
        return intersection(*required_sets(operands, context)) if operands else context.anything
    if head == "~":
        return difference(context.anything, *required_sets(operands, context))
    if head == "-" and operands:
        return difference(*required_sets(operands, context))
    return None


def required_sets(trees: tuple[Tree, ...], context: Context) -> list[Bounds]:
    sets = []
    for tree in trees:
        if (bounds := as_set(tree, context)) is None:
            raise malformed("a character set in a regular expression", tree)
        sets.append(bounds)
    return sets


@lru_cache(maxsize=256)
def to_class(bounds: Bounds, universe: Bounds) -> str:
    """Python's source for one of the characters, where a dot matches anything."""
    bounds = intersection(bounds, universe)
    if bounds == universe:
        return "."
    if not bounds:
        return r"[^\s\S]"
    # Python compiles a range in time that grows with its length.
    is_negated = bounds[-1] == universe[-1]
    spans = [
        re.escape(chr(start)) + f"-{re.escape(chr(end - 1))}" * (end > start + 1)
        for start, end in ranges(difference(universe, bounds) if is_negated else bounds)
    ]
    return f"[{'^' * is_negated}{''.join(spans)}]"
