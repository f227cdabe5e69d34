"""The primitives of `edit-line`. The editor is slow to load, so it waits until it is needed."""

from __future__ import annotations

import os

from interpreter.data.types import EOF, NIL, MultipleValues, String, Symbol, Value, unlist
from interpreter.ports.port import Port
from interpreter.primitives.arguments import kind, proper_list
from interpreter.primitives.declare import primitive, to_scheme
from interpreter.primitives.r7rs.input import text_input
from srfi205.primitives.arguments import Terminal, options

Candidates = list[str]

_OPTIONS = {
    "(history ...)": "History",
    "(completions ...)": "Completions",
    "(initial ...)": "Initial",
}


def _are_strings(value: Value) -> bool:
    items, tail = unlist(value)
    return tail is NIL and all(type(item) is String for item in items)


def _texts(strings: Value) -> list[str]:
    return [string.text for string in proper_list(strings)]


kind(
    "History", "a file's name or a list of strings", lambda x: type(x) is String or _are_strings(x)
)
kind("Completions", "a procedure or a list of strings", lambda x: callable(x) or _are_strings(x))
kind("Initial", "a string to start from", lambda x: type(x) is String)
kind("Candidates", "a list of strings as the completions", _are_strings, _texts)


@primitive("%can-edit?")
def can_edit(port: Value) -> bool:
    is_dumb = os.environ.get("TERM") in ("dumb", "unknown")
    return type(port) is Port and port.is_terminal and not is_dumb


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

    past = history.text if type(history) is String else _texts(history)
    return LineEditor(text_input(keyboard), screen, prompt, initial, past)


@primitive("%edit")
def edit(who: Symbol, editor: Value, candidates: Candidates) -> Value:
    """Returns the line, eof, or after Tab, a list of the text before the cursor."""
    outcome = editor.edit(candidates)
    return EOF if outcome is None else to_scheme(outcome)
