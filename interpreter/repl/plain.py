"""Entries read a line at a time, for terminals that cannot move their cursor and for pipes."""

from __future__ import annotations

import os

from interpreter.data.errors import Exit, PosixError
from interpreter.data.types import EOF, Value
from interpreter.ports.port import Port
from interpreter.primitives.r7rs.input import read_line
from interpreter.primitives.r7rs.output import put
from interpreter.repl.text import is_complete
from interpreter.runtime.standard_ports import STDOUT

TERMINALS = ("dumb", "unknown", "")
PROMPT = "> "


def read_entry(stdin: Port) -> str:
    fresh_line()
    put(PROMPT, None)
    text = ""
    while not (text and is_complete(text)):
        try:
            line: Value = read_line(stdin) if stdin.input else EOF
        except PosixError:  # The terminal is gone.
            line = EOF
        if line is EOF and text:
            break
        if line is EOF:
            put("\n", None)
            raise Exit(0)
        text += line.text + "\n"
    if STDOUT.output:
        STDOUT.output.is_mid_line = False
    return text


def return_to_margin(fd: int) -> None:
    """Ends a line that a program ended with a bare line feed."""
    if not (STDOUT.output and STDOUT.output.is_mid_line):
        os.write(fd, b"\r")


def fresh_line() -> None:
    """Starts a new line, unless the output is at the start of one."""
    output = STDOUT.output
    if output is None:
        raise Exit(0)
    if os.isatty(1) and os.environ.get("TERM", "") not in TERMINALS:
        # Echo and child processes move the cursor too. A line's worth of spaces wraps only if it
        # was not at the margin.
        put(" " * os.get_terminal_size(1).columns + "\r\x1b[K", None)
    elif output.is_mid_line:
        put("\n", None)
    output.flush()
