"""The states that output can leave a terminal in, for reporting them and for undoing them."""

from __future__ import annotations

import re
from copy import copy
from functools import lru_cache
from typing import NamedTuple

from srfi205.headless.parser import Command, Parser
from srfi205.headless.styles import PLAIN, restyle


class State(NamedTuple):
    name: str
    undoing: str
    on: str = ""
    off: str = ""
    """These two are patterns for commands, each as its name and then its parameters."""
    is_soft: bool = False
    """Whether a soft reset ends it."""


def _private(name: str, number: int, turns_on: str = "h", is_soft: bool = False) -> State:
    turns_off = "l" if turns_on == "h" else "h"
    on, off = (rf"CSI \?{letter}{number}" for letter in (turns_on, turns_off))
    return State(name, f"\x1b[?{number}{turns_off}", on, off, is_soft)


# These take more than a pattern.
_KITTY = State("kitty keyboard", "\x1b[<99u")
_STYLE = State("colour or style", "\x1b[0m", is_soft=True)
_REGION = State("scrolling region", "\x1b7\x1b[r\x1b8", is_soft=True)  # Or the cursor goes home.

_LEAVES_ALTERNATE = r"CSI \?l(47|1047|1049)"
_ALTERNATES = [
    _private("alternate screen", number)._replace(off=_LEAVES_ALTERNATE)
    for number in (1049, 1047, 47)
]
_OF_THE_CURSOR = [
    _STYLE,
    _private("origin mode", 6, is_soft=True),
    State("line drawing", "\x1b(B", r"ESC \([^B]", r"ESC \(B", is_soft=True),
    State("line drawing", "\N{SHIFT IN}", "\N{SHIFT OUT}", "\N{SHIFT IN}", is_soft=True),
]
"""These are saved and restored with the cursor."""

# In the order of undoing. kitty's keys belong to one screen, and leaving that restores the cursor.
_STATES = [
    _KITTY,
    _private("cursor hidden", 25, "l", is_soft=True),
    *_ALTERNATES,
    *_OF_THE_CURSOR,
    _REGION,
    *(_private("mouse reports", number) for number in (9, 1000, 1001, 1002, 1003)),
    *(_private("mouse encoding", number) for number in (1005, 1006, 1015, 1016)),
    _private("focus reports", 1004),
    _private("colour scheme reports", 2031),
    _private("size reports", 2048),
    _private("bracketed paste", 2004),
    _private("application keys", 1, is_soft=True),
    State("application keypad", "\x1b>", r"ESC =|CSI \?h66", r"ESC >|CSI \?l66", is_soft=True),
    State("modified keys", "\x1b[>4m", "CSI >m4;[1-9]", "CSI >m(4(;0?)?)?|CSI >n4"),
    _private("no wrapping", 7, "l", is_soft=True),
    _private("reverse wrapping", 45, is_soft=True),
    _private("side margins", 69, is_soft=True),
    _private("reverse video", 5),
    _private("drawing held back", 2026),
    _private("blinking cursor", 12),
    State("cursor shape", "\x1b[0 q", "CSI  q[1-9]", "CSI  q0?"),
    State("keyboard locked", "\x1b[2l", "CSI h2", "CSI l2", is_soft=True),
    State("insert mode", "\x1b[4l", "CSI h4", "CSI l4", is_soft=True),
    State("local echo", "\x1b[12h", "CSI l12", "CSI h12"),
    State("newline mode", "\x1b[20l", "CSI h20", "CSI l20"),
    State("open link", "\x1b]8;;\x1b\\", "OSC8;[^;]*;.+", "OSC8;[^;]*;"),
    *(
        State("palette", f"\x1b]{100 + code}\x1b\\", f"OSC{code};[^?]+", f"OSC{100 + code}(;.*)?")
        for code in (4, 10, 11, 12)
    ),
]
_SAVING = {"ESC 7": "cursor", "CSI s": "cursor", "CSI ?h1048": "cursor", "CSI ?h1049": "screen"}
_RESTORING = {"ESC 8": "cursor", "CSI u": "cursor", "CSI ?l1048": "cursor", "CSI ?l1049": "screen"}
_MAY_CHANGE = re.compile(rb"[\x1b\x0e\x0f]")
_DEEPEST_KITTY = 32


@lru_cache(maxsize=1024)
def _switches(command: str) -> list[tuple[State, bool]]:
    """Each state that the command turns on or off, and which of the two."""
    changed = [state for state in _STATES if re.fullmatch(f"{state.on}|{state.off}", command)]
    return [(state, bool(re.fullmatch(state.on, command))) for state in changed]


