"""Running other programs."""

from __future__ import annotations

import os
import signal
import tempfile
import termios
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial
from itertools import takewhile

from interpreter.data.errors import expected
from interpreter.data.types import FALSE, NIL, Pair, String, Symbol, Value, symbol, unlist
from interpreter.ports.input import Input
from interpreter.ports.output import Output, flush_all
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, instances, kind, proper_list
from interpreter.primitives.declare import primitive, pure
from interpreter.runtime import signals
from interpreter.runtime.standard_ports import current_error, current_input, current_output
from srfi205.dialogue.tracing import trace
from srfi205.ports.controllers import ControllerDescriptor, collect_for, collect_into
from srfi205.primitives.arguments import Seconds
from srfi205.primitives.ttyscheme.serial.reading import open_input
from srfi205.process import children, foreground
from srfi205.screen import redraws
from srfi205.terminal import scopes, settings
from srfi205.terminal.errors import system_call
from srfi205.terminal.platform import get_state

Command = list[str]
Extent = int
Signal = int


class Child:
    def __init__(self, handle: children.Process, port: Port) -> None:
        self.handle = handle
        self.port = port

    def __repr__(self) -> str:
        return f"#<process {self.handle.pid}>"


def _command(value: Value) -> list[str]:
    if not (words := proper_list(value)):
        raise expected("a list of a program and its arguments", value)
    return [KINDS["str"](word) for word in words]


KINDS["Command"] = _command
kind("Extent", "a height or width from 0 to 65535", lambda x: type(x) is int and 0 <= x < 65536)
instances("Child", "a process", {Child})
kind(
    "Signal",
    "the name of a signal, such as SIGTERM",
    lambda x: type(x) is Symbol and x.name in signal.Signals.__members__,
    lambda x: signal.Signals[x.name],
)


class Surroundings:
    """The folder and the environment that a child starts in. None stands for our own."""

    def __init__(self, options: Sequence[Value]) -> None:
        self.folder: str | None = None
        changes: dict[str, str | None] = {}
        for option in options:
            parts, tail = unlist(option)
            head = parts[0] if len(parts) == 2 and tail is NIL else None
            if head is symbol("folder"):
                self.folder = KINDS["str"](parts[1])
            elif head is symbol("environment"):
                changes.update(map(_variable, proper_list(parts[1])))
            else:
                raise expected("(folder path) or (environment ((name . value) ...))", option)
        if self.folder is not None:
            changes.setdefault("PWD", os.path.realpath(self.folder))
        self.environment: dict[str, str] | None = None
        if changes:
            merged = {**os.environ, **changes}
            self.environment = {name: text for name, text in merged.items() if text is not None}


def _variable(entry: Value) -> tuple[str, str | None]:
    if type(entry) is Pair and type(entry.car) is String:
        name = entry.car.text
        if name and "=" not in name and (entry.cdr is FALSE or type(entry.cdr) is String):
            return name, entry.cdr.text if type(entry.cdr) is String else None
    raise expected("a pair of a variable's name and a string or #f", entry)


def _with_options(
    arguments: Sequence[Value], kind: str, defaults: list[Value]
) -> tuple[list[Value], Surroundings]:
    """Options are lists, so they may follow any number of the optional arguments."""
    given = list(takewhile(lambda value: type(value) is not Pair, arguments[: len(defaults)]))
    plain = [*map(KINDS[kind], given), *defaults[len(given) :]]
    return plain, Surroundings(arguments[len(given) :])


