"""Calls and references that explain their failure, for use once the fast ones have failed."""

from __future__ import annotations

from _collections_abc import Sequence

from interpreter.compiler.statements import global_key
from interpreter.data.errors import Place, SchemeError, UnboundError
from interpreter.data.types import Value, procedure_name, symbol

_VARARGS = 0x04


class ArityError(SchemeError):
    """A call with the wrong number of arguments. A report shows how to call the procedure."""

    procedure: Value


def call(procedure: Value, arguments: Sequence[Value]) -> Value:
    try:
        return procedure(*arguments)
    except TypeError as error:
        if error.__traceback__ and error.__traceback__.tb_next:
            raise
    if not callable(procedure):
        raise SchemeError("expected a procedure, got", procedure)
    raise arity_error(procedure, len(arguments))


def checked_call(place: Place | None, procedure: Value, arguments: Sequence[Value]) -> Value:
    try:
        return call(procedure, arguments)
    except SchemeError as error:
        # Only this call's own failure: one from deeper in Scheme code has a better place.
        entry = error.__traceback__
        while entry and entry.tb_frame.f_code.co_filename not in entry.tb_frame.f_globals:
            entry = entry.tb_next
        if not entry:
            error.place = error.place or place
        raise


def checked_global(namespace: dict[str, Value], name: str, owner: str, place: Place) -> Value:
    if global_key(name, owner) not in namespace:
        raise UnboundError(symbol(name), owner, place)
    return namespace[global_key(name, owner)]


def arities(procedure: Value) -> list[tuple[int, int | None]]:
    """The least and the greatest number of arguments, for each way to call a procedure."""
    if hasattr(procedure, "arities"):
        return list(procedure.arities)
    code = procedure.__code__
    count = code.co_argcount - hasattr(procedure, "__self__")
    return [(count, None if code.co_flags & _VARARGS else count)]


def accepts(procedure: Value, count: int) -> bool:
    for least, most in arities(procedure):
        if least <= count and (most is None or count <= most):
            return True
    return False


def arity_error(procedure: Value, count: int) -> SchemeError:
    ranges = " or ".join(
        f"at least {least}" if most is None else f"{least}" + f" to {most}" * (most > least)
        for least, most in arities(procedure)
    )
    plural = "s" * (ranges not in ("1", "at least 1"))
    error = ArityError(f"expected {ranges or 'no'} argument{plural}, got {count}")
    error.procedure = procedure
    error.who = procedure_name(procedure) or "anonymous procedure"
    return error
