"""`stty` and the miscellaneous procedures of SRFI 205."""

from __future__ import annotations

import termios

from interpreter.data.errors import SchemeError
from interpreter.data.types import NIL, Pair, String, Symbol, Value, make_list, unlist
from interpreter.ports.port import Port
from interpreter.primitives.arguments import kind
from interpreter.primitives.declare import constant, primitive
from interpreter.system.waiting import look
from srfi205.ports.terminals import send_pending
from srfi205.primitives.arguments import (
    Terminal,
    Wire,
    advised,
    discard_held,
    fd_of,
    from_setting,
    prepare,
    remote_of,
    to_setting,
)
from srfi205.terminal import device, stty
from srfi205.terminal.errors import system_call

FlowAction = int
Queue = int

_FLOW_ACTIONS = {
    "stop-output": (termios.TCOOFF, "hold up the terminal's output"),
    "start-output": (termios.TCOON, "let the terminal's output flow again"),
    "stop-input": (termios.TCIOFF, "ask the far end to stop sending"),
    "start-input": (termios.TCION, "ask the far end to send again"),
}
_QUEUES = {
    "discard-input": (termios.TCIFLUSH, "throw away the input that has not been read"),
    "discard-output": (termios.TCOFLUSH, "throw away the output that has not been sent"),
    "discard-both": (termios.TCIOFLUSH, "throw away both the unread input and the unsent output"),
}
_LONG_BREAK = 1000


def _choices(
    annotation: str, procedure: str, choices: dict[str, tuple[int, str]], *prefixes: str
) -> None:
    names = ", ".join(f"terminal/{name}" for name in choices)
    values = [value for value, _ in choices.values()]
    kind(annotation, f"one of {names}", lambda x: type(x) is int and x in values)
    for name, (value, effect) in choices.items():
        for prefix in prefixes:
            constant(__name__, prefix + name, value, f"Tells {procedure} to {effect}.")


_choices("FlowAction", "terminal-flow-control", _FLOW_ACTIONS, "terminal/")
_choices("Queue", "terminal-discard", _QUEUES, "terminal/", "")


def _setting(value: Value) -> object:
    try:
        return to_setting(value)
    except SchemeError as error:
        items, tail = unlist(value)
        if type(value) is not Pair:
            raise advised(error, value.text if type(value) is String else value) from None
        if tail is not NIL and type(value.car) is Symbol:
            raise advised(error, (value.car.name, value.cdr)) from None
        raise advised(error, items) from None


@primitive("stty")
def set_terminal(port: Wire, *settings: Value) -> Value:
    """(stty port setting ...)

    Changes the terminal's settings, as in (stty port 'no-echo '(speed 9600)). If the device refuses
    one, stty raises an error and changes nothing.
    """
    arguments = [_setting(setting) for setting in settings]
    if remote := remote_of(port):
        result = stty.carry_out(arguments, remote.get_state, remote.prepare, remote.change)
    else:
        result = stty.stty(fd_of(port), arguments, lambda timing: prepare(port, timing))
    return make_list([from_setting(s) for s in result]) if isinstance(result, list) else result


@primitive("get-possible-terminal-attributes")
def possible_attributes() -> list[Value]:
    """A list of the settings that stty takes on this system, with usual values where needed."""
    return [from_setting(argument) for argument in stty.possible_arguments()]


@primitive("terminal?")
def is_terminal(obj: Value) -> bool:
    """Whether obj is an open port on a terminal."""
    return type(obj) is Port and obj.is_terminal


@primitive("terminal-dimensions")
def dimensions(port: Terminal) -> tuple[int, int]:
    """A list of the terminal's height and width."""
    return device.dimensions(fd_of(port))


@primitive("terminal-file-name")
def file_name(port: Terminal) -> str:
    """The path of the terminal's device."""
    return device.file_name(fd_of(port))


@primitive("terminal-flow-control")
def flow_control(port: Terminal, action: FlowAction) -> None:
    """Stops or starts the terminal's output, or asks the far end to stop or start its own."""
    if action == termios.TCOOFF and look((), [fd_of(port)]):
        send_pending(fd_of(port))  # What was written before the stop is not held up by it.
    system_call("tcflow", termios.tcflow, fd_of(port), action)


@primitive("terminal-wait")
def wait(port: Wire) -> None:
    """Waits until all that was written to the terminal has been sent."""
    if port.output:
        port.output.flush()
    if remote := remote_of(port):
        return remote.drain()
    send_pending(fd_of(port))
    device.drain(fd_of(port))


@primitive("terminal-discard")
def discard(port: Wire, queue: Queue) -> None:
    """Throws away the input that has not been read, the output that has not been sent, or both."""
    if remote := remote_of(port):
        return remote.discard(queue)
    discard_held(port, queue)
    device.discard(fd_of(port), queue)


@primitive("terminal-send-break")
def send_break(port: Wire, long: bool = False) -> None:
    """Sends a break of about a quarter of a second, or if long is true, a longer one."""
    if remote := remote_of(port):
        return remote.hold_break(_LONG_BREAK / 1000 if long else 0.25)
    send_pending(fd_of(port))
    device.send_break(fd_of(port), _LONG_BREAK if long else 0)
