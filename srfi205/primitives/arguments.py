"""Terminals, settings and times as the arguments of primitives."""

from __future__ import annotations

import errno
import termios

from interpreter.data.errors import PosixError, SchemeError, expected
from interpreter.data.types import (
    NIL,
    TYPE_CHECKING,
    Pair,
    String,
    Symbol,
    Value,
    make_list,
    symbol,
    unlist,
)
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, instances
from interpreter.runtime.standard_ports import current_error, current_input, current_output
from srfi205.ports.terminals import TerminalDescriptor, send_pending
from srfi205.terminal.errors import SettingError, TerminalError
from srfi205.terminal.platform import device_of
from srfi205.terminal.settings import Misspelt
from srfi205.terminal.state import State

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence

    from srfi205.ports.remote import RemoteLine

Terminal = Port
Wire = Port
"""A port on a terminal, or on a serial line across a network."""
Options = list[tuple[str, Value]]


def _terminal(port: Value) -> Port:
    if not isinstance(port, Port):
        raise expected("a port", port)
    if not port.is_terminal:
        is_closed = not (port.input or port.output)
        message = "this port is closed:" if is_closed else "this port is not on a terminal:"
        raise PosixError(errno.ENOTTY, "isatty", port, message=message)
    return port


def remote_of(port: Port) -> RemoteLine | None:
    if port.is_terminal:
        return None
    from srfi205.ports.remote import RemoteLine  # It is slow to load.

    return port.descriptor if isinstance(port.descriptor, RemoteLine) else None


KINDS["Terminal"] = _terminal
KINDS["Wire"] = lambda x: x if type(x) is Port and remote_of(x) else _terminal(x)
instances("State", "a terminal state", {State})


def options(
    given: Iterable[Value], table: dict[str, str], other: Callable[[Value], object] | None = None
) -> Options:
    """The name and the value of each option, which is a list such as (timeout 1).

    The table has the form of each, and the kinds of its values. `other` takes what is not there.
    """
    kinds = {form[1:].split()[0]: kinds.split() for form, kinds in table.items()}
    found = []
    for option in given:
        (head, *values), tail = unlist(option) if type(option) is Pair else ([None], None)
        name = head.name if type(head) is Symbol and tail is NIL else ""
        if name in kinds and len(values) == len(kinds[name]):
            checked = [_checked(name, *pair) for pair in zip(kinds[name], values, strict=True)]
            found.append((name, checked[0] if len(checked) == 1 else tuple(checked)))
        elif other:
            other(option)
        else:
            *forms, last = table
            raise expected(f"{', '.join(forms)} or {last}" if forms else last, option)
    return found


def with_options(
    given: Sequence[Value], kinds: str, defaults: list[Value], table: dict[str, str]
) -> tuple[list[Value], Options]:
    """Options are lists, so they may follow any number of the optional arguments."""
    plain = []
    for kind, value in zip(kinds.split(), given, strict=False):
        if type(value) is Pair:
            break
        plain.append(KINDS[kind](value))
    return plain + defaults[len(plain) :], options(given[len(plain) :], table)


def _checked(option: str, kind: str, value: Value) -> Value:
    try:
        return KINDS[kind](value)
    except SchemeError as error:
        error.message = error.message.replace(", got", f" for {option}, got")
        raise


def fd_of(port: Port) -> int:
    assert port.descriptor
    return port.descriptor.fd


def ports_on(port: Port) -> list[Port]:
    """The port, and those of the current ports that are on the same terminal."""
    number = device_of(fd_of(port))
    current = [
        parameter.parameter() for parameter in (current_input, current_output, current_error)
    ]
    open_ones = [p for p in current if type(p) is Port and p.is_terminal]
    return [port, *[other for other in open_ones if device_of(fd_of(other)) == number]]


def prepare(port: Port, timing: str) -> None:
    """Does to ports' buffers what a timing asks the kernel to do to its own."""
    if timing != "now":
        send_pending(fd_of(port))
    if timing == "flush":
        discard_held(port, termios.TCIFLUSH)


def discard_held(port: Port, queue: int) -> None:
    for each in ports_on(port):
        if each.output and queue != termios.TCIFLUSH:
            each.output.discard()
        if each.input and queue != termios.TCOFLUSH:
            each.input.discard()
            if isinstance(each.input.source, TerminalDescriptor):
                each.input.source.half_typed = None


def to_setting(value: Value) -> object:
    """no-echo becomes "no-echo", and (intr "^C") becomes ("intr", "^C")."""
    if type(value) is Symbol:
        return value.name
    items, tail = unlist(value)
    if type(value) is Pair and tail is NIL and len(items) == 2 and type(items[0]) is Symbol:
        return items[0].name, items[1].text if type(items[1]) is String else items[1]
    raise expected("a symbol or a list of a symbol and a value", value)


def from_setting(setting: Value) -> Value:
    if isinstance(setting, str):
        return symbol(setting)
    name, value = setting
    return make_list([symbol(name), String(value) if isinstance(value, str) else value])


def advised(error: SchemeError, argument: object) -> SchemeError:
    """The error, with what to write in place of the argument added to its message, if we know."""
    from srfi205.terminal.advice import SCHEME, advise  # It is slow to import.

    if isinstance(argument, tuple) and type(argument[1]) is Symbol:
        argument = argument[0], argument[1].name
    if advice := advise(argument, SCHEME):
        error.message, error.says_irritants = f"{error}; {advice}", True
    return error


def explain(failure: Exception) -> SchemeError | None:
    if isinstance(failure, SettingError):
        error = SchemeError(failure.problem, *map(from_setting, failure.arguments))
        return advised(error, failure.arguments[0]) if isinstance(failure, Misspelt) else error
    if isinstance(failure, TerminalError):
        irritants = map(from_setting, failure.refused)
        error = PosixError(failure.errno or 0, failure.call, *irritants, message=failure.strerror)
        error.says_irritants = True
        return error
    return None
