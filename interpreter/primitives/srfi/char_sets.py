"""The procedures of SRFI 14, Character-set Library, that call no other procedure."""

from __future__ import annotations

from _bisect import bisect_right

from interpreter.data.errors import SchemeError, expected
from interpreter.data.types import CHARS, Char, MultipleValues, String, Symbol, Value
from interpreter.primitives.arguments import Index, kind
from interpreter.primitives.declare import constant, predicate, pure
from interpreter.primitives.r7rs.strings import list_to_string
from interpreter.primitives.srfi.char_ranges import (
    SCALAR_VALUES,
    STANDARD,
    Bounds,
    CharSet,
    difference,
    from_ranges,
    from_text,
    intersection,
    ranges,
    standard,
    to_text,
    union,
    xor,
)

Cursor = int
"""The code point of a member, or _END."""

_END = -1
_EMPTY = standard("empty")

kind("Bounds", "a character set", lambda x: isinstance(x, CharSet), lambda x: x.bounds)
kind("Cursor", "a cursor", lambda x: type(x) is int and _END <= x < SCALAR_VALUES[-1])

for _name, (_members, _description) in STANDARD.items():
    constant(__name__, f"char-set:{_name}", _members, f"The set of {_description}.")

predicate("char-set?", "a character set", lambda obj: isinstance(obj, CharSet))


@pure("char-set=")
def are_same(*sets: Bounds) -> bool:
    """Whether the sets have the same characters."""
    return len(set(sets)) <= 1


@pure("char-set<=")
def are_subsets(*sets: Bounds) -> bool:
    """Whether each set is a subset of the next."""
    return not any(map(difference, sets, sets[1:]))


@pure("char-set-hash")
def hash_members(char_set: Bounds, bound: Index = 0) -> int:
    """A hash below the bound, the same for sets that are char-set=."""
    return hash(char_set) % (bound or 2**61 - 1)


# Cursors


def _member_from(bounds: Bounds, point: int) -> int:
    place = bisect_right(bounds, point)
    if place % 2:
        return point
    return bounds[place] if place < len(bounds) else _END


@pure("char-set-cursor")
def first_cursor(char_set: Bounds) -> int:
    """A cursor at the set's first character."""
    return _member_from(char_set, 0)


@pure("char-set-ref")
def cursor_ref(char_set: CharSet, cursor: Cursor) -> Char:
    """The character at the cursor."""
    if cursor == _END or not char_set.has(chr(cursor)):
        raise expected("a cursor at a character of this set", cursor)
    return CHARS[chr(cursor)]


@pure("char-set-cursor-next")
def next_cursor(char_set: CharSet, cursor: Cursor) -> int:
    """A cursor at the next character, or at the end."""
    return _member_from(char_set.bounds, cursor_ref(char_set, cursor).code + 1)


predicate("end-of-char-set?", "past the last character", lambda cursor: cursor == _END, "Cursor")


# Making sets


@pure("char-set")
def of_chars(*chars: Char) -> CharSet:
    """The set of these characters."""
    return CharSet(from_text([char.text for char in chars]))


@pure("char-set-copy")
def copy(char_set: CharSet) -> CharSet:
    """A set of the same characters."""
    return CharSet(char_set.bounds)


@pure("list->char-set", "list->char-set!")
def of_list(chars: list[Value], base: CharSet = _EMPTY) -> CharSet:
    """The set of the characters in the list and in the base set."""
    return of_string(list_to_string(chars), base)


@pure("%list->char-set")
def of_results(who: Symbol, chars: list[Value], base: CharSet = _EMPTY) -> CharSet:
    return of_list(chars, base)


@pure("string->char-set", "string->char-set!")
def of_string(string: str, base: CharSet = _EMPTY) -> CharSet:
    """The set of the characters in the string and in the base set."""
    return CharSet(union(from_text(string), base.bounds))


@pure("ucs-range->char-set", "ucs-range->char-set!")
def of_range(lower: Index, upper: Index, strict: bool = False, base: CharSet = _EMPTY) -> CharSet:
    """The set of the characters with codes from lower up to upper, and of those in the base set."""
    if lower > upper:
        raise SchemeError("expected the lower code first, got", lower, upper)
    # Every assigned code has a character here, so `strict` never has an error to ask for.
    return CharSet(union(intersection(from_ranges([(lower, upper)]), SCALAR_VALUES), base.bounds))


@pure("->char-set")
def coerce(obj: Value) -> CharSet:
    """The set of a string's characters or of one character. A set is returned as it is."""
    if isinstance(obj, CharSet):
        return obj
    if type(obj) not in (String, Char):
        raise expected("a string, a character or a character set", obj)
    return CharSet(from_text(obj.text))


# Queries


@pure("char-set-size")
def size(char_set: Bounds) -> int:
    """The number of characters in the set."""
    return sum(end - start for start, end in ranges(char_set))


@pure("char-set->list")
def to_list(char_set: Bounds) -> list[Value]:
    """A list of the set's characters, in order."""
    return [CHARS[char] for char in to_text(char_set)]


@pure("char-set->string")
def to_string(char_set: Bounds) -> str:
    """A string of the set's characters, in order."""
    return to_text(char_set)


@pure("char-set-contains?")
def contains(char_set: CharSet, char: Char) -> bool:
    """Whether the character is in the set."""
    return char_set.has(char.text)


# Algebra


@pure("char-set-adjoin", "char-set-adjoin!")
def adjoin(char_set: CharSet, *chars: Char) -> CharSet:
    """The set with these characters added."""
    return char_set.changed([char.text for char in chars], are_members=True)


@pure("char-set-delete", "char-set-delete!")
def delete(char_set: CharSet, *chars: Char) -> CharSet:
    """The set without these characters."""
    return char_set.changed([char.text for char in chars], are_members=False)


@pure("char-set-complement", "char-set-complement!")
def complement(char_set: Bounds) -> CharSet:
    """The set of all other characters."""
    return CharSet(difference(SCALAR_VALUES, char_set))


@pure("char-set-union", "char-set-union!")
def in_any(*sets: Bounds) -> CharSet:
    """The set of the characters that are in any of the sets."""
    return CharSet(union(*sets))


@pure("char-set-intersection", "char-set-intersection!")
def in_all(*sets: Bounds) -> CharSet:
    """The set of the characters that are in all of the sets."""
    return CharSet(intersection(*sets) if sets else SCALAR_VALUES)


@pure("char-set-difference", "char-set-difference!")
def in_first_only(char_set: Bounds, *others: Bounds) -> CharSet:
    """The set without the characters of the others."""
    return CharSet(difference(char_set, *others))


@pure("char-set-xor", "char-set-xor!")
def in_odd_number(*sets: Bounds) -> CharSet:
    """The set of the characters that are in an odd number of the sets."""
    return CharSet(xor(*sets))


@pure("char-set-diff+intersection", "char-set-diff+intersection!")
def partition(char_set: Bounds, *others: Bounds) -> Value:
    """Two sets: the set's characters that are in none of the others, and the rest of them."""
    outside = difference(char_set, *others)
    return MultipleValues((CharSet(outside), CharSet(xor(char_set, outside))))
