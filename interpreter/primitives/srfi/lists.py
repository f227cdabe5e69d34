"""The procedures of SRFI 1 that check their arguments and call no other procedure."""

from __future__ import annotations

from interpreter.data.errors import expected
from interpreter.data.numbers import Number
from interpreter.data.types import (
    NIL,
    MultipleValues,
    Pair,
    Symbol,
    Value,
    cons,
    make_list,
    unlist,
)
from interpreter.primitives.arguments import KINDS, Index, proper_list
from interpreter.primitives.declare import pure
from interpreter.primitives.r7rs.lists import append, list_tail
from interpreter.primitives.r7rs.numbers import plus, times

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth"


@pure("cons*")
def cons_star(first: Value, *more: Value) -> Value:
    """As list, but the last argument is the tail."""
    *items, tail = first, *more
    return make_list(items, tail)


@pure("circular-list")
def circular_list(first: Value, *more: Value) -> Pair:
    """A list that repeats the arguments for ever."""
    start = cons(first, NIL)
    start.cdr = make_list(more, start)
    return start


@pure("iota")
def iota(count: Index, start: Number = 0, step: Number = 1) -> list[Value]:
    """A list of count numbers, from start in equal steps."""
    if type(start) is type(step) is int and step:
        return list(range(start, start + count * step, step))
    return [plus(start, times(index, step)) if index else start for index in list(range(count))]


@pure("circular-list?")
def is_circular(obj: Value) -> bool:
    """Whether obj is a list with no end."""
    return type(unlist(obj)[1]) is Pair


@pure("null-list?")
def is_null_list(items: Value) -> bool:
    """Whether the list is empty."""
    if items is not NIL and type(items) is not Pair:
        raise expected("a list", items)
    return items is NIL


@pure("%ended?", inline="type(b) is not Pair and (b is NIL or slow)")
def has_ended(who: Symbol, items: Value) -> bool:
    return is_null_list(items)


def _ordinal(index: int, name: str) -> None:
    @pure(name, inline="a" + ".cdr" * index + ".car", doc=f"The {name} element of the list.")
    def element(items: Value) -> Value:
        return take(items, index + 1)[-1]


for _index, _name in enumerate(_ORDINALS.split()):
    _ordinal(_index, _name)


@pure("car+cdr")
def car_and_cdr(pair: Pair) -> MultipleValues:
    """Two values: the car and the cdr."""
    return MultipleValues((pair.car, pair.cdr))


@pure("take")
def take(items: Value, k: Index) -> list[Value]:
    """The first k elements."""
    list_tail(items, k)
    taken = []
    for _ in range(k):
        taken.append(items.car)
        items = items.cdr
    return taken


@pure("drop")
def drop(items: Value, k: Index) -> Value:
    """All but the first k elements."""
    return list_tail(items, k)


@pure("split-at")
def split_at(items: Value, k: Index) -> MultipleValues:
    """Two lists: the first k elements, and the rest."""
    return MultipleValues((make_list(take(items, k)), list_tail(items, k)))


def _before_last(items: Value, k: int) -> int:
    elements, tail = unlist(items)
    if type(tail) is Pair or len(elements) < k:
        raise expected(f"a finite list of at least {k} elements", items)
    return len(elements) - k


@pure("take-right")
def take_right(items: Value, k: Index) -> Value:
    """The last k elements."""
    return list_tail(items, _before_last(items, k))


@pure("drop-right")
def drop_right(items: Value, k: Index) -> list[Value]:
    """All but the last k elements."""
    return take(items, _before_last(items, k))


@pure("last-pair")
def last_pair(items: Pair) -> Value:
    """The last pair of the list."""
    return take_right(items, 1)


@pure("last")
def last(items: Pair) -> Value:
    """The last element of the list."""
    return last_pair(items).car


@pure("length+")
def length_plus(items: Value) -> int | None:
    """The length of the list, or #f if it is circular."""
    return None if is_circular(items) else len(proper_list(items))


@pure("concatenate")
def concatenate(lists: list[Value]) -> Value:
    """The lists in a list, appended."""
    return append(*lists)


@pure("concatenate!")
def concatenate_in_place(lists: list[Value]) -> Value:
    """As concatenate, but it joins the lists themselves."""
    return append_in_place(*lists)


@pure("append!")
def append_in_place(*lists: Value) -> Value:
    """As append, but it joins the lists themselves."""
    result = lists[-1] if lists else NIL
    for front, end in [(x, last_pair(KINDS["Pair"](x))) for x in lists[-2::-1] if x is not NIL]:
        end.cdr, result = result, front
    return result


@pure("append-reverse")
def append_reverse(front: list[Value], tail: Value) -> Value:
    """The first list reversed, and then the tail."""
    return make_list(front[::-1], tail)


@pure("alist-copy")
def alist_copy(alist: list[Value]) -> list[Value]:
    """A copy of the association list and of its pairs."""
    return [cons(pair.car, pair.cdr) if type(pair) is Pair else pair for pair in alist]
