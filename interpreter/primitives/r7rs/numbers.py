"""Arithmetic (R7RS 6.2.6), without the transcendental functions."""

from __future__ import annotations

import math
from _operator import add, eq, ge, gt, le, lt, mul, sub

from interpreter.data.errors import SchemeError, expected
from interpreter.data.numbers import (
    EXACT_REALS,
    NUMBERS,
    REALS,
    Complex,
    Number,
    Rational,
    Real,
    parts,
    ratio,
    rectangular,
    to_float,
)
from interpreter.data.numerals import format_number, parse_number
from interpreter.data.types import TYPE_CHECKING, MultipleValues, Value
from interpreter.primitives.arguments import PLAIN_TYPES, Index, kind
from interpreter.primitives.declare import predicate, pure

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    Integer = Real
    Ratio = Real
Radix = int

# Types

for _name in "number?", "complex?":
    predicate(_name, "a number", lambda obj: type(obj) in NUMBERS, inline="type(a) in NUMBERS")
predicate("real?", "a real number", lambda obj: type(obj) in REALS)
predicate(
    "exact-integer?", "an exact integer", lambda obj: type(obj) is int, inline="type(a) is int"
)


@pure("rational?")
def is_rational(obj: Value) -> bool:
    """Whether obj is a finite real number."""
    return type(obj) in EXACT_REALS or (type(obj) is float and math.isfinite(obj))


@pure("integer?", inline="type(a) is int or type(a) is float and a.is_integer()")
def is_integer(obj: Value) -> bool:
    """Whether obj is an integer, exact or not."""
    return type(obj) is int or (type(obj) is float and obj.is_integer())


kind("Integer", "an integer", is_integer)
PLAIN_TYPES["Integer"] = {int}
kind("Ratio", "a rational number", is_rational)
kind("Radix", "a radix from 2 to 36", lambda x: type(x) is int and 2 <= x <= 36)


@pure("exact?")
def is_exact(z: Number) -> bool:
    """Whether z is exact."""
    return type(parts(z)[0]) is not float


predicate("inexact?", "inexact", lambda z: type(parts(z)[0]) is float, of="Number")


@pure("exact", "inexact->exact")
def exact(z: Number) -> Number:
    """The exact number equal to z."""
    if type(z) is int:
        return z
    if not all(map(is_rational, parts(z))):
        raise expected("a finite number", z)
    return rectangular(*[ratio(*part.as_integer_ratio()) for part in parts(z)])


@pure("inexact", "exact->inexact", inline="a * 1.0")
def inexact(z: Number) -> Number:
    """The inexact number nearest to z."""
    return Complex(to_float(z.real), to_float(z.imag)) if type(z) is Complex else to_float(z)


def _like(result: Real, *operands: Real) -> Real:
    """Inexactness is contagious."""
    for operand in operands:
        if type(operand) is float:
            return to_float(result)
    return result


# Comparison


@pure("=", inline="+a == +b")  # Unlike ==, a sign raises for what is not a number.
def numbers_equal(z: Number, *more: Number) -> bool:
    """Whether the numbers are all equal."""
    return all(map(eq, (z, *more), more))


def _ordering(name: str, compare: Callable[[Real, Real], Value], order: str) -> None:
    @pure(name, inline=f"a {name} b", doc=f"Whether the numbers are {order}.")
    def ordered(x: Real, *more: Real) -> bool:
        return all(map(compare, (x, *more), more))


_ordering("<", lt, "increasing")
_ordering(">", gt, "decreasing")
_ordering("<=", le, "never decreasing")
_ordering(">=", ge, "never increasing")


predicate("zero?", "zero", lambda z: z == 0, of="Number", inline="+a == 0")
predicate("positive?", "above zero", lambda x: x > 0, of="Real", inline="a > 0")
predicate("negative?", "below zero", lambda x: x < 0, of="Real", inline="a < 0")


