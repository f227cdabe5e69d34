"""How a program ends, and how the process then does."""

from __future__ import annotations

import os
import sys

from interpreter.data.errors import Exit, FileError, SchemeError, Signalled
from interpreter.data.types import TYPE_CHECKING
from interpreter.loader.evaluator import Evaluator
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.output import Output, flush_all
from interpreter.runtime import memory
from interpreter.runtime.host import Host
from interpreter.system import exits, signals

if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
    from typing import NoReturn
else:
    import _signal as signal  # The same, without the slow import of `enum`.

# From sysexits.h.
_NO_INPUT, _SOFTWARE = 66, 70


class Endings:
    """Turns SIGINT, SIGTERM and SIGHUP into an exception that no Scheme handler sees."""

    def __init__(self) -> None:
        self.may_raise = False
        """Cleared by a plain assignment, at which no handler can run, to start cleaning up."""
        self.received: list[int] = []
        signals.listen()
        sys.unraisablehook = _send_again
        for number in signals.ENDING:
            if signal.getsignal(number) != signal.SIG_IGN:
                signals.set_handler(number, self._receive)

    def _receive(self, number: int) -> None:
        self.received.append(number)
        exits.is_hurried = True
        if self.may_raise:
            raise Signalled(number)

    def allow(self) -> None:
        self.may_raise = True
        if self.received:
            raise Signalled(self.received[0])

    def forgive_interrupts(self) -> None:
        self.received = [number for number in self.received if number != signal.SIGINT]
        exits.is_hurried = False


def _send_again(unraisable: sys.UnraisableHookArgs) -> None:
    """Python ignores what is raised during a finalizer. Another thread gets its turn after that."""
    if isinstance(ending := unraisable.exc_value, Signalled):
        number = ending.number
        signals.start_thread(lambda: os.kill(os.getpid(), number))
    elif "ignored due to race condition" not in str(ending):
        # That complaint is about a signal that we have already taken from the pipe.
        sys.__unraisablehook__(unraisable)


def attempt(action: Callable[[], object], endings: Endings) -> BaseException | None:
    """Runs an action, then flushes and cleans up whatever happens. Returns what cut it short."""
    ending: BaseException | None = None
    try:
        try:
            try:
                endings.allow()
                action()
            except (SchemeError, Exit, Signalled) as first:
                ending = first
            except memory.SHORTAGES:
                ending = memory.exhausted()
            flush_all()
        finally:
            endings.may_raise = False
            exits.run(exits.TERMINALS)
    except (SchemeError, Signalled) as second:
        if ending is None or isinstance(ending, Exit):
            ending = second
        elif isinstance(second, SchemeError):
            ending.add_note(f"on the way out, a write failed: {second}")
    if isinstance(ending, Signalled) and hasattr(ending, "__notes__"):
        from interpreter.outcome.report import notes

        complain("".join(f"ttyscheme: {note}\n" for note in notes(ending)))
    return Signalled(endings.received[0]) if endings.received else ending


def end_process(ending: BaseException | None, evaluator: Evaluator) -> NoReturn:
    status = ending.status if isinstance(ending, Exit) else evaluator.host.final_status
    if isinstance(ending, SchemeError):
        from interpreter.outcome.report import describe

        _report(describe(ending, evaluator), evaluator.host)
        is_script = isinstance(ending, FileError) and ending.backtrace is None and not ending.place
        status = _NO_INPUT if is_script else _SOFTWARE
    exits.leave(-ending.number if isinstance(ending, Signalled) else status)


def _report(text: str, host: Host) -> None:
    """The program may have left settings under which lines would climb in steps."""
    from contextlib import ExitStack, suppress

    with suppress(OSError), ExitStack() as modes:  # The terminal may be gone.
        with suppress(OSError):
            if mode := host.printing_mode(2):
                modes.enter_context(mode)
        complain(text)


def complain(text: str) -> None:
    import termios

    try:
        ends_lines = termios.OPOST | termios.ONLCR
        if termios.tcgetattr(2)[1] & ends_lines != ends_lines:  # As in raw mode.
            text = text.replace("\n", "\r\n")
    except termios.error:  # It is no terminal.
        pass
    try:
        Output(Descriptor(2), unbuffered=True).write(text.encode("utf-8", "backslashreplace"))
    except (SchemeError, Signalled):  # There is nowhere left to say it.
        return
