"""A line of styled text as the cells that it fills, one for each column."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

Cell = tuple[str, str]
"""A character with its marks, and the sequences that give it its style.

The cells after the first of a wide character have no text.
"""
Row = tuple[Cell, ...]

BLANK: Cell = " ", ""
RESET = "\x1b[0m"

_HUES = "black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"
COLOURS = {
    **{name: code for code, name in enumerate(_HUES, 30)},
    **{f"bright-{name}": code for code, name in enumerate(_HUES, 90)},
}
"""The code that gives text each colour. That for a background is 10 more."""

# A terminal shows nothing of an unfinished sequence either. The ST that ends a string is matched
# by itself, as an escape sequence or a control character.
INVISIBLE = r"""(?x)
    (?: \x1b\[ | \x9b ) [ -?]* [@-~]?                         # A control sequence
  | (?: \x1b\] | \x9d ) [^\a\x18\x1a\x1b\x9c]*                # OSC, which BEL ends too
  | \x1bPtmux; (?: [^\x1b] | \x1b\x1b )*+                     # For tmux to pass on, ESC doubled
  | (?: \x1b[PX^_] | [\x90\x98\x9e\x9f] ) [^\x18\x1a\x1b\x9c]*  # DCS, SOS, PM and APC
  | \x1b [ -/]* [0-~]?                                        # Any other escape sequence
  | [\0-\x1f\x7f-\x9f]                                        # A control character
"""
_STYLE = r"\x1b\[([0-9:;]{0,64})m"
_COLOUR = r"[34]8;(?:5;[0-9]+|2(?:;[0-9]+){3})"
_MOST_STYLES = 16
_TAB = 8


def cells_of(text: str, width: int) -> Row:
    """As many cells as fit. Of all that is invisible, only styles and tabs have an effect."""
    cells: list[Cell] = []
    styles: dict[str, str] = {}
    for visible, invisible in _pieces(text):
        style = "".join(styles.values())
        for character, size in _characters(visible):
            if len(cells) + size > width:
                return tuple(cells)
            if size:
                cells.append((character, style))
                cells += [("", style)] * (size - 1)
        if invisible == "\t":
            cells += [(" ", style)] * min(_TAB - len(cells) % _TAB, width - len(cells))
        elif match := re.fullmatch(_STYLE, invisible):
            _restyle(styles, match[1])
    return tuple(cells)


def text_of(cells: Iterable[Cell]) -> str:
    """What shows the cells. It starts and ends in the plain style."""
    parts = []
    current = ""
    for character, style in cells:
        if style != current:
            parts.append(
                style.removeprefix(current) if style.startswith(current) else RESET + style
            )
            current = style
        parts.append(character)
    return "".join(parts) + (RESET if current else "")


def _pieces(text: str) -> Iterator[tuple[str, str]]:
    """Each run of visible text, with the sequence or control character that ends it."""
    start = 0
    for match in re.finditer(INVISIBLE, text):
        yield text[start : match.start()], match[0]
        start = match.end()
    yield text[start:], ""


def _characters(text: str) -> Iterator[tuple[str, int]]:
    """What a reader would call characters, each with its width."""
    if text.isascii():
        return ((character, 1) for character in text)
    from wcwidth import iter_graphemes, wcswidth

    # The bytes of a file name that is not UTF-8 would have no known width.
    text = re.sub("[\ud800-\udfff]", "\ufffd", text)
    return ((character, wcswidth(character)) for character in iter_graphemes(text))


def _restyle(styles: dict[str, str], codes: str) -> None:
    """Keeps the sequences since the last reset in order, less those that a later one overrides."""
    first, _, rest = codes.partition(";")
    if not first.strip("0"):
        styles.clear()
        codes = rest
    if codes:
        purpose = first if re.fullmatch(_COLOUR, codes) else codes
        styles.pop(purpose, None)
        styles[purpose] = f"\x1b[{codes}m"
    if len(styles) > _MOST_STYLES:
        del styles[next(iter(styles))]
