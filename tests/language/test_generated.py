"""Generated programs, judged by Guile and by each other way of running them."""

import ast
import inspect
import shutil
from types import CodeType

import pytest
from language.generator import program
from support import command, output, result, script

from interpreter.compiler.line_tables import shortened
from interpreter.ports.output import flush_all
from interpreter.runtime import machine


@pytest.mark.skipif(not shutil.which("guile"), reason="Guile is not installed")
@pytest.mark.parametrize("seed", range(4))
def test_same_results_as_guile(seed):
    path = script(program(seed, 40))
    theirs = command(path, program=["guile", "--no-auto-compile", "--r7rs"]).stdout
    assert theirs.count("\n") == 40
    assert output(path) == theirs


def test_a_shortened_table_gives_each_instruction_the_same_line():
    def places(code):
        inner = [places(each) for each in code.co_consts if isinstance(each, CodeType)]
        return list(code.co_positions()), inner

    tree = ast.parse(inspect.getsource(machine))
    for node in ast.walk(tree):  # As the compiler leaves them.
        node.col_offset, node.end_col_offset, node.end_lineno = 0, None, None
    code = compile(tree, "", "exec")
    assert places(shortened(code)) == places(code)
    assert len(shortened(code).co_linetable) < len(code.co_code) / 2


@pytest.mark.parametrize("seed", range(10, 13))
def test_results_do_not_depend_on_where_the_stack_fills(seed, monkeypatch, capfd):
    source = program(seed, 20)
    printed = set()
    for frames, form_by_form in (5000, False), (5000, True), (190, False), (233, False):
        monkeypatch.setattr(machine, "STACK_FRAMES", frames)
        result(source, form_by_form)
        flush_all()
        printed.add(capfd.readouterr().out)
    assert [text.count("\n") for text in printed] == [20]
