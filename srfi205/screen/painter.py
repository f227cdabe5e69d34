"""Turns one picture into the next with few bytes, by sequences that a VT100 knows."""

from __future__ import annotations

from difflib import SequenceMatcher
from unicodedata import combining

from srfi205.screen.cells import BLANK, RESET, Row, cells_of, text_of

_CLEAR = RESET + "\x1b[H\x1b[2J"
_ERASE_REST = "\x1b[K"
_NO_WRAP, _WRAP = "\x1b[?7l", "\x1b[?7h"
_SCROLL_UP, _SCROLL_DOWN, _WHOLE_REGION = "\n", "\x1bM", "\x1b[r"
# Moving the cursor costs about so many bytes, so a shorter stretch of cells is written again.
_MOVE_COST = 7


class Painter:
    """Remembers what a screen of one size shows."""

    def __init__(self, height: int, width: int) -> None:
        self.height = height
        self.width = width
        self._shown: list[Row] | None = None
        self._rows: dict[str, Row] = {}
        """The lines of the last picture, since most of them will be in the next."""

    def paint(self, lines: list[str]) -> str:
        """What to send so that the screen shows these lines and nothing else."""
        lines = lines[: self.height] + [""] * (self.height - len(lines))
        self._rows = {line: self._rows.get(line) or self._row(line) for line in lines}
        old, new = self._shown, [self._rows[line] for line in lines]
        self._shown = new
        if old is None:
            return _CLEAR + _changes([()] * self.height, new)
        ways = [_changes(old, new)]
        if scrolled := _scroll(old, new):
            sequence, moved = scrolled
            ways.append(sequence + _changes(moved, new))
        return min(ways, key=len)

    def _row(self, line: str) -> Row:
        cells = list(cells_of(line, self.width))
        while cells and cells[-1] == BLANK:
            cells.pop()
        return tuple(cells)


def move_to(row: int, column: int) -> str:
    return f"\x1b[{row + 1};{column + 1}H" if column else f"\x1b[{row + 1}H"


def _scroll(old: list[Row], new: list[Row]) -> tuple[str, list[Row]] | None:
    """The sequence that shifts the longest block of rows that has moved, and what it leaves."""
    blocks = SequenceMatcher(lambda row: not row, old, new, autojunk=False).get_matching_blocks()
    if not (moved := [block for block in blocks if block.a != block.b]):
        return None
    source, target, size = max(moved, key=lambda block: block.size)
    top, bottom = min(source, target), max(source, target) + size
    distance = abs(source - target)
    rows = old.copy()
    rows[top:bottom] = [()] * (bottom - top)
    rows[target : target + size] = old[source : source + size]
    edge, step = (bottom - 1, _SCROLL_UP) if target < source else (top, _SCROLL_DOWN)
    return f"\x1b[{top + 1};{bottom}r{move_to(edge, 0)}{step * distance}{_WHOLE_REGION}", rows


def _changes(old: list[Row], new: list[Row]) -> str:
    pairs = enumerate(zip(old, new, strict=True))
    return "".join(_row_changes(y, was, now) for y, (was, now) in pairs if was != now)


def _row_changes(y: int, old: Row, new: Row) -> str:
    if any(_is_joined(character) for character, _ in old + new):
        # Terminals disagree on the width of joined characters, so no column after one is sure.
        return move_to(y, 0) + _ERASE_REST + _NO_WRAP + text_of(new) + _WRAP
    parts = []
    stop = None
    for start, stop in _stretches(old + (BLANK,) * (len(new) - len(old)), new):
        parts.append(move_to(y, start) + text_of(new[start:stop]))
    if len(old) > len(new):
        parts.append(_ERASE_REST if stop == len(new) else move_to(y, len(new)) + _ERASE_REST)
    return "".join(parts)


def _is_joined(character: str) -> bool:
    """Whether it is made of more than a letter and its accents, as flags and many emoji are."""
    return len(character) > 1 and not all(map(combining, character[1:]))


def _stretches(old: Row, new: Row) -> list[tuple[int, int]]:
    """The ranges of columns to write. None of them ends inside a wide character."""
    found: list[tuple[int, int]] = []
    for x, cell in enumerate(new):
        is_rest_of_character = not cell[0] and found and found[-1][1] == x
        if cell != old[x] or is_rest_of_character:
            is_near = found and x - found[-1][1] <= _MOVE_COST
            start = found.pop()[0] if is_near else x
            found.append((start, x + 1))
    return found
