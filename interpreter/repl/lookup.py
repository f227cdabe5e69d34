"""The commands ,doc and ,apropos, whose lines fit the screen."""

from __future__ import annotations

import difflib
import shutil
import textwrap

from interpreter.compiler.statements import global_key
from interpreter.data.errors import SchemeError
from interpreter.data.printer import abbreviate, escape
from interpreter.data.syntax import to_datum
from interpreter.data.types import symbol
from interpreter.documentation.names import (
    Source,
    built_in_libraries,
    describe,
    is_built_in,
    purpose,
)
from interpreter.documentation.usage import usage
from interpreter.expander.scopes import Global, Macro
from interpreter.loader.finder import library_name
from interpreter.repl.session import Session

_WIDEST = 100
_GLUE = "\0"
"""Stands for a space at which a line must not break."""


def wrapped(text: str, indent: str = "  ", hang: str = "") -> str:
    """Breaks only at spaces, since names have hyphens."""
    lines = textwrap.fill(
        text,
        max(1, min(shutil.get_terminal_size().columns - 1, _WIDEST)),
        initial_indent=indent,
        subsequent_indent=indent + hang,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return lines.replace(_GLUE, " ")


def doc(session: Session, text: str) -> None:
    about = _about_library if text.startswith("(") else _about_name
    session.say(*about(session, text))


def _about_name(session: Session, name: str) -> list[str]:
    evaluator, top = session.evaluator, session.environment.top
    own = top.bindings.get(symbol(name))
    if isinstance(own, Macro):
        return [f"{escape(name)} is a macro that you defined."]
    if isinstance(own, Global) and own.defined:
        return [*_shapes(session, name, (own.owner, name)), "  You defined it."]
    libraries = evaluator.builder.exporters.get(name, [])
    source = top.imports.get(name) or evaluator.builder.default_export(name)
    if not source and not libraries:
        names = {*evaluator.builder.visible_names(top), *evaluator.builder.exporters}
        nearest = difflib.get_close_matches(name, names, n=1, cutoff=0.7)
        advice = f"did you mean {nearest[0]}?" if nearest else ",apropos finds parts of names"
        raise SchemeError(f"nothing is called {name}; {advice}")
    source = source or evaluator.library(libraries[0]).exports[name]
    if not (entry := describe(name, source, evaluator)):
        library = source[0][: source[0].rfind(")") + 1] or source[0]
        return [*_shapes(session, name, source), f"  From {escape(library)}."]
    lines = [wrapped(entry.shape, indent="", hang="    "), wrapped(entry.description)]
    for title, paragraph in evaluator.host.more_help(source).items():
        lines.append(wrapped(f"{title}: {paragraph}", hang="  "))
    if homes := [home for home in libraries if evaluator.library(home).exports[name] == source]:
        lines.append(wrapped(f"In {', '.join(home.replace(' ', _GLUE) for home in homes)}."))
    return lines


def _shapes(session: Session, name: str, source: Source) -> list[str]:
    """Of a user's variable. One in a library has no value until that library has run."""
    key = global_key(source[1], source[0])
    if key not in session.evaluator.namespace:
        return [escape(name)]
    value = session.evaluator.namespace[key]
    shapes = usage(value, session.evaluator, name) if callable(value) else []
    shapes = shapes or [f"{name} = {abbreviate(value, 60)}"]
    return [wrapped(escape(shape), indent="", hang="    ") for shape in shapes]


def _about_library(session: Session, text: str) -> list[str]:
    evaluator = session.evaluator
    form = to_datum(session.read(text)[0])
    name = library_name(form)
    # Built-in or the user's, it is the library that an import here would find. It does not run.
    exports = evaluator.builder.exports(form, session.environment.top.trial_copy())
    is_ours = name in built_in_libraries(evaluator) and all(
        owner == "keywords" or is_built_in(owner, evaluator) for owner, _ in exports.values()
    )
    about = purpose(name, evaluator.host.folders if is_ours else evaluator.shelf.search_path)
    lines = [escape(name), wrapped(escape(about))] if about else [escape(name)]
    return [*lines, wrapped(escape(f"Names: {' '.join(sorted(exports)) or 'none'}"), hang="  ")]


def apropos(session: Session, text: str) -> None:
    builder = session.evaluator.builder
    notes = {name: f"  (import {homes[0]})" for name, homes in builder.exporters.items()}
    notes |= dict.fromkeys(builder.visible_names(session.environment.top), "")
    found = [name for name in sorted(notes) if text.casefold() in name.casefold()]
    lines = [escape(name) + notes[name] for name in found]
    session.say(*lines or [f"No name contains {escape(text)}."])
