"""Reads the tables of examples.

A case is a script that ends in `;=> values` or in `;!! part of the error message`. A script that
ends in `;each` is an opening: it goes before each case from there to the next opening.
"""

import re
from pathlib import Path
from typing import NamedTuple

_TABLES = sorted(Path(__file__).with_name("tables").glob("*.scm"))
_SCRIPT = re.compile(r"(.*?);(=>|!!|each) ?([^\n]*)\n", re.DOTALL)


class Case(NamedTuple):
    place: str
    opening: str
    body: str
    is_error: bool
    expected: str

    @property
    def source(self):
        return self.opening + self.body


def _cases_in(table):
    text, opening = table.read_text("utf-8"), ""
    for match in _SCRIPT.finditer(text):
        script, kind, expected = match.groups()
        if kind == "each":
            opening = script
        else:
            line = text.count("\n", 0, match.end())
            yield Case(f"{table.stem}:{line}", opening, script, kind == "!!", expected)


CASES = [case for table in _TABLES for case in _cases_in(table)]