def _spelled(command: Command) -> str:
    name, parameters = command
    if name.startswith("CSI"):
        start = 5 if name[4] in "<=>?" else 4
        return f"\x1b[{name[4:start]}{parameters}{name[start:]}"
    return f"\x1b]{parameters}\x1b\\" if name == "OSC" else name.replace("ESC ", "\x1b")


class States:
    def __init__(self, height: int) -> None:
        """The height is 0 if it is unknown."""
        self.parser = Parser()
        self._height = height
        self._on: dict[State, str] = {}
        """Each with a sequence that turns it on again, oldest first."""
        self._style = PLAIN
        self._saved = {"cursor": ({**self._on}, PLAIN), "screen": ({**self._on}, PLAIN)}

    def names(self) -> list[str]:
        names = [state.name for state in _STATES if state in self._on]
        return [*dict.fromkeys(names), *["unfinished escape sequence"] * self.parser.is_midway]

    def sequence_to(self, goal: States) -> bytes:
        """What takes the terminal from these states to those."""
        trial = copy(self)
        trial.parser, trial._on, trial._saved = Parser(), {**self._on}, {**self._saved}
        sequence = "\N{CANCEL}" * self.parser.is_midway
        for state in _STATES:
            if (state in self._on or state in trial._on) and state not in goal._on:
                trial.feed(state.undoing.encode())
                sequence += state.undoing
        sequence += "".join(on for state, on in goal._on.items() if state not in trial._on)
        return sequence.encode()

    def resize(self, height: int) -> None:
        if height != self._height:
            self._height = height
            self._set(_REGION, "")

    def feed(self, output: bytes) -> None:
        if self.parser.is_midway or _MAY_CHANGE.search(output):
            for item in self.parser.feed(output):
                if not isinstance(item, str):
                    self.note(item)

    def note(self, command: Command) -> None:
        name, parameters = command
        match name:
            case "CSI H" | "CSI K" | "\r" | "\n":  # Most of all commands.
                pass
            case "CSI m":
                self._style = restyle(self._style, parameters)
                self._set(_STYLE, "" if self._style == PLAIN else _spelled(command))
            case "CSI r":
                self._note_region(command)
            case "CSI >u" | "CSI =u" | "CSI <u":
                self._note_kitty(command)
            case "CSI !p" | "ESC c":  # As in tmux, even a full reset stays on the alternate screen.
                for state in _STATES:
                    if state.is_soft or (name == "ESC c" and state not in _ALTERNATES):
                        self._set(state, "")
                self._style = PLAIN
                self._saved["cursor"] = {}, PLAIN
            case "CSI ?h" | "CSI ?l" | "CSI h" | "CSI l":
                for number in parameters.split(";"):
                    self._switch(Command(name, number.lstrip("0")))
            case _:
                self._switch(command)

    def _set(self, state: State, sequence: str) -> None:
        if sequence:
            self._on[state] = sequence
        else:
            self._on.pop(state, None)

    def _switch(self, command: Command) -> None:
        text = "".join(command)
        if text in _SAVING:
            self._saved[_SAVING[text]] = {**self._on}, self._style
        elif text in _RESTORING:
            saved, self._style = self._saved[_RESTORING[text]]
            for state in _OF_THE_CURSOR:
                # On leaving the alternate screen, xterm restores them all, and tmux only the style.
                if state in saved or state is _STYLE or _RESTORING[text] == "cursor":
                    self._set(state, saved.get(state, ""))
        for state, is_on in _switches(text):
            self._set(state, _spelled(command) * is_on)

    def _note_region(self, command: Command) -> None:
        top, bottom, *_ = (int(n or 0) for n in re.split("[;:]", command.parameters + ";"))
        if top < bottom or not bottom:
            is_whole = top <= 1 and (not bottom or 0 < self._height <= bottom)
            self._set(_REGION, "" if is_whole else f"\x1b7{_spelled(command)}\x1b8")

    def _note_kitty(self, command: Command) -> None:
        """A program pushes flags on a stack, replaces those on top, or pops some."""
        stack = re.findall("[0-9]+", self._on.get(_KITTY, ""))
        number = int(re.split("[;:]", command.parameters)[0] or 0)
        popped = {"CSI >u": 0, "CSI =u": 1, "CSI <u": number or 1}[command.name]
        del stack[max(0, len(stack) - popped) :]
        if command.name != "CSI <u" and (number or stack):
            stack.append(number)
        self._set(_KITTY, "".join(f"\x1b[>{flags}u" for flags in stack[-_DEEPEST_KITTY:]))
