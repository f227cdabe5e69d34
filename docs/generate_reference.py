"""Writes the reference from the declarations that ,doc uses: generate_reference.py FOLDER."""

from __future__ import annotations

import re
import sys
from collections import defaultdict
from itertools import groupby
from pathlib import Path

from interpreter.documentation.names import Entry, Source, built_in_libraries, describe, purpose
from interpreter.loader.cache import default_folder
from interpreter.loader.evaluator import Evaluator
from srfi205.host import TerminalHost

NOTICE = "<!-- `make reference` writes this page. To change it, change the declarations. -->"
INTRODUCTION = """\
These pages describe every library and every name. Find a name [from A to Z](names.md), or start
from its library below. At the REPL, `,doc NAME` and `,doc (LIBRARY NAME)` show the same text.

In a shape such as `(make-vector k [fill])`, you may leave out what is in square brackets, and `...`
follows what you may repeat. A range "from start up to end" includes `start` but not `end`. A
description such as "The number of characters" or "Whether obj is a pair" says what a call returns.

A script with no `import` sees each library that is not marked "needs `import`".
`(import (ttyscheme))` gives the same names to a program or a library.\
"""
TERMINALS = "Terminals, devices and processes"
SCRIPTS = "Other libraries of ttyscheme"
R7RS = "R7RS-small"
SRFIS = "SRFIs"
EARLIER = "The terminal interfaces of other systems"
ALIASES = "Other names for libraries"
FAMILIES = {
    "r7rs.md": "The smaller libraries of R7RS",
    "small-srfis.md": "The small SRFIs",
    "other-names.md": ALIASES,
}
"""The titles of the pages that hold several libraries."""
FEW_NAMES = 5


