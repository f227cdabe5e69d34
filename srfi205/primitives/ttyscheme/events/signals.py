"""Signals as events, for services."""

from __future__ import annotations

from itertools import count
from signal import Signals
from weakref import WeakSet

from interpreter.data.errors import SchemeError
from interpreter.data.types import symbol
from interpreter.primitives.declare import primitive
from interpreter.system import signals
from interpreter.system.bells import Bell
from srfi205.primitives.signal_names import Signal
from srfi205.primitives.ttyscheme.events.sources import Event, Record, Source

_REFUSED = {
    "cannot be caught": "SIGKILL SIGSTOP",
    "reports a fault that a script cannot go on from": "SIGSEGV SIGBUS SIGFPE SIGILL",
    "is used by ttyscheme itself": "SIGURG SIGVTALRM",
}

_sources: WeakSet[SignalSource] = WeakSet()
_serials = count()
_untaken: dict[int, Signals] = {}
"""The signals that no source has given yet, by serial number. A new source starts with them."""


class SignalSource(Source):
    def __init__(self, wanted: tuple[Signals, ...]) -> None:
        self.record = Record()
        self._wanted = wanted
        self._bell = Bell()
        self._pending: dict[int, Signals] = {}
        _sources.add(self)
        for serial, signal in _untaken.copy().items():
            self.hear(serial, signal)

    def hear(self, serial: int, signal: Signals) -> None:
        if signal in self._wanted:
            self._pending[serial] = signal
            self._bell.wake()

    def prepare(self) -> list[int]:
        return [self._bell.fd]

    def take(self, ready: list[int]) -> Event | None:
        if self._bell.fd in ready:
            self._bell.take()
        # A handler may add to the table at any moment, but not within one call such as this.
        if (serial := min(self._pending, default=None)) is None:
            return None
        _untaken.pop(serial, None)
        if len(self._pending) > 1:  # Another task may be waiting for the next.
            self._bell.wake()
        return Event("signal", symbol(self._pending.pop(serial).name))

    def __repr__(self) -> str:
        return f"#<signal-source {' '.join(signal.name for signal in self._wanted)}>"


def _announce(number: int) -> None:
    serial = next(_serials)
    _untaken[serial] = Signals(number)
    for source in list(_sources):
        source.hear(serial, Signals(number))


@primitive("signal-source")
def signal_source(signal: Signal, *more: Signal) -> SignalSource:
    """A source of signal events. From now on these signals do not end the script, and are kept."""
    for each in (signal, *more):
        for reason, names in _REFUSED.items():
            if each.name in names.split():
                raise SchemeError(f"{each.name} {reason}")
    source = SignalSource((signal, *more))
    try:
        for each in (signal, *more):
            signals.divert(each, _announce)
    except ValueError:
        raise SchemeError("only Python's main thread can receive signals") from None
    return source
