"""Every name that a bundled library exports has a check, in a table or in a Python test.

A name counts where it is used as code. It does not count in a comment, a string or quoted data.
"""

import ast
import re
from contextlib import suppress

import pytest
from language.cases import CASES, Case
from support import ROOT, evaluator

from interpreter.data.errors import SchemeError
from interpreter.documentation.names import built_in_libraries

ONLY_FAIL = {"syntax-error", "define-module"}
"""An error is all that these give. For other names, a case that expects one is no check."""

TOKEN = re.compile(
    r""" "(?:\\.|[^"\\])*" | \#\|.*?\|\# | ;[^\n]* | \#\\.\w*
       | (?P<datum_follows> ' | \#; | \#(?=\() ) | (?P<bracket> [()] ) | (?P<name> [^\s()'`,";]+ )""",
    re.VERBOSE | re.DOTALL,
)


def exports(library):
    """Pairs of a name and its definition, since two libraries may give a name two meanings."""
    return set(evaluator().library(library).exports.items())


def checked_by_case(case):
    """Asks the expander, so that a case's own variable does not pass for the name that it hides."""
    builder = evaluator().builder
    forms = builder.read(case.source.encode(), case.place)
    top = builder.program_toplevel(forms, is_open=False)
    names, imported = set(), top.imported
    top.imported = lambda name: names.add(name) or imported(name)
    with suppress(SchemeError):  # The case may expect this, or load a macro as it runs.
        builder.compile(forms, top)
    names -= {key.name for key, binding in top.bindings.items() if getattr(binding, "defined", 0)}
    return {(name, top.imports.get(name) or builder.default_export(name)) for name in names}


def checked_by_tables(cases):
    checked = set()
    for case in cases:
        if not case.is_error:
            checked |= checked_by_case(case)
        elif any(name in case.body for name in ONLY_FAIL):
            checked |= {export for export in checked_by_case(case) if export[0] in ONLY_FAIL}
    return checked


def names_in_code(text):
    """The names within parentheses. The text may be a mere piece of a program, so is not read."""
    depth, data_depth = 0, None
    for token in TOKEN.finditer(text):
        if token["datum_follows"]:
            data_depth = depth if data_depth is None else data_depth
            continue
        if token["bracket"]:
            depth += 1 if token["bracket"] == "(" else -1
        elif token["name"] and depth > 0 and data_depth is None:
            yield token["name"]
        if data_depth is not None and depth <= data_depth:
            data_depth = None


def programs(node, definitions):
    """The strings that Python code may run, with those of the definitions that it refers to."""
    match node:
        case ast.Expr(value=ast.Constant()):  # A docstring.
            parts = []
        case ast.Assert(test=test):
            parts = [test]
        case ast.Compare(left=left, comparators=others):  # A string here is an expected value.
            parts = [p for p in (left, *others) if not isinstance(p, ast.Constant | ast.JoinedStr)]
        case ast.Constant(value=str(text)):
            return [text]
        case ast.JoinedStr(values=pieces):
            text = "".join(p.value if isinstance(p, ast.Constant) else "{}" for p in pieces)
            holes = [piece for piece in pieces if isinstance(piece, ast.FormattedValue)]
            return [text, *(each for hole in holes for each in programs(hole, definitions))]
        case ast.Name(id=name) | ast.arg(arg=name) if name in definitions:
            parts = [definitions.pop(name)]
        case _:
            parts = ast.iter_child_nodes(node)
    return [text for part in parts for text in programs(part, definitions)]


def checked_by_python(source, libraries):
    """A name has the meaning that a script with no import sees, or that of a library named here."""
    definitions = {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            definitions[node.name] = node
        elif isinstance(node, ast.Assign):
            targets = [name for name in ast.walk(node.targets[0]) if isinstance(name, ast.Name)]
            definitions |= {target.id: node.value for target in targets}
    tests = [definitions.pop(name) for name in list(definitions) if name.startswith("test_")]
    texts = [text for test in tests for text in programs(test, definitions)]
    names = {name for text in texts for name in names_in_code(text)}
    source = source.replace("(use gauche.termios)", "(gauche base) (gauche termios)")
    named = set().union(*(exports(library) for library in libraries if library in source))
    checked = {(name, evaluator().builder.default_export(name)) for name in names}
    return checked | {(name, definition) for name, definition in named if name in names}


def test_every_export_has_a_check():
    libraries = sorted(built_in_libraries(evaluator()))
    checked = checked_by_tables(CASES)
    for path in (ROOT / "tests").rglob("*.py"):
        if path.name.startswith(("test_", "check_")) and not path.samefile(__file__):
            checked |= checked_by_python(path.read_text("utf-8"), libraries)
    unchecked = [
        f"{library}: {' '.join(sorted(name for name, _ in missing))}"
        for library in libraries
        if (missing := exports(library) - checked)
    ]
    assert not unchecked, "add a line to tests/language/tables for:\n" + "\n".join(unchecked)


@pytest.mark.parametrize(
    ("source", "counts"),
    [
        ("(xcons 1 2)", True),
        ("(list 'a '(b) #\\( (map xcons a b))", True),
        ("(list) ; (xcons 1 2)", False),
        ("(list #| (xcons 1 2) |# #;(xcons 1 2))", False),
        ('(list "\\" (xcons 1 2)")', False),
        ("(list 'xcons '(a (xcons 1 2)) #((xcons)))", False),
    ],
)
def test_only_code_counts(source, counts):
    [xcons] = [export for export in exports("(srfi 1)") if export[0] == "xcons"]
    assert (xcons in checked_by_tables([Case("", "", source, False, "")])) == counts
    assert (xcons in checked_by_python(f"def test_it(): assert result({source!r})", [])) == counts


@pytest.mark.parametrize(
    "case",
    [
        Case("", "", "(let ((xcons list)) (xcons 1 2))", False, "(1 2)"),
        Case("", "", "(define (xcons) 1) (xcons)", False, "1"),
        Case("", "", "(xcons)", True, "expected 2 arguments"),
    ],
)
def test_a_namesake_or_an_error_does_not_count(case):
    assert "xcons" not in dict(checked_by_tables([case]))


@pytest.mark.parametrize(
    "source",
    [
        "def test_it(): assert works()  # (xcons 1 2)",
        'def test_it(): "(xcons 1 2)"',
        'def test_it(): assert result("xcons is missing")',
        'def test_it(): assert works() == "(xcons 1 2)", "(xcons 1 2)"',
        'UNUSED = "(xcons 1 2)"',
    ],
)
def test_python_text_that_is_never_run_does_not_count(source):
    assert "xcons" not in dict(checked_by_python(source, []))
