"""Translates an SRE to the syntax of Python's `re`.

Every character of the user's is escaped, and submatches are named by their numbers, so nothing
that a user wrote is ever read as that syntax.
"""

from __future__ import annotations

import re
from math import inf
from typing import NamedTuple

from interpreter.data.errors import SchemeError
from interpreter.data.types import FALSE, Char, Symbol, symbol
from interpreter.primitives.srfi.char_ranges import Bounds, CharSet, from_text, intersection, union
from interpreter.primitives.srfi.sre import Tree, malformed, name_of, to_sre
from interpreter.primitives.srfi.sre_graphemes import grapheme_sources
from interpreter.primitives.srfi.sre_sets import (
    SWITCHES,
    Context,
    as_set,
    named_set,
    required_sets,
    to_class,
    variants,
)

MAX_REPEATS = 1_000_000_000
LONG_TEXT = 20_000
"""Python looks for signals every few thousand steps, and takes any run of one class in one step.
So in text longer than this, runs are taken in strides, or Ctrl-C could wait for minutes."""
_STRIDE = 1000

_NOT_WITHIN_CRLF = r"(?!(?<=\r)\n)"
_BOUNDARIES = {
    "bos": r"\A",
    "bol": r"(?<![^\r\n])" + _NOT_WITHIN_CRLF,
    "eol": r"(?![^\r\n])" + _NOT_WITHIN_CRLF,
    "bow": "(?<!{word})(?={word})",
    "eow": "(?<={word})(?!{word})",
    "nwb": "(?:(?<={word})(?={word})|(?<!{word})(?!{word}))",
}
_BOW, _EOW = symbol("bow"), symbol("eow")
_LOOKS = {"look-ahead": "=", "neg-look-ahead": "!", "look-behind": "<=", "neg-look-behind": "<!"}
# The least and the most repeats. A str says which operand gives the number; #f is no limit.
_REPEATS: dict[str, tuple[Tree, Tree]] = {
    "*": (0, FALSE),
    "+": (1, FALSE),
    "?": (0, 1),
    "=": ("n", "n"),
    ">=": ("n", FALSE),
    "**": ("n", "m"),
}
_NON_GREEDY = {"??": "?", "*?": "*", "**?": "**"}


class Piece(NamedTuple):
    source: str
    """Safe beside any other piece: its alternatives are in a group."""
    reach: float
    """The most characters that it can match or look ahead at."""
    is_one_character: bool = False
    parts: tuple[Piece, ...] = ()
    """What it is a sequence of, a choice of, or a repeat of. With none, it has only one length."""
    is_choice: bool = False
    times: tuple[int, float] = (1, 1)


def _sequence(pieces: list[Piece]) -> Piece:
    pieces = [piece for piece in pieces if piece.source]
    if len(pieces) == 1:
        return pieces[0]
    source = "".join([piece.source for piece in pieces])
    return Piece(source, sum(piece.reach for piece in pieces), parts=tuple(pieces))


def _choice(pieces: list[Piece]) -> Piece:
    source = "|".join([piece.source for piece in pieces])
    is_one_character = all(piece.is_one_character for piece in pieces)
    reach = max(piece.reach for piece in pieces)
    return Piece(f"(?:{source})", reach, is_one_character, tuple(pieces), is_choice=True)


def _one_of(members: Bounds, context: Context) -> Piece:
    return Piece(to_class(members, context.universe), 1, is_one_character=True)


def _word_characters(context: Context) -> Bounds:
    return union(named_set("alphanumeric", context), from_text("_"))


