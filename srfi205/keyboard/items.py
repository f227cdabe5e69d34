"""What the decoder finds in a terminal's input: keys, pastes, the mouse, and all else."""

from __future__ import annotations

# The first three have the values that xterm and kitty give them.
SHIFT, ALT, CTRL, SUPER, HYPER = 1, 2, 4, 8, 16
_PREFIXES = {ALT: "alt", CTRL: "ctrl", SUPER: "super", HYPER: "hyper", SHIFT: "shift"}

_MOUSE_MODIFIERS = {4: SHIFT, 8: ALT, 16: CTRL}
_MOTION = 32
_BUTTONS = {0: "left", 1: "middle", 2: "right", 128: "back", 129: "forward"}
_WHEEL = {64: "wheel-up", 65: "wheel-down", 66: "wheel-left", 67: "wheel-right"}


class Item:
    """Items are equal if their fields are. Dataclasses would slow a script's start."""

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)


class Character(Item):
    def __init__(self, char: str) -> None:
        self.char = char


class Key(Item):
    """A key that gives no character, or any key with modifiers held."""

    def __init__(self, base: str, modifiers: int = 0) -> None:
        self.base = base
        self.modifiers = modifiers

    @property
    def name(self) -> str:
        """Such as escape, up, ctrl-right or alt-x."""
        held = [prefix for bit, prefix in _PREFIXES.items() if self.modifiers & bit]
        return "-".join([*held, self.base])


class Paste(Item):
    def __init__(self, text: str) -> None:
        self.text = text


class Mouse(Item):
    """Rows and columns count from 1, as the terminal's do.

    `buttons` is xterm's code: 0 to 2 for a button, plus 4 for Shift, 8 for Alt, 16 for Ctrl, 32 for
    motion and 64 for the wheel. Only SGR reports say which button was released; the others give 3.
    """

    def __init__(self, buttons: int, row: int, column: int, is_release: bool) -> None:
        self.buttons = buttons
        self.row = row
        self.column = column
        self.is_release = is_release

    @property
    def name(self) -> str:
        """Such as left-press, right-drag, ctrl-wheel-up or, with no known button, move."""
        button = self.buttons & ~(sum(_MOUSE_MODIFIERS) | _MOTION)
        is_moving = self.buttons & _MOTION
        action = "release" if self.is_release else "drag" if is_moving else "press"
        if button in _BUTTONS:
            base = f"{_BUTTONS[button]}-{action}"
        else:
            base = _WHEEL.get(button, "move" if is_moving else action)
        held = sum(modifier for bit, modifier in _MOUSE_MODIFIERS.items() if self.buttons & bit)
        return Key(base, held).name


class Unknown(Item):
    """A terminal's reply, or a sequence that is not understood, was cut short, or is too long."""
