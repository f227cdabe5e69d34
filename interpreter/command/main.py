"""Runs what the command line asks for, and turns the way it ended into an exit status."""

from __future__ import annotations

import gc
import os
import sys

from interpreter import __version__
from interpreter.command.options import HELP, Options, UsageError
from interpreter.data.descriptors import Descriptor, read_whole
from interpreter.data.errors import Exit, FileError, SchemeError, Signalled
from interpreter.data.ports import flush_all
from interpreter.data.printer import escape, write
from interpreter.data.types import TYPE_CHECKING, MultipleValues, Value
from interpreter.libraries.cache import default_folder
from interpreter.libraries.dialect import Dialect
from interpreter.libraries.evaluator import Evaluator
from interpreter.primitives.output import put

if TYPE_CHECKING:
    from collections.abc import Callable

# From sysexits.h, apart from the usual 2 for misuse.
_USAGE, _NO_INPUT, _SOFTWARE = 2, 66, 70
_SIGINT = 2


def main(arguments: list[str], dialect: Dialect, clean_up: Callable[[], None]) -> int:
    """`clean_up` runs however the program ends, before anything is reported.

    A negative result is the number of the signal that the process should die by.
    """
    try:
        options = Options(arguments)
    except UsageError as error:
        _complain(f"ttyscheme: {escape(str(error))}\nTry 'ttyscheme --help'.\n")
        return _USAGE
    # Scheme programs allocate far more than Python programs do, and leave few cycles.
    gc.set_threshold(100_000, 20, 100)
    evaluator = _evaluator(options, dialect)
    try:
        try:
            try:
                _run(options, evaluator)
            finally:
                flush_all()
        finally:
            clean_up()
    except Exit as exit:
        return exit.status
    except KeyboardInterrupt:
        return -_SIGINT
    except Signalled as signal:
        return -signal.number
    except SchemeError as error:
        from interpreter.command.report import describe

        _complain(describe(error, evaluator))
        is_script = isinstance(error, FileError) and not (error.backtrace or error.place)
        return _NO_INPUT if is_script else _SOFTWARE
    return 0


def _evaluator(options: Options, dialect: Dialect) -> Evaluator:
    script = options.operands[0] if options.operands and not options.expressions else ""
    home = os.path.dirname(os.path.realpath(script) if os.path.islink(script) else script)
    variable = [folder for folder in os.environ.get("TTYSCHEME_PATH", "").split(":") if folder]
    cache = None if "--no-cache" in options.switches else default_folder()
    evaluator = Evaluator(dialect, [home, *options.folders, *variable], cache)
    evaluator.command_line = options.operands if script else ["ttyscheme", *options.operands]
    return evaluator


def _run(options: Options, evaluator: Evaluator) -> None:
    if options.switches & {"-h", "--help"}:
        put(HELP, None)
    elif "--version" in options.switches:
        put(f"ttyscheme {__version__}\n", None)
    elif options.expressions:
        _evaluate(options.expressions, evaluator)
    elif options.operands and options.operands[0] != "-":
        path = options.operands[0]
        evaluator.run_program(read_whole(path), path, is_file=os.path.isfile(path))
    else:
        evaluator.run_program(b"".join(iter(Descriptor(0).read, b"")), "<stdin>")


def _evaluate(expressions: list[tuple[str, str]], evaluator: Evaluator) -> None:
    """The expressions are the parts of one program."""
    parts = []
    for number, (flag, text) in enumerate(expressions, 1):
        name = f"<{flag}>" if len(expressions) == 1 else f"<{flag} {number}>"
        parts.append(evaluator.read(os.fsencode(text), name))
    environment = evaluator.open_program([form for forms in parts for form in forms])
    for (flag, _), forms in zip(expressions, parts, strict=True):
        value = environment.evaluate(forms)
        for each in _printed(value) if flag == "-p" else ():
            put(write(each) + "\n", None)


def _printed(value: Value) -> tuple[Value, ...]:
    return value.values if type(value) is MultipleValues else () if value is None else (value,)


def _complain(text: str) -> None:
    try:
        sys.stderr.buffer.write(text.encode(errors="backslashreplace"))
        sys.stderr.flush()
    except (OSError, AttributeError):  # There is nowhere left to say it.
        return
