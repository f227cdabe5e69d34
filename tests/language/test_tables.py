"""Runs the tables of examples, one file for each part of R7RS and for each library.

A case is a script that ends in `;=> values` or in `;!! part of the error message`.
"""

import re
from pathlib import Path

import pytest
from support import failure, result

CASE = re.compile(r"(.*?);(=>|!!) ([^\n]*)\n", re.DOTALL)


def cases():
    for path in sorted(Path(__file__).with_name("tables").glob("*.scm")):
        text = path.read_text("utf-8")
        for match in CASE.finditer(text):
            line = text.count("\n", 0, match.end())
            yield pytest.param(*match.groups(), id=f"{path.stem}:{line}")


@pytest.mark.parametrize(("source", "kind", "expected"), list(cases()))
def test_case(source, kind, expected):
    for form_by_form in (False, True):
        if kind == "=>":
            assert result(source, form_by_form) == expected
        else:
            assert expected in failure(source, form_by_form)
