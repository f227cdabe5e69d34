"""Which key each sequence stands for. CSI is ESC [, and SS3 is ESC O.

A name of one character is a key that types that character.
"""

from __future__ import annotations

from srfi205.keyboard.items import CTRL, SHIFT, Key


def _numbered(first: int, names: str) -> dict[int, str]:
    return dict(enumerate(names.split(), first))


CONTROLS = {"\t": "tab", "\n": "enter", "\r": "enter", "\x1b": "escape", "\x7f": "backspace"}
"""The keys that send one control character. Enter sends LF if the terminal has ICRNL on."""

LETTERS = {
    "A": "up",
    "B": "down",
    "C": "right",
    "D": "left",
    "E": "begin",
    "F": "end",
    "H": "home",
    "P": "f1",
    "Q": "f2",
    "R": "f3",
    "S": "f4",
}
"""By the last letter, after either CSI or SS3."""

KEYPAD = {
    **dict(zip("jklmnopqrstuvwxy", "*+,-./0123456789", strict=True)),
    " ": " ",
    "I": "\t",
    "M": "\r",
    "X": "=",
}
"""By the last letter after SS3, in the keypad's application mode."""

DIGITS = dict(zip("pqrstuvwxy", "0123456789", strict=True))
"""By the last letter of CSI 1 ; modifiers, which is how mintty sends Ctrl and a digit."""

NUMBERED = {
    **_numbered(1, "home insert delete end page-up page-down home end"),
    **_numbered(11, "f1 f2 f3 f4 f5"),
    **_numbered(17, "f6 f7 f8 f9 f10"),
    **_numbered(23, "f11 f12 f13 f14"),
    **_numbered(28, "f15 f16"),
    **_numbered(31, "f17 f18 f19 f20"),
    57427: "begin",
}
"""By the number in CSI number ~."""

SUFFIXES = {"~": 0, "$": SHIFT, "^": CTRL, "@": CTRL | SHIFT}
"""rxvt shows the modifiers of a numbered key by what it sends in place of the tilde."""

PRIVATE_USE = range(0xE000, 0xF900)
KITTY = {
    **_numbered(57358, "caps-lock scroll-lock num-lock print-screen pause menu"),
    **{57376 + offset: f"f{13 + offset}" for offset in range(23)},
    **_numbered(57399, "0 1 2 3 4 5 6 7 8 9 . / * - +"),
    57414: "\r",
    **_numbered(57415, "= , left right up down page-up page-down home end insert delete begin"),
}
"""By the number in CSI number u. kitty takes these from Unicode's private use area."""

FIXED = {
    "[~": Key("tab", SHIFT),
    # The Linux console
    "[G": Key("begin"),
    **{f"[[{letter}": Key(f"f{number}") for number, letter in enumerate("ABCDE", 1)},
    # rxvt
    **{f"[{letter}": Key(LETTERS[letter.upper()], SHIFT) for letter in "abcd"},
    **{f"O{letter}": Key(LETTERS[letter.upper()], CTRL) for letter in "abcd"},
}
"""By all that follows the ESC, for keys that follow no rule."""

STRING_OPENERS = b"]", b"P", b"_", b"^", b"X"
"""The bytes after ESC that open a control string: OSC, DCS, APC, PM and SOS."""