@pure("odd?", inline="a & 1 == 1 if type(a) is int else slow")
def is_odd(n: Integer) -> bool:
    """Whether n is odd."""
    return bool(n % 2 == 1)


@pure("even?", inline="a & 1 == 0 if type(a) is int else slow")
def is_even(n: Integer) -> bool:
    """Whether n is even."""
    return bool(n % 2 == 0)


@pure("max", inline="(a if a > b else b) if type(a) is int is type(b) else slow")
def maximum(x: Real, *more: Real) -> Real:
    """The greatest of the numbers."""
    return _like(max((x, *more), key=lambda x: (x != x, x)), x, *more)


@pure("min", inline="(a if a < b else b) if type(a) is int is type(b) else slow")
def minimum(x: Real, *more: Real) -> Real:
    """The least of the numbers."""
    return _like(min((x, *more), key=lambda x: (x == x, x)), x, *more)


# The field operations


def _fold(operate: Callable[[Number, Number], Number], zs: Sequence[Number]) -> Number:
    total = zs[0]
    for operand in zs[1:]:
        try:
            total = operate(total, operand)
        except OverflowError:  # A float met an integer too large for one.
            total = operate(inexact(total), inexact(operand))
    return total


@pure("+", inline="a + b")
def plus(*zs: Number) -> Number:
    """The sum of the numbers."""
    return _fold(add, zs) if zs else 0


@pure("*", inline="a * b")
def times(*zs: Number) -> Number:
    """The product of the numbers."""
    return _fold(mul, zs) if zs else 1


@pure("-", inline="-a; a - b")
def minus(z: Number, *more: Number) -> Number:
    """Subtracts the others from z, or with no others negates it."""
    return _fold(sub, (z, *more)) if more else -z


@pure("/", inline="a / b if (type(a) is float or type(b) is float) and b != 0 else slow")
def divide(z: Number, *more: Number) -> Number:
    """Divides z by the others, or with no others gives its reciprocal."""
    return _fold(_divide, (z, *more)) if more else _divide(1, z)


def _divide(a: Number, b: Number) -> Number:
    if type(b) is int and b == 0:
        raise SchemeError("division by zero")
    if type(a) in EXACT_REALS and type(b) in EXACT_REALS:
        return ratio(a.numerator * b.denominator, a.denominator * b.numerator)
    if type(b) is Complex:
        if not is_exact(b) and b != 0:  # Python scales, so that the squares cannot overflow.
            z = complex(*map(to_float, parts(a))) / complex(b.real, b.imag)
            return Complex(z.real, z.imag)
        return _divide(a * Complex(b.real, -b.imag), b.real * b.real + b.imag * b.imag)
    if type(a) is Complex:
        return rectangular(_divide(a.real, b), _divide(a.imag, b))
    a, b = to_float(a), to_float(b)
    return a / b if b else a * math.copysign(math.inf, b)


@pure("abs", inline="abs(a)")
def absolute(x: Real) -> Real:
    """The absolute value of x."""
    return abs(x)


@pure("square", inline="a * a")
def square(z: Number) -> Number:
    """z times itself."""
    return z * z


# Integer division


def _floor_divide(n: int, d: int) -> tuple[int, int]:
    if d == 0:
        raise SchemeError("division by zero")
    return divmod(n, d)


def _truncate_divide(n: int, d: int) -> tuple[int, int]:
    quotient, remainder = _floor_divide(n, d)
    return (quotient + 1, remainder - d) if remainder and quotient < 0 else (quotient, remainder)


