"""Powers, transcendental functions and complex numbers (R7RS 6.2.6)."""

from __future__ import annotations

import cmath
import math
from _collections_abc import Callable

from interpreter.data.errors import expected
from interpreter.data.numbers import (
    EXACT_REALS,
    Complex,
    Number,
    Real,
    parts,
    polar,
    ratio,
    rectangular,
    to_float,
)
from interpreter.data.types import Value
from interpreter.primitives.declare import pure
from interpreter.primitives.r7rs.numbers import divide, inexact, is_exact, is_integer, is_rational

_MAX_BITS = 2**28


@pure("finite?")
def is_finite(z: Number) -> bool:
    """Whether no part of z is infinite or NaN."""
    return all(map(is_rational, parts(z)))


@pure("infinite?")
def is_infinite(z: Number) -> bool:
    """Whether a part of z is infinite."""
    return math.inf in map(abs, parts(z))


@pure("nan?")
def is_nan(z: Number) -> bool:
    """Whether a part of z is NaN."""
    return any(part != part for part in parts(z))


def _in_plane(function: Callable[..., complex], *zs: Number) -> Complex:
    try:
        result = function(*[complex(*map(to_float, parts(z))) for z in zs])
    except (ValueError, ArithmeticError):
        return Complex(math.nan, math.nan)
    return Complex(result.real, result.imag)


def _transcendental(name: str, doc: str, reach: float = math.inf) -> Callable[[Number], Number]:
    """Declares a function that is real from -reach to reach."""

    @pure(name, doc=doc)
    def function(z: Number) -> Number:
        if type(z) is Complex:
            return _in_plane(getattr(cmath, name), z)
        if abs(z) > reach:  # The report's branch cuts continue from below on the right.
            return _in_plane(getattr(cmath, name), Complex(z, -0.0 if z > 0 else 0.0))
        try:
            return getattr(math, name)(to_float(z))
        except OverflowError:
            return math.inf
        except ValueError:
            return math.nan

    return function


_transcendental("exp", "e to the power z.")
_transcendental("sin", "The sine of z.")
_transcendental("cos", "The cosine of z.")
_transcendental("tan", "The tangent of z.")
_transcendental("asin", "The inverse sine of z.", reach=1)
_transcendental("acos", "The inverse cosine of z.", reach=1)


@pure("atan")
def atan(z: Number, x: Real | None = None) -> Number:
    """The inverse tangent of z, or the angle of the point (x, z)."""
    if type(z) is not Complex:
        return math.atan2(to_float(z), 1.0 if x is None else to_float(x))
    if x is not None:
        raise expected("a real number", z)
    return _in_plane(cmath.atan, z)


@pure("log")
def log(z: Number, base: Number | None = None) -> Number:
    """The logarithm of z, natural unless a base is given."""
    if base is not None:
        return divide(log(z), log(base))
    if type(z) is Complex or z < 0:
        return Complex(log(magnitude(z)), to_float(angle(z)))
    if z == 0:
        return -math.inf
    if type(z) is float or 0 < to_float(z) < math.inf:
        return math.log(to_float(z))
    return math.log(z.numerator) - math.log(z.denominator)


@pure("sqrt", inline="sqrt(a) if type(a) is float and a >= 0.0 else slow")
def sqrt(z: Number) -> Number:
    """The principal square root of z, exact if it can be."""
    if type(z) is float:
        return Complex(0.0, math.sqrt(-z)) if z < 0 else math.sqrt(z)
    if type(z) is Complex:
        size = magnitude(z)
        real, imag = (sqrt(abs(size + part) * ratio(1, 2)) for part in (z.real, -z.real))
        if is_exact(real) and is_exact(imag):
            return Complex(real, imag if z.imag > 0 else -imag)
        # The report wants the root above the real axis, even for an imaginary part of -0.0.
        return _in_plane(cmath.sqrt, Complex(z.real, z.imag + 0.0))
    if z < 0:
        return rectangular(0, sqrt(-z))
    n, d = z.as_integer_ratio()
    if (root := ratio(math.isqrt(n), math.isqrt(d))) * root == z:
        return root
    if 1e-300 < to_float(z) < 1e300:
        return math.sqrt(to_float(z))
    return to_float(ratio(math.isqrt(n * d), d))


@pure("expt")
def expt(base: Number, power: Number) -> Number:
    """The base raised to the power."""
    if type(power) is int and (type(base) is not float or power == 0):
        return _integer_power(base, power) if power >= 0 else divide(_integer_power(base, -power))
    if type(base) is not Complex and type(power) is not Complex:
        if base >= 0 or is_integer(power) or not is_rational(power):
            return _real_power(base, power)
    elif base == 0 and parts(power)[0] > 0:
        return 0 if is_exact(base) and is_exact(power) else 0.0
    return _in_plane(pow, base, power)


def _integer_power(base: Number, power: int) -> Number:
    if is_exact(base) and base not in (0, 1, -1):
        size = max(abs(n).bit_length() for x in parts(base) for n in x.as_integer_ratio())
        if max(size - 1, 1) * power > _MAX_BITS:
            raise OverflowError
    if type(base) in EXACT_REALS:
        return ratio(base.numerator**power, base.denominator**power)
    result: Value = 1 if is_exact(base) else 1.0
    for bit in bin(power)[2:]:
        result = result * result * (base if bit == "1" else 1)
    return result


def _real_power(base: Real, power: Real) -> Real:
    is_odd = is_integer(power) and power % 2 == 1
    sign = math.copysign(1.0, inexact(base)) if is_odd else 1.0
    try:
        if math.isinf(to_float(base)) and is_exact(base):
            return sign * math.exp(log(abs(base)) * to_float(power))
        return sign * math.pow(abs(to_float(base)), to_float(power))
    except (OverflowError, ValueError):  # Too large, or a negative power of zero.
        return sign * math.inf


@pure("make-rectangular")
def make_rectangular(real: Real, imag: Real) -> Number:
    """The complex number with these parts."""
    return rectangular(real, imag)


@pure("make-polar")
def make_polar(magnitude: Real, angle: Real) -> Number:
    """The complex number with this magnitude and angle."""
    return polar(magnitude, angle)


@pure("real-part")
def real_part(z: Number) -> Real:
    """The real part of z."""
    return parts(z)[0]


@pure("imag-part")
def imag_part(z: Number) -> Real:
    """The imaginary part of z."""
    return parts(z)[1]


@pure("magnitude")
def magnitude(z: Number) -> Real:
    """The distance of z from zero."""
    if type(z) is not Complex:
        return abs(z)
    return sqrt(z.real * z.real + z.imag * z.imag) if is_exact(z) else math.hypot(z.real, z.imag)


@pure("angle")
def angle(z: Number) -> Real:
    """The angle of z from the positive real axis."""
    if type(z) in EXACT_REALS and z >= 0:
        return 0
    real, imag = map(to_float, parts(z))
    return math.atan2(imag, real)
