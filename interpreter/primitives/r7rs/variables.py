"""What compiled code needs for internal definitions and records (R7RS 5.3.2 and 5.5)."""

from __future__ import annotations

from interpreter.data.errors import SchemeError, expected
from interpreter.data.types import Record, Symbol, Unique, Value
from interpreter.primitives.declare import pure, raw


@raw("%early-value")
def early_value(box: list[Value], name: Symbol) -> Value:
    if not box:
        raise SchemeError("variable used before its definition:", name)
    return box[0]


@pure("%record-class")
def record_class(name: Symbol, fields: int) -> Value:
    slots = [f"f{index}" for index in range(fields)]
    return type("Record", (Record,), {"__slots__": slots, "type_name": name.name})


@pure("%record-type")
def record_type(name: Symbol) -> Unique:
    # What a record type's name is bound to. The class itself would pass for a procedure.
    return Unique(f"#<record-type {name.name}>")


@raw("%record-ref")
def record_ref(record: Value, cls: type[Record], index: int, who: Symbol) -> Value:
    return getattr(_instance(record, cls, who), f"f{index}")


@raw("%record-set!")
def record_set(record: Value, cls: type[Record], index: int, who: Symbol, value: Value) -> None:
    setattr(_instance(record, cls, who), f"f{index}", value)


def _instance(record: Value, cls: type[Record], who: Symbol) -> Value:
    if type(record) is not cls:
        raise expected(f"a record of type {cls.type_name}", record, who.name)
    return record
