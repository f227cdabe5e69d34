"""Ports (R7RS 6.13). All of them buffer bytes, and text is UTF-8, so one port can carry both."""

from __future__ import annotations

from _weakref import ref

from interpreter.data.types import Value
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import Input
from interpreter.ports.output import Output


class Port:
    """A port has an input side, an output side or both. A closed side is None."""

    # What libraries remember about a port.
    before_match: bytes | bytearray = b""
    transcript: Value = None
    events: Value = None
    relayed: Value = None

    def __init__(
        self,
        name: str,
        input: Input | None = None,
        output: Output | None = None,
        *,
        textual: bool = True,
        binary: bool = True,
    ) -> None:
        self.name = name
        self.input = input
        self.output = output
        self.is_input = input is not None
        self.is_output = output is not None
        self.textual = textual
        self.binary = binary
        if input and (output or not textual):
            input.expects_mark = False
        self.collected = output.buffer if output and not output.sink else None
        """What was written to a port with no file. It outlasts closing."""
        if descriptor := self.descriptor:
            descriptor.name = name
            if output:
                output.port = ref(self)

    @property
    def descriptor(self) -> Descriptor | None:
        return self.input.source if self.input else self.output.sink if self.output else None

    @property
    def is_terminal(self) -> bool:
        """Whether it is open, and on a terminal."""
        return (descriptor := self.descriptor) is not None and descriptor.is_terminal

    def close(self, input: bool = True, output: bool = True) -> None:
        descriptor = self.descriptor
        try:
            if output and self.output:
                closing, self.output = self.output, None
                try:
                    closing.flush()
                finally:
                    closing.discard()  # If that was cut short, the descriptor goes all the same.
        finally:
            if input and self.input:
                self.input.source = None  # Another task may be waiting to read.
                self.input = None
            if descriptor and not self.descriptor:
                descriptor.close()
            elif descriptor and output and self.is_output:
                descriptor.stop_sending()

    def __repr__(self) -> str:
        direction = "input-" * self.is_input + "output-" * self.is_output
        return f"#<{direction}port {self.name}>"
