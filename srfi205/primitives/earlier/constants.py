"""The constants of <termios.h> by their C names. Those that this system lacks are #f."""

from __future__ import annotations

import os
from functools import reduce
from operator import or_

from interpreter.data.types import CHARS, FALSE
from interpreter.primitives.declare import constant
from srfi205.primitives.earlier.meanings import MEANINGS
from srfi205.terminal import constants, platform, settings

for _name, _meaning in MEANINGS.items():
    _value = constants.constant(_name)
    constant(__name__, _name, FALSE if _value is None else _value, f"C's {_name}: {_meaning}.")

for _name, _use in {
    "O_RDONLY": "reading",
    "O_WRONLY": "writing",
    "O_RDWR": "input and output",
}.items():
    constant(__name__, _name, getattr(os, _name), f"C's {_name}: opens a file for {_use}.")

for _word, _name in enumerate(["input", "output", "control", "local"]):
    _masks = [s.mask for s in settings.SETTINGS if isinstance(s, settings.Bits) and s.word == _word]
    constant(__name__, f"all-{_name}-flags", reduce(or_, _masks), f"All the {_name} flags.")

_delays = sum(constants.constant(name) or 0 for name in MEANINGS if name.endswith("DLY"))
constant(__name__, "all-delays", _delays or FALSE, "The mask of all the output delays.")
constant(__name__, "disabled", CHARS[chr(platform.DISABLED)], "Turns a special character off.")
