"""What it means for two values to be the same (R7RS 6.1)."""

from __future__ import annotations

from interpreter.data.numbers import NUMBERS, Complex
from interpreter.data.types import Bytevector, Pair, String, Value, Vector

# Most comparisons end within this many steps, and so never pay for cycle detection.
_UNWATCHED_STEPS = 10_000


def eqv(a: Value, b: Value) -> bool:
    if a is b:
        return True
    kind = type(a)
    if kind is not type(b) or kind not in NUMBERS:
        return False
    if kind is Complex:
        return eqv(a.real, b.real) and eqv(a.imag, b.imag)
    return bool(a.hex() == b.hex() if kind is float else a == b)


def equal(a: Value, b: Value) -> bool:
    """Ends on cycles: two objects that are already being compared are taken as equal."""
    kind = type(a)
    if kind is String:
        is_alike = kind is type(b) and type(a.chars) is type(b.chars)
        return bool(a.chars == b.chars if is_alike else kind is type(b) and a.text == b.text)
    work = []
    steps = 0
    compared = set()
    while True:
        kind = type(a)
        if a is b:
            pass
        elif kind is not type(b):
            return False
        elif kind is Pair or kind is Vector:
            steps += 1
            if steps < _UNWATCHED_STEPS or (a, b) not in compared:
                if steps >= _UNWATCHED_STEPS:
                    compared.add((a, b))
                if kind is Pair:
                    work.append((a.cdr, b.cdr))
                    a, b = a.car, b.car
                    continue
                if len(a.items) != len(b.items):
                    return False
                steps += len(a.items)
                work += zip(a.items, b.items, strict=True)
        elif kind is String:
            if a.text != b.text:
                return False
        elif not (a.octets == b.octets if kind is Bytevector else eqv(a, b)):
            return False
        if not work:
            return True
        a, b = work.pop()
