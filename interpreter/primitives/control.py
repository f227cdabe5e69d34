"""Control features (R7RS 6.10), and the dynamic state beneath those written in Scheme."""

from __future__ import annotations

from interpreter.data.errors import SchemeError, expected
from interpreter.data.types import NIL, MultipleValues, Procedure, Symbol, Value, unlist, values_of
from interpreter.primitives.declare import pure, raw
from interpreter.runtime.calls import accepts, arities, arity_error, call
from interpreter.runtime.dynamic import Parameter, Wind, state
from interpreter.runtime.machine import Capture, call_with_escape


def _failure(who: str, what: str, got: Value) -> SchemeError:
    error = expected(what, got)
    error.who = who
    return error


@pure("procedure?", inline="callable(a)")
def is_procedure(obj: Value) -> bool:
    """Whether obj is a procedure."""
    return callable(obj)


@raw("apply")
def apply(procedure: Procedure, first: Value, *more: Value) -> Value:
    """Calls the procedure on the arguments. The last is a list of further arguments."""
    *leading, last = first, *more
    spread, tail = unlist(last)
    if tail is not NIL:
        raise _failure("apply", "a list", last)
    return call(procedure, leading + spread)


@raw("call-with-current-continuation", "call/cc")
def call_cc(receiver: Procedure) -> Value:
    """Calls the receiver with the current continuation, as a procedure."""
    raise Capture(receiver)


@raw("%call-with-escape")
def call_ec(receiver: Procedure) -> Value:
    return call_with_escape(receiver)


@raw("values", inline="a; MultipleValues((a, b)); MultipleValues((a, b, c))")
def values(*objs: Value) -> Value:
    """Returns all of the arguments."""
    return objs[0] if len(objs) == 1 else MultipleValues(objs)


@raw("%apply-values")
def apply_values(consumer: Procedure, result: Value) -> Value:
    return call(consumer, values_of(result))


@raw("%case-lambda")
def case_lambda(*clauses: Procedure) -> Procedure:
    chosen: dict[int, Procedure] = {}

    def dispatch(*arguments: Value) -> Value:
        count = len(arguments)
        if count not in chosen:
            if not accepts(dispatch, count):
                raise arity_error(dispatch, count)
            chosen[count] = next(clause for clause in clauses if accepts(clause, count))
        return chosen[count](*arguments)

    dispatch.__name__ = "case-lambda 0"
    dispatch.__dict__["arities"] = [arities(clause)[0] for clause in clauses]
    return dispatch


@pure("%accepts?")
def takes(procedure: Procedure, count: int) -> bool:
    return accepts(procedure, count)


@raw("%expected")
def type_error(who: Symbol, what: Value, got: Value) -> Value:
    raise _failure(who.name, what.text, got)


# The dynamic environment. Each change returns the extent to go back to.


@raw("%set-extent!", inline="state.extent = a")
def set_extent(extent: Value) -> None:
    state.extent = extent


@raw("%enter-wind!")
def enter_wind(before: Procedure, after: Procedure) -> Value:
    outside = state.extent
    state.extent = Wind(before, after, outside), outside[1], outside[2]
    return outside


@raw("%make-parameter")
def make_parameter(value: Value, converter: Value) -> Procedure:
    return Parameter(value, converter if callable(converter) else None).parameter


@raw("%parameter-converter")
def parameter_converter(parameter: Value) -> Procedure:
    if not isinstance(getattr(parameter, "__self__", None), Parameter):
        raise _failure("parameterize", "a parameter", parameter)
    return parameter.__self__.converter or values


@raw("%bind-parameters!")
def bind_parameters(*bindings: Value) -> Value:
    wind, handlers, parameters = outside = state.extent
    state.extent = wind, handlers, parameters | {pair.car.__self__: pair.cdr for pair in bindings}
    return outside
