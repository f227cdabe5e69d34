"""SRFI 170, sections 3.1 and 3.2: its errors, `open-file` and `fd->port`."""

from __future__ import annotations

import os

from interpreter.data.errors import PosixError
from interpreter.data.types import Symbol, Value, symbol
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import Input
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Index, kind, one_of
from interpreter.primitives.declare import constant, primitive, pure
from srfi205.ports.terminals import adopt, open_path

PortType = str
BufferMode = str

_PORT_TYPES = {
    "binary-input": os.O_RDONLY,
    "textual-input": os.O_RDONLY,
    "binary-output": os.O_WRONLY,
    "textual-output": os.O_WRONLY,
    "binary-input/output": os.O_RDWR,
}
_BUFFER_MODES = ["buffer-none", "buffer-line", "buffer-block"]
_OPEN_FLAGS = {
    "append": (os.O_APPEND, "write at the end of the file"),
    "create": (os.O_CREAT, "create the file if it is missing"),
    "exclusive": (os.O_EXCL, "fail if the file to be created exists"),
    "nofollow": (os.O_NOFOLLOW, "fail on a symbolic link"),
    "truncate": (os.O_TRUNC, "empty the file"),
}


def _enumeration(annotation: str, description: str, names: list[str]) -> None:
    one_of(annotation, description, names)
    for name in names:
        constant(__name__, name, symbol(name), f"For open-file and fd->port: {description}.")


_enumeration("PortType", "a port type", list(_PORT_TYPES))
_enumeration("BufferMode", "a buffer mode", _BUFFER_MODES)
for _name, (_flag, _effect) in _OPEN_FLAGS.items():
    constant(__name__, f"open/{_name}", _flag, f"The flag that makes open-file {_effect}.")


@pure("posix-error?")
def is_posix_error(obj: Value) -> bool:
    """Whether obj was raised for a failed system call."""
    return isinstance(obj, PosixError)


kind("PosixError", "a POSIX error", is_posix_error)


@pure("posix-error-name")
def error_name(error: PosixError) -> Symbol:
    """The name of the system's error, as a symbol such as ENOTTY."""
    return symbol(error.errno_name)


@pure("posix-error-message")
def error_message(error: PosixError) -> str:
    """What went wrong, in words."""
    return error.message.removesuffix(":")


@pure("posix-error-number")
def error_number(error: PosixError) -> int:
    """The number of the system's error, which C calls errno."""
    return error.number


@pure("posix-error-procedure")
def error_procedure(error: PosixError) -> Symbol | None:
    """The name of the Scheme procedure that failed."""
    return symbol(error.who) if error.who else None


@pure("posix-error-call")
def error_call(error: PosixError) -> Symbol:
    """The name of the system call that failed."""
    return symbol(error.call)


def _port(name: str, descriptor: Descriptor, port_type: str, buffering: str | None) -> Port:
    access = _PORT_TYPES[port_type]
    output = Output(descriptor, unbuffered=buffering == "buffer-none")
    if buffering:
        output.by_line = buffering == "buffer-line"
    descriptor.reads_ahead &= buffering != "buffer-none"
    return Port(
        name,
        Input(descriptor) if access != os.O_WRONLY else None,
        output if access != os.O_RDONLY else None,
        textual=port_type.startswith("textual") or access == os.O_RDWR,
        binary=port_type.startswith("binary"),
    )


@primitive("open-file")
def open_file(
    path: str,
    port_type: PortType,
    flags: Index,
    permissions: Index = 0o666,
    buffering: BufferMode | None = None,
) -> Port:
    """A port on the file. The flags are a sum of open/append, open/create and their kin."""
    descriptor = open_path(path, _PORT_TYPES[port_type] | flags, permissions)
    return _port(path, descriptor, port_type, buffering)


@primitive("fd->port")
def fd_to_port(fd: Index, port_type: PortType, buffering: BufferMode | None = None) -> Port:
    """A port on a copy of the file descriptor."""
    return _port(f"fd {fd}", adopt(os.dup(fd), is_owned=True), port_type, buffering)
