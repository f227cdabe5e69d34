"""Runs what the command line asks for."""

from __future__ import annotations

import os
import sys

from interpreter import __version__
from interpreter.command.options import HELP, Options, UsageError
from interpreter.data.types import TYPE_CHECKING, values_of
from interpreter.loader.cache import default_folder
from interpreter.loader.evaluator import Evaluator
from interpreter.loader.shelf import current_folder
from interpreter.outcome.ending import Endings, attempt, complain, end_process
from interpreter.ports.input import read_all, read_whole
from interpreter.runtime import memory
from interpreter.runtime.host import Host

if TYPE_CHECKING:
    from typing import NoReturn

_MISUSE = 2


def run_and_exit(arguments: list[str], host: Host) -> NoReturn:
    try:
        options = Options(arguments)
    except UsageError as error:
        complain(f"ttyscheme: {error}\nTry 'ttyscheme --help'.\n")
        sys.exit(_MISUSE)
    memory.tune()
    endings = Endings()
    script = options.operands[0] if options.operands and not options.expressions else ""
    evaluator = _evaluator(script, options, host)
    end_process(attempt(lambda: _run(options, evaluator, endings), endings), evaluator)


def _evaluator(script: str, options: Options, host: Host) -> Evaluator:
    variable = [folder for folder in os.environ.get("TTYSCHEME_PATH", "").split(":") if folder]
    cache = None if "--no-cache" in options.switches else default_folder()
    evaluator = Evaluator(host, [*options.folders, *variable], cache)
    evaluator.shelf.look_beside(script)
    evaluator.shelf.home = current_folder()
    host.command_line = options.operands if script else ["ttyscheme", *options.operands]
    return evaluator


def _run(options: Options, evaluator: Evaluator, endings: Endings) -> None:
    if options.switches & {"-h", "--help"}:
        _say(HELP.format(more_options=evaluator.host.more_options))
    elif "--version" in options.switches:
        _say(f"ttyscheme {__version__}\n")
    elif "--check" in options.switches:
        _check(options, evaluator.host)
    elif options.show:
        _show(options, evaluator)
    elif "-i" in options.switches or (not options.operands + options.expressions and os.isatty(0)):
        from interpreter.repl.loop import Repl

        repl = Repl(evaluator, endings)
        if options.operands or options.expressions:
            repl.attempt(lambda: _run_program(options, evaluator, keep_open=True))
        repl.run()
    else:
        _run_program(options, evaluator, keep_open=False)


def _texts(options: Options) -> dict[str, bytes]:
    """The program's text by its name. Several expressions are the parts of one program."""
    if options.expressions:
        is_alone = len(options.expressions) == 1
        return {
            f"<{flag}>" if is_alone else f"<{flag} {number}>": os.fsencode(text)
            for number, (flag, text) in enumerate(options.expressions, 1)
        }
    if options.operands and options.operands[0] != "-":
        return {options.operands[0]: read_whole(options.operands[0])}
    return {"<stdin>": read_all(0)}


def _run_program(options: Options, evaluator: Evaluator, keep_open: bool) -> None:
    texts = _texts(options)
    if not options.expressions:
        [(name, content)] = texts.items()
        evaluator.run_program(content, name, keep_open)
        return
    results = evaluator.run_parts(texts, (evaluator.shelf.key(""), texts), keep_open, {})
    for (flag, _), result in zip(options.expressions, results, strict=True):
        for value in values_of(result):
            if flag == "-p" and value is not None:
                from interpreter.data.printer import write

                _say(write(value) + "\n")


def _check(options: Options, host: Host) -> None:
    from interpreter.command.check import check

    lines: dict[object, str] = {}
    for path in options.operands:
        lines |= check(path, _evaluator(path, options, host))
    _say("".join(f"{line}\n" for line in lines.values()))
    host.final_status = int(bool(lines))


def _show(options: Options, evaluator: Evaluator) -> None:
    from interpreter.repl.passes import show

    forms = [form for name, text in _texts(options).items() for form in evaluator.read(text, name)]
    top = evaluator.builder.program_toplevel(forms, is_open=False)
    _say(show(options.show, forms, top, evaluator.builder) + "\n")


def _say(text: str) -> None:
    from interpreter.primitives.r7rs.output import put

    put(text, None)