class Reference:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.host = evaluator.host
        self.libraries = sorted(built_in_libraries(evaluator), key=natural_order)
        self.exports = {name: evaluator.library(name).exports for name in self.libraries}
        self.homes: dict[tuple[str, Source], str] = {}
        """The one library under which each meaning of a name is described."""
        for library in sorted(self.libraries, key=self.claim):
            for name, source in self.exports[library].items():
                self.homes.setdefault((name, source), library)
        self.links = {library: self.link(library) for library in self.libraries}

    def claim(self, library: str) -> tuple[bool, bool, int, int]:
        """Libraries that share a name are in this order. A later SRFI outranks an earlier one."""
        family, *rest = parts(library)
        rank = {"scheme": 0, "srfi": 1}.get(family, 2)
        number = int(rest[0]) if family == "srfi" else 0
        return library not in self.host.defaults, "r5rs" in library, rank, -number

    def names_by_home(self, library: str) -> dict[str, list[str]]:
        names = defaultdict(list)
        for name, source in self.exports[library].items():
            names[self.homes[name, source]].append(name)
        return dict(names)

    def section(self, library: str) -> str:
        family = parts(library)[0]
        if library not in self.names_by_home(library) and library not in self.host.defaults:
            return ALIASES
        if family == "scheme":
            return R7RS
        if purpose(library, self.host.folders[:1]):  # It is a part of the plain interpreter.
            return SRFIS if family == "srfi" else SCRIPTS
        is_current = family in ("srfi", "ttyscheme") and library != "(ttyscheme use)"
        return TERMINALS if is_current else EARLIER

    def page(self, library: str) -> str:
        section = self.section(library)
        if section == ALIASES:
            return "other-names.md"
        if section == R7RS and library != "(scheme base)":
            return "r7rs.md"
        if section == SRFIS and len(self.exports[library]) <= FEW_NAMES:
            return "small-srfis.md"
        return f"{'-'.join(parts(library))}.md"

    def link(self, library: str) -> str:
        page = self.page(library)
        anchor = f"#{'-'.join(parts(library))}" if page in FAMILIES else ""
        return f"[`{library}`]({page}{anchor})"

    def pages(self) -> dict[str, str]:
        """The text of each file."""
        pages = {"README.md": self.index(), "names.md": self.alphabet()}
        for library in self.libraries:
            page = self.page(library)
            if page in FAMILIES:
                blocks = pages.setdefault(page, heading(FAMILIES[page]))
                blocks += [f"## `{library}`", *self.library(library)]
            else:
                pages[page] = [*heading(f"`{library}`"), *self.library(library)]
        return {page: "\n\n".join([NOTICE, *blocks]) + "\n" for page, blocks in pages.items()}

    def index(self) -> list[str]:
        blocks = ["# Reference", INTRODUCTION]
        for section in (TERMINALS, SCRIPTS, R7RS, SRFIS, EARLIER, ALIASES):
            rows = ["| Library | What it is for |", "|---|---|"]
            for library in self.libraries:
                if self.section(library) == section:
                    mark = "" if library in self.host.defaults else ", needs `import`"
                    rows.append(f"| {self.links[library]}{mark} | {self.purpose(library)} |")
            blocks += [f"## {section}", "\n".join(rows)]
        return blocks

    def alphabet(self) -> list[str]:
        meanings: dict[str, list[str]] = defaultdict(list)
        for (name, source), home in self.homes.items():
            is_default = self.evaluator.builder.default_export(name) == source
            meanings[name].insert(0 if is_default else len(meanings[name]), self.links[home])
        letters = defaultdict(list)
        for name in sorted(meanings, key=lambda name: (name.lower(), name)):
            letter = name[0].upper() if name[0].isalpha() else "Signs"
            letters[letter].append(f"- `{name}`: {', '.join(meanings[name])}")
        blocks = [
            "# Every name from A to Z",
            "Each name links to the library that describes it; [the index](README.md) lists those. "
            "Where libraries give a name different meanings, the one that a script with no "
            "`import` sees comes first.",
            " ".join(f"[{letter}](#{letter.lower()})" for letter in letters),
        ]
        for letter, lines in letters.items():
            blocks += [f"## {letter}", "\n".join(lines)]
        return blocks

    def purpose(self, library: str) -> str:
        return escaped(purpose(library, self.host.folders))

    def library(self, library: str) -> list[str]:
        blocks = [self.purpose(library)]
        borrowed = self.names_by_home(library)
        if own := borrowed.pop(library, []):
            blocks += self.entries(library, own)
        for home in borrowed:
            if self.exports[home] == self.exports[library]:
                return [*blocks, f"It exports just what {self.links[home]} does."]
        for home, names in borrowed.items():
            listed = ", ".join(f"`{name}`" for name in names)
            blocks.append(f"From {self.links[home]} it {'also ' * bool(own)}has {listed}.")
        return blocks

    def entries(self, library: str, names: list[str]) -> list[str]:
        """In the order of the export list. Neighbours with one description share a row."""
        entries: list[Entry] = []
        more = []
        for name in names:
            source = self.exports[library][name]
            if not (entry := describe(name, source, self.evaluator)):
                sys.exit(f"{name} in {library} has no help")
            entries.append(entry)
            if paragraphs := self.host.more_help(source):
                lines = [f"- **{escaped(key)}:** {escaped(paragraphs[key])}" for key in paragraphs]
                more += [f"## More about `{name}`", "\n".join(lines)]
        rows = ["| Use | Meaning |", "|---|---|"]
        for description, group in groupby(entries, key=lambda entry: entry.description):
            shapes = "<br>".join(f"`{entry.shape}`".replace("|", r"\|") for entry in group)
            rows.append(f"| {shapes} | {escaped(description)} |")
        return ["\n".join(rows), *more]


def parts(library: str) -> list[str]:
    return library.strip("()").split()


def natural_order(library: str) -> list[str]:
    """SRFI 205 leads, and the other numbers count up."""
    if library == "(srfi 205)":
        return []
    return [part.zfill(4) if part.isdigit() else part for part in parts(library)]


def heading(title: str) -> list[str]:
    return [f"# {title}", "[All libraries](README.md) · [All names](names.md)"]


def escaped(text: str) -> str:
    """Text as Markdown. What is between backquotes is code already."""
    return re.sub(r"(`[^`]*`)|[\\*_<\[|~$]", lambda match: match[1] or f"\\{match[0]}", text)


def main(folder: Path) -> None:
    pages = Reference(Evaluator(TerminalHost(), [], default_folder())).pages()
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*.md"):
        if old.name not in pages and old.read_text("utf-8").startswith(NOTICE):
            old.unlink()
    for name, text in pages.items():
        (folder / name).write_text(text, "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
