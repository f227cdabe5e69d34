"""A screen that is drawn whole, and text that is cut or filled to a width."""

from __future__ import annotations

import os

from interpreter.data.errors import SchemeError, expected
from interpreter.data.types import Symbol, Value
from interpreter.ports import output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, Index, instances, one_of
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.output import flush_output_port, put
from srfi205.primitives.arguments import fd_of
from srfi205.primitives.ttyscheme.terminal.display import screen_size
from srfi205.screen import redraws
from srfi205.screen.cells import cells_of, text_of
from srfi205.screen.painter import Painter, move_to
from srfi205.terminal import scopes
from srfi205.terminal.platform import device_of

Alignment = str

_HIDE_CURSOR, _SHOW_CURSOR = "\x1b[?25l", "\x1b[?25h"
# How many halves of the padding go before the text.
_ALIGNMENTS = {"left": 0, "center": 1, "centre": 1, "right": 2}


class Screen:
    def __init__(self, port: Port) -> None:
        self.port = port
        self.painter: Painter | None = None
        """None while what the terminal shows is unknown."""
        self.disturbances = 0
        self.cursor: tuple[int, int] | None = None

    def __repr__(self) -> str:
        return f"#<screen {self.port.name}>"


instances("Screen", "a screen", {Screen})
one_of("Alignment", "one of left, center, right", _ALIGNMENTS)


@primitive("%make-screen")
def make_screen(who: Symbol, port: Port) -> Screen:
    if not (port.output and port.textual):
        raise expected("an open textual output port", port)
    if port.is_terminal:
        redraws.watch()
    return Screen(port)


@primitive("%withhold-messages")
def withhold_messages(port: Port) -> None:
    """Keeps the standard error for after the alternate screen, if it would land on that."""
    if port.is_terminal and fd_of(port) != 2 and os.isatty(2):
        for scope in scopes.screens_on(device_of(fd_of(port))):
            if scope.is_alternate and scope.device == device_of(2):
                scope.messages = scope.messages or bytearray()
                output.withhold = _withhold


def _withhold(data: bytearray) -> None:
    if (scope := scopes.withholding()) and scope.messages is not None:
        scope.messages += data
        data.clear()


@primitive("draw-screen!")
def draw_screen(
    screen: Screen, lines: list[Value], row: Index | None = None, column: Index | None = None
) -> None:
    """Shows a list of strings, one on each row, and sends only what has changed.

    With a row and a column, it shows the cursor there.
    """
    texts = [KINDS["str"](line) for line in lines]
    if row is not None and column is None:
        raise SchemeError("expected a column after the cursor's row", row)
    cursor = None if row is None or column is None else (row, column)
    disturbances = redraws.count
    height, width = screen_size(screen.port)
    # Until all of this picture has been sent, the screen shows neither the last one nor this.
    painter, screen.painter = screen.painter, None
    is_disturbed = disturbances != screen.disturbances
    if not painter or is_disturbed or (painter.height, painter.width) != (height, width):
        painter = Painter(height, width)
    changes = painter.paint(texts)
    if changes or cursor != screen.cursor:
        before = _HIDE_CURSOR if screen.cursor else ""
        after = move_to(*cursor) + _SHOW_CURSOR if cursor else ""
        put(before + changes + after, screen.port)
        flush_output_port(screen.port)
    screen.painter, screen.disturbances, screen.cursor = painter, disturbances, cursor


@primitive("invalidate-screen!")
def invalidate_screen(screen: Screen) -> None:
    """Makes the next draw-screen! send everything, for when something else has written there."""
    screen.painter = None


@primitive("clip-to-width")
def clip_to_width(text: str, width: Index) -> str:
    """As much of the text as fits in so many columns, with its styles."""
    return text_of(cells_of(text, width))


@primitive("pad-to-width")
def pad_to_width(text: str, width: Index, alignment: Alignment = "left") -> str:
    """The text, clipped or filled out with spaces to so many columns.

    The alignment is left, center or right.
    """
    cells = cells_of(text, width)
    spare = width - len(cells)
    before = spare * _ALIGNMENTS[alignment] // 2
    return " " * before + text_of(cells) + " " * (spare - before)
