"""Shortens the table in which Python looks up a frame's line, for each frame that is unwound.

Python searches it from the start, and 3.11 gives each instruction an entry of its own. The format
is in CPython's Objects/locations.md: only an entry's first byte has its top bit set.
"""

from __future__ import annotations

import re
import sys
from types import CodeType

_SAME_LINE, _LONGEST = 0x80, 8
"""Such an entry is this byte plus its length less one, and then a zero for the columns."""
_RUN = re.compile(rb"(?:[\x80-\x87]\0){2,}")


def shortened(code: CodeType) -> CodeType:
    if sys.version_info >= (3, 12):  # These merge the entries themselves.
        return code
    inner = tuple(shortened(x) if type(x) is CodeType else x for x in code.co_consts)
    return code.replace(co_consts=inner, co_linetable=_RUN.sub(_merged, code.co_linetable))


def _merged(run: re.Match[bytes]) -> bytes:
    total = sum(first - _SAME_LINE + 1 for first in run[0][::2])
    lengths = [min(left, _LONGEST) for left in range(total, 0, -_LONGEST)]
    return b"".join(bytes([_SAME_LINE + length - 1, 0]) for length in lengths)
