"""The help for each built-in name and each library, from its declaration or its comment.

In Scheme, the lines that start with ;;; describe a name. The first gives the shape of a use, unless
the definition that follows shows it. One comment may stand for a family, with * for the part of the
names that varies.
"""

from __future__ import annotations

import inspect
import re
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import NamedTuple

from interpreter.data.types import Procedure
from interpreter.loader.evaluator import Evaluator
from interpreter.loader.finder import candidates
from interpreter.primitives.declare import DECLARED, SUPPLIED, Primitive, primitives_of

Source = tuple[str, str]
"""Where a name is defined: a library or a Python module, and what it is called there."""


class Entry(NamedTuple):
    shape: str
    """Such as "(map procedure list ...)", or the bare name of a constant."""
    description: str


_KEYWORDS = "ttyscheme/internal/keywords.scm"
_COMMENT = re.compile(r"((?:^ *;;; .*\n)+) *(?:(?:\(define |\()(\(.*?\)))?", re.MULTILINE)
_OPENING_COMMENT = re.compile(r"(?:;.*\n)*")
_SHAPE = re.compile(r"\(.*\)|\S+")
_NAME = re.compile(r"[^\s()]+")


def describe(name: str, source: Source, evaluator: Evaluator) -> Entry | None:
    """None unless the source is built in, and has help."""
    owner, original = source
    if owner == "keywords":
        entry = _commented(original, [Path(evaluator.host.folders[0], _KEYWORDS)])
    elif not is_built_in(owner, evaluator):
        return None
    elif owner.startswith("("):
        paths = [Path(path) for path in candidates(owner, evaluator.host.folders)]
        entry = _commented(original, paths + [file for path in paths for file in _bodies(path)])
    else:
        entry = _declared(primitives_of(owner)[original])
    if not (entry and entry.description):
        return None
    return entry._replace(shape=_NAME.sub(lambda _: name, entry.shape, count=1))


def is_built_in(owner: str, evaluator: Evaluator) -> bool:
    if owner.startswith("("):
        return not evaluator.library(owner).sources
    packages = tuple(f"{Path(package).name}." for package in evaluator.host.packages)
    return owner in DECLARED or owner.startswith(packages)


def _bodies(path: Path) -> list[Path]:
    """The files that the library in a.sld may include: a.scm, and those in the folder a."""
    return [path.with_suffix(".scm"), *path.with_suffix("").glob("*.scm")]


def built_in_libraries(evaluator: Evaluator) -> set[str]:
    return {library for homes in evaluator.builder.exporters.values() for library in homes}


def purpose(library: str, folders: list[str]) -> str:
    """The comment that opens the library's file, in the first of the folders that has one."""
    for path in map(Path, candidates(library, folders)):
        if path.is_file() and (
            comment := _OPENING_COMMENT.match(path.read_text("utf-8", "replace"))
        ):
            return " ".join(line.lstrip(";").strip() for line in comment[0].splitlines())
    return ""


def _commented(name: str, paths: list[Path]) -> Entry | None:
    entries = {key: entry for path in paths for key, entry in _comments(path).items()}
    family = (entries[key] for key in entries if fnmatchcase(name, key))
    return entries.get(name) or next(family, None)


@cache
def _comments(path: Path) -> dict[str, Entry]:
    entries = {}
    for comment, shape in _COMMENT.findall(path.read_text("utf-8") if path.is_file() else ""):
        lines = [line.strip().removeprefix(";;; ") for line in comment.splitlines()]
        if len(lines) > 1 and _SHAPE.fullmatch(lines[0]):
            shape = lines.pop(0)
        if name := _NAME.search(shape):
            entries[name[0]] = Entry(shape, " ".join(lines))
    return entries


def _declared(primitive: Primitive) -> Entry:
    """As in a comment, a first line in parentheses is the shape."""
    first, *rest = [line.strip() for line in primitive.doc.strip().split("\n")]
    if rest and _SHAPE.fullmatch(first):
        return Entry(first, " ".join(filter(None, rest)))
    if primitive.mode != "constant":
        shape = python_shape(primitive.name, primitive.value)
    else:
        shape = f"({primitive.name})" if callable(primitive.value) else primitive.name
    return Entry(shape, " ".join(filter(None, [first, *rest])))


def python_shape(name: str, function: Procedure) -> str:
    shape, optional = f"({name}", 0
    for parameter in inspect.signature(function).parameters.values():
        word = parameter.name.replace("_", "-")
        if word in SUPPLIED or parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD):
            continue
        if parameter.kind is parameter.VAR_POSITIONAL:
            shape += f" {word} ..."
        elif parameter.default is parameter.empty:
            shape += f" {word}"
        else:
            shape += f" [{word}"
            optional += 1
    return shape + "]" * optional + ")"
