"""The procedures of SRFI 115, Scheme Regular Expressions, over Python's `re`.

Other primitives may annotate a parameter as `Regexp`, which takes an SRE too, match with its
`pattern_for(text)`, and hand Scheme a `RegexpMatch(regexp, match)`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from math import inf

from interpreter.data.errors import SchemeError, expected
from interpreter.data.printer import abbreviate, write
from interpreter.data.types import FALSE, NIL, Pair, String, Symbol, Value, make_list, symbol
from interpreter.primitives.arguments import KINDS, Index, Limit, instances, proper_list, span
from interpreter.primitives.declare import predicate, primitive, pure, quick
from interpreter.primitives.srfi.char_ranges import ASCII, CharSet, ranges
from interpreter.primitives.srfi.sre import Compiled, Tree, malformed, to_sre, to_tree
from interpreter.primitives.srfi.sre_longest import Found, Longest
from interpreter.primitives.srfi.sre_sets import CODE_POINTS
from interpreter.primitives.srfi.sre_translation import LONG_TEXT, Translation

Pattern = re.Pattern[str] | Longest


class Regexp(Compiled):
    """It is compiled for short ASCII text at once, and for other text when it first meets some.

    The first needs no scan of Unicode, and its short character classes match faster.
    """

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        translation = Translation(tree, ASCII)
        self.names = translation.names
        self.longest = None if translation.reach == inf else int(translation.reach)
        """No match, with all that it looks ahead at, is longer. None if there is no limit."""
        self.looks_back = translation.backward_looks > 0
        self.only_anchors = translation.backward_looks == 1 and translation.source[:2] == r"\A"
        """Whether it starts with bos, and otherwise never looks back."""
        self.only_anchors &= not translation.may_stop_short
        self._patterns = {(True, False): self._compile(translation)}

    def _compile(self, translation: Translation) -> Pattern:
        try:
            pattern = re.compile(translation.source, re.DOTALL)
        except re.error:  # The translation has checked all else.
            raise malformed("a fixed length for each look-behind", self.tree) from None
        return Longest(pattern, translation.whole) if translation.may_stop_short else pattern

    def pattern_for(self, text: str) -> Pattern:
        """The fastest pattern that is right for this text."""
        key = text.isascii(), len(text) > LONG_TEXT
        if pattern := self._patterns.get(key):
            return pattern
        is_ascii, is_long = key
        translation = Translation(self.tree, ASCII if is_ascii else CODE_POINTS, is_long)
        return self._patterns.setdefault(key, self._compile(translation))

    def __repr__(self) -> str:
        return f"#<regexp {abbreviate(to_sre(self.tree), 60)}>"


class RegexpMatch:
    __slots__ = ("following", "found", "offset", "regexp", "rest")

    def __init__(self, regexp: Regexp, found: Found, offset: int = 0) -> None:
        self.regexp = regexp
        self.found = found
        self.offset = offset
        """The index, in the user's string, of the text that was searched."""
        self.rest: Iterator[Found] | None = None
        self.following: RegexpMatch | None = None

    def number(self, field: Value) -> int:
        """Of the submatches that share a name, the first that matched."""
        if type(field) is int and 0 <= field <= self.found.re.groups:
            return field
        if type(field) is Symbol and (numbers := self.regexp.names.get(field)):
            return next((n for n in numbers if self.found.start(n) >= 0), numbers[0])
        raise expected("the number or the name of a submatch", field)

    def index(self, position: int) -> int | None:
        return position + self.offset if position >= 0 else None

    def __repr__(self) -> str:
        return f"#<regexp-match {write(String(self.found[0]))}>"


_compiled = lru_cache(maxsize=256)(Regexp)


def to_regexp(value: Value) -> Regexp:
    return value if type(value) is Regexp else _compiled(to_tree(value))


KINDS["Regexp"] = to_regexp
instances("RegexpMatch", "a regexp match", {RegexpMatch})


@pure("regexp", "%regexp")
def compile_regexp(re: Regexp) -> Regexp:
    """Compiles a regular expression that is written as a list, a string or a symbol: an SRE."""
    return re


@quick("%regexp")
def _remembered(general: Callable[[Value], Regexp]) -> Callable[[Value], Regexp]:
    """Nobody can reach the list in a constant `rx` form to change it, so its identity will do."""
    return lru_cache(maxsize=256)(general)


