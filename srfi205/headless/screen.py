"""A terminal's rows and cursor, and all that can be done to them.

Where terminals differ, this follows tmux. Rows and columns count from 0.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import groupby

from srfi205.headless.rows import Cell, Row, width_of
from srfi205.headless.styles import PLAIN, Style, marked

_JOINER = "\N{ZERO WIDTH JOINER}"
_LONGEST_CELL = 32
_LINE_DRAWING = str.maketrans(
    "+,-.0`abcdefghijklmnopqrstuvwxyz{|}~", "→←↑↓▮◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·"
)


@dataclass
class Cursor:
    """What ESC 7 saves."""

    x: int = 0
    """After a character in the last column this is the width, and the next character wraps."""
    y: int = 0
    style: Style = PLAIN
    is_confined: bool = False
    """Origin mode: rows count from the top of the scrolling region."""
    charset: int = 0
    line_drawing: frozenset[int] = frozenset()
    """Which of the character sets 0 and 1 draw lines in place of letters."""


class Screen:
    def __init__(self, size: tuple[int, int]) -> None:
        self.height, self.width = size
        self.buffer = [Row() for _ in range(self.height)]
        """The rows that are showing: `buffer[y][x]` is a cell."""
        self.normal: list[Row] | None = None
        """The normal screen's rows, while the alternate one is showing."""
        self._normal_cursor: Cursor | None = None
        self.reset()

    def reset(self) -> None:
        self.cursor = Cursor()
        self.tab_stops = set(range(8, self.width, 8))
        self.reset_modes()
        self.erase_in_screen(2)

    def reset_modes(self) -> None:
        self.cursor = Cursor(self.cursor.x, self.cursor.y)
        self._saved_cursor = Cursor()
        self.top, self.bottom = 0, self.height - 1
        self.wraps = True
        self.inserts = False

    def text(self) -> str:
        return "\n".join(map(str, self.buffer)).rstrip("\n")

    def styled_text(self) -> str:
        """The text, with each run of a style marked as in {bold fg=red}this{/}."""

        def line(row: Row) -> str:
            runs = groupby(row.visible(self.width), lambda cell: cell.style)
            return "".join(marked("".join(cell.text for cell in run), style) for style, run in runs)

        return "\n".join(map(line, self.buffer)).rstrip("\n")

    def resize(self, size: tuple[int, int]) -> None:
        """Long rows are cut, not wrapped again. Rows below the cursor go before those above it."""
        self.tab_stops |= {x for x in range(8, size[1], 8) if x >= self.width}
        self.height, self.width = size
        self.top, self.bottom = 0, self.height - 1
        self._fit(self.buffer, self.cursor)
        if self.normal is not None:
            self._fit(self.normal, self._normal_cursor or replace(self.cursor))

    def _fit(self, rows: list[Row], cursor: Cursor) -> None:
        lost = max(0, cursor.y + 1 - self.height)
        rows[:] = rows[lost : lost + self.height]
        rows += [Row() for _ in range(self.height - len(rows))]
        for row in rows:
            row.crop(self.width)
        cursor.x, cursor.y = min(cursor.x, self.width), cursor.y - lost

    @property
    def _row(self) -> Row:
        return self.buffer[self.cursor.y]

    @property
    def _blank(self) -> Cell:
        """Erasing paints with the current background."""
        return Cell(" ", Style(bg=self.cursor.style.bg))

    # Text

    def write(self, text: str) -> None:
        cursor = self.cursor
        if cursor.charset in cursor.line_drawing:
            text = text.translate(_LINE_DRAWING)
        if text.isascii() and cursor.x + len(text) < self.width:
            self._put([Cell(char, cursor.style) for char in text])
            return
        for char in text:
            if char.isascii() or not self._combine(char):
                self._write_character(char)

    def _combine(self, char: str) -> bool:
        """Adds a mark, or what follows a joiner, to the character before. Says if it was one."""
        is_mark = width_of(char) == 0
        if self.cursor.x == 0:
            return is_mark
        x = self._row.character_before(self.cursor.x)
        before = self._row[x].text if x >= 0 else ""
        if not (is_mark or before.endswith(_JOINER)):
            return False
        if 0 < len(before) < _LONGEST_CELL:
            self._row.combine(x, char)
            return True
        return is_mark

    def _write_character(self, char: str) -> None:
        width = width_of(char)
        if self.cursor.x + width > self.width:
            if not self.wraps or width > self.width:
                return
            self._row.wraps = True
            self.next_line()
        self._put([Cell(char, self.cursor.style), Cell("", self.cursor.style)][:width])

    def _put(self, cells: list[Cell]) -> None:
        start, stop = self.cursor.x, self.cursor.x + len(cells)
        self._row.splice(start, start if self.inserts else stop, cells)
        self._row.crop(self.width)
        self.cursor.x = stop if self.wraps else min(stop, self.width - 1)

    def designate(self, charset: int, draws_lines: bool) -> None:
        others = self.cursor.line_drawing - {charset}
        self.cursor.line_drawing = others | {charset} if draws_lines else others

    def shift_to(self, charset: int) -> None:
        self.cursor.charset = charset

    def fill_with_e(self) -> None:
        """The VT100's pattern for aligning its tube."""
        for row in self.buffer:
            row.splice(0, self.width, [Cell("E")] * self.width)
        self.set_region(0, self.height - 1)

    # The cursor

    def go_to_column(self, x: int) -> None:
        self.cursor.x = max(0, min(x, self.width - 1))

    def go_to_row(self, y: int) -> None:
        top, bottom = (self.top, self.bottom) if self.cursor.is_confined else (0, self.height - 1)
        self.cursor.y = min(top + y, bottom)

    def go_to(self, y: int, x: int) -> None:
        self.go_to_row(y)
        self.go_to_column(x)

    def move(self, down: int = 0, right: int = 0) -> None:
        """The cursor stops at an edge of the scrolling region, unless it is already past it."""
        y = self.cursor.y
        top = self.top if y >= self.top else 0
        bottom = self.bottom if y <= self.bottom else self.height - 1
        self.cursor.y = max(top, min(y + down, bottom))
        self.go_to_column(self.cursor.x + right)

    def backspace(self) -> None:
        if self.cursor.x > 0:
            self.cursor.x -= 1
        elif self.cursor.y > 0 and self.buffer[self.cursor.y - 1].wraps:
            self.cursor.x, self.cursor.y = self.width - 1, self.cursor.y - 1

    def tab(self, count: int = 1) -> None:
        if self.cursor.x < self.width:
            ahead = sorted(x for x in self.tab_stops if x > self.cursor.x)
            self.go_to_column(ahead[count - 1] if count <= len(ahead) else self.width)

    def tab_back(self, count: int) -> None:
        behind = sorted(x for x in self.tab_stops if x < min(self.cursor.x, self.width - 1))
        self.go_to_column(behind[-count] if count <= len(behind) else 0)

    def clear_tab_stops(self, which: int) -> None:
        self.tab_stops -= {0: {self.cursor.x}, 3: self.tab_stops}.get(which, set())

    def save_cursor(self) -> None:
        self._saved_cursor = replace(self.cursor)

    def restore_cursor(self) -> None:
        self.cursor = replace(self._saved_cursor)
        self.cursor.y = min(self.cursor.y, self.height - 1)
        self.go_to_column(self.cursor.x)

    # Scrolling

    def set_region(self, top: int, bottom: int) -> None:
        bottom = min(bottom, self.height - 1)
        if top < bottom:
            self.top, self.bottom = top, bottom
            self.cursor.x = self.cursor.y = 0

    def line_feed(self) -> None:
        if self.cursor.y == self.bottom:
            self.scroll(1)
        elif self.cursor.y < self.height - 1:
            self.cursor.y += 1

    def next_line(self) -> None:
        self.line_feed()
        self.cursor.x = 0

    def reverse_line_feed(self) -> None:
        if self.cursor.y == self.top:
            self.scroll(-1)
        elif self.cursor.y > 0:
            self.cursor.y -= 1

    def scroll(self, up: int) -> None:
        self._shift_rows(self.top, self.bottom + 1, up)

    def scroll_from_cursor(self, up: int) -> None:
        """Deletes rows, or with a negative count inserts them."""
        is_in_region = self.top <= self.cursor.y <= self.bottom
        self._shift_rows(self.cursor.y, self.bottom + 1 if is_in_region else self.height, up)

    def _shift_rows(self, start: int, stop: int, up: int) -> None:
        rows = self.buffer[start:stop]
        fresh = [Row(self._blank) for _ in rows[: abs(up)]]
        self.buffer[start:stop] = rows[up:] + fresh if up > 0 else fresh + rows[:up]

    # Erasing

    def insert_cells(self, count: int) -> None:
        x = self.cursor.x
        self._row.splice(x, x, [self._blank] * min(count, self.width - x))
        self._row.crop(self.width)

    def delete_cells(self, count: int) -> None:
        count = min(count, self.width - self.cursor.x)
        self._row.splice(self.cursor.x, self.cursor.x + count, [])
        self._row.erase_from(self.width - count, self._blank)

    def erase_cells(self, count: int) -> None:
        self._erase(self.cursor.x, self.cursor.x + count)

    def _erase(self, start: int, stop: int) -> None:
        if stop >= self.width:
            self._row.erase_from(start, self._blank)
        else:
            self._row.splice(start, stop, [self._blank] * (stop - start))

    def erase_in_row(self, part: int) -> None:
        """The part is 0 for from the cursor on, 1 for up to the cursor, and 2 for all."""
        x = self.cursor.x
        if span := {0: (x, self.width), 1: (0, x + 1), 2: (0, self.width)}.get(part):
            self._erase(*span)

    def erase_in_screen(self, part: int) -> None:
        y, blank = self.cursor.y, self._blank
        for row in {0: self.buffer[y + 1 :], 1: self.buffer[:y], 2: self.buffer}.get(part, []):
            row.erase_from(0, blank)
        self.erase_in_row(part)

    # The alternate screen

    def enter_alternate(self, saves_cursor: bool) -> None:
        if self.normal is None:
            self.normal, self.buffer = self.buffer, [Row() for _ in self.buffer]
            if saves_cursor:
                self._normal_cursor = replace(self.cursor)

    def leave_alternate(self, restores_cursor: bool) -> None:
        if restores_cursor and (saved := self._normal_cursor):
            self.cursor.x, self.cursor.y = saved.x, min(saved.y, self.height - 1)
            self.cursor.style = saved.style
        if self.normal is not None:
            self.buffer, self.normal = self.normal, None
        self.go_to_column(self.cursor.x)
