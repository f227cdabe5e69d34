"""Cutting, padding and joining strings, and checking their bounds (SRFI 13)."""

from __future__ import annotations

from interpreter.data.errors import SchemeError, expected
from interpreter.data.printer import display
from interpreter.data.types import (
    CHARS,
    Char,
    MultipleValues,
    Procedure,
    String,
    Symbol,
    Value,
    make_list,
    procedure_name,
    symbol,
)
from interpreter.primitives.arguments import KINDS, Index, Text, copy_into, span
from interpreter.primitives.declare import predicate, primitive, pure
from interpreter.primitives.r7rs.strings import list_to_string, text_of

_SPACE = CHARS[" "]
_INFIX = symbol("infix")

predicate("string-null?", "empty", lambda string: not string.chars, "String", inline="not a.chars")


def _cut(name: str, doc: str, bounds: Procedure) -> None:
    """`bounds` gives the start and the end from the count and the string's length."""

    @pure(f"string-{name}", doc=doc)
    def cut(string: String, count: Index) -> str:
        if count > (length := len(string.chars)):
            raise expected(f"a count of {length} at most", count)
        start, end = bounds(count, length)
        return text_of(string, start, end)


_cut("take", "The first count characters.", lambda count, end: (0, count))
_cut("drop", "All but the first count characters.", lambda count, end: (count, end))
_cut("take-right", "The last count characters.", lambda count, end: (end - count, end))
_cut("drop-right", "All but the last count characters.", lambda count, end: (0, end - count))


@pure("string-pad")
def pad(
    string: String, length: Index, fill: Char = _SPACE, start: Index = 0, end: Index | None = None
) -> str:
    """The string at this length, filled out or cut short on the left."""
    text = text_of(string, start, end).rjust(length, fill.text)
    return text[len(text) - length :]


@pure("string-pad-right")
def pad_right(
    string: String, length: Index, fill: Char = _SPACE, start: Index = 0, end: Index | None = None
) -> str:
    """The string at this length, filled out or cut short on the right."""
    return text_of(string, start, end).ljust(length, fill.text)[:length]


@pure("reverse-list->string")
def from_reversed(chars: list[Value]) -> str:
    """A new string of the characters in the list, the last one first."""
    return list_to_string(chars[::-1])


@pure("%reverse-list->string")
def from_results(who: Symbol, chars: list[Value]) -> str:
    return from_reversed(chars)


@pure("string-concatenate", "string-concatenate/shared")
def concatenate(strings: list[Value]) -> str:
    """A new string of all the characters of the strings in the list."""
    return "".join(map(KINDS["str"], strings))


@pure("string-concatenate-reverse", "string-concatenate-reverse/shared")
def concatenate_reverse(strings: list[Value], final: str = "", end: Index | None = None) -> str:
    """Joins the strings in the list, the last one first, and then the final string up to end."""
    return concatenate(strings[::-1]) + final[span(final, 0, end)]


@pure("string-join")
def join(strings: list[Value], separator: Text = " ", grammar: Symbol = _INFIX) -> str:
    """Joins a list of strings with the separator between them, which is a space by default.

    With the grammar prefix or suffix, the separator goes before or after each string.
    """
    texts = list(map(KINDS["str"], strings))
    if grammar.name == "prefix":
        texts.insert(0, "")
    elif grammar.name == "suffix":
        texts.append("")
    elif grammar.name not in ("infix", "strict-infix"):
        raise expected("infix, strict-infix, prefix or suffix", grammar)
    elif grammar.name == "strict-infix" and not texts:
        raise SchemeError("strict-infix cannot join an empty list")
    return separator.join(texts)


@pure("string-replace")
def replace(
    string: str,
    replacement: String,
    start1: Index,
    end1: Index,
    start2: Index = 0,
    end2: Index | None = None,
) -> str:
    """The string with the replacement in place of its part from start1 up to end1."""
    span(string, start1, end1)
    return string[:start1] + text_of(replacement, start2, end2) + string[end1:]


@pure("xsubstring")
def extended_substring(
    string: String, first: int, limit: int | None = None, start: Index = 0, end: Index | None = None
) -> str:
    """Treats the string as repeated without end, and returns the part from first up to limit."""
    text = text_of(string, start, end)
    length = len(text) if limit is None else limit - first
    if length < 0:
        raise SchemeError("expected the lower index first, got", first, limit)
    if not length:
        return ""
    if not text:
        raise SchemeError("an empty string cannot be repeated")
    turn = first % len(text)
    return ((text[turn:] + text[:turn]) * (length // len(text) + 1))[:length]


@primitive("string-xcopy!")
def extended_copy(
    target: String,
    at: Index,
    string: String,
    first: int,
    limit: int | None = None,
    start: Index = 0,
    end: Index | None = None,
) -> None:
    """Copies what xsubstring would return into the target, at an index."""
    copy_into(target.mutable(), at, extended_substring(string, first, limit, start, end))


# For those who write string procedures of their own


def _bounds(caller: Value, string: Value, arguments: list[Value]) -> tuple[int, int]:
    """The start and the end among optional arguments. An error is blamed on the caller."""
    try:
        chars = KINDS["String"](string).chars
        given = [KINDS["Index"](argument) for argument in arguments]
        if len(given) > 2:
            raise expected("no more arguments", given[2])
        part = span(chars, given[0] if given else 0, given[1] if given[1:] else None)
    except SchemeError as error:
        error.who = procedure_name(caller) if callable(caller) else display(caller)
        raise
    return part.start, part.stop


@pure("string-parse-start+end")
def parse_bounds(caller: Value, string: Value, arguments: list[Value]) -> Value:
    """Three values: the arguments after an optional start and end, that start, and that end."""
    return MultipleValues((make_list(arguments[2:]), *_bounds(caller, string, arguments[:2])))


@pure("string-parse-final-start+end")
def parse_final_bounds(caller: Value, string: Value, arguments: list[Value]) -> Value:
    """Two values: the start and the end in a list of optional arguments that has no others."""
    return MultipleValues(_bounds(caller, string, arguments))


@pure("check-substring-spec")
def check_bounds(caller: Value, string: Value, start: Value, end: Value) -> None:
    """Raises an error in the caller's name unless start and end mark a part of the string."""
    _bounds(caller, string, [start, end])


@pure("substring-spec-ok?")
def are_bounds(string: Value, start: Value, end: Value) -> bool:
    """Whether start and end mark a part of the string."""
    are_typed = type(string) is String and type(start) is type(end) is int
    return are_typed and bool(0 <= start <= end <= len(string.chars))
