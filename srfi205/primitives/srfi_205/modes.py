"""Entering and leaving modes. (ttyscheme internal modes) ties these to `dynamic-wind`."""

from __future__ import annotations

import os

from interpreter.data.types import Symbol, Value
from interpreter.ports.input import Input
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import instances
from interpreter.primitives.declare import constant, primitive
from interpreter.system import exits
from srfi205.ports.terminals import open_path, send_pending
from srfi205.primitives.arguments import Terminal, fd_of, ports_on, to_setting
from srfi205.terminal import device, guard, modes, scopes
from srfi205.terminal.modes import Mode
from srfi205.terminal.scopes import ModeScope, Scope, ScreenScope

instances("Mode", "a mode", {Mode})
instances("Scope", "a scope", {ModeScope, ScreenScope})

constant(__name__, "%rare", modes.RARE, "")
constant(__name__, "%cooked", modes.COOKED, "")
constant(__name__, "%no-echo", modes.NO_ECHO, "")


@primitive("%with-raw-mode")
def raw_mode(minimum: int, time: int) -> Mode:
    return modes.raw(minimum, time)


@primitive("%mode")
def mode_of(settings: list[Value]) -> Mode:
    mode = Mode([to_setting(setting) for setting in settings])
    mode.required = {}  # As with C's tcsetattr, it is enough that the device takes a part.
    return mode


@primitive("%enter-mode")
def enter_mode(who: Symbol, port: Terminal, mode: Mode) -> Scope:
    guard.install()
    send_pending(fd_of(port))
    return modes.enter(fd_of(port), mode)


@primitive("%leave")
def leave(scope: Scope) -> None:
    try:
        send_pending(scope.fd)
    finally:
        scopes.leave(scope, drain=not exits.is_hurried)


@primitive("%enter-screen")
def enter_screen(who: Symbol, port: Terminal, on: str, off: str) -> Scope:
    guard.install()
    send_pending(fd_of(port))
    scopes.await_foreground(fd_of(port))
    scope = ScreenScope(fd_of(port), on.encode(), off.encode())
    scopes.active.append(scope)
    scope.apply()
    return scope


@primitive("%terminal-side")
def terminal_side(who: Symbol, port: Terminal, for_input: bool) -> Port:
    """A port on the same terminal for input, or for output."""
    for other in ports_on(port):
        is_withheld = fd_of(other) == 2 and scopes.withholding()
        if other.input if for_input else other.output and not is_withheld:
            return other
    name = device.file_name(fd_of(port))
    if for_input:
        return Port(name, input=Input(open_path(name, os.O_RDONLY | os.O_NONBLOCK)))
    return Port(name, output=Output(open_path(name, os.O_WRONLY | os.O_NONBLOCK)))