predicate("regexp?", "a compiled regular expression", lambda obj: type(obj) is Regexp)


@pure("valid-sre?")
def is_valid(obj: Value) -> bool:
    """Whether regexp would accept obj."""
    try:
        to_regexp(obj)
    except SchemeError:
        return False
    return True


@pure("regexp->sre")
def regexp_to_sre(re: Regexp) -> Value:
    """The SRE that the regular expression was compiled from."""
    return to_sre(re.tree)


@pure("char-set->sre")
def char_set_to_sre(char_set: CharSet) -> Value:
    """An SRE for the set's characters that can be written out and read back."""
    ends = [String(chr(start) + chr(end - 1)) for start, end in ranges(char_set.bounds)]
    return make_list([symbol("/"), *ends])


# Matching


def _match(regexp: Regexp, text: str, start: int, end: int | None, is_whole: bool) -> Value:
    pattern = regexp.pattern_for(text)
    end = span(text, start, end).stop if start or end is not None else len(text)
    find = pattern.fullmatch if is_whole else pattern.search
    offset = 0
    # Python looks back past a start, where SRFI 115 sees the beginning of the string. A copy of
    # the part cures that, but a scanner that anchors each token would copy its input each time.
    if start and regexp.only_anchors:
        pattern = _unanchored(pattern)
        find = pattern.fullmatch if is_whole else pattern.match
    elif start and regexp.looks_back:
        text, offset, start, end = text[start:end], start, 0, end - start
    found = find(text, start, end)
    return RegexpMatch(regexp, found, offset) if found else FALSE


@lru_cache(maxsize=256)
def _unanchored(pattern: re.Pattern[str]) -> re.Pattern[str]:
    return re.compile(pattern.pattern.removeprefix(r"\A"), re.DOTALL)


@pure("regexp-matches")
def match_whole(re: Regexp, string: str, start: Index = 0, end: Limit | None = None) -> Value:
    """A match of the whole string, or of its part from start up to end, or #f."""
    return _match(re, string, start, end, True)


@pure("regexp-matches?")
def matches_whole(re: Regexp, string: str, start: Index = 0, end: Limit | None = None) -> bool:
    """Whether the whole string matches, or its part from start up to end."""
    return _match(re, string, start, end, True) is not FALSE


@pure("regexp-search")
def search(re: Regexp, string: str, start: Index = 0, end: Limit | None = None) -> Value:
    """The first match anywhere in the string, or #f."""
    return _match(re, string, start, end, False)


# All the matches


def _each_match(regexp: Regexp, text: str) -> Iterator[Found]:
    """As in sed, an empty match just after another match does not count."""
    last_end = -1
    for found in regexp.pattern_for(text).finditer(text):
        if found.end() != last_end:
            last_end = found.end()
            yield found


def _chained(regexp: Regexp, rest: Iterator[Found], offset: int) -> RegexpMatch | None:
    if not (found := next(rest, None)):
        return None
    match = RegexpMatch(regexp, found, offset)
    match.rest = rest
    return match


@pure("%first-match")
def first_match(who: Symbol, re: Regexp, string: str, start: Index, end: Limit) -> Value:
    return _chained(re, _each_match(re, string[span(string, start, end)]), start) or FALSE


@primitive("%next-match")
def next_match(match: RegexpMatch) -> Value:
    """The answer is kept, since a continuation may ask for it again."""
    if match.rest:
        match.following, match.rest = _chained(match.regexp, match.rest, match.offset), None
    return match.following or FALSE


def _interleaved(text: str, matches: Iterator[Found]) -> list[Value]:
    """The text before each match, that match, and lastly the text after them all."""
    pieces: list[Value] = []
    position = 0
    for found in matches:
        pieces += text[position : found.start()], found
        position = found.end()
    return [*pieces, text[position:]]


def _divided(regexp: Regexp, text: str) -> list[Value]:
    matches = regexp.pattern_for(text).finditer(text)
    return _interleaved(text, (found for found in matches if found[0]))


@pure("regexp-extract")
def extract(re: Regexp, string: str, start: Index = 0, end: Limit | None = None) -> list[Value]:
    """A list of all the parts of the string that match and are not empty."""
    text = string[span(string, start, end)]
    return [String(part) for found in re.pattern_for(text).finditer(text) if (part := found[0])]


