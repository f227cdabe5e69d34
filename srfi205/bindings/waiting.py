"""Time-outs, deadlines, and waiting on several ports."""

from __future__ import annotations

import select
import time

from interpreter.data.errors import expected
from interpreter.data.ports import Input, Port, flush_all
from interpreter.data.types import EOF, FALSE, Bytevector, Char, String, Value
from interpreter.primitives.declare import primitive
from interpreter.primitives.input import binary_input, text_input
from srfi205.bindings.arguments import Seconds, fd_of
from srfi205.terminal.deadline import Deadline


def open_input(port: Value) -> Input:
    if type(port) is Port and port.input:
        return port.input
    raise expected("an open input port", port)


@primitive("set-port-timeout!")
def set_port_timeout(port: Port, seconds: Seconds) -> None:
    """Makes a read give up when nothing comes for so long. With #f it waits for ever."""
    if source := open_input(port).source:
        source.timeout = seconds


@primitive("read-until")
def read_until(delimiter: Value, port: Port | None = None, seconds: Seconds = None) -> Value:
    """What comes before a string, character or bytevector. #f if the time runs out first."""
    is_binary = type(delimiter) is Bytevector
    if type(delimiter) in (String, Char):
        wanted = delimiter.text.encode(errors="replace")
    else:
        wanted = delimiter.octets if is_binary else b""
    if not wanted:
        raise expected("a character, or a string or bytevector that is not empty", delimiter)
    reader = binary_input(port) if is_binary else text_input(port)
    deadline = Deadline(
        seconds if seconds is not None or not reader.source else reader.source.timeout
    )
    searched, has_time = 0, True
    while (end := reader.buffer.find(wanted, reader.position + searched)) < 0:
        searched = max(0, len(reader.buffer) - reader.position - len(wanted) + 1)
        if not has_time:
            return FALSE
        if reader.source and not reader.end_pending:
            flush_all(files=False)
            if not reader.source.wait_readable(left := deadline.left()):
                return FALSE
            has_time = left != 0  # A device that never falls silent must not outlast the deadline.
        if not reader.fill():
            if (end := len(reader.buffer)) == reader.position:
                return EOF
            break
    data = reader.take(end - reader.position)
    reader.take(len(wanted))
    return Bytevector(data) if is_binary else String(data.decode(errors="replace"))


@primitive("wait-for-input")
def wait_for_input(ports: list[Value], seconds: Seconds = None) -> list[Value]:
    """Those of the ports that have input or have ended, once one has. Empty if time runs out."""
    readers = [open_input(port) for port in ports]
    has_input = [not r.source or r.end_pending or r.position < len(r.buffer) for r in readers]
    flush_all(files=False)
    fds = [reader.source.fd for reader in readers if reader.source]
    ready = select.select(fds, [], [], 0 if any(has_input) else seconds)[0]
    return [p for p, has in zip(ports, has_input, strict=True) if has or fd_of(p) in ready]


@primitive("sleep")
def sleep(seconds: Seconds) -> None:
    """Sends pending output, then does nothing for so many seconds."""
    flush_all(files=False)
    while seconds is None:
        time.sleep(3600)
    time.sleep(seconds)
