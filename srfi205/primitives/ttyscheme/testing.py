"""The primitives of (ttyscheme testing): a window that Scheme types at and reads."""

from __future__ import annotations

import os
from contextlib import suppress

from interpreter.data.errors import FileError, SchemeError
from interpreter.data.types import Bytevector, String, Symbol, Value
from interpreter.ports.output import make_way
from interpreter.primitives.arguments import kind
from interpreter.primitives.declare import primitive, pure
from interpreter.system.waiting import FOR_EVER
from srfi205.harness.options import TTYSCHEME
from srfi205.headless.window import LONGEST_SIDE, Window
from srfi205.primitives.arguments import options
from srfi205.primitives.signal_names import Signal
from srfi205.primitives.ttyscheme.process import Command
from srfi205.process import children

Side = int
Keys = bytes


class Pty(Window):
    command: list[str]
    stdin: str | None
    is_open = True

    def __repr__(self) -> str:
        return f"#<pty {self.name}>"


kind("Pty", "a pty whose call-with-pty has not returned", lambda x: type(x) is Pty and x.is_open)
kind(
    "Side",
    f"a height or a width from 1 to {LONGEST_SIDE}",
    lambda x: type(x) is int and 1 <= x <= LONGEST_SIDE,
)
kind(
    "Keys",
    "a string or a bytevector",
    lambda x: type(x) in (String, Bytevector),
    lambda x: x.text.encode(errors="surrogateescape") if type(x) is String else bytes(x.octets),
)

_OPTIONS = {
    "(size height width)": "Side Side",
    "(stdin file)": "str",
    "(timeout seconds)": "Seconds",
}


def _settled(pty: Pty) -> Pty:
    try:
        pty.settle()
    except TimeoutError:
        problem = f"the program is still busy, or has not read its keys, after {pty.timeout:g} s:"
        raise SchemeError(problem, String(" ".join(pty.command))) from None
    return pty


@primitive("%open-pty")
def open_pty(who: Symbol, command: Command, given: list[Value]) -> Value:
    """A pseudo-terminal for a program that is not yet started."""
    chosen = dict(options(given, _OPTIONS))
    timeout = chosen.get("timeout", 10.0)
    pty = Pty(chosen.get("size", (24, 80)), FOR_EVER if timeout is None else timeout)
    pty.command, pty.stdin = command, chosen.get("stdin")
    return pty


@primitive("%start-on-pty")
def start_on_pty(who: Symbol, pty: Pty) -> None:
    """Starts the program, which may read files that we have just written."""
    make_way()
    try:
        pty.run(pty.command, pty.stdin)
    except OSError as error:
        if error.filename is None:
            raise
        raise FileError(error.errno or 0, "open", String(error.filename)) from None


@primitive("%close-pty")
def close_pty(pty: Value) -> None:
    """Ends all that was started. A continuation may bring us here twice."""
    if pty.is_open:
        pty.is_open = False
        pty.close()


@pure("ttyscheme-command")
def ttyscheme_command(*arguments: str) -> list[str]:
    """Returns the command that runs this same ttyscheme with these arguments."""
    return [*TTYSCHEME, *arguments]


@primitive("pty-type")
def pty_type(pty: Pty, keys: Keys) -> None:
    """Types a string or a bytevector, once the program is waiting."""
    try:
        _settled(pty).type(keys)
    except TimeoutError as error:
        raise SchemeError(str(error)) from None


@primitive("pty-resize")
def pty_resize(pty: Pty, height: Side, width: Side) -> None:
    """Changes the size of the window, once the program is waiting."""
    _settled(pty).resize((height, width))


@primitive("pty-signal")
def pty_signal(pty: Pty, name: Signal) -> None:
    """Sends the program a signal, such as SIGTERM, at once, unless it has ended."""
    if pty.child and not pty.has_ended():
        with suppress(ProcessLookupError):
            os.kill(pty.child.pid, name)


@primitive("pty-shows?")
def pty_shows(pty: Pty, text: str) -> bool:
    """Waits until the screen shows the text. Returns #f if the program ends or time runs out."""
    return pty.shows(text)


@primitive("pty-screen")
def pty_screen(pty: Pty) -> str:
    """Returns the text on the screen, once the program is waiting or has ended."""
    return _settled(pty).screen.text()


@primitive("pty-styled-screen")
def pty_styled_screen(pty: Pty) -> str:
    """Is like pty-screen, but marks colours and styles, as in {bold fg=red}this{/}."""
    return _settled(pty).screen.styled_text()


@primitive("pty-cursor")
def pty_cursor(pty: Pty) -> list[int]:
    """Returns the cursor's row and column, counted from 0, once the program is waiting."""
    screen = _settled(pty).screen
    return [screen.cursor.y, min(screen.cursor.x, screen.width - 1)]


@primitive("pty-changes")
def pty_changes(pty: Pty) -> list[str]:
    """Lists how the terminal differs from a new one, such as "-ECHO", once the program waits."""
    return _settled(pty).changes()


@primitive("pty-wait")
def pty_wait(pty: Pty) -> int | None:
    """Waits for the program to end and returns its exit status, or #f if time runs out."""
    pty.wait_for(pty.has_ended)
    return None if (status := pty.exit_code) is None else children.shell_status(status)
