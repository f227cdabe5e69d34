"""The commands that start with a comma."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Callable

from interpreter.data.errors import Exit, SchemeError, UnboundError
from interpreter.data.printer import escape
from interpreter.outcome.report import backtrace, users_calls
from interpreter.ports.input import read_whole
from interpreter.repl import lookup, passes
from interpreter.repl.session import Session

_KEYS = """
Enter evaluates a complete form; Alt-Enter always starts a new line. Tab completes a name.
Up and Ctrl-R find earlier entries. Ctrl-C stops a program. Results are named $1, $2 and so on.
"""
# What other REPLs and shells call our commands.
_OTHER_NAMES = {
    "help": "? h commands",
    "doc": "describe documentation info man",
    "apropos": "search",
    "expand": "macroexpand",
    "backtrace": "bt traceback where",
    "quit": "q exit bye leave logout",
}


def _help(session: Session, topic: str) -> None:
    if topic:
        return lookup.doc(session, topic)
    rows = [f"  {_usage(name):18}{purpose}" for name, (_, purpose, _) in _COMMANDS.items()]
    session.say(*rows, "", lookup.wrapped(_KEYS.strip(), indent=""))


def _load(session: Session, path: str) -> None:
    path = os.path.expanduser(path.removeprefix('"').removesuffix('"'))
    session.evaluator.shelf.look_beside(path)
    session.environment.evaluate(session.evaluator.read(read_whole(path), path))


def _expand(session: Session, text: str) -> None:
    _show(session, f"core {text}")


def _show(session: Session, text: str) -> None:
    name, *source = text.split(None, 1)
    if name not in passes.PASSES or not source:
        raise SchemeError(f"usage: ,show {'|'.join(passes.PASSES)} FORM")
    for form in session.read(source[0]):
        session.say(passes.show(name, [form], session.environment.top, session.evaluator.builder))


def _time(session: Session, text: str) -> None:
    wall, processor = time.perf_counter(), time.process_time()
    session.evaluate(text)
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    session.say(f";; {wall:.3f} s in all, {processor:.3f} s of processor time")


def _backtrace(session: Session, _: str) -> None:
    if not session.last_error:
        return session.say("There has been no error.")
    calls = users_calls(session.last_error, session.evaluator)
    session.say(escape(str(session.last_error)), *backtrace(calls, len(calls)))


def _quit(session: Session, _: str) -> None:
    raise Exit(0)


_COMMANDS: dict[str, tuple[str, str, Callable[[Session, str], None]]] = {
    "help": ("", "this list", _help),
    "doc": ("NAME", "describe a name or a (library name)", lookup.doc),
    "apropos": ("TEXT", "the names that contain the text", lookup.apropos),
    "load": ("FILE", "evaluate a file", _load),
    "expand": ("FORM", "what macros make of a form", _expand),
    "show": ("PASS FORM", "a form as core, statements or python", _show),
    "time": ("FORM", "evaluate a form and time it", _time),
    "backtrace": ("", "the calls that led to the latest error", _backtrace),
    "quit": ("", "leave, as Ctrl-D does", _quit),
}
NAMES = list(_COMMANDS)
_MEANT = {word: name for name in NAMES for word in [name, *_OTHER_NAMES.get(name, "").split()]}


def _usage(name: str) -> str:
    return f",{name} {_COMMANDS[name][0]}".rstrip()


def run(session: Session, text: str) -> None:
    """Any start of a command's name will do, since no two start alike."""
    word, *rest = text[1:].split(None, 1) or ["help"]
    name = next((name for name in _COMMANDS if name.startswith(word)), _MEANT.get(word))
    if name is None:
        raise SchemeError(f"there is no command ,{word}; ,help lists them")
    operand, _, function = _COMMANDS[name]
    if operand and not rest:
        raise SchemeError(f"usage: {_usage(name)}")
    function(session, "".join(rest))


def hint(error: SchemeError, entry: str) -> str:
    """The command to point to, if an entry starts with an unbound name that seems to mean one."""
    if not isinstance(error, UnboundError):
        return ""
    word = error.irritants[0].name
    name = _MEANT.get(word.lstrip(":./%").lower())
    if not name or re.findall(r"[^\s()]+", entry)[:1] != [word]:
        return ""
    others = "" if name == "help" else "; ,help lists them"
    return f"did you mean {_usage(name)}? The REPL's commands start with a comma{others}"
