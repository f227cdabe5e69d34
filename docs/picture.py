"""Draws the README's picture: examples/dashboard.scm, as our own terminal emulator sees it.

`make picture` writes it to docs/dashboard.svg.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import chdir
from html import escape
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from srfi205.harness.options import TTYSCHEME
from srfi205.harness.pseudoterminal import PseudoTerminal
from srfi205.headless.screen import Screen
from srfi205.headless.styles import Style
from srfi205.headless.window import Window

DASHBOARD = Path(__file__).resolve().parent.parent / "examples" / "dashboard.scm"
SIZE = (10, 72)
PATIENCE = 60
DEVICE_LOG = [
    "\x1b[1mgreenhouse controller 2.1\x1b[m",
    "\x1b[32mI\x1b[m     12 boot: 3 sensors found",
    "\x1b[32mI\x1b[m   1000 air:  21.5 °C, 40 % humidity",
    "\x1b[32mI\x1b[m   1004 soil: bed 1 at 34 %, bed 2 at 19 %",
    "\x1b[33mW   1005 soil: bed 2 is dry\x1b[m",
    "\x1b[32mI\x1b[m   1006 pump: \x1b[36mon\x1b[m",
    "\x1b[31mE   6006 pump: no flow after 5 s\x1b[m",
    "\x1b[32mI\x1b[m   6007 pump: \x1b[36moff\x1b[m",
    "\x1b[32mI\x1b[m   7000 air:  21.6 °C, 40 % humidity",
]

CELL_WIDTH, CELL_HEIGHT, BASELINE, MARGIN = 9, 20, 15, 12
FONT = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15"'
INK, PAPER = "#d8dee9", "#1c2128"
COLOURS = {"red": "#ff7b72", "green": "#7ee787", "yellow": "#e3b341", "cyan": "#76e3ea"}
"""Those that the picture uses."""


def dashboard_screen() -> Screen:
    with (
        TemporaryDirectory() as folder,
        chdir(folder),
        PseudoTerminal() as device,
        Window(SIZE, PATIENCE) as window,
    ):
        # The title shows the device's name, and a pseudo-terminal's own differs from run to run.
        Path("greenhouse").symlink_to(device.name)
        window.run([*TTYSCHEME, str(DASHBOARD), "greenhouse"])
        await_text(window, "0 lines")
        device.type("".join(line + "\r\n" for line in DEVICE_LOG).encode())
        await_text(window, f"{len(DEVICE_LOG)} lines")
        window.settle()
        return window.screen


def await_text(window: Window, text: str) -> None:
    if not window.shows(text):
        sys.exit(f"The dashboard never showed {text!r}. Its screen is:\n{window.screen.text()}")


def draw_run(text: str, style: Style, row: int, column: int, cells: int) -> Iterator[str]:
    """The elements for neighbouring cells of one style."""
    x, y, width = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT, cells * CELL_WIDTH
    ink = INK if style.fg == "default" else COLOURS[style.fg]
    paper = PAPER if style.bg == "default" else COLOURS[style.bg]
    if style.reverse:
        ink, paper = paper, ink
    if paper != PAPER:
        yield f'<rect x="{x}" y="{y}" width="{width}" height="{CELL_HEIGHT}" fill="{paper}"/>'
    weight = ' font-weight="bold"' if style.bold else ""
    # Browsers merge ordinary spaces, and `textLength` keeps any font on the grid.
    content = escape(text).replace(" ", "\N{NO-BREAK SPACE}")
    place = f'x="{x}" y="{y + BASELINE}" textLength="{width}"'
    yield f'<text {place} fill="{ink}"{weight}>{content}</text>'


def svg(screen: Screen) -> str:
    width = screen.width * CELL_WIDTH + 2 * MARGIN
    height = screen.height * CELL_HEIGHT + 2 * MARGIN
    size = f'width="{width}" height="{height}"'
    elements = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}" {FONT}>',
        f'<rect {size} rx="8" fill="{PAPER}"/>',
    ]
    for number, row in enumerate(screen.buffer):
        column = 0
        for style, run in groupby(row.visible(screen.width), lambda cell: cell.style):
            texts = [cell.text for cell in run]
            elements += draw_run("".join(texts), style, number, column, len(texts))
            column += len(texts)
    return "\n".join([*elements, "</svg>\n"])


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(svg(dashboard_screen()), "utf-8")
