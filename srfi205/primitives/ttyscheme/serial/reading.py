"""Time-outs, deadlines, and waiting on several ports."""

from __future__ import annotations

import time

from interpreter.data.errors import expected
from interpreter.data.types import EOF, FALSE, Bytevector, Char, String, Value
from interpreter.ports.descriptors import Descriptor, wait_ready
from interpreter.ports.input import Input
from interpreter.ports.output import flush_all
from interpreter.ports.port import Port
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.input import binary_input, text_input
from srfi205.dialogue.receiving import ReplyDeadline, held
from srfi205.primitives.arguments import Seconds
from srfi205.terminal import draining, scopes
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


@primitive("set-port-write-timeout!")
def set_port_write_timeout(port: Port, seconds: Seconds) -> None:
    """Makes a write raise ETIMEDOUT when no byte is taken for so long. With #f it never does."""
    if not port.output:
        raise expected("an open output port", port)
    if port.output.sink:
        limit_writes(port.output.sink, seconds)


def limit_writes(sink: Descriptor, seconds: float | None) -> None:
    sink.write_timeout = seconds
    if seconds is None:
        draining.limits.pop(sink.fd, None)
    elif sink.is_terminal:
        draining.limits[sink.fd] = seconds
        sink.before_close = draining.finish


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
    deadline = ReplyDeadline(
        seconds if seconds is not None or not reader.source else reader.source.timeout
    )
    if reader.source and reader.source.is_terminal:
        scopes.stop_lingering(reader.source.fd)
    searched = 0
    while (end := reader.buffer.find(wanted, reader.position + searched)) < 0:
        searched = max(0, held(reader) - len(wanted) + 1)
        if reader.source and not reader.source.is_file:
            flush_all(files=False)
        if not deadline.wait_for_more(reader):
            return FALSE
        if not reader.fill(binary=is_binary):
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
    fds = [reader.source.fd for reader in readers if reader.source]
    deadline = Deadline(seconds)
    flush_all(files=False)
    while True:
        left = 0 if any(reader.has_buffered() for reader in readers) else deadline.left()
        readable = wait_ready(fds, left)
        found = [port for port in ports if _has_input(port, readable)]
        if found or not readable:
            return found


def _has_input(port: Port, readable: list[int]) -> bool:
    reader = open_input(port)
    if reader.has_buffered():
        return True
    is_readable = reader.source is not None and reader.source.fd in readable
    return is_readable and reader.confirm_input(binary=port.binary)


@primitive("sleep")
def sleep(seconds: Seconds) -> None:
    """Sends pending output, then does nothing for so many seconds."""
    flush_all(files=False)
    while seconds is None:
        time.sleep(3600)
    time.sleep(seconds)
