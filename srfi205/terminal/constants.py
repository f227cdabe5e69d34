"""The numbers of <termios.h>, where Python's `termios` lacks them or gives the wrong ones."""

from __future__ import annotations

import sys
import termios
from _collections_abc import Mapping

IS_GENERIC_LINUX = sys.platform == "linux" and getattr(termios, "TCGETS", 0) == 0x5401
"""Whether the processor uses Linux's generic terminal definitions, as x86, ARM and RISC-V do."""

_SYSTEM = sys.platform.rstrip("0123456789")
_BSD = {
    "VDSUSP": 11,
    "VSTATUS": 18,
    "CIGNORE": 0x1,
    "MDMBUF": 0x100000,
    "ONOEOT": 0x8,
    "OXTABS": 0x4,
    "ALTWERASE": 0x200,
    "NOKERNINFO": 0x2000000,
}
_FLOW_BITS = {"CCTS_OFLOW": 0x10000, "CRTS_IFLOW": 0x20000}
_BY_SYSTEM: dict[str, Mapping[str, int | None]] = {
    "linux": {"CMSPAR": 1 << 30, "IUTF8": 0x4000, "EXTPROC": 0x10000 if IS_GENERIC_LINUX else None},
    "darwin": _BSD | _FLOW_BITS | {"IUTF8": 0x4000},
    "freebsd": _BSD | _FLOW_BITS | {"IUTF8": 0x4000},
    "netbsd": _BSD,
    "openbsd": _BSD,
}
_MISSING_FROM_TERMIOS = _BY_SYSTEM.get(_SYSTEM, {})

LIBRARY_SPEED_CODES = dict(
    sorted(
        (int(name[1:]), code)
        for name, code in vars(termios).items()
        if name[0] == "B" and name[1:].isdigit()
    )
)
"""The C library's B constants, by bits per second. Only its own functions understand them: from
glibc 2.42, B9600 is 9600, while the kernel still calls that speed 13."""

OTHER_SPEED = 0o10000
"""Linux's code for a speed that has no code of its own."""

_SLOW = 0, 50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, 38400
_FAST = (
    *(57600, 115200, 230400, 460800, 500000, 576000, 921600, 1000000),
    *(1152000, 1500000, 2000000, 2500000, 3000000, 3500000, 4000000),
)
KERNEL_SPEED_CODES = {
    speed: code for code, speed in [*enumerate(_SLOW), *enumerate(_FAST, OTHER_SPEED + 1)]
}

SPEED_CODES = KERNEL_SPEED_CODES if IS_GENERIC_LINUX else LIBRARY_SPEED_CODES
"""The B constants that programs see. The kernel's can also be put into the control flags."""


def constant(name: str) -> int | None:
    """The value of a name from <termios.h>, if this system has it."""
    if name[0] == "B" and name[1:].isdigit():
        return SPEED_CODES.get(int(name[1:]))
    return getattr(termios, name, _MISSING_FROM_TERMIOS.get(name))


def speed_of(code: int, codes: dict[int, int] = SPEED_CODES) -> int:
    """The bits per second that a B constant means. Any other number stands for itself."""
    return next((speed for speed in codes if codes[speed] == code), code)
