"""Bitwise operations (SRFI 151)."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import and_, or_, xor

from interpreter.data.errors import SchemeError
from interpreter.data.types import FALSE, TRUE, Value, Vector
from interpreter.primitives.arguments import KINDS, Index
from interpreter.primitives.declare import pure, to_scheme

Operation = Callable[[int, int], int]


@pure("bitwise-not", inline="~a")
def bitwise_not(i: int) -> int:
    """The complement of each bit."""
    return ~i


def _associative(name: str, where: str, operate: Operation, identity: int, inline: str) -> None:
    @pure(f"bitwise-{name}", inline=inline, doc=f"The bits are 1 where {where}.")
    def combine(*integers: int) -> int:
        return reduce(operate, integers, identity)


_associative("and", "all of the integers have a 1", and_, -1, "a & b")
_associative("ior", "any of the integers has a 1", or_, 0, "a | b")
_associative("xor", "an odd number of the integers have a 1", xor, 0, "a ^ b")
_associative("eqv", "an even number of the integers have a 0", lambda i, j: ~(i ^ j), -1, "")


def _binary(name: str, meaning: str, operate: Operation) -> None:
    @pure(f"bitwise-{name}", doc=f"For each bit: {meaning}.")
    def combine(i: int, j: int) -> int:
        return operate(i, j)


_binary("nand", "not both i and j", lambda i, j: ~(i & j))
_binary("nor", "neither i nor j", lambda i, j: ~(i | j))
_binary("andc1", "j and not i", lambda i, j: ~i & j)
_binary("andc2", "i and not j", lambda i, j: i & ~j)
_binary("orc1", "j or not i", lambda i, j: ~i | j)
_binary("orc2", "i or not j", lambda i, j: i | ~j)


@pure("arithmetic-shift", inline="a << b if b >= 0 else a >> -b")
def arithmetic_shift(i: int, count: int) -> int:
    """Shifts left by count bits, or right if it is negative."""
    return i << count if count >= 0 else i >> -count


@pure("bit-count")
def bit_count(i: int) -> int:
    """The number of 1 bits, or for a negative number, of 0 bits."""
    return max(i, ~i).bit_count()


@pure("integer-length")
def integer_length(i: int) -> int:
    """The number of bits that i needs, apart from its sign."""
    return max(i, ~i).bit_length()


@pure("bitwise-if")
def bitwise_if(mask: int, i: int, j: int) -> int:
    """The bits of i where the mask has 1, and of j elsewhere."""
    return mask & i | ~mask & j


@pure("bit-set?")
def is_bit_set(index: Index, i: int) -> bool:
    """Whether the bit at the index is 1."""
    return bool(i >> index & 1)


@pure("copy-bit")
def copy_bit(index: Index, i: int, bit: bool) -> int:
    """i with the bit at the index made 1 if bit is true, and otherwise 0."""
    return bitwise_if(1 << index, -bit, i)


@pure("bit-swap")
def bit_swap(index1: Index, index2: Index, i: int) -> int:
    """i with two bits exchanged."""
    return copy_bit(index1, copy_bit(index2, i, is_bit_set(index1, i)), is_bit_set(index2, i))


@pure("any-bit-set?")
def any_bit_set(bits: int, i: int) -> bool:
    """Whether i has any of the bits."""
    return bits & i != 0


@pure("every-bit-set?")
def every_bit_set(bits: int, i: int) -> bool:
    """Whether i has all of the bits."""
    return bits & i == bits


@pure("first-set-bit")
def first_set_bit(i: int) -> int:
    """The index of the lowest 1 bit, or -1."""
    return (i & -i).bit_length() - 1


def _mask(start: int, end: int) -> int:
    if end < start:
        raise SchemeError("expected a start that is not after the end, got", start, end)
    return (1 << end) - (1 << start)


@pure("bit-field")
def bit_field(i: int, start: Index, end: Index) -> int:
    """The bits from start up to end, shifted down."""
    return (i & _mask(start, end)) >> start


def _masked(name: str, operate: Operation, doc: str) -> None:
    @pure(f"bit-field-{name}", doc=doc)
    def on_field(i: int, start: Index, end: Index) -> Value:
        return to_scheme(operate(_mask(start, end), i))


_masked("any?", any_bit_set, "Whether any bit from start up to end is 1.")
_masked("every?", every_bit_set, "Whether every bit from start up to end is 1.")
_masked("clear", lambda mask, i: i & ~mask, "i with 0 from start up to end.")
_masked("set", or_, "i with 1 from start up to end.")


@pure("bit-field-replace")
def bit_field_replace(i: int, source: int, start: Index, end: Index) -> int:
    """i with the lowest bits of the source from start up to end."""
    return bitwise_if(_mask(start, end), source << start, i)


@pure("bit-field-replace-same")
def bit_field_replace_same(i: int, source: int, start: Index, end: Index) -> int:
    """i with the source's bits from start up to end."""
    return bitwise_if(_mask(start, end), source, i)


@pure("bit-field-rotate")
def bit_field_rotate(i: int, count: int, start: Index, end: Index) -> int:
    """i with the bits from start up to end rotated left by count."""
    field, width = bit_field(i, start, end), max(end - start, 1)
    count %= width
    return bit_field_replace(i, field << count | field >> width - count, start, end)


@pure("bit-field-reverse")
def bit_field_reverse(i: int, start: Index, end: Index) -> int:
    """i with the bits from start up to end in reverse order."""
    digits = f"{bit_field(i, start, end):b}".zfill(end - start)
    return bit_field_replace(i, int(digits[::-1], 2), start, end)


@pure("bits->list")
def bits_to_list(i: Index, length: Index | None = None) -> list[Value]:
    """The bits as booleans, lowest first."""
    length = i.bit_length() if length is None else length
    return [TRUE if digit == "1" else FALSE for digit in f"{i:b}".zfill(length)[::-1][:length]]


@pure("bits->vector")
def bits_to_vector(i: Index, length: Index | None = None) -> Vector:
    """The bits as a vector of booleans, lowest first."""
    return Vector(bits_to_list(i, length))


@pure("bits")
def bits(*booleans: bool) -> int:
    """The integer with these bits, lowest first."""
    return sum(bit << index for index, bit in enumerate(booleans))


@pure("list->bits")
def list_to_bits(booleans: list[Value]) -> int:
    """The integer with the bits in a list, lowest first."""
    return bits(*map(KINDS["bool"], booleans))


@pure("vector->bits")
def vector_to_bits(booleans: Vector) -> int:
    """The integer with the bits in a vector, lowest first."""
    return list_to_bits(booleans.items)
