"""One row of a screen, and how many of its cells a character takes."""

from __future__ import annotations

import unicodedata
from functools import lru_cache
from typing import NamedTuple

from srfi205.headless.styles import PLAIN, Style


class Cell(NamedTuple):
    text: str = " "
    """A character and its combining marks. It is empty in the right half of a wide character."""
    style: Style = PLAIN


BLANK = Cell()


@lru_cache(4096)
def width_of(char: str) -> int:
    """As the C library counts, which is what tmux and full-screen programs go by. The wcwidth
    package differs: it gives no cell to a spacing vowel sign or a skin tone."""
    is_mark = unicodedata.category(char) in ("Mn", "Me", "Cf") and char != "\N{SOFT HYPHEN}"
    ends_a_hangul_syllable = "\u1160" <= char <= "\u11ff"
    if is_mark or ends_a_hangul_syllable:
        return 0
    return 2 if unicodedata.east_asian_width(char) in ("W", "F") else 1


class Row:
    """The cells after the last one written are all alike, so a huge screen costs little."""

    def __init__(self, blank: Cell = BLANK) -> None:
        self._cells: list[Cell] = []
        self._rest = blank
        self.wraps = False
        """Whether its text ran on into the next row."""

    def __getitem__(self, x: int) -> Cell:
        return self._cells[x] if x < len(self._cells) else self._rest

    def __str__(self) -> str:
        return "".join(cell.text for cell in self._cells).rstrip(" ")

    def visible(self, width: int) -> list[Cell]:
        """The cells, without the plain blanks at the end."""
        cells = self._cells + [self._rest] * (width - len(self._cells)) * (self._rest != BLANK)
        while cells and cells[-1] == BLANK:
            cells.pop()
        return cells

    def splice(self, start: int, stop: int, cells: list[Cell]) -> None:
        """Replaces some cells. What follows moves if there are more or fewer new ones."""
        self._cells += [self._rest] * (stop - len(self._cells))
        self._cut_at(start)
        self._cut_at(stop)
        self._cells[start:stop] = cells

    def erase_from(self, x: int, blank: Cell = BLANK) -> None:
        if blank != self._rest:
            self.splice(x, x, [])
        self.crop(x)
        self._rest = blank
        self.wraps &= x > 0

    def crop(self, width: int) -> None:
        self._cut_at(width)
        del self._cells[width:]

    def character_before(self, x: int) -> int:
        """Where the character that ends just before a column starts."""
        return x - 1 if self[x - 1].text else x - 2

    def combine(self, x: int, mark: str) -> None:
        self._cells += [self._rest] * (x + 1 - len(self._cells))
        self._cells[x] = Cell(self[x].text + mark, self[x].style)

    def _cut_at(self, x: int) -> None:
        """Half of a wide character cannot be shown, so one that is cut becomes two spaces."""
        if not self[x].text:
            self._cells[x - 1 : x + 1] = [Cell(" ", self[x].style)] * 2
