"""Pairs and lists (R7RS 6.4)."""

from __future__ import annotations

from interpreter.data import types
from interpreter.data.equivalence import equal, eqv
from interpreter.data.errors import expected
from interpreter.data.numbers import NUMBERS
from interpreter.data.types import (
    FALSE,
    NIL,
    PAIR_SIZE,
    Bytevector,
    Pair,
    String,
    Value,
    Vector,
    allocated,
    unlist,
)
from interpreter.primitives.arguments import Index, proper_list
from interpreter.primitives.declare import predicate, pure, raw

# A search for a circle starts only after this many pairs, so that short lists do not pay for it.
_UNWATCHED = range(10_000)
_HAVE_CONTENTS = NUMBERS | {Pair, String, Vector, Bytevector}


predicate("pair?", "a pair", lambda obj: type(obj) is Pair, inline="type(a) is Pair")
predicate("null?", "the empty list", lambda obj: obj is NIL, inline="a is NIL")


@pure("cons")
def cons(car: Value, cdr: Value) -> Pair:
    """A new pair with this car and this cdr."""
    return types.cons(car, cdr)


def _accessor(path: str) -> None:
    fields = [f"c{letter}r" for letter in reversed(path)]
    doc = f"The {' of the '.join(reversed(fields))} of the pair."

    @pure(f"c{path}r", inline=".".join(["a", *fields]), doc=doc)
    def access(pair: Pair) -> Value:
        value: Value = pair
        for count, field in enumerate(fields):
            if type(value) is not Pair:
                raise expected(f"a pair whose c{path[-count:]}r is a pair", pair)
            value = getattr(value, field)
        return value


for _number in range(2, 32):
    _accessor(bin(_number)[3:].replace("0", "a").replace("1", "d"))


@pure("set-car!", inline="(a if type(a) is Pair else None).car = b")
def set_car(pair: Pair, obj: Value) -> None:
    """Stores obj in the car of the pair."""
    pair.car = obj


@pure("set-cdr!", inline="(a if type(a) is Pair else None).cdr = b")
def set_cdr(pair: Pair, obj: Value) -> None:
    """Stores obj in the cdr of the pair."""
    pair.cdr = obj


@pure("list?")
def is_list(obj: Value) -> bool:
    """Whether obj is a finite chain of pairs that ends in the empty list."""
    return unlist(obj)[1] is NIL


@pure("make-list")
def make_list(k: Index, fill: Value = None) -> list[Value]:
    """A new list of k elements."""
    return [fill] * k


@pure("list")
def new_list(*objs: Value) -> Value:
    """A new list of the arguments."""
    return types.make_list(objs)


@pure("length")
def length(items: Value) -> int:
    """The number of elements."""
    tail = items
    for count in _UNWATCHED:
        if type(tail) is not Pair:
            return count if tail is NIL else len(proper_list(items))
        tail = tail.cdr
    return len(proper_list(items))


@pure("append")
def append(*lists: Value) -> Value:
    """The elements of all the lists in one, which shares the last."""
    result = lists[-1] if lists else NIL
    for front in lists[-2::-1]:
        result = types.make_list(proper_list(front), result)
    return result


@pure("reverse")
def reverse(items: Value) -> Value:
    """A new list of the elements in reverse order."""
    result: Value = NIL
    tail = items
    for _ in range(length(items)):
        pair = Pair()
        pair.car, pair.cdr = tail.car, result
        result, tail = pair, tail.cdr
    return result


@pure("list-tail")
def list_tail(items: Value, k: Index) -> Value:
    """The list without its first k elements."""
    tail = items
    for _ in range(k):
        if type(tail) is not Pair:
            raise expected(f"a list of at least {k} elements", items)
        tail = tail.cdr
    return tail


def _pair_at(items: Value, k: int) -> Pair:
    for _ in range(k):
        if type(items) is not Pair:
            break
        items = items.cdr
    if not isinstance(items, Pair):
        raise expected("an index within the list", k)
    return items


@pure("list-ref")
def list_ref(items: Pair, k: Index) -> Value:
    """The element at index k."""
    return _pair_at(items, k).car


@pure("list-set!")
def list_set(items: Pair, k: Index, obj: Value) -> None:
    """Stores obj at index k."""
    _pair_at(items, k).car = obj


@pure("list-copy")
def list_copy(items: Value) -> Value:
    """A copy of the pairs of a list."""
    elements, tail = unlist(items)
    if type(tail) is Pair:
        raise expected("a finite list", items)
    return types.make_list(elements, tail)


def _searches(members: list[str], associations: list[str], same: Value, test: str) -> None:
    """Declares the searches that use one equivalence predicate."""
    needs_test = NUMBERS if same is eqv else _HAVE_CONTENTS

    @pure(*members, doc=f"The first tail of the list whose car is {test} to obj, or #f.")
    def member(obj: Value, items: Value) -> Value:
        tail, is_plain = items, type(obj) not in needs_test
        for _ in _UNWATCHED:
            if type(tail) is not Pair:
                break
            if tail.car is obj if is_plain else same(obj, tail.car):
                return tail
            tail = tail.cdr
        if tail is not NIL:
            for item in _rest(tail, items):
                if same(obj, item):
                    return tail
                tail = tail.cdr
        return FALSE

    @pure(*associations, doc=f"The first pair in the list whose car is {test} to key, or #f.")
    def association(key: Value, alist: Value) -> Value:
        tail, is_plain = alist, type(key) not in needs_test
        try:
            for _ in _UNWATCHED:
                if tail is NIL:
                    return FALSE
                if tail.car.car is key if is_plain else same(key, tail.car.car):
                    return tail.car
                tail = tail.cdr
            return next((entry for entry in _rest(tail, alist) if same(key, entry.car)), FALSE)
        except AttributeError:
            raise expected("a list of pairs", alist) from None


def _rest(tail: Value, whole: Value) -> Value:
    items, end = unlist(tail)
    yield from items
    if end is not NIL:
        raise expected("a list", whole)


_searches(["memq", "memv"], ["assq", "assv"], eqv, "eqv?")
_searches(["%member"], ["%assoc"], equal, "equal?")


# A stack for `map` to keep its results on. Python makes a tuple far sooner than a pair.


@raw("%push", inline="(a, b)")
def push(item: Value, stack: Value) -> Value:
    return item, stack


@raw("%stack->list")
def stack_to_list(stack: Value) -> Value:
    """The items, with the first to be pushed first."""
    items: Value = NIL
    count = 0
    while stack is not NIL:
        count += 1
        pair = Pair()
        pair.car, stack = stack
        pair.cdr = items
        items = pair
    allocated.size += PAIR_SIZE * count
    return items