def _division(
    stem: str, aliases: Sequence[str], guard: str, divide: Callable[[int, int], tuple[int, int]]
) -> None:
    """Declares the three procedures that round a quotient in one way."""
    guard = f"if type(a) is int is type(b){guard} else slow"

    @pure(f"{stem}/", doc=f"Two values: {stem}-quotient and {stem}-remainder.")
    def both(n: Integer, d: Integer) -> MultipleValues:
        return MultipleValues((quotient(n, d), remainder(n, d)))

    doc = f"n divided by d, and rounded {'down' if stem == 'floor' else 'towards zero'}."

    @pure(f"{stem}-quotient", *aliases[1:], inline=f"a // b {guard}", doc=doc)
    def quotient(n: Integer, d: Integer) -> Real:
        return _like(divide(int(n), int(d))[0], n, d)

    doc = f"The remainder of n divided by d, with the sign of {'d' if stem == 'floor' else 'n'}."

    @pure(f"{stem}-remainder", aliases[0], inline=f"a % b {guard}", doc=doc)
    def remainder(n: Integer, d: Integer) -> Real:
        return _like(divide(int(n), int(d))[1], n, d)


_division("floor", ["modulo"], "", _floor_divide)
_division("truncate", ["remainder", "quotient"], " and a >= 0 and b > 0", _truncate_divide)


@pure("gcd")
def gcd(*ns: Integer) -> Real:
    """The greatest common divisor."""
    return _like(math.gcd(*map(int, ns)), *ns)


@pure("lcm")
def lcm(*ns: Integer) -> Real:
    """The least common multiple."""
    return _like(math.lcm(*map(int, ns)), *ns)


@pure("exact-integer-sqrt")
def exact_integer_sqrt(k: Index) -> MultipleValues:
    """Two values: the integer part of the square root of k, and what is left over."""
    root = math.isqrt(k)
    return MultipleValues((root, k - root * root))


# Rationals and rounding


@pure("numerator")
def numerator(q: Ratio) -> Real:
    """The numerator of q in lowest terms."""
    return _like(q.as_integer_ratio()[0], q)


@pure("denominator")
def denominator(q: Ratio) -> Real:
    """The denominator of q in lowest terms."""
    return _like(q.as_integer_ratio()[1], q)


def _rounding(name: str, direction: str, divide: Callable[[int, int], int]) -> None:
    @pure(name, doc=f"The integer nearest to x, {direction}.")
    def rounded(x: Real) -> Real:
        if not is_rational(x):
            return x
        n = divide(*x.as_integer_ratio())
        return math.copysign(n, x) if type(x) is float else n


def _nearest(n: int, d: int) -> int:
    above, remainder = divmod(2 * n + d, 2 * d)
    return above - (remainder == 0 and above % 2)


_rounding("floor", "but not above it", lambda n, d: n // d)
_rounding("ceiling", "but not below it", lambda n, d: -(-n // d))
_rounding("truncate", "towards zero", lambda n, d: _truncate_divide(n, d)[0])
_rounding("round", "or the even one of two", _nearest)


@pure("rationalize")
def rationalize(x: Real, tolerance: Real) -> Real:
    """The simplest rational number within the tolerance of x."""
    if not is_rational(tolerance):
        return 0.0 if is_rational(x) and tolerance == tolerance else math.nan
    if not is_rational(x):
        return x
    middle, reach = abs(exact(x)), abs(exact(tolerance))
    simplest = _simplest(middle - reach, middle + reach) if middle > reach else 0
    return _like(simplest if x > 0 else -simplest, x, tolerance)


def _simplest(low: Real, high: Real) -> Real:
    """Follows the continued fractions of two positive numbers until they part."""
    n, d, previous_n, previous_d = 1, 0, 0, 1
    while True:
        whole = low.numerator // low.denominator
        is_last = type(low) is not Rational or whole + 1 <= high
        term = whole + (is_last and whole < low)
        n, d, previous_n, previous_d = term * n + previous_n, term * d + previous_d, n, d
        if is_last:
            return ratio(n, d)
        low, high = _divide(1, high - whole), _divide(1, low - whole)


# Text


@pure("number->string")
def number_to_string(z: Number, radix: Radix = 10) -> str:
    """The number as a string, in decimal unless a radix is given."""
    return format_number(z, radix)


@pure("string->number")
def string_to_number(text: str, radix: Radix = 10) -> Number | None:
    """The number that the text spells, or #f."""
    return parse_number(text, radix)
