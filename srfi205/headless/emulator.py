"""What each control character and escape sequence does to a screen, and what queries get."""

from __future__ import annotations

from collections.abc import Callable

from srfi205.headless.parser import Command
from srfi205.headless.screen import Screen
from srfi205.headless.states import States
from srfi205.headless.styles import restyle

_WITHOUT_PARAMETERS: dict[str, Callable[[Screen], None]] = {
    "\b": Screen.backspace,
    "\t": Screen.tab,
    "\n": Screen.line_feed,
    "\v": Screen.line_feed,
    "\f": Screen.line_feed,
    "\r": lambda screen: screen.go_to_column(0),
    "\N{SHIFT IN}": lambda screen: screen.shift_to(0),
    "\N{SHIFT OUT}": lambda screen: screen.shift_to(1),
    "ESC (0": lambda screen: screen.designate(0, draws_lines=True),
    "ESC (B": lambda screen: screen.designate(0, draws_lines=False),
    "ESC )0": lambda screen: screen.designate(1, draws_lines=True),
    "ESC )B": lambda screen: screen.designate(1, draws_lines=False),
    "ESC #8": Screen.fill_with_e,
    "ESC 7": Screen.save_cursor,
    "ESC 8": Screen.restore_cursor,
    "ESC D": Screen.line_feed,
    "ESC E": Screen.next_line,
    "ESC H": lambda screen: screen.tab_stops.add(screen.cursor.x),
    "ESC M": Screen.reverse_line_feed,
    "ESC c": Screen.reset,
    "CSI s": Screen.save_cursor,
    "CSI u": Screen.restore_cursor,
    "CSI !p": Screen.reset_modes,
}
# These take a count or a position, for which 0 and nothing both mean 1.
_WITH_A_COUNT: dict[str, Callable[[Screen, int], None]] = {
    "CSI @": Screen.insert_cells,
    "CSI A": lambda screen, count: screen.move(down=-count),
    "CSI B": lambda screen, count: screen.move(down=count),
    "CSI C": lambda screen, count: screen.move(right=count),
    "CSI D": lambda screen, count: screen.move(right=-count),
    "CSI E": lambda screen, count: screen.move(down=count, right=-screen.width),
    "CSI F": lambda screen, count: screen.move(down=-count, right=-screen.width),
    "CSI G": lambda screen, column: screen.go_to_column(column - 1),
    "CSI I": Screen.tab,
    "CSI L": lambda screen, count: screen.scroll_from_cursor(-count),
    "CSI M": Screen.scroll_from_cursor,
    "CSI P": Screen.delete_cells,
    "CSI S": Screen.scroll,
    "CSI T": lambda screen, count: screen.scroll(-count),
    "CSI X": Screen.erase_cells,
    "CSI Z": Screen.tab_back,
    "CSI `": lambda screen, column: screen.go_to_column(column - 1),
    "CSI d": lambda screen, row: screen.go_to_row(row - 1),
}
_WITH_A_CHOICE: dict[str, Callable[[Screen, int], None]] = {
    "CSI J": Screen.erase_in_screen,
    "CSI K": Screen.erase_in_row,
    "CSI g": Screen.clear_tab_stops,
}
_ANSWERS = {
    ("CSI c", 0): "\x1b[?1;2c",  # A VT100 with attributes such as bold.
    ("CSI >c", 0): "\x1b[>0;0;0c",
    ("CSI n", 5): "\x1b[0n",  # All is well.
    ("CSI n", 6): "\x1b[{row};{column}R",
    ("CSI t", 18): "\x1b[8;{height};{width}t",
}
_COLOUR_ANSWERS = {
    "10;?": "\x1b]10;rgb:ffff/ffff/ffff\x1b\\",
    "11;?": "\x1b]11;rgb:0000/0000/0000\x1b\\",
}


class Emulator(Screen):
    """A screen that takes a program's output. What it does not know, it ignores."""

    def __init__(self, size: tuple[int, int]) -> None:
        super().__init__(size)
        self.states = States(self.height)
        self._repeatable = ""

    def feed(self, output: bytes) -> bytes:
        """Returns the answers to the queries in the output."""
        answers = []
        for item in self.states.parser.feed(output):
            if isinstance(item, str):
                self.write(item)
                self._repeatable = item[-1]
            else:
                self.states.note(item)
                answers.append(self._obey(item))
                self._repeatable = ""
        return "".join(answers).encode()

    def resize(self, size: tuple[int, int]) -> None:
        super().resize(size)
        self.states.resize(self.height)

    def _obey(self, command: Command) -> str:
        name, parameters = command
        if name in _WITHOUT_PARAMETERS:
            _WITHOUT_PARAMETERS[name](self)
        elif name == "OSC":
            return _COLOUR_ANSWERS.get(parameters, "")
        elif name == "CSI m":
            self.cursor.style = restyle(self.cursor.style, parameters)
        elif name.startswith("CSI") and ":" not in parameters:
            numbers = [int(word or 0) for word in parameters.split(";")]
            if (name, numbers[0]) in _ANSWERS and len(numbers) == 1:
                return self._answer(_ANSWERS[name, numbers[0]])
            self._obey_with_numbers(name, numbers)
        return ""

    def _answer(self, template: str) -> str:
        row = self.cursor.y - (self.top if self.cursor.is_confined else 0)
        column = min(self.cursor.x, self.width - 1)
        return template.format(
            row=max(row, 0) + 1, column=column + 1, height=self.height, width=self.width
        )

    def _obey_with_numbers(self, name: str, numbers: list[int]) -> None:
        first, second, *_ = *numbers, 0
        count = first or 1
        if name in _WITH_A_COUNT:
            _WITH_A_COUNT[name](self, count)
        elif name in _WITH_A_CHOICE:
            _WITH_A_CHOICE[name](self, first)
        elif name in ("CSI H", "CSI f"):
            self.go_to(count - 1, (second or 1) - 1)
        elif name == "CSI r":
            self.set_region(count - 1, (second or self.height) - 1)
        elif name == "CSI b":
            self.write(self._repeatable * min(count, self.width - self.cursor.x))
        elif name in ("CSI h", "CSI l") and 4 in numbers:
            self.inserts = name == "CSI h"
        elif name in ("CSI ?h", "CSI ?l"):
            for mode in numbers:
                self._set_private_mode(mode, is_on=name == "CSI ?h")

    def _set_private_mode(self, mode: int, is_on: bool) -> None:
        match mode:
            case 3:  # This asks for 80 or 132 columns. The width stays, but the screen clears.
                self.go_to(0, 0)
                self.erase_in_screen(2)
            case 6:
                self.cursor.is_confined = is_on
                self.go_to(0, 0)
            case 7:
                self.wraps = is_on
            case 47 | 1047 | 1049 if is_on:
                self.enter_alternate(saves_cursor=mode == 1049)
            case 47 | 1047 | 1049:
                self.leave_alternate(restores_cursor=mode == 1049)
