"""`ttyscheme --pty`: runs a script on a pseudo-terminal, types keys, and shows the outcome."""

from __future__ import annotations

import argparse
import difflib
import os
import re
import sys
from collections.abc import Callable
from functools import partial
from operator import methodcaller
from pathlib import Path

from srfi205.harness.options import TTYSCHEME, exit_on_signals, seconds
from srfi205.harness.pseudoterminal import ending
from srfi205.headless.window import LONGEST_SIDE, Window

_ESCAPES = {b"e": b"\x1b", b"n": b"\n", b"r": b"\r", b"t": b"\t", b"\\": b"\\"}


def _keys(text: str) -> bytes:
    def meaning(match: re.Match[bytes]) -> bytes:
        if not match[1] and match[2] not in _ESCAPES:
            raise argparse.ArgumentTypeError(r"the escapes are \r \n \t \e \\ and \xHH")
        return bytes([int(match[1], 16)]) if match[1] else _ESCAPES[match[2]]

    return re.sub(rb"\\(?:x([0-9a-fA-F]{2})|(.?))", meaning, os.fsencode(text))


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch("([1-9][0-9]{0,8})x([1-9][0-9]{0,8})", text)
    if not match or max(map(int, match.groups())) > LONGEST_SIDE:
        problem = f"must be a height and a width up to {LONGEST_SIDE}, such as 24x80"
        raise argparse.ArgumentTypeError(problem)
    return int(match[1]), int(match[2])


class _StepError(Exception):
    """Its argument ends the line that gives the script's status."""


class _Player:
    """Carries out the steps on a window."""

    def __init__(self, window: Window, with_styles: bool) -> None:
        self.window = window
        self.picture = window.screen.styled_text if with_styles else window.screen.text

    def wait(self, text: str) -> None:
        if not self.window.shows(text):
            raise _StepError(f"the screen never showed {text!r}")

    def keys(self, keys: bytes) -> None:
        self.window.settle()
        self.window.type(keys)

    def resize(self, size: tuple[int, int]) -> None:
        self.window.settle()
        self.window.resize(size)

    def screen(self) -> None:
        self.window.settle()
        _print(self.picture() + "\n---")

    def save(self, path: Path) -> None:
        self.window.settle()
        path.write_text(self.picture() + "\n", "utf-8")

    def compare(self, path: Path) -> None:
        saved = path.read_text("utf-8-sig", "replace").rstrip("\n")
        is_in_time = self.window.wait_for(
            lambda: self.window.has_ended() or (self.window.is_idle() and self.picture() == saved)
        )
        if self.picture() != saved:
            rows = saved.split("\n"), self.picture().split("\n")
            changes = difflib.unified_diff(*rows, str(path), "the screen", lineterm="")
            _print("\n".join([*changes, "---"]))
            raise _StepError(f"the screen differs from {path}")
        if not is_in_time:
            raise _StepError("the script never waited for keys")


# For each method of a player: how to read its argument, the argument's name, and its help.
_STEPS: dict[str, tuple[Callable[[str], object], str, str]] = {
    "keys": (_keys, "TEXT", r"type this; \r \n \t \e \xHH are keys"),
    "wait": (str, "TEXT", "wait until the screen shows this"),
    "resize": (_size, "SIZE", "change the window's size, such as to 30x100"),
    "save": (Path, "FILE", "write the screen to a file"),
    "compare": (Path, "FILE", "fail unless the screen comes to match a saved one"),
}


def _step(name: str, read: Callable[[str], object], text: str) -> methodcaller:
    return methodcaller(name, read(text))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ttyscheme --pty",
        description="Runs a script on a pseudo-terminal, and prints its last screen.",
        epilog="Exits with 0 if the script does, every step succeeds, and the terminal is left as "
        "it was. Otherwise it exits with 1, or with 2 on misuse.",
        allow_abbrev=False,
    )
    parser.set_defaults(steps=[])
    steps = parser.add_argument_group("steps", "They act in order, each once the script waits.")
    add_step = partial(steps.add_argument, dest="steps", action="append")
    for name, (read, argument, summary) in _STEPS.items():
        add_step(f"--{name}", type=partial(_step, name, read), metavar=argument, help=summary)
    add_step("--screen", action="append_const", const=_Player.screen, help="print the screen")
    add = parser.add_argument
    add("--size", type=_size, default=(24, 80), help="height x width (default: 24x80)")
    add("--stdin", metavar="FILE", help="pipe this file in; keys still come from the terminal")
    add("--styles", action="store_true", help="mark colours and styles, as in {bold}this{/}")
    add("--timeout", type=seconds, default=10.0, help="seconds for each wait (default: 10)")
    add("-I", dest="folders", action="append", default=[], metavar="DIR", help="as for ttyscheme")
    add("file", metavar="FILE")
    add("arguments", nargs=argparse.REMAINDER, metavar="ARG")
    return parser


def main(arguments: list[str]) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    exit_on_signals()
    try:
        with Window(options.size, options.timeout) as window:
            return _run(window, options)
    except BrokenPipeError:
        return 1
    except OSError as error:
        parser.error(f"{error.filename}: " * bool(error.filename) + str(error.strerror))


def _run(window: Window, options: argparse.Namespace) -> int:
    folders = [f"-I{folder}" for folder in options.folders]
    window.run([*TTYSCHEME, *folders, "--", options.file, *options.arguments], options.stdin)
    player = _Player(window, options.styles)
    try:
        for step in options.steps:
            step(player)
        problem = "" if window.wait_for(window.has_ended) else f" after {window.timeout:g} s"
    except (_StepError, TimeoutError) as error:
        problem = f"; {error}"
    changes = window.changes()
    _print(player.picture())
    _print(f"--- status: {ending(window.exit_code)}{problem}")
    _print(f"--- terminal: {', '.join(changes) or 'as it was'}")
    return int(bool(problem or changes or window.exit_code))


def _print(text: str) -> None:
    sys.stdout.buffer.write(text.encode(errors="replace") + b"\n")
