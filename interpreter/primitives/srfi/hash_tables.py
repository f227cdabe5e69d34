"""Hash tables (SRFI 69) for the equivalence predicates that Python can apply by itself."""

from __future__ import annotations

from interpreter.data.equivalence import equal
from interpreter.data.numbers import Complex, Rational
from interpreter.data.printer import abbreviate, is_circular
from interpreter.data.types import (
    FALSE,
    Bytevector,
    Pair,
    Procedure,
    String,
    Symbol,
    Value,
    Vector,
    cons,
)
from interpreter.primitives.arguments import Positive, instances
from interpreter.primitives.declare import predicate, pure

_PARTS_OF_A_CYCLE = 2048
_MOST_PARTS = 1 << 20
"""A small key whose parts are shared may unfold to any number of them."""
_DEFAULT_BOUND = 2**61 - 1
# Python takes 1 and 1.0, or 0.0 and -0.0, for the same key.
_BY_VALUE = frozenset({float, Rational, Complex})
_BY_CONTENTS = _BY_VALUE | {Pair, Vector, Bytevector}


class _Contents:
    """A dictionary key that is compared with `equal?`."""

    __slots__ = ("value",)

    def __init__(self, value: Value) -> None:
        self.value = value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Contents) and equal(self.value, other.value)

    def __hash__(self) -> int:
        """Keys that are equal? unfold alike, so they are cut off at the same place."""
        parts: list[Value] = []
        work = [self.value]
        limit = _PARTS_OF_A_CYCLE
        while work:
            if len(parts) + len(work) > limit:
                if limit > _PARTS_OF_A_CYCLE or is_circular(self.value, (Pair, Vector)):
                    break
                limit = _MOST_PARTS
            part = work.pop()
            if type(part) is Pair:
                work += part.cdr, part.car
                part = "pair"
            elif type(part) is Vector:
                work += part.items[_MOST_PARTS // 2 :: -1]
                part = len(part.items)
            elif type(part) in (String, Bytevector):
                part = part.text if type(part) is String else bytes(part.octets)
            elif type(part) in _BY_VALUE and part != part:
                part = "nan"
            parts.append(part)
        return hash(tuple(parts))


def _eqv_key(key: Value) -> Value:
    return _Contents(key) if type(key) in _BY_VALUE else key


def _equal_key(key: Value) -> Value:
    return _Contents(key) if type(key) in _BY_CONTENTS else key.text if type(key) is String else key


def _string_key(key: Value) -> str:
    if type(key) is not String:
        raise TypeError(f"expected a string as the key, got {abbreviate(key)}")
    return key.text


_KEYS: dict[str, Procedure] = {
    "eqv": _eqv_key,
    "equal": _equal_key,
    "string": _string_key,
    "string-ci": lambda key: _string_key(key).casefold(),
}


class HashTable:
    __slots__ = ("entries", "key_of", "properties")

    def __init__(self, comparison: str, properties: Value) -> None:
        self.key_of = _KEYS[comparison]
        self.entries: dict[Value, Pair] = {}
        self.properties = properties
        """What the Scheme side keeps with the table."""

    def __repr__(self) -> str:
        return f"#<hash-table of {len(self.entries)}>"


instances("HashTable", "a hash table", {HashTable})
predicate("hash-table?", "a hash table", lambda obj: type(obj) is HashTable)


@pure("%make-hash-table")
def make_table(comparison: Symbol, properties: Value) -> HashTable:
    return HashTable(comparison.name, properties)


@pure("%table-properties", inline="b.properties")
def table_properties(who: Symbol, table: HashTable) -> Value:
    return table.properties


@pure("%table-entry", inline="b.entries.get(b.key_of(c), FALSE)")
def table_entry(who: Symbol, table: HashTable, key: Value) -> Value:
    return table.entries.get(table.key_of(key), FALSE)


@pure("%table-add!")
def table_add(table: HashTable, key: Value, value: Value) -> None:
    table.entries[table.key_of(key)] = cons(key, value)


@pure("%table-remove!")
def table_remove(table: HashTable, key: Value) -> None:
    table.entries.pop(table.key_of(key), None)


@pure("hash-table-size")
def table_size(table: HashTable) -> int:
    """The number of keys."""
    return len(table.entries)


@pure("hash-table-keys")
def table_keys(table: HashTable) -> list[Value]:
    """A list of the keys."""
    return [entry.car for entry in table.entries.values()]


@pure("hash-table-values")
def table_values(table: HashTable) -> list[Value]:
    """A list of the values."""
    return [entry.cdr for entry in table.entries.values()]


@pure("hash-table->alist")
def table_to_alist(table: HashTable) -> list[Value]:
    """A list of pairs of a key and its value."""
    return [cons(entry.car, entry.cdr) for entry in table.entries.values()]


@pure("hash")
def hash_contents(obj: Value, bound: Positive = _DEFAULT_BOUND) -> int:
    """A hash below the bound, the same for objects that are equal?."""
    return hash(_equal_key(obj)) % bound


@pure("hash-by-identity")
def hash_identity(obj: Value, bound: Positive = _DEFAULT_BOUND) -> int:
    """A hash below the bound, the same for objects that are eq?."""
    return hash(_eqv_key(obj)) % bound


@pure("string-hash")
def hash_string(string: str, bound: Positive = _DEFAULT_BOUND) -> int:
    """A hash below the bound, the same for strings that are string=?."""
    return hash(string) % bound


@pure("string-ci-hash")
def hash_folded(string: str, bound: Positive = _DEFAULT_BOUND) -> int:
    """A hash below the bound, the same for strings that are string-ci=?."""
    return hash(string.casefold()) % bound
