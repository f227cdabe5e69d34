"""Characters (R7RS 6.6)."""

from __future__ import annotations

import _operator
from _collections_abc import Callable

from interpreter.data.errors import expected
from interpreter.data.types import CHARS, Char, Value
from interpreter.primitives.arguments import Index
from interpreter.primitives.declare import predicate, pure

ORDERINGS = {
    "=": (_operator.eq, "all the same"),
    "<": (_operator.lt, "increasing"),
    ">": (_operator.gt, "decreasing"),
    "<=": (_operator.le, "never decreasing"),
    ">=": (_operator.ge, "never increasing"),
}


predicate("char?", "a character", lambda obj: type(obj) is Char, inline="type(a) is Char")


@pure("char->integer", inline="a.code")
def char_to_integer(char: Char) -> int:
    """The character's Unicode scalar value."""
    return char.code


@pure("integer->char", inline="CHARS[chr(a)] if a < 0xD800 else slow")
def integer_to_char(n: Index) -> Char:
    """The character with this Unicode scalar value."""
    if n > 0x10FFFF or 0xD800 <= n <= 0xDFFF:
        raise expected("a Unicode scalar value", n)
    return CHARS[chr(n)]


def _one_to_one(char: Char, *candidates: str) -> Char:
    """Python's case mappings may give several characters."""
    return next((CHARS[text] for text in candidates if len(text) == 1), char)


@pure("char-upcase", inline="CHARS[a.text.upper()] if a.code < 128 else slow")
def upcase(char: Char) -> Char:
    """The upper-case form of the character."""
    return _one_to_one(char, char.text.upper(), char.text.title())


@pure("char-downcase", inline="CHARS[a.text.lower()] if a.code < 128 else slow")
def downcase(char: Char) -> Char:
    """The lower-case form of the character."""
    return CHARS[char.text.lower()[0]]


@pure("char-foldcase")
def foldcase(char: Char) -> Char:
    """The case-folded form of the character."""
    return _one_to_one(char, char.text.casefold(), char.text.lower())


def _ordering(sign: str, compare: Callable[[int, int], Value], order: str) -> None:
    inline = f"a.code {'==' if sign == '=' else sign} b.code"

    @pure(f"char{sign}?", inline=inline, doc=f"Whether the characters are {order}.")
    def ordered(char: Char, *more: Char) -> bool:
        codes = [each.code for each in (char, *more)]
        return all(map(compare, codes, codes[1:]))

    @pure(f"char-ci{sign}?", doc=f"Whether the characters are {order}, ignoring case.")
    def ordered_folded(char: Char, *more: Char) -> bool:
        return ordered(foldcase(char), *map(foldcase, more))


for _sign, (_compare, _order) in ORDERINGS.items():
    _ordering(_sign, _compare, _order)


def _category(name: str, description: str, method: str, test: Callable[[str], bool]) -> None:
    """In ASCII, a method of Python's strings is the whole test."""

    @pure(
        f"char-{name}?",
        inline=f"a.text.{method}() if 32 <= a.code < 128 else slow",
        doc=f"Whether the character is {description}.",
    )
    def belongs(char: Char) -> bool:
        return test(char.text)


def _is_alphabetic(char: str) -> bool:
    if char.isalpha():
        return True
    from interpreter.primitives.r7rs.letters import is_alphabetic  # Most scripts never need it.

    return is_alphabetic(char)


_category("alphabetic", "a letter or a vowel sign", "isalpha", _is_alphabetic)
_category("numeric", "a decimal digit", "isdecimal", str.isdecimal)
_category(
    "whitespace", "white space", "isspace", lambda c: c.isspace() and not "\x1c" <= c <= "\x1f"
)
_category("upper-case", "an upper-case letter", "isupper", str.isupper)
_category("lower-case", "a lower-case letter", "islower", str.islower)


@pure("digit-value")
def digit_value(char: Char) -> int | None:
    """The value of a decimal digit, or #f."""
    return int(char.text) if char.text.isdecimal() else None
