"""Control features (R7RS 6.10), and the dynamic state beneath those written in Scheme."""

from __future__ import annotations

from interpreter.data.errors import SchemeError, expected
from interpreter.data.types import (
    FALSE,
    NIL,
    MultipleValues,
    Procedure,
    Symbol,
    Value,
    make_list,
    procedure_name,
    unlist,
    values_of,
)
from interpreter.primitives.declare import constant, predicate, pure, raw
from interpreter.runtime.calls import ArityError, accepts, arities, arity_error, call
from interpreter.runtime.dynamic import Parameter, Wind, shielded, state
from interpreter.runtime.frames import call_guarded
from interpreter.runtime.machine import Capture
from interpreter.system import waiting

predicate("procedure?", "a procedure", lambda obj: callable(obj), inline="callable(a)")


@raw("apply")
def apply(procedure: Procedure, first: Value, *more: Value) -> Value:
    """Calls the procedure on the arguments. The last is a list of further arguments."""
    last = more[-1] if more else first
    spread, tail = unlist(last)
    if tail is not NIL:
        raise expected("a list", last, who="apply")
    return call(procedure, [first, *more[:-1], *spread] if more else spread)


@raw("call-with-current-continuation", "call/cc")
def call_cc(receiver: Procedure) -> Value:
    """Calls the receiver with the current continuation, as a procedure."""
    raise Capture(receiver)


constant(__name__, "%call-guarded", call_guarded, "")


@raw("values", inline="a; MultipleValues((a, b)); MultipleValues((a, b, c))")
def values(*objs: Value) -> Value:
    """Returns all of the arguments."""
    return objs[0] if len(objs) == 1 else MultipleValues(objs)


@raw("%apply-values")
def apply_values(consumer: Procedure, result: Value) -> Value:
    return call(consumer, values_of(result))


@raw("%values-for")
def values_for(result: Value, count: int, takes_more: Value) -> tuple[Value, ...]:
    """The values for so many variables, and then for a rest variable if there is one."""
    given = values_of(result)
    if takes_more is not FALSE and len(given) >= count:
        return *given[:count], make_list(given[count:])
    if len(given) != count:
        least = "at least " * (takes_more is not FALSE)
        raise SchemeError(f"expected {least}{count} value{'s' * (count != 1)}, got {len(given)}")
    return given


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

    name = procedure_name(clauses[0]) if clauses else ""
    dispatch.__name__ = f"{name or 'case-lambda'} 0"
    dispatch.__dict__["clauses"] = clauses
    dispatch.__dict__["arities"] = [arities(clause)[0] for clause in clauses]
    return dispatch


@pure("%accepts?", inline="accepts(a, b)")
def takes(procedure: Procedure, count: int) -> bool:
    return accepts(procedure, count)


@raw("%expected")
def type_error(who: Symbol, what: Value, got: Value) -> Value:
    raise expected(what.text, got, who.name)


@pure("%too-many")
def too_many(procedure: Procedure, optionals: list[Value], given: list[Value]) -> Value:
    """The error of a Scheme procedure with optional parameters that is given more than those."""
    [(required, _)] = arities(procedure)
    most, count = required + len(optionals), required + len(given)
    error = ArityError(f"expected at most {most} argument{'s' * (most != 1)}, got {count}")
    error.procedure, error.who = procedure, procedure_name(procedure)
    raise error


# The dynamic environment


@raw("%extent", inline="state.extent")
def extent() -> Value:
    return state.extent


@raw("%set-extent!", inline="state.extent = a")
def set_extent(extent: Value) -> None:
    state.extent = extent


@raw("%with-wind")
def with_wind(extent: Value, before: Procedure, after: Procedure) -> Value:
    return Wind(before, after, extent), extent[1], extent[2]


constant(__name__, "%shielded", shielded, "")


@raw("%task")
def current_task() -> Value:
    return waiting.task


@raw("%make-parameter")
def make_parameter(value: Value, converter: Value = FALSE, setter: Value = None) -> Procedure:
    return Parameter(value, converter, setter).parameter


@raw("%set-parameter!")
def set_parameter(parameter: Value, value: Value) -> None:
    parameter.__self__.store(value)


@raw("%parameter-converter", inline="a.__self__.converter")
def parameter_converter(parameter: Value) -> Value:
    if not isinstance(getattr(parameter, "__self__", None), Parameter):
        raise expected("a parameter", parameter, who="parameterize")
    return parameter.__self__.converter


@raw("%with-parameter", inline="(a[0], a[1], a[2] | {b.__self__: [c]})")
def with_parameter(extent: Value, parameter: Value, value: Value) -> Value:
    return extent[0], extent[1], extent[2] | {parameter.__self__: [value]}
