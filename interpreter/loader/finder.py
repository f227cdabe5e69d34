"""Which file holds a library, and which bundled libraries export a name."""

from __future__ import annotations

import os

from interpreter.data.errors import expected
from interpreter.data.printer import display, write
from interpreter.data.syntax import to_datum
from interpreter.data.types import NIL, Symbol, Value, unlist
from interpreter.expander.shapes import head_spelling
from interpreter.reader.parser import read_program

INTERNAL = "(ttyscheme internal "
"""Libraries whose names start like this are for the implementation alone."""


def library_name(name: Value) -> str:
    parts, tail = unlist(name)
    valid = all(type(part) is Symbol or (type(part) is int and part >= 0) for part in parts)
    if not (valid and parts and tail is NIL):
        raise expected("a library name such as (scheme base)", name)
    return write(name)


def candidates(name: str, folders: list[str]) -> list[str]:
    """The files that could hold a library: (a b) is a/b.sld in one of the folders."""
    relative = "/".join(map(display, unlist(to_datum(read_program(name, "")[0]))[0])) + ".sld"
    return [os.path.join(folder, relative.lstrip("/")) for folder in folders]


def index_exports(folders: list[str]) -> dict[str, list[str]]:
    """For each name, the public libraries in these folders that export it."""
    from pathlib import Path  # Needed only when the cache has no index.

    libraries: dict[str, list[Value]] = {}
    for path in sorted(path for folder in folders for path in Path(folder).rglob("*.sld")):
        if path.parent.name != "internal":
            _, name, *declarations = unlist(read_program(path.read_text("utf-8"), str(path))[0])[0]
            libraries[write(to_datum(name))] = declarations
    index: dict[str, list[str]] = {}
    for library, declarations in libraries.items():
        if head_spelling(declarations[0]) == "alias-of":
            declarations = libraries[write(to_datum(declarations[0].cdr.car))]
        for declaration in declarations:
            if head_spelling(declaration) == "export":
                for spec in unlist(to_datum(declaration.cdr))[0]:
                    external = spec if type(spec) is Symbol else spec.cdr.cdr.car
                    index.setdefault(external.name, []).append(library)
    return index