@pure("regexp-split")
def split(re: Regexp, string: str, start: Index = 0, end: Limit | None = None) -> list[Value]:
    """A list of the parts of the string between the matches that are not empty."""
    return list(map(String, _divided(re, string[span(string, start, end)])[::2]))


@pure("regexp-partition")
def partition(re: Regexp, string: str, start: Index = 0, end: Limit | None = None) -> list[Value]:
    """A list of the parts that do not match and those that do, by turns."""
    pieces = _divided(re, string[span(string, start, end)])
    pieces[1::2] = [found[0] for found in pieces[1::2]]
    if len(pieces) > 1 and not pieces[-1]:
        pieces.pop()
    return list(map(String, pieces))


# Replacing

_SIDES: dict[Symbol, Callable[[Found], str]] = {
    symbol("pre"): lambda found: found.string[: found.start()],
    symbol("post"): lambda found: found.string[found.end() :],
}


def _filler(regexp: Regexp, part: Value) -> Callable[[Found], str]:
    """What one part of a substitution makes of a match."""
    if type(part) is String:
        text = part.text
        return lambda _: text
    if part in _SIDES:
        return _SIDES[part]
    if type(part) is int and 0 <= part <= regexp.pattern_for("").groups:
        return lambda found: found[part] or ""
    if part in regexp.names:
        return lambda found: found[RegexpMatch(regexp, found).number(part)] or ""
    raise expected("a string, pre, post, or the number or the name of a submatch", part)


def _to_replace(regexp: Regexp, text: str, count: int | None) -> list[Value]:
    matches = _each_match(regexp, text)
    if count is not None:
        count = min(count, 2 * len(text) + 1)  # No text has more, and islice needs a small number.
        matches = islice(matches, count, count + 1)
    return _interleaved(text, matches)


@pure("%replace")
def replace(
    who: Symbol, re: Regexp, string: str, subst: Value, start: Index, end: Limit, count: Limit
) -> str:
    parts = proper_list(subst) if type(subst) is Pair or subst is NIL else [subst]
    fillers = [_filler(re, part) for part in parts]
    pieces = _to_replace(re, string[span(string, start, end)], count)
    columns = [map(fill, pieces[1::2]) for fill in fillers]
    rows = zip(pieces[:-1:2], *columns, strict=True)
    return "".join(map("".join, rows)) + str(pieces[-1])


@pure("%text-and-matches")
def text_and_matches(
    who: Symbol, re: Regexp, string: str, start: Index, end: Limit, count: Limit
) -> list[Value]:
    pieces = _to_replace(re, string[span(string, start, end)], count)
    return [String(x) if type(x) is str else RegexpMatch(re, x, start) for x in pieces]


@pure("%join-pieces")
def join_pieces(who: Symbol, pieces: list[Value]) -> str:
    return "".join(map(KINDS["str"], pieces))


# Submatches


predicate("regexp-match?", "a match of a regular expression", lambda obj: type(obj) is RegexpMatch)


@pure("regexp-match-count")
def submatch_count(match: RegexpMatch) -> int:
    """The number of submatches, whether they matched or not, apart from the whole match."""
    return match.found.re.groups


@pure("regexp-match-submatch")
def submatch(match: RegexpMatch, field: Value) -> Value:
    """The text of the submatch with this number or name, or #f. Number 0 is the whole match."""
    text = match.found[match.number(field)]
    return FALSE if text is None else String(text)


@pure("regexp-match-submatch-start")
def submatch_start(match: RegexpMatch, field: Value) -> int | None:
    """The index at which the submatch with this number or name starts, or #f."""
    return match.index(match.found.start(match.number(field)))


@pure("regexp-match-submatch-end")
def submatch_end(match: RegexpMatch, field: Value) -> int | None:
    """The index just after the submatch with this number or name, or #f."""
    return match.index(match.found.end(match.number(field)))


@pure("regexp-match->list")
def submatches(match: RegexpMatch) -> list[Value]:
    """A list of the whole match and of each submatch, with #f for those that did not match."""
    texts = (match.found[0], *match.found.groups())
    return [FALSE if text is None else String(text) for text in texts]
