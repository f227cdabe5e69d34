"""How ports read and write a serial line that we have opened and locked."""

from __future__ import annotations

from srfi205.ports.terminals import TerminalDescriptor
from srfi205.serial import exclusive
from srfi205.terminal import platform


class SerialDescriptor(TerminalDescriptor):
    is_private = True
    _timers_for: tuple[int, float | None] | None = None

    def timers(self) -> tuple[float | None, int, float]:
        """Nobody else can change the line, so its settings need a look only after we have."""
        if (now := (platform.changes, self.timeout)) != self._timers_for or not self.never_blocks:
            self._timers, self._timers_for = super().timers(), now
        return self._timers

    def close(self) -> None:
        exclusive.unlock(self.fd)
        super().close()