@primitive("run-program")
def run_program(command: Command, *ports_and_options: Value) -> int:
    """(run-program command [input [output [error]]] option ...)

    Runs a command, which is a list of strings, to its end, and returns its exit status. It uses
    the three ports, or else the current ones. The option (folder path) says where it starts, and
    (environment ((name . value) ...)) changes its environment variables.
    """
    (input, output, error), where = _with_options(ports_and_options, "Port", [None] * 3)
    source = input or current_input.parameter()
    sinks = output or current_output.parameter(), error or current_error.parameter()
    flush_all()
    with ExitStack() as cleanup:
        fds = {port: _output_fd(port, cleanup) for port in dict.fromkeys(sinks)}
        streams = [_input_fd(source, cleanup), *map(fds.__getitem__, sinks)]
        start = partial(
            children.start, command, streams, environment=where.environment, folder=where.folder
        )
        if sinks[0].is_terminal:
            cleanup.callback(redraws.disturb)
        status = foreground.run_in_foreground(start, streams, signals.set_handler, redraws.disturb)
        return children.shell_status(status)


def _input_fd(port: Value, cleanup: ExitStack) -> int:
    reader = open_input(port)
    if reader.source is None:
        file = cleanup.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
        file.write(reader.take(len(reader.buffer)))
        file.seek(0)
        return file.fileno()
    reader.give_back()
    return reader.source.fd


def _output_fd(port: Value, cleanup: ExitStack) -> int:
    if not (type(port) is Port and port.output):
        raise expected("an open output port", port)
    writer = port.output
    if writer.sink:
        return writer.sink.fd
    file = cleanup.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
    cleanup.callback(lambda: writer.write(os.pread(file.fileno(), file.tell(), 0)))
    return file.fileno()


@primitive("spawn-on-pty")
def spawn_on_pty(command: Command, *size_and_options: Value) -> Child:
    """(spawn-on-pty command [height [width]] option ...)

    Starts a command, which is a list of strings, on a new pseudo-terminal, and returns a process
    to talk to through process-port. The window is 24 by 80 unless you give a size. The options
    are (folder path) and (environment ((name . value) ...)), as for run-program.
    """
    (height, width), where = _with_options(size_and_options, "Extent", [24, 80])
    flush_all()
    controller, terminal = children.open_pty((height, width))
    descriptor = ControllerDescriptor(controller, is_owned=True)
    try:
        if "iutf8" in settings.SWITCHES:  # Our text is UTF-8, so DEL must erase a whole character.
            request = settings.parse(["iutf8"])
            scopes.change(terminal, settings.changed(get_state(terminal), request), request)
        handle = children.start(
            command,
            [terminal] * 3,
            own_session=True,
            environment=where.environment,
            folder=where.folder,
        )
    finally:
        os.close(terminal)
    trace(descriptor, f"{command[0]}[{handle.pid}]")
    collect_into(reader := Input(descriptor))
    return Child(handle, Port(command[0], reader, Output(descriptor, unbuffered=True)))


@pure("process?")
def is_process(obj: Value) -> bool:
    """Whether obj is a process from spawn-on-pty."""
    return type(obj) is Child


@pure("process-port")
def process_port(process: Child) -> Port:
    """A port that types on the process's terminal, and reads what it shows."""
    return process.port


@pure("process-id")
def process_id(process: Child) -> int:
    """The process's number."""
    return process.handle.pid


@primitive("process-signal")
def process_signal(process: Child, name: Signal) -> None:
    """Sends the process a signal, such as SIGTERM, unless it has ended."""
    process.handle.send_signal(name)


@primitive("process-resize!")
def process_resize(process: Child, height: Extent, width: Extent) -> None:
    """Changes the size of the process's window, which sends it SIGWINCH."""
    if not (descriptor := process.port.descriptor):
        raise expected("a process whose port is open", process)
    system_call("ioctl", termios.tcsetwinsize, descriptor.fd, (height, width))


@primitive("process-wait")
def process_wait(child: Child, seconds: Seconds = None) -> int | None:
    """Waits for the process to end and returns its exit status, or #f if time runs out."""
    flush_all(files=False)
    # Its output is kept in the port meanwhile, or it could wait for ever for room to write.
    pause = partial(collect_for, child.port.input)
    if not foreground.until(lambda: child.handle.poll() is not None, pause, seconds):
        return None
    return children.shell_status(child.handle.returncode)
