"""(import (ttyscheme)): all that a script with no import sees."""

import pytest
from support import command, evaluator, failure, output, result, script

from interpreter.data.types import make_list, symbol
from srfi205.host import TerminalHost

CONFIG = """(define-library (acme config) (import (ttyscheme)) (export speed sort twice iota)
  (begin (define speed (cut * 2 (fold + 0 (iota 4))))
         (define (sort) (assume 1 2))
         (define (assume . all) all)
         (define-syntax twice (syntax-rules () ((_ x) (make-list 2 (string-pad x 2)))))))"""


@pytest.mark.parametrize("imports", ["(ttyscheme) (acme config)", "(acme config) (ttyscheme)"])
def test_a_script_grows_a_library(imports):
    script(CONFIG, "acme/config.sld")
    path = script(f'(import {imports}) (write (list (speed) (sort) (twice "a") (terminal? 1)))')
    assert [output(path), output(path)] == ['(12 (1 2) (" a" " a") #f)'] * 2


def test_a_library_lends_its_importer_nothing_more():
    script(CONFIG, "acme/config.sld")
    assert output("-p", '(import (acme config)) (twice "a")') == '(" a" " a")\n'
    assert output("-p", "(import (acme config)) (iota 2)") == "(0 1)\n"
    assert "unbound variable: fold" in command("-e", "(import (acme config)) fold").stderr


def test_it_has_just_the_names_of_the_default_libraries():
    builder = evaluator().builder
    top = builder.new_toplevel(sees_defaults=False, is_open=False)
    expected = {}
    for library in reversed(TerminalHost.defaults):
        expected |= evaluator().library(library).exports
    assert builder.exports(make_list([symbol("ttyscheme")]), top) == expected


@pytest.mark.parametrize("form_by_form", [False, True])
@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("(import (ttyscheme)) (define (f) (receive 1)) (define (receive x) x) (f)", "1"),
        ("(import (ttyscheme)) (define (f) (iota 2)) (set! iota -) (f)", "-2"),
        ("(import (prefix (ttyscheme) t:)) (t:if 1 (t:iota 2) 3)", "(0 1)"),
        ("(import (only (ttyscheme) iota)) (iota 2)", "(0 1)"),
        ("(import (rename (srfi 1) (last iota)) (except (ttyscheme) if)) (iota '(1 2))", "2"),
        ("(cond-expand ((library (ttyscheme)) 1) (else 2))", "1"),
        ("(eval '(iota 2) (environment '(ttyscheme)))", "(0 1)"),
    ],
)
def test_it_is_a_library_like_another(source, value, form_by_form):
    assert result(source, form_by_form) == value


def test_another_librarys_variable_still_cannot_be_assigned():
    assert "cannot be assigned" in failure("(import (ttyscheme) (srfi 1)) (set! iota 1)")


def test_a_users_library_of_that_name_wins_even_over_the_cache():
    path = script("(import (scheme write) (ttyscheme)) (write (iota 2))")
    assert output(path) == "(0 1)"
    own = "(define-library (ttyscheme) (import (scheme base)) (export (rename - iota)))"
    script(own, "ttyscheme.sld")
    assert output(path) == "-2"


def test_only_what_is_used_is_loaded():
    path = script("(import (ttyscheme)) (display (+ 1 2))")
    output(path)
    imports = command(path, PYTHONPROFILEIMPORTTIME="1").stderr
    assert "interpreter.runtime.machine" in imports
    assert not any(name in imports for name in ("lark", "primitives.srfi", "srfi205.primitives"))
