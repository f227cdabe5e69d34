"""The primitives of `edit-line`. The editor is slow to load, so it waits until it is needed."""

from __future__ import annotations

import os
from collections.abc import Callable

from interpreter.data.errors import expected
from interpreter.data.types import EOF, NIL, MultipleValues, String, Symbol, Value, symbol, unlist
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, kind, proper_list
from interpreter.primitives.declare import primitive, to_scheme
from interpreter.primitives.r7rs.input import text_input
from srfi205.primitives.arguments import Terminal, options

Strings = list[str]

_WHO = symbol("edit-line")
_OPTIONS = {
    "(history ...)": "History",
    "(completions ...)": "Completions",
    "(initial ...)": "Initial",
}

KINDS["Strings"] = lambda value: [KINDS["str"](item) for item in proper_list(value)]


@primitive("%can-edit?")
def can_edit(port: Value) -> bool:
    is_dumb = os.environ.get("TERM") in ("dumb", "unknown")
    return type(port) is Port and port.is_terminal and not is_dumb


@primitive("%strings")
def strings(who: Symbol, value: Value, description: str) -> Value:
    """The value, if it is a list of strings."""
    items, tail = unlist(value)
    if tail is not NIL or any(type(item) is not String for item in items):
        raise expected(description, value)
    return value


def _strings_or(annotation: str, other: str, is_other: Callable[[Value], bool]) -> None:
    description = f"{other} or a list of strings"
    KINDS[annotation] = lambda x: x if is_other(x) else strings(_WHO, x, description)


_strings_or("History", "a file's name", lambda x: type(x) is String)
_strings_or("Completions", "a procedure", callable)
kind("Initial", "a string to start from", lambda x: type(x) is String)


@primitive("%edit-options")
def edit_options(who: Symbol, given: list[Value]) -> MultipleValues:
    """The history, the completions and the initial text. The first of a name counts."""
    chosen = {"history": NIL, "completions": NIL, "initial": String("")}
    return MultipleValues(tuple((chosen | dict(options(given[::-1], _OPTIONS))).values()))


@primitive("%make-editor")
def make_editor(
    who: Symbol, keyboard: Terminal, screen: Terminal, prompt: str, initial: str, history: Value
) -> Value:
    from srfi205.primitives.ttyscheme.screen.line_editor import LineEditor

    past = history.text if type(history) is String else KINDS["Strings"](history)
    return LineEditor(text_input(keyboard), screen, prompt, initial, past)


@primitive("%edit")
def edit(who: Symbol, editor: Value, candidates: Strings) -> Value:
    """Returns the line, eof, or after Tab, a list of the text before the cursor."""
    outcome = editor.edit(candidates)
    return EOF if outcome is None else to_scheme(outcome)
