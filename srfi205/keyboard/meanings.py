"""What a whole escape sequence means. `decoder.py` finds where one ends."""

from __future__ import annotations

import re
import sys

from srfi205.keyboard import tables
from srfi205.keyboard.items import (
    ALT,
    CTRL,
    HYPER,
    SHIFT,
    SUPER,
    Character,
    Item,
    Key,
    Mouse,
    Paste,
    Unknown,
)

_PARTS = re.compile(r"([\[O])([<=>?]?)([0-9:;]*)([ -/]*[ -/@-~])")
_XTERM_META, _KITTY_META = 8, 32
_KITTY_RELEASE = 3
_OTHER_KEY = 27  # xterm's modifyOtherKeys sends CSI 27 ; modifiers ; character ~.
_MOUSE_OFFSET = 32  # The older mouse reports add this, to keep clear of the control characters.


def of_sequence(sequence: str) -> Item:
    """The meaning of a CSI or SS3 sequence, given without its ESC."""
    if sequence in tables.FIXED:
        return tables.FIXED[sequence]
    if not (match := _PARTS.fullmatch(sequence)):
        return Unknown()
    opener, marker, parameters, last = match.groups()
    # Semicolons separate the fields, and colons their parts. A number that is left out is 0.
    fields = [[int(part or 0) for part in field.split(":")] for field in parameters.split(";")]
    numbers = tuple(field[0] for field in fields) if parameters else ()
    if opener == "O":
        base = tables.LETTERS.get(last) or tables.KEYPAD.get(last)
        return _pressed(base, _xterm_modifiers(fields[-1][0]))
    return _report(marker + last, numbers) or (Unknown() if marker else _key(fields, last))


def of_x10_mouse(report: bytes) -> Item:
    """The meaning of the three bytes after CSI M."""
    # A coordinate past 223 wraps round.
    buttons, column, row = ((byte - _MOUSE_OFFSET) % 256 for byte in report)
    return _older_mouse(buttons, row, column)


def with_alt(char: str) -> Key | None:
    """The key that sends ESC and then this character, if there is one."""
    if char in tables.CONTROLS:
        return Key(tables.CONTROLS[char], ALT)
    if char < " ":
        return Key("space" if char == "\0" else chr(ord(char) + 64).lower(), ALT | CTRL)
    return Key(char, ALT) if char.isprintable() else None


def _report(form: str, numbers: tuple[int, ...]) -> Item | None:
    """The mouse, or a reply that could be taken for a key."""
    match form, numbers:
        case "<M" | "<m", (buttons, column, row):
            return Mouse(buttons, row, column, is_release=form == "<m")
        case "M", (buttons, column, row) if buttons >= _MOUSE_OFFSET:
            return _older_mouse(buttons - _MOUSE_OFFSET, row, column)
        case "R" | "t", (1, modifiers) if 2 <= modifiers <= 16:
            return None  # xterm's F3 and mintty's 4, with modifiers, look just like reports.
        case "R" | "t", (_, _, *_):  # The cursor's position, or the window's size.
            return Unknown()
    return None


def _older_mouse(buttons: int, row: int, column: int) -> Mouse:
    without_modifiers = buttons & ~(4 | 8 | 16)
    return Mouse(buttons, row, column, is_release=without_modifiers == 3)


def _key(fields: list[list[int]], last: str) -> Item:
    number = fields[0][0]
    held, *event = fields[1] if len(fields) > 1 else [0]
    if event == [_KITTY_RELEASE]:
        return Unknown()
    modifiers = _xterm_modifiers(held)
    if last in tables.DIGITS and number == 1 and len(fields) == 2 and modifiers:
        return Key(tables.DIGITS[last], modifiers)
    if last == "u":
        return _kitty_key(fields[0], held, text=fields[2] if len(fields) > 2 else [])
    if last == "~" and number == _OTHER_KEY and len(fields) == 3:
        char = _character(fields[2][0])  # Shift has had its effect on this already.
        return _pressed(char, modifiers, shifted=char)
    if len(fields) > 2:
        return Unknown()
    if last in tables.SUFFIXES:
        return _pressed(tables.NUMBERED.get(number), modifiers | tables.SUFFIXES[last])
    if last == "Z":
        return Key("tab", modifiers | SHIFT)
    if len(fields) == 1 and number > 1:  # Early xterms sent an arrow's modifiers with no 1 before.
        return Key(tables.LETTERS[last], _xterm_modifiers(number)) if last in "ABCD" else Unknown()
    return _pressed(tables.LETTERS.get(last), modifiers)


def _kitty_key(codes: list[int], held: int, text: list[int]) -> Item:
    """`codes` has the key without Shift, and perhaps with it. `text` is what the key types."""
    bits = max(held - 1, 0)
    modifiers = bits & (SHIFT | ALT | CTRL | SUPER | HYPER) | (ALT if bits & _KITTY_META else 0)
    typed = "".join(_character(code) or "" for code in text)
    if typed and modifiers in (0, SHIFT):
        return Character(typed) if len(typed) == 1 else Paste(typed)
    base = tables.KITTY.get(codes[0]) if codes[0] in tables.PRIVATE_USE else _character(codes[0])
    return _pressed(base, modifiers, shifted=_character(codes[1]) if len(codes) > 1 else None)


def _xterm_modifiers(parameter: int) -> int:
    bits = max(parameter - 1, 0)
    return bits & (SHIFT | ALT | CTRL) | (ALT if bits & (_XTERM_META | _KITTY_META) else 0)


def _character(code: int) -> str | None:
    is_surrogate = 0xD800 <= code <= 0xDFFF
    return chr(code) if 0 < code <= sys.maxunicode and not is_surrogate else None


def _pressed(base: str | None, modifiers: int, shifted: str | None = None) -> Item:
    """A key by its name or its character. Each gets one name, whichever terminal sent it."""
    if base is None:
        return Unknown()
    if len(base) > 1:
        return Key(base, modifiers)
    if not modifiers and base != "\x1b":
        return Character(base)
    if base in tables.CONTROLS or base == "\b":
        return Key(tables.CONTROLS.get(base, "backspace"), modifiers)
    if not base.isprintable():
        return Unknown()
    if modifiers in (SHIFT, ALT | SHIFT):  # These are A and alt-A, not shift-a and alt-shift-a.
        if shifted is None and base.isalpha() and len(base.upper()) == 1:
            shifted = base.upper()
        if shifted:
            return _pressed(shifted, modifiers & ~SHIFT)
    if modifiers == ALT:
        return Key(base, ALT)
    return Key("space" if base == " " else base.lower(), modifiers)
