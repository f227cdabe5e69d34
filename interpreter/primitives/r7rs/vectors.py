"""Vectors (R7RS 6.8)."""

from __future__ import annotations

from interpreter.data.types import CHARS, String, Value, Vector
from interpreter.primitives.arguments import KINDS, Index, copy_into, index, span
from interpreter.primitives.declare import predicate, pure

predicate("vector?", "a vector", lambda obj: type(obj) is Vector, inline="type(a) is Vector")


@pure("make-vector")
def make_vector(k: Index, fill: Value = None) -> Vector:
    """A new vector of k elements."""
    return Vector([fill] * k)


@pure("vector", inline="Vector([a]); Vector([a, b]); Vector([a, b, c]); Vector([a, b, c, d])")
def vector(*objs: Value) -> Vector:
    """A new vector of the arguments."""
    return Vector(list(objs))


@pure("vector-length", inline="len(a.items)")
def vector_length(vector: Vector) -> int:
    """The number of elements."""
    return len(vector.items)


@pure("vector-ref", inline="a.items[b if b >= 0 else None]")
def vector_ref(vector: Vector, k: Index) -> Value:
    """The element at index k."""
    return vector.items[index(vector.items, k)]


@pure("vector-set!", inline="a.items[b if b >= 0 else None] = c")
def vector_set(vector: Vector, k: Index, obj: Value) -> None:
    """Stores obj at index k."""
    vector.items[index(vector.items, k)] = obj


@pure("vector->list")
def vector_to_list(vector: Vector, start: Index = 0, end: Index | None = None) -> list[Value]:
    """A list of the elements from start up to end."""
    return vector.items[span(vector.items, start, end)]


@pure("list->vector")
def list_to_vector(items: list[Value]) -> Vector:
    """A new vector of the list's elements."""
    return Vector(items)


@pure("vector->string")
def vector_to_string(vector: Vector, start: Index = 0, end: Index | None = None) -> str:
    """A new string of the characters from start up to end."""
    return "".join([KINDS["Char"](char).text for char in vector_to_list(vector, start, end)])


@pure("string->vector")
def string_to_vector(string: String, start: Index = 0, end: Index | None = None) -> Vector:
    """A new vector of the characters from start up to end."""
    return Vector([CHARS[char] for char in string.chars[span(string.chars, start, end)]])


@pure("vector-copy")
def vector_copy(vector: Vector, start: Index = 0, end: Index | None = None) -> Vector:
    """A new vector of the elements from start up to end."""
    return Vector(vector_to_list(vector, start, end))


@pure("vector-copy!")
def vector_copy_into(
    to: Vector, at: Index, source: Vector, start: Index = 0, end: Index | None = None
) -> None:
    """Copies the source's elements from start up to end into another vector, at an index."""
    copy_into(to.items, at, vector_to_list(source, start, end))


@pure("vector-append")
def vector_append(*vectors: Vector) -> Vector:
    """A new vector of all the vectors' elements."""
    return Vector([item for vector in vectors for item in vector.items])


@pure("vector-fill!")
def vector_fill(vector: Vector, fill: Value, start: Index = 0, end: Index | None = None) -> None:
    """Stores the fill at each index from start up to end."""
    part = span(vector.items, start, end)
    vector.items[part] = [fill] * (part.stop - start)
