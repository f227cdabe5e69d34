"""SRFI 115's regular expressions as plain data, copied so that they can be a cache's keys.

In such a tree a list is a tuple and a string is a str. The other parts are Scheme's own.
"""

from __future__ import annotations

from functools import lru_cache

from interpreter.data.errors import SchemeError, expected
from interpreter.data.types import FALSE, NIL, Char, Pair, String, Symbol, Value, make_list, unlist
from interpreter.primitives.srfi.char_ranges import CharSet, UnicodeSet

Tree = Value

MAX_DEPTH = 100
MAX_PARTS = 100_000
_LEAVES = frozenset({Symbol, Char, int, UnicodeSet})

_same_set = lru_cache(maxsize=256)(CharSet)
"""A set that a loop makes anew each time must give the same key."""


class Compiled:
    """What an SRE needs to know of a regexp that is embedded in it."""

    tree: Tree


def to_tree(sre: Value) -> Tree:
    """The limits also stop at a circular list, and at shared parts that would multiply."""
    count = 0

    def copy(part: Value, depth: int) -> Tree:
        nonlocal count
        if type(part) is String:
            return part.text
        if type(part) is CharSet:
            return _same_set(part.bounds)
        if type(part) is not Pair:
            if isinstance(part, Compiled):
                return copy(to_sre(part.tree), depth)
            if type(part) in _LEAVES or part is FALSE:
                return part
        parts, tail = unlist(part)
        if tail is not NIL or not parts:
            raise expected("a regular expression", part)
        count += len(parts)
        if depth == MAX_DEPTH:
            raise SchemeError(f"a regular expression may nest {MAX_DEPTH} deep at most")
        if count > MAX_PARTS:
            raise SchemeError(f"a regular expression may have {MAX_PARTS:,} parts at most")
        return tuple([x if type(x) in _LEAVES else copy(x, depth + 1) for x in parts])

    return copy(sre, 0)


def to_sre(tree: Tree) -> Value:
    if type(tree) is tuple:
        return make_list([to_sre(part) for part in tree])
    return String(tree) if type(tree) is str else tree


_SYNONYMS = {
    ":": "seq",
    "or": "|",
    "*": "zero-or-more",
    "+": "one-or-more",
    "?": "optional",
    "=": "exactly",
    ">=": "at-least",
    "**": "repeated",
    "??": "non-greedy-optional",
    "*?": "non-greedy-zero-or-more",
    "**?": "non-greedy-repeated",
    "$": "submatch",
    "->": "submatch-named =>",
    "/": "char-range",
    "and": "&",
    "-": "difference",
    "~": "complement",
    "lower-case": "lower",
    "upper-case": "upper",
    "title-case": "title",
    "alphabetic": "alpha",
    "numeric": "num digit",
    "alphanumeric": "alphanum alnum",
    "punctuation": "punct",
    "graphic": "graph",
    "whitespace": "white space",
    "printing": "print",
    "control": "cntrl",
    "hex-digit": "xdigit",
}
_MAIN_NAMES = {other: name for name, others in _SYNONYMS.items() for other in others.split()}


def name_of(tree: Tree) -> str:
    """The main spelling of a symbol. Anything else has the empty name."""
    return _MAIN_NAMES.get(tree.name, tree.name) if type(tree) is Symbol else ""


def malformed(what: str, tree: Tree) -> SchemeError:
    return expected(what, to_sre(tree))
