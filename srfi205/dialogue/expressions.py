"""Regular expressions as patterns over bytes, which need not be valid text nor all be there yet."""

from __future__ import annotations

import re
from codecs import utf_8_decode
from functools import lru_cache
from math import prod

from interpreter.data.types import Char, symbol
from interpreter.ports.input import Input
from interpreter.primitives.srfi.char_ranges import ASCII
from interpreter.primitives.srfi.regexps import Regexp, RegexpMatch
from interpreter.primitives.srfi.sre import Tree, name_of
from interpreter.primitives.srfi.sre_sets import Context, as_set
from interpreter.system.alarms import limited
from srfi205.dialogue.search import Pattern, Span, time_to_stop

LONGEST_MATCH = 8192
"""In bytes. A longer match may be missed, or be found in part."""

_LONGEST_CHAR = 4
_SHORT_REPLY = 200
_QUICK_STEPS, _VERY_MANY = 10**7, 6
_REPEATS = ("*", "+", ">=", "**", "=", "*?", "**?")
_WHOLE_WORDS = ("word", "word+", "grapheme")
_INVALID_BYTE = re.compile("[\udc80-\udcff]")
_MORE_HAS_COME = symbol("neg-look-ahead"), symbol("eos")
_DECIDED_BY_WHAT_FOLLOWS = ("eol", "eow", "eog", "nwb", "word", "word+", "grapheme")


class _Searcher:
    """Python would try (: (+ alpha) num) from each letter of a long run, to the run's end each
    time. But if that fails from the first letter it fails from the others, so those are skipped."""

    def __init__(self, regexp: Regexp) -> None:
        self.regexp = regexp
        self._skipping = None
        if (run := _leading_run(regexp.tree)) and not _refers_back(regexp.tree):
            self._skipping = Regexp((symbol(":"), (symbol("neg-look-behind"), run), regexp.tree))

    def search(self, text: str, start: int) -> re.Match[str] | None:
        pattern = self.regexp.pattern_for(text)
        if not self._skipping:
            return pattern.search(text, start)
        return pattern.match(text, start) or self._skipping.pattern_for(text).search(text, start)


class Expression(Pattern):
    def __init__(self, regexp: Regexp) -> None:
        self._at_end = _Searcher(regexp)
        patient = _patient(regexp.tree)
        self._midway = self._at_end if patient == regexp.tree else _Searcher(Regexp(patient))
        texts = filter(None, _required(regexp.tree))
        self.required = [text.encode() for text in texts if "\ufffd" not in text]
        characters = LONGEST_MATCH if regexp.longest is None else regexp.longest
        # One character more, since the last may be incomplete, or be only looked at.
        self.reach = min(characters * _LONGEST_CHAR, LONGEST_MATCH) + _LONGEST_CHAR

        # Backtracking tries each start, and from there each choice and each length of each repeat.
        steps = _QUICK_STEPS / min(_choices(regexp.tree), _QUICK_STEPS)
        self._quick_length = steps ** (1 / (1 + _repeats(regexp.tree)))
        is_simple = self._midway is self._at_end and self._quick_length > _SHORT_REPLY
        self._in_short_reply = regexp.pattern_for("").search if is_simple else None
        """Most replies are short and in ASCII, and need none of the care that others get."""

    def find(self, reader: Input, start: int, stop: int, is_last: bool) -> Span | None:
        buffer, origin = reader.buffer, reader.position
        is_short = start == origin and stop - start < _SHORT_REPLY
        if is_short and self._in_short_reply and (reply := buffer[start:stop]).isascii():
            if not (match := self._in_short_reply(reply.decode())):
                return None
            begin, after = match.span()
            return start + begin, start + after, RegexpMatch(self._at_end.regexp, match, -begin)
        for literal in self.required:
            if buffer.find(literal, start, stop) < 0:
                return None
        searcher = self._at_end if is_last else self._midway
        regexp = searcher.regexp
        first = start = _character_start(buffer, origin, start) if start > origin else start
        if regexp.looks_back:
            first = _character_start(buffer, origin, start - self.reach)
        behind = buffer[first:start].decode(errors="surrogateescape") if first < start else ""
        exact = behind + utf_8_decode(buffer[start:stop], "surrogateescape", is_last)[0]
        is_ascii = exact.isascii()
        text = exact if is_ascii else _INVALID_BYTE.sub("\ufffd", exact)
        if len(text) < self._quick_length:
            match = searcher.search(text, len(behind))
        else:
            match = limited(time_to_stop(reader), lambda: searcher.search(text, len(behind)))
        if not match:
            return None
        begin, after = match.span()
        if not is_ascii:
            begin, after = _size(exact[:begin]), _size(exact[:after])
        return first + begin, first + after, RegexpMatch(regexp, match, -match.start())


expression = lru_cache(maxsize=256)(Expression)


def _size(text: str) -> int:
    return len(text.encode(errors="surrogateescape"))


def _character_start(buffer: bytearray, origin: int, index: int) -> int:
    """Where the character starts that the byte at this index may be a part of."""
    for start in range(index, max(origin, index - _LONGEST_CHAR + 1) - 1, -1):
        if start == len(buffer) or buffer[start] & 0xC0 != 0x80:
            return start
    return max(index, origin)


def _repeats(tree: Tree) -> int:
    """How many repeats an SRE has. One that repeats a choice counts as very many."""
    if type(tree) is not tuple:
        return name_of(tree) in _WHOLE_WORDS
    inner = sum(map(_repeats, tree))
    if name_of(tree[0]) not in _REPEATS:
        return inner
    return 1 if not inner and as_set(tree[-1], Context(ASCII)) is not None else _VERY_MANY


def _choices(tree: Tree) -> int:
    """How many ways there are through an SRE's alternatives and optional parts, at most."""
    if type(tree) is not tuple:
        return 1
    inner, head = [*map(_choices, tree[1:])], name_of(tree[0])
    if head == "or":
        return max(1, sum(inner))
    return prod(inner) + 1 if head in ("?", "??") else prod(inner)


def _patient(tree: Tree) -> Tree:
    """An SRE for which a line or a word does not end merely because no more has come yet."""
    head = name_of(tree[0] if type(tree) is tuple else tree)
    if type(tree) is tuple:
        names = 2 if head in ("->", "backref") else 1
        tree = (*tree[:names], *map(_patient, tree[names:]))
    return (symbol(":"), tree, _MORE_HAS_COME) if head in _DECIDED_BY_WHAT_FOLLOWS else tree


def _leading_run(tree: Tree) -> Tree:
    """The character set that an SRE starts by repeating without limit, or None."""
    if type(tree) is not tuple or len(tree) < 2:
        return None
    head = name_of(tree[0])
    if head in ("+", "*", "*?") and len(tree) == 2:
        return None if as_set(tree[1], Context(ASCII)) is None else tree[1]
    operands = tree[2:] if head == "->" else tree[1:]
    return _leading_run(operands[0]) if head in (":", "$", "->") and operands else None


def _refers_back(tree: Tree) -> bool:
    return type(tree) is tuple and (name_of(tree[0]) == "backref" or any(map(_refers_back, tree)))


def _required(tree: Tree) -> list[str]:
    """Some strings that every match contains."""
    if type(tree) in (str, Char):
        return [tree if type(tree) is str else tree.text]
    if type(tree) is tuple and name_of(tree[0]) in (":", "$", "->", "+"):
        return [text for part in tree[1:] for text in _required(part)]
    return []
