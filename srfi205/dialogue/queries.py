"""Answers for a child that asks its terminal where the cursor is, or what it can do."""

from __future__ import annotations

import termios
from contextlib import suppress
from weakref import proxy

from interpreter.data.errors import PosixError
from srfi205.headless.emulator import Emulator
from srfi205.ports.controllers import ControllerDescriptor


def answer_queries(descriptor: ControllerDescriptor) -> None:
    far_end = proxy(descriptor)  # A cycle would put off the hang-up of a child that is dropped.
    screen = Emulator((1, 1))

    def observe(happening: str, output: bytes) -> None:
        if happening == "<":
            height, width = termios.tcgetwinsize(far_end.fd)
            if (size := (height or 24, width or 80)) != (screen.height, screen.width):
                screen.resize(size)
            if (answers := screen.feed(output)) and not far_end.is_relayed:
                with suppress(PosixError):  # A child that reads no answers loses some.
                    far_end.send(bytearray(answers))

    descriptor.observers += (observe,)
