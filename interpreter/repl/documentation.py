"""The shape and description of each built-in name, from its declaration or its comment."""

from __future__ import annotations

import inspect
import re
from functools import cache
from pathlib import Path

from interpreter.libraries.evaluator import Evaluator, primitives_of
from interpreter.libraries.finder import candidates
from interpreter.primitives.declare import Primitive

Entry = tuple[str, str]
"""What follows the name in a use, such as " list ...)" or for a constant nothing, and a sentence."""

_COMMENT = re.compile(r"^ *;;; (?:(\(.*\))\n *;;; )?(.*)\n *(?:\(define (\(.*?\)))?", re.MULTILINE)
_NAME = re.compile(r"\(?([^\s()]+)(.*)")


def describe(name: str, source: tuple[str, str], evaluator: Evaluator) -> tuple[str, str] | None:
    """The shape of a use of `name`, and its description. `source` is where it is defined."""
    owner, original = source
    if owner == "keywords":
        entry = _comments(Path(evaluator.host.folders[0], "ttyscheme/internal/keywords.scm")).get(
            original
        )
    elif owner.startswith("("):
        paths = [Path(path) for path in candidates(owner, evaluator.host.folders)]
        files = [file for path in paths for file in (path, path.with_suffix(".scm"))]
        entry = next(filter(None, (_comments(file).get(original) for file in files)), None)
    else:
        entry = _declaration(primitives_of(owner)[original])
    return entry and ("(" * bool(entry[0]) + name + entry[0], entry[1])


@cache
def _comments(path: Path) -> dict[str, Entry]:
    entries = {}
    for shape, sentence, definition in _COMMENT.findall(
        path.read_text("utf-8") if path.is_file() else ""
    ):
        if match := _NAME.match(shape or definition):
            entries[match[1]] = match[2], sentence
    return entries


def _declaration(primitive: Primitive) -> Entry:
    if primitive.mode == "constant":
        return ")" * callable(primitive.value), primitive.doc
    return parameters_of(primitive.value), primitive.doc


def parameters_of(procedure: object) -> str:
    shape, optional = "", 0
    for parameter in inspect.signature(procedure).parameters.values():  # type: ignore[arg-type]
        name = parameter.name.replace("_", "-")
        optional += parameter.default is not parameter.empty
        if parameter.kind is parameter.VAR_POSITIONAL:
            shape += f" {name} ..."
        else:
            shape += f" {name}" if parameter.default is parameter.empty else f" [{name}"
    return shape + "]" * optional + ")"
