"""Output as a person reads it: with no escape sequences, and each line in its last state.

Unlike the emulator's screen, a page has no edges, so nothing wraps or scrolls away.
"""

from __future__ import annotations

from srfi205.headless.parser import Command, Parser
from srfi205.headless.rows import width_of

_FARTHEST = 1000
"""No terminal is wider, and a count must not cost memory without limit."""


class Page:
    def __init__(self) -> None:
        self.text = bytearray()
        """The lines above the cursor, and its own as far as was last written, in UTF-8."""
        self.intact = 0
        """Falls to the length of the text whenever that is cut back."""
        self._cells: list[str] = []
        """The cursor's line. A wide character's second cell is empty."""
        self._column = self._saved_column = self._cells_in_text = 0
        self._is_overwritten = False
        self._below: list[list[str]] = []

    def take(self, item: str | Command) -> None:
        if isinstance(item, str):
            return self._write(item)
        cells, column = self._cells, self._column
        number = min(int(item.parameters), _FARTHEST) if item.parameters.isdecimal() else 0
        count = number or 1
        match item.name:
            case "\t":
                self._write("\t")
            case "\r" | "CSI G":
                self._column = count - 1
            case "\b" | "CSI D":
                self._column = max(0, column - count)
            case "CSI C":
                self._column += count
            case "\n" | "CSI B":
                self._go_down()
            case "CSI H" if cells:  # Wherever that is, what follows is apart from this line.
                self._go_down()
            # Readline wraps with a space and CR, and then goes up to what here is the same line.
            case "CSI A" if column or cells[-1:] != [" "]:
                self._go_up(count)
            case "CSI E" | "CSI F":
                self.take(Command("CSI B" if item.name == "CSI E" else "CSI A", item.parameters))
                self._column = 0
            case "ESC 7" | "CSI s":
                self._saved_column = column
            case "ESC 8" | "CSI u":
                self._column = self._saved_column
            case "CSI X":
                self._splice(column, column + count, [" "] * len(cells[column : column + count]))
            case "CSI K" if number == 1:
                self._splice(0, column + 1, [" "] * (column + 1))
            case "CSI K" | "CSI J":
                self._splice(0 if number else column, len(cells), [])
                self._below = self._below if item.name == "CSI K" else []
            case "CSI P":
                self._splice(column, column + count, [])
            case "CSI @":
                self._splice(column, column, [" "] * count)

    def _write(self, text: str) -> None:
        start = self._column
        if not width_of(text[0]) and 0 < start <= len(self._cells):  # A mark that came by itself.
            start, text = start - 1, self._cells[start - 1] + text
        cells = _cells_of(text)
        self._column = start + len(cells)
        self._cells += " " * (start - len(self._cells))
        self._splice(start, self._column, cells)
        self._show(self._column)

    def _splice(self, start: int, stop: int, cells: list[str]) -> None:
        self._is_overwritten |= start < min(stop, len(self._cells))
        self._show(min(start, self._cells_in_text))
        self._cells[start:stop] = cells

    def _show(self, count: int) -> None:
        """Makes the text end with so many cells of the cursor's line."""
        if count < self._cells_in_text:
            self._cut(len(self.text) - len(_encoded(self._cells[count : self._cells_in_text])))
        else:
            self.text += _encoded(self._cells[self._cells_in_text : count])
        self._cells_in_text = count

    def _cut(self, size: int) -> None:
        del self.text[size:]
        self.intact = min(self.intact, size)

    def _go_down(self) -> None:
        """A device that ends a line with LF alone means the next to start at the left."""
        count = len(self._cells)
        while self._is_overwritten and count and self._cells[count - 1] == " ":
            count -= 1  # Spaces are how a longer text is wiped out.
        self._show(count)
        self.text += b"\n"
        self._cells, self._column = (self._below.pop(), self._column) if self._below else ([], 0)
        self._cells_in_text, self._is_overwritten = 0, False

    def _go_up(self, count: int) -> None:
        self._show(0)
        while count and self.text:
            start = self.text.rfind(b"\n", 0, -1) + 1
            self._below.append(self._cells)
            self._cells, count = _cells_of(self.text[start:-1].decode()), count - 1
            self._cut(start)

    def whole(self) -> str:
        """Ends the page, and gives it with all that is right of the cursor and below it."""
        last = "".join(self._cells[: self._column])
        last += "".join(self._cells[self._column :]).rstrip(" " * self._is_overwritten)
        self._show(0)
        return self.text.decode() + "\n".join([last, *map("".join, reversed(self._below))])


def plain_text(output: bytes) -> str:
    page = Page()
    for item in Parser().feed(output):
        page.take(item)
    return page.whole()


def _cells_of(text: str) -> list[str]:
    if text.isascii():
        return list(text)
    cells: list[str] = []
    for char in text:
        if (width := width_of(char)) or not cells or len(cells[-1]) > _FARTHEST:
            cells += [char, ""][: width or 1]
        else:
            cells[-1] += char
    return cells


def _encoded(cells: list[str]) -> bytes:
    return "".join(cells).encode()
