"""The complete state of a terminal line, as a value."""

from __future__ import annotations

INPUT, OUTPUT, CONTROL, LOCAL = range(4)
"""The indexes of the flag words."""


class State:
    """Immutable. Speeds are in bits per second; `discipline` is Linux's line discipline."""

    __slots__ = ("characters", "discipline", "flags", "speeds")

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
        """Input, then output."""
        self.discipline = discipline

    def _fields(self) -> tuple[object, ...]:
        return self.flags, self.characters, self.speeds, self.discipline

    def __eq__(self, other: object) -> bool:
        return isinstance(other, State) and self._fields() == other._fields()

    def __hash__(self) -> int:
        return hash(self._fields())

    def __repr__(self) -> str:
        return "#<terminal-state>"
