"""Runs the tables of examples, one file for each part of R7RS and for each library."""

import json
import shutil
from pathlib import Path

import pytest
from language.cases import CASES
from support import failure, output, result, script

from interpreter.loader.evaluator import Evaluator
from srfi205.host import TerminalHost

ANY_TERMINAL = "/dev/pts/N"
"""In a case, this stands for a new pseudo-terminal."""
KNOWN_TO_GUILE = ("scheme-", "small-srfis", "srfi-", "ttyscheme-bytes")


def check(case, source, form_by_form):
    if case.is_error:
        assert case.expected in failure(source, form_by_form)
    else:
        assert result(source, form_by_form) == case.expected


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.place)
def test_case(case, request):
    source = case.source
    if ANY_TERMINAL in source:
        source = source.replace(ANY_TERMINAL, request.getfixturevalue("terminal").name)
    check(case, source, form_by_form=False)
    if not case.opening:  # Those with one check a library's names, however a program is compiled.
        check(case, source, form_by_form=True)


def test_the_functions_behind_inline_templates(monkeypatch):
    """The driver falls back on these, and little else calls them."""
    monkeypatch.setattr("interpreter.compiler.simplify.inline_call", lambda *call: None)
    monkeypatch.setattr("interpreter.primitives.declare._with_shortcut", lambda _, checked: checked)
    uncached = Evaluator(TerminalHost())
    monkeypatch.setattr("support.evaluator", lambda: uncached)
    for case in CASES:
        if case.place.startswith(("scheme-base:", "srfi-1:", "srfi-69:", "srfi-151:")):
            check(case, case.source, form_by_form=False)


def suits_guile(case):
    """A comment that starts with "Guile differs" excuses a case, and "Guile lacks" an opening."""
    is_excused = ";; Guile differs" in case.body or ";; Guile lacks" in case.opening
    return case.place.startswith(KNOWN_TO_GUILE) and not (case.is_error or is_excused)


@pytest.mark.skipif(not shutil.which("guile"), reason="Guile is not installed")
def test_guile_gives_the_expected_values_too():
    shared = [(case.place, case.source, case.expected) for case in CASES if suits_guile(case)]
    data = script(" ".join(json.dumps(text, ensure_ascii=False) for row in shared for text in row))
    guile = ["guile", "--r7rs", "--no-auto-compile", str(Path(__file__).with_name("guile.scm"))]
    report = output(data, program=guile, LC_ALL="C.UTF-8")
    assert report == f"{len(shared)} agree\n", report
