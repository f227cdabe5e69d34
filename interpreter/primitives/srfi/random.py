"""Sources of random bits (SRFI 27), on Python's Mersenne Twister."""

from __future__ import annotations

import random

from interpreter.data.errors import expected
from interpreter.data.types import Vector
from interpreter.primitives.arguments import Index, Positive, instances
from interpreter.primitives.declare import constant, predicate, primitive


class Source(random.Random):
    def __repr__(self) -> str:
        return "#<random-source>"


instances("Source", "a random source", {Source})
predicate("random-source?", "a random source", lambda obj: type(obj) is Source)
constant(
    __name__,
    "default-random-source",
    Source(None),
    "The source that random-integer and random-real use.",
)


@primitive("make-random-source")
def make_source() -> Source:
    """A new random source, always in the same state."""
    return Source(0)


@primitive("random-source-state-ref")
def state_ref(source: Source) -> Vector:
    """The source's state, as a value that can be written and read."""
    return Vector(list(source.getstate()[1]))


@primitive("random-source-state-set!")
def state_set(source: Source, state: Vector) -> None:
    """Puts the source in a state from random-source-state-ref."""
    try:
        source.setstate((source.VERSION, tuple(state.items), None))
    except (TypeError, ValueError, OverflowError):
        raise expected("a state from random-source-state-ref", state) from None


@primitive("random-source-randomize!")
def randomize(source: Source) -> None:
    """Puts the source in an unpredictable state."""
    source.seed()


@primitive("random-source-pseudo-randomize!")
def pseudo_randomize(source: Source, i: Index, j: Index) -> None:
    """Puts the source in a state that depends only on i and j."""
    source.seed(f"{i:x} {j:x}")


@primitive("%random-integer")
def random_integer(source: Source, n: Positive) -> int:
    return source.randrange(n)


@primitive("%random-real")
def random_real(source: Source) -> float:
    # Not another draw: a state that is all zeros gives nothing but 0.
    return source.random() or 2**-54
