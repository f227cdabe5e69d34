"""The complete state of a terminal line, as a value."""

from __future__ import annotations

from termios import ICANON

INPUT, OUTPUT, CONTROL, LOCAL = range(4)
"""The indexes of the flag words."""


class State:
    """Immutable. Speeds are in bits per second, input first; `discipline` is Linux's."""

    __slots__ = ("characters", "discipline", "fields", "flags", "is_canonical", "speeds")

    def __init__(
        self,
        flags: tuple[int, ...],
        characters: bytes,
        speeds: tuple[int, int],
        discipline: int = 0,
    ) -> None:
        self.flags = flags
        self.characters = characters
        self.speeds = speeds
        self.discipline = discipline
        self.is_canonical = bool(flags[LOCAL] & ICANON)
        self.fields = (*flags, discipline, characters, *speeds)
        """In the order of Linux's struct termios2."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, State) and self.fields == other.fields

    def __hash__(self) -> int:
        return hash(self.fields)

    def __repr__(self) -> str:
        return "#<terminal-state>"
