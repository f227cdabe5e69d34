"""Taking forms apart, with an error where they have the wrong shape."""

from __future__ import annotations

from collections.abc import Iterator

from interpreter.data.errors import SchemeError
from interpreter.data.syntax import Name, name_of, place_of, to_datum
from interpreter.data.types import NIL, Pair, Value, unlist


def syntax_error(message: str, form: Value, context: Value = None) -> SchemeError:
    return SchemeError(message, to_datum(form), place=place_of(form) or place_of(context))


def elements(form: Value, context: Value = None) -> list[Value]:
    items, tail = unlist(form)
    if tail is not NIL:
        raise syntax_error("expected a proper list, got", form, context)
    return items


def operands(form: Value, usage: str, least: int, most: int | None = None) -> list[Value]:
    """What follows the keyword. `usage` shows the right shape."""
    items, tail = unlist(form.cdr)
    if tail is not NIL or len(items) < least or (most is not None and len(items) > most):
        raise syntax_error(f"expected {usage}, got", form)
    return items


def identifier(form: Value, context: Value) -> Name:
    if (name := name_of(form)) is None:
        raise syntax_error("expected an identifier, got", form, context)
    return name


def distinct(forms: list[Value], context: Value) -> list[Name]:
    """The names of identifiers that are about to be bound together."""
    names: dict[Name, None] = {}
    for form in forms:
        if (name := identifier(form, context)) in names:
            raise syntax_error("the same name is bound twice:", form, context)
        names[name] = None
    return list(names)


def spelling(form: Value) -> str | None:
    """How an identifier is spelled, for the places where its binding does not matter."""
    name = name_of(form)
    return name.name if name else None


def head_spelling(form: Value) -> str | None:
    return spelling(form.car) if isinstance(form, Pair) else None


def parts_of(forms: list[Value]) -> Iterator[Value]:
    """The forms, and the elements of all the lists within them."""
    work, seen = list(forms), set()
    while work:
        yield (form := work.pop())
        while isinstance(form, Pair) and form not in seen:
            seen.add(form)
            work.append(form.car)
            if not isinstance(form := form.cdr, Pair):
                yield form


def spellings_in(forms: list[Value]) -> set[str]:
    return set(filter(None, map(spelling, parts_of(forms))))
