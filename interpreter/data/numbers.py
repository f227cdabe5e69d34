"""The numeric tower (R7RS 6.2.1): int, Rational, float and Complex.

Python's Fraction and complex would not do: their results must collapse to an int or a real as
soon as they are one, and a complex number may be exact.
"""

from __future__ import annotations

import math
from _collections_abc import Callable

from interpreter.data.types import Value

Real = Value
Number = Value


def _arithmetic(
    exact: Callable[[int, int, int, int], Real], inexact: Callable[[float, float], float]
) -> Callable[[Real, Real], Real]:
    def operate(a: Real, b: Real) -> Real:
        if type(a) in EXACT_REALS and type(b) in EXACT_REALS:
            return exact(a.numerator, a.denominator, b.numerator, b.denominator)
        if type(a) in REALS and type(b) in REALS:
            return inexact(to_float(a), to_float(b))
        return NotImplemented

    return operate


def _comparison(compare: Callable[[Real, Real], bool]) -> Callable[[Rational, Real], Value]:
    def operate(a: Rational, b: Real) -> Value:
        if type(b) not in REALS:
            return NotImplemented
        if type(b) is float and not math.isfinite(b):
            return compare(0, b)
        numerator, denominator = b.as_integer_ratio()
        return compare(a.numerator * denominator, numerator * a.denominator)

    return operate


class Rational:
    """An exact ratio in lowest terms that is not an integer. Make one with `ratio`."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator = numerator
        self.denominator = denominator

    __add__ = __radd__ = _arithmetic(lambda a, b, c, d: ratio(a * d + c * b, b * d), float.__add__)
    __sub__ = _arithmetic(lambda a, b, c, d: ratio(a * d - c * b, b * d), float.__sub__)
    __rsub__ = _arithmetic(lambda a, b, c, d: ratio(c * b - a * d, b * d), float.__rsub__)
    __mul__ = __rmul__ = _arithmetic(lambda a, b, c, d: ratio(a * c, b * d), float.__mul__)
    __eq__ = _comparison(lambda a, b: a == b)
    __lt__ = _comparison(lambda a, b: a < b)
    __le__ = _comparison(lambda a, b: a <= b)
    __gt__ = _comparison(lambda a, b: a > b)
    __ge__ = _comparison(lambda a, b: a >= b)

    def __hash__(self) -> int:
        return hash(self.as_integer_ratio())

    def __pos__(self) -> Rational:
        return self

    def __neg__(self) -> Rational:
        return Rational(-self.numerator, self.denominator)

    def __abs__(self) -> Rational:
        return Rational(abs(self.numerator), self.denominator)

    def as_integer_ratio(self) -> tuple[int, int]:
        return self.numerator, self.denominator


class Complex:
    """A number whose imaginary part is not an exact zero. Make one with `rectangular`."""

    __slots__ = ("imag", "real")

    def __init__(self, real: Real, imag: Real) -> None:
        self.real = real
        self.imag = imag

    def __add__(self, other: Number) -> Number:
        if type(other) is Complex:
            return rectangular(self.real + other.real, self.imag + other.imag)
        return rectangular(self.real + other, self.imag)

    def __mul__(self, other: Number) -> Number:
        a, b = self.real, self.imag
        if type(other) is Complex:
            return rectangular(a * other.real - b * other.imag, a * other.imag + b * other.real)
        return rectangular(a * other, b * other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __pos__(self) -> Complex:
        return self

    def __neg__(self) -> Complex:
        return Complex(-self.real, -self.imag)

    def __eq__(self, other: object) -> bool:
        real, imag = parts(other)
        return bool(self.real == real and self.imag == imag)

    def __hash__(self) -> int:
        return hash((self.real, self.imag))


EXACT_REALS = frozenset({int, Rational})
REALS = EXACT_REALS | {float}
NUMBERS = REALS | {Complex}


def ratio(numerator: int, denominator: int) -> Real:
    """The exact quotient of two integers. The denominator must not be zero."""
    divisor = math.gcd(numerator, denominator) * (1 if denominator > 0 else -1)
    if divisor == denominator:
        return numerator // divisor
    return Rational(numerator // divisor, denominator // divisor)


def rectangular(real: Real, imag: Real) -> Number:
    """Both parts of a complex number have the same exactness."""
    if type(imag) is int and imag == 0:
        return real
    if type(real) is float or type(imag) is float:
        return Complex(to_float(real), to_float(imag))
    return Complex(real, imag)


def polar(magnitude: Real, angle: Real) -> Number:
    if type(angle) is int and angle == 0:
        return magnitude
    magnitude, angle = to_float(magnitude), to_float(angle)
    if math.isinf(angle):
        return Complex(math.nan, math.nan)
    return Complex(magnitude * math.cos(angle), magnitude * math.sin(angle))


def parts(z: Number) -> tuple[Real, Real]:
    return (z.real, z.imag) if type(z) is Complex else (z, 0)


def to_float(x: Real) -> float:
    """The nearest float, or an infinity where Python would raise."""
    if type(x) is float:
        return x
    try:
        return float(x.numerator / x.denominator)
    except OverflowError:
        return math.inf if x > 0 else -math.inf
