"""The names of signals as the arguments of primitives."""

from __future__ import annotations

from signal import Signals

from interpreter.data.types import Symbol
from interpreter.primitives.arguments import kind

Signal = Signals

kind(
    "Signal",
    "the name of a signal, such as SIGTERM",
    lambda x: type(x) is Symbol and x.name in Signals.__members__,
    lambda x: Signals[x.name],
)
