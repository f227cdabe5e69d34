"""What ttyscheme adds to the plain interpreter. The terminal core loads only when it is used."""

from __future__ import annotations

import os

from interpreter.data.errors import SchemeError
from interpreter.data.types import TYPE_CHECKING
from interpreter.ports.descriptors import Descriptor
from interpreter.runtime.host import Host

if TYPE_CHECKING:
    from contextlib import AbstractContextManager

_FIRST_LIBRARIES = (
    "(srfi 205)",
    "(srfi 170)",
    *(f"(ttyscheme {name})" for name in ("serial", "terminal", "process", "use")),
)
_LATER_LIBRARIES = tuple(
    f"(ttyscheme {name})"
    for name in ("dialogue", "events", "network", "screen", "testing", "transfer")
)
_EARLIER_INTERFACES = (
    "(chibi stty)",
    "(gauche base)",
    "(gauche termios)",
    "(guile)",
    "(ncurses extra)",
    "(posix tty)",
    "(scsh tty)",
)
_OFF_WHILE_EDITING = "echo icanon iexten isig ixon ixoff inlcr igncr"
_PLAIN_OUTPUT = "opost", "onlcr", "no-ocrnl", "no-onocr", "no-olcuc"
_STTY = "srfi205.primitives.srfi_205.stty", "stty"


class TerminalHost(Host):
    packages = (*Host.packages, os.path.dirname(__file__))
    reserved = (*Host.reserved, *_FIRST_LIBRARIES, *_EARLIER_INTERFACES)
    defaults = (*Host.defaults, *_FIRST_LIBRARIES, *_LATER_LIBRARIES)
    features = (*Host.features, "srfi-170", "srfi-205")
    more_options = (
        "  --pty          run FILE on a pseudo-terminal; see ttyscheme --pty --help\n"
        "  --list-serial  print a table of the serial devices that are present\n"
    )

    def adopt(self, fd: int, is_owned: bool = False) -> Descriptor:
        if not os.isatty(fd):
            return Descriptor(fd, is_owned)
        from srfi205.ports.terminals import adopt

        return adopt(fd, is_owned)

    def explain(self, failure: Exception) -> SchemeError | None:
        if not type(failure).__module__.startswith("srfi205."):
            return None
        from srfi205.primitives.arguments import explain

        return explain(failure)

    def hints(self, error: SchemeError) -> list[str]:
        is_process = any(type(each).__name__ == "Process" for each in error.irritants)
        if is_process and error.message.startswith("expected") and " port" in error.message:
            return ["(process-port process) gives the port of a process"]
        return []

    def editing_mode(self) -> AbstractContextManager[object]:
        from srfi205.api import in_mode
        from srfi205.terminal.modes import Mode

        # ICRNL stays on, so that lines typed ahead for a program end as it expects.
        off = [f"no-{flag}" for flag in _OFF_WHILE_EDITING.split()]
        return in_mode(0, Mode([*off, "icrnl", *_PLAIN_OUTPUT, ("min", 1), ("time", 0)]))

    def printing_mode(self, fd: int) -> AbstractContextManager[object] | None:
        if not os.isatty(fd):
            return None
        from srfi205.api import in_mode
        from srfi205.terminal import modes, platform, settings

        mode = modes.Mode(_PLAIN_OUTPUT)
        return in_mode(fd, mode) if settings.refused(mode.request, platform.get_state(fd)) else None

    def more_help(self, source: tuple[str, str]) -> dict[str, str]:
        if source != _STTY:
            return {}
        from srfi205.terminal.advice import summary

        return summary()
