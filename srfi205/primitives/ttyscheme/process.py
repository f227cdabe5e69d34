"""Running other programs."""

from __future__ import annotations

import os
import termios
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial

from interpreter.data.errors import expected
from interpreter.data.types import FALSE, Pair, String, Value
from interpreter.ports.output import make_way
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, Seconds, instances, kind, proper_list
from interpreter.primitives.declare import predicate, primitive, pure
from interpreter.primitives.r7rs.input import open_input
from interpreter.primitives.r7rs.output import open_output
from interpreter.runtime.standard_ports import current_error, current_input, current_output
from interpreter.system.waiting import Deadline
from srfi205.dialogue.tracing import trace
from srfi205.ports.controllers import ControllerDescriptor, far_end_port, wait_collecting
from srfi205.primitives.arguments import Options, with_options
from srfi205.primitives.signal_names import Signal
from srfi205.process import children, foreground, ptys
from srfi205.process.pipes import Pipes
from srfi205.screen import redraws
from srfi205.terminal import scopes, settings
from srfi205.terminal.errors import system_call
from srfi205.terminal.platform import get_state

Command = list[str]
Extent = int

_OPTIONS = {"(folder path)": "str", "(environment ((name . value) ...))": "Variables"}
_PTY_OPTIONS = {**_OPTIONS, "(answer-queries boolean)": "bool"}


class Process:
    def __init__(self, child: children.Child, port: Port) -> None:
        self.child = child
        self.port = port
        self.events: Value = None

    def __repr__(self) -> str:
        return f"#<process {self.child.pid}>"


def _command(value: Value) -> list[str]:
    if not (words := proper_list(value)):
        raise expected("a list of a program and its arguments", value)
    return [KINDS["str"](word) for word in words]


KINDS["Command"] = _command
kind("Extent", "a height or width from 0 to 65535", lambda x: type(x) is int and 0 <= x < 65536)
KINDS["Variables"] = lambda value: dict(map(_variable, proper_list(value)))
instances("Process", "a process", {Process})
predicate("process?", "a process from spawn-on-pty", lambda obj: type(obj) is Process)


def _surroundings(chosen: Options, unset: Sequence[str] = ()) -> dict[str, Value]:
    """The folder and the environment for `children.start`."""
    changes: dict[str, str | None] = {name: None for name in unset if name in os.environ}
    for name, value in chosen:
        changes |= value if name == "environment" else {}
    if (folder := dict(chosen).get("folder")) is not None:
        changes.setdefault("PWD", os.path.realpath(folder))
    if not changes:
        return {"folder": folder}
    merged = {**os.environ, **changes}
    environment = {name: text for name, text in merged.items() if text is not None}
    return {"folder": folder, "environment": environment}


def _variable(entry: Value) -> tuple[str, str | None]:
    if type(entry) is Pair and type(entry.car) is String:
        name = entry.car.text
        if name and "=" not in name and (entry.cdr is FALSE or type(entry.cdr) is String):
            return name, entry.cdr.text if type(entry.cdr) is String else None
    raise expected("a pair of a variable's name and a string or #f", entry)


@primitive("run-program")
def run_program(command: Command, *ports_and_options: Value) -> int:
    """(run-program command [input [output [error]]] option ...)

    Runs a command, which is a list of strings, to its end, and returns its exit status. It uses
    the three ports, or else the current ones. The option (folder path) says where it starts, and
    (environment ((name . value) ...)) changes its environment variables.
    """
    ports, chosen = with_options(ports_and_options, "Port Port Port", [None] * 3, _OPTIONS)
    input, output, error = ports
    where = _surroundings(chosen)
    source = input or current_input.parameter()
    sinks = output or current_output.parameter(), error or current_error.parameter()
    make_way()
    with ExitStack() as cleanup:
        pipes = Pipes(cleanup)
        fds = {port: _output_fd(port, pipes) for port in dict.fromkeys(sinks)}
        streams = [_input_fd(source, pipes), *map(fds.__getitem__, sinks)]
        start = partial(children.start, command, streams, **where)
        if sinks[0].is_terminal:
            cleanup.callback(redraws.disturb)
        return children.shell_status(foreground.run(start, streams, pipes.pause))


def _input_fd(port: Value, pipes: Pipes) -> int:
    reader = open_input(port)
    if reader.source is None:
        return pipes.from_bytes(reader.take(reader.held))
    reader.give_back()
    return reader.source.share()


def _output_fd(port: Value, pipes: Pipes) -> int:
    output = open_output(port)
    output.settle()
    return output.sink.share() if output.sink else pipes.to(output.write)


@primitive("spawn-on-pty")
def spawn_on_pty(command: Command, *size_and_options: Value) -> Process:
    """(spawn-on-pty command [height [width]] option ...)

    Starts a command, which is a list of strings, on a new pseudo-terminal, and returns a process
    to talk to through process-port. The window is 24 by 80 unless you give a size. The options
    are (folder path) and (environment ((name . value) ...)), as for run-program, and
    (answer-queries #t), which tells a child that asks where the cursor is, as a terminal would.
    """
    size, chosen = with_options(size_and_options, "Extent Extent", [24, 80], _PTY_OPTIONS)
    where = _surroundings(chosen, unset=ptys.OF_OUR_WINDOW)
    make_way()
    controller, terminal = ptys.open_pty(tuple(size))
    port = far_end_port(command[0], controller)
    try:
        if "iutf8" in settings.SWITCHES:  # Our text is UTF-8, so DEL must erase a whole character.
            request = settings.parse(["iutf8"])
            scopes.change(terminal, settings.changed(get_state(terminal), request), request)
        child = children.start(command, [terminal] * 3, own_session=True, **where)
    finally:
        os.close(terminal)
    assert isinstance(port.descriptor, ControllerDescriptor)
    port.descriptor.child = child
    trace(port.descriptor, f"{command[0]}[{child.pid}]")
    if dict(chosen).get("answer-queries"):
        from srfi205.dialogue.queries import answer_queries

        answer_queries(port.descriptor)
    return Process(child, port)


@pure("process-port")
def process_port(process: Process) -> Port:
    """A port that types on the process's terminal, and reads what it shows."""
    return process.port


@pure("process-id")
def process_id(process: Process) -> int:
    """The process's number."""
    return process.child.pid


@primitive("process-signal")
def process_signal(process: Process, name: Signal) -> None:
    """Sends the process a signal, such as SIGTERM, unless it has ended."""
    process.child.send_signal(name)


@primitive("process-resize!")
def process_resize(process: Process, height: Extent, width: Extent) -> None:
    """Changes the size of the process's window, which sends it SIGWINCH."""
    if not (descriptor := process.port.descriptor):
        raise expected("a process whose port is open", process)
    system_call("ioctl", termios.tcsetwinsize, descriptor.fd, (height, width))


@primitive("process-wait")
def process_wait(process: Process, seconds: Seconds = None) -> int | None:
    """Waits for the process to end and returns its exit status, or #f if time runs out."""
    # Its output is kept in the port meanwhile, or it could wait for ever for room to write.
    status = process.child.wait(Deadline(seconds), partial(wait_collecting, process.port.input))
    return None if status is None else children.shell_status(status)
