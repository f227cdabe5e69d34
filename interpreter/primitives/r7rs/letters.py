"""Unicode's Alphabetic property, which Python's `unicodedata` lacks.

Beside letters it has the marks that spell words, such as vowel signs. Most of those have the
combining class 0, and most accents have another. The exceptions are those of Unicode 14.
"""

from __future__ import annotations

from unicodedata import category, combining

_SPELLING_ACCENTS = """5b0-657 659-6dc 6e1-6e8 6ed-73f 816-817 81b-82c 8d4-8df 8e3-8e9 8f0-8ff
    c55-c56 e38-e3a eb8-eb9 f71-f80 108d 18a9 1a17-1a18 1abf-1ac0 1acc-1ace 1de7-1df4 2de0-2dff
    a674-a67b a69e-a69f aab0-aabe fb1e 10376-10a0f 10d24-10eac 11100-11102 16ff0-16ff1 1bc9e
    1e000-1e02a 1e947"""
_OTHER_SIGNS = """34f afd-aff b55 c04 e47-e4c e4e ecc f3e-f3f 17b4-17b5 17c9-180f 1ce1-1cf7
    abec-fe0f 11080-11081 111c9-111cc 11a33 11a98 16fe4-e01ef"""


def _spans(text: str) -> list[tuple[int, int]]:
    spans = (span.split("-") for span in text.split())
    return [(int(ends[0], 16), int(ends[-1], 16)) for ends in spans]


_EXCEPTIONS = {True: _spans(_SPELLING_ACCENTS), False: _spans(_OTHER_SIGNS)}


def is_alphabetic(char: str) -> bool:
    if char.isalpha() or char.isupper() or char.islower():
        return True
    if (kind := category(char)) not in ("Mn", "Mc"):
        return kind == "Nl"
    is_accent = combining(char) != 0
    return is_accent == any(first <= ord(char) <= last for first, last in _EXCEPTIONS[is_accent])