class Translation:
    """An SRE's source for text that has only the characters of a universe."""

    def __init__(self, tree: Tree, universe: Bounds, is_long: bool = False) -> None:
        self.names: dict[Symbol, list[int]] = {}
        """The numbers of the submatches that have each name."""
        self.backward_looks = 0
        """How many of its parts depend on what comes before them."""
        self._is_long = is_long
        self._count = 0
        self._finished: dict[int, float] = {}
        """The reach of each submatch that has ended, by its number."""
        self._choices = 0
        """How many of its parts are choices or repeats."""
        self._has_prefixes = self._is_ordered = False
        self.whole = self._piece(tree, Context(universe))
        self.source, self.reach = self.whole.source, self.whole.reach

    @property
    def may_stop_short(self) -> bool:
        """Whether it is due the longest match, and Python's first may be a shorter one."""
        return self._has_prefixes and self._choices > 1 and not self._is_ordered

    def _piece(self, tree: Tree, context: Context) -> Piece:
        if type(tree) is str and len(tree) != 1:
            return self._literal(tree, context)
        if (bounds := as_set(tree, context)) is not None:
            return _one_of(bounds, context)
        if type(tree) is tuple:
            return self._form(tree, context)
        name = name_of(tree)
        if name == "eos":
            return Piece(r"\Z", 0)
        if name in _BOUNDARIES:
            return self._boundary(name, context)
        if name in ("bog", "eog", "grapheme"):
            return self._grapheme(name, context)
        if name == "word":
            return self._word_of(context.anything, context)
        raise malformed("a regular expression", tree)

    def _all(self, trees: tuple[Tree, ...], context: Context) -> Piece:
        return _sequence([self._piece(tree, context) for tree in trees])

    def _form(self, tree: Tree, context: Context) -> Piece:
        head, operands = name_of(tree[0]), tree[1:]
        if head == ":":
            return self._all(operands, context)
        if head == "or":
            pieces = [self._piece(operand, context) for operand in operands]
            # SRFI 115 prefers the longest match, and Python takes the first that fits.
            if all(type(operand) in (str, Char) for operand in operands):
                pieces.sort(key=lambda piece: -piece.reach)
                texts = sorted((x if type(x) is str else x.text).casefold() for x in operands)
                self._has_prefixes |= any(map(str.startswith, texts[1:], texts))
            else:
                self._is_ordered = True
            self._choices += 1
            return _choice(pieces)
        if head in SWITCHES:
            return self._all(operands, context.switched(head))
        if head in _REPEATS or head in _NON_GREEDY:
            return self._repeat(tree, context)
        if head == "$":
            return self._submatch(None, operands, context)
        if head == "->" and operands and type(operands[0]) is Symbol:
            return self._submatch(operands[0], operands[1:], context)
        if head == "backref" and len(operands) == 1:
            return self._backref(tree, context)
        if head in _LOOKS:
            is_backward = head.endswith("behind")
            self.backward_looks += is_backward
            body = self._all(operands, context)
            return Piece(f"(?{_LOOKS[head]}{body.source})", body.reach)
        if head == "word":
            return self._all((_BOW, *operands, _EOW), context)
        if head == "word+":
            return self._word_of(union(*required_sets(operands, context)), context)
        raise malformed("a regular expression", tree)

    def _literal(self, text: str, context: Context) -> Piece:
        if not context.folds_case:
            return Piece(re.escape(text), len(text))
        return Piece("".join([f"[{re.escape(variants(c, context))}]" for c in text]), len(text))

    def _repeat(self, tree: Tree, context: Context) -> Piece:
        head = name_of(tree[0])
        least, most = _REPEATS[_NON_GREEDY.get(head, head)]
        wanted = [name for name in ("n", "m") if name in (least, most)]
        given = dict(zip(wanted, tree[1:], strict=False))
        least, most = given.get(least, least), given.get(most, most)
        highest = MAX_REPEATS if most is FALSE else most
        if not (type(least) is type(highest) is int and 0 <= least <= highest <= MAX_REPEATS):
            raise malformed(f"counts from 0 to {MAX_REPEATS:,}, the lower one first", tree)
        body = self._all(tree[1 + len(wanted) :], context)
        most = inf if most is FALSE else most
        is_greedy = head not in _NON_GREEDY
        self._choices += 1
        self._is_ordered |= not is_greedy
        group = f"(?:{body.source})"
        if self._is_long and body.is_one_character and is_greedy and most == inf:
            source = f"{group}{{{least}}}(?:{group}{{{_STRIDE}}})*{group}{{0,{_STRIDE - 1}}}"
        else:
            source = f"{group}{{{least},{'' if most == inf else most}}}" + "?" * (not is_greedy)
        reach = float(most) * body.reach if most and body.reach else 0
        return Piece(source, reach, parts=(body,), times=(least, most))

    def _submatch(self, name: Symbol | None, trees: tuple[Tree, ...], context: Context) -> Piece:
        if not context.captures:
            return self._all(trees, context)
        number = self._count = self._count + 1
        if name:
            self.names.setdefault(name, []).append(number)
        body = self._all(trees, context)
        self._finished[number] = body.reach
        return Piece(f"(?P<g{number}>{body.source})", body.reach, parts=(body,))

    def _backref(self, tree: Tree, context: Context) -> Piece:
        numbers = [n for n in self.names.get(tree[1], [tree[1]]) if n in self._finished]
        if not numbers:
            raise SchemeError("no such submatch ends before", to_sre(tree))
        self._is_ordered = True
        flags = ("ai" if context.is_ascii else "i") * context.folds_case
        return _choice([Piece(f"(?{flags}:(?P=g{n}))", self._finished[n]) for n in numbers])

    def _boundary(self, name: str, context: Context) -> Piece:
        self.backward_looks += 1
        source = _BOUNDARIES[name]
        if "{word}" in source:
            source = source.format(word=to_class(_word_characters(context), context.universe))
        return Piece(source, 0 if name == "bos" else 1)

    def _word_of(self, members: Bounds, context: Context) -> Piece:
        one = CharSet(intersection(members, _word_characters(context)))
        return self._all((_BOW, (symbol("+"), one), _EOW), context.switched("w/case"))

    def _grapheme(self, name: str, context: Context) -> Piece:
        if context.is_ascii:
            return _one_of(context.anything, context) if name == "grapheme" else Piece("", 0)
        self.backward_looks += 1
        return Piece(grapheme_sources(context.universe)[name], inf if name == "grapheme" else 1)
