"""Strings (R7RS 6.7)."""

from __future__ import annotations

from _collections_abc import Callable

from interpreter.data.types import CHARS, Char, String, Value
from interpreter.primitives.arguments import KINDS, Index, copy_into, index, span
from interpreter.primitives.declare import predicate, pure
from interpreter.primitives.r7rs.chars import ORDERINGS


def text_of(string: String, start: int, end: int | None) -> str:
    part = string.chars
    if start or end is not None:
        part = part[span(part, start, end)]
    return part if isinstance(part, str) else "".join(part)


predicate("string?", "a string", lambda obj: type(obj) is String, inline="type(a) is String")


@pure("make-string")
def make_string(k: Index, fill: Char = CHARS[" "]) -> str:
    """A new string of k characters."""
    return fill.text * k


@pure("string")
def string(*chars: Char) -> str:
    """A new string of the characters."""
    return "".join([char.text for char in chars])


@pure("string-length", inline="len(a.chars)")
def string_length(string: String) -> int:
    """The number of characters."""
    return len(string.chars)


@pure("string-ref", inline="CHARS[a.chars[b if b >= 0 else None]]")
def string_ref(string: String, k: Index) -> Char:
    """The character at index k."""
    return CHARS[string.chars[index(string.chars, k)]]


@pure("string-set!")
def string_set(string: String, k: Index, char: Char) -> None:
    """Stores the character at index k."""
    string.mutable()[index(string.chars, k)] = char.text


def _ordering(sign: str, compare: Callable[[str, str], Value], order: str) -> None:
    operator = "==" if sign == "=" else sign
    inline = f"a.chars {operator} b.chars if type(a.chars) is type(b.chars) else slow"

    @pure(f"string{sign}?", inline=inline, doc=f"Whether the strings are {order}.")
    def ordered(string: str, *more: str) -> bool:
        return all(map(compare, (string, *more), more))

    @pure(f"string-ci{sign}?", doc=f"Whether the strings are {order}, ignoring case.")
    def ordered_folded(string: str, *more: str) -> bool:
        return ordered(string.casefold(), *map(str.casefold, more))


for _sign, (_compare, _order) in ORDERINGS.items():
    _ordering(_sign, _compare, _order)


@pure("string-upcase", inline="String(a.chars.upper()) if type(a.chars) is str else slow")
def upcase(string: str) -> str:
    """The string in upper case."""
    return string.upper()


@pure("string-downcase", inline="String(a.chars.lower()) if type(a.chars) is str else slow")
def downcase(string: str) -> str:
    """The string in lower case."""
    return string.lower()


@pure("string-foldcase")
def foldcase(string: str) -> str:
    """The string with its case folded."""
    return string.casefold()


@pure(
    "string-copy",
    "substring",
    inline="String(a.chars[b:c]) if type(a.chars) is str and 0 <= b <= c <= len(a.chars) else slow",
)
def string_copy(string: String, start: Index = 0, end: Index | None = None) -> str:
    """A new string of the characters from start up to end."""
    return text_of(string, start, end)


@pure(
    "string-append",
    inline="String(a.chars + b.chars) if type(a.chars) is str is type(b.chars) else slow",
)
def string_append(*strings: str) -> str:
    """A new string of all the strings' characters."""
    return "".join(strings)


@pure("string->list")
def string_to_list(string: String, start: Index = 0, end: Index | None = None) -> list[Value]:
    """A list of the characters from start up to end."""
    return list(map(CHARS.__getitem__, text_of(string, start, end)))


@pure("list->string")
def list_to_string(chars: list[Value]) -> str:
    """A new string of the characters in the list."""
    return "".join([char.text if type(char) is Char else KINDS["Char"](char) for char in chars])


@pure("string-copy!")
def string_copy_into(
    to: String, at: Index, source: String, start: Index = 0, end: Index | None = None
) -> None:
    """Copies the source's characters from start up to end into another string, at an index."""
    copy_into(to.mutable(), at, text_of(source, start, end))


@pure("string-fill!")
def string_fill(string: String, fill: Char, start: Index = 0, end: Index | None = None) -> None:
    """Stores the fill character at each index from start up to end."""
    part = span(string.chars, start, end)
    string.mutable()[part] = fill.text * (part.stop - start)
