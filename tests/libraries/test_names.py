"""The newer built-in libraries give way to a user's own libraries and definitions."""

import os

import pytest
from support import command, output, result, script

from interpreter.api import Interpreter

OWN = "(define-library (srfi 132) (import (scheme base)) (export list-sort) (begin (define (list-sort less? x) 'mine)))"
USE = "(import (scheme base) (scheme write) (srfi 132)) (write (list-sort < '(2 1)))"


def test_a_users_library_wins_even_after_the_script_was_cached():
    main = script(USE, "project/main.scm")
    assert output(main) == "(1 2)"
    own = script(OWN, "project/srfi/132.sld")
    assert [output(main), output(main)] == ["mine", "mine"]
    os.remove(own)
    assert output(main) == "(1 2)"


def test_a_users_library_wins_within_another_of_theirs():
    script("(define-library (mine) (import (srfi 132)) (export list-sort))", "mine.sld")
    main = script(USE.replace("(srfi 132)", "(mine)"))
    assert output(main) == "(1 2)"
    script(OWN, "srfi/132.sld")
    assert output(main) == "mine"


def test_built_in_libraries_keep_using_each_other():
    script(OWN, "srfi/132.sld")
    source = USE.replace("(srfi 132)", "(srfi 132) (prefix (scheme sort) our-)")
    assert output(script(source + "(write (our-list-sort < '(2 1)))")) == "mine(1 2)"


@pytest.mark.parametrize("form_by_form", [False, True])
@pytest.mark.parametrize("name", ["cut", "assume", "test-equal", "and-let*", "sort"])
@pytest.mark.parametrize(
    "program",
    [
        "(define (NAME a b) (list b a)) (NAME 1 2)",
        "(define (main) (NAME 1 2)) (define (NAME a b) (list b a)) (main)",
        "(define (main) (apply NAME '(1 2))) (begin (define NAME (lambda (a b) (list b a)))) (main)",
        "(define (main) (define (f) (NAME 1 2)) (define (NAME a b) (list b a)) (f)) (main)",
    ],
)
def test_a_scripts_own_procedure_wins(program, name, form_by_form):
    assert result(program.replace("NAME", name), form_by_form) == "(2 1)"


@pytest.mark.parametrize("name", ["cut", "test-equal"])
def test_a_scripts_own_macro_may_define_it(name):
    program = f"""(define-syntax def (syntax-rules () ((_ name value) (define name value))))
    (define (main) ({name} 1 2)) (def {name} (lambda (a b) (list b a))) (main)"""
    assert result(program) == "(2 1)"


@pytest.mark.parametrize(
    ("use", "library"),
    [
        ("(list-sort < '())", "(srfi 132)"),
        ("(json-read)", "(srfi 180)"),
        ("(cut + 1 <>)", "(srfi 26)"),
        ("(and-let* ((x 1)) x)", "(srfi 2)"),
        ('(test-group "a" (define x 1) x)', "(srfi 64)"),
        ("(and-let* () 1)", "(srfi 2)"),
    ],
)
def test_an_unbound_name_says_what_to_import(use, library):
    done = command(script(f"(import (scheme base)) {use}"))
    assert done.returncode == 70
    assert f"it is exported by {library}" in done.stderr


@pytest.mark.parametrize("name", ["assume", "expect"])
def test_a_loaded_file_may_use_what_the_script_defines_later(name):
    script(f"(define (check x) ({name} x))", "helpers.scm")
    script(f"(define ({name} x) (list x))", "later.scm")
    for definition in f"(define ({name} x) (list x))", '(load "later.scm")':
        assert result(f'(load "helpers.scm") {definition} (check 1)') == "(1)"
    assert result(f"(eval '(define (check x) ({name} x))) (define {name} list) (check 1)") == "(1)"


NEWER_MACROS = [
    "and-let*", "answering", "assume", "cut", "cute", "define-options", "endianness", "expect",
    "python-with", "rx", "test-assert", "test-equal", "test-error", "test-group",
]  # fmt: skip
LATE_DEFINITIONS = [
    '(define (main) (NAME "a" 2)) (for-each load (list "own.scm")) (main)',
    '(define (main) (load "own.scm") (NAME "a" 2)) (main)',
    '(begin (load "own.scm") (NAME "a" 2))',
    """(define (main) (apply NAME '("a" 2))) (apply load '("own.scm")) (main)""",
    """(define (main) (NAME (car (NAME "a")) (if #t 2 unbound))) (eval '(define NAME list)) (main)""",
    """(define-syntax own (syntax-rules () ((_ x) (NAME x 2))))
       (define (main) (own "a")) (let () (load "own.scm")) (main)""",
    """(define (main) (set! NAME (let ((old NAME)) (lambda (x) (old x 2)))) (NAME "a"))
       (let () (load "own.scm")) (main)""",
]


@pytest.mark.parametrize("program", LATE_DEFINITIONS)
def test_a_procedure_that_is_defined_while_the_script_runs_wins(program):
    for name in NEWER_MACROS:
        script(f"(define ({name} . all) all)", "own.scm")
        if not (name in ("rx", "and-let*") and "unbound" in program):
            assert result(program.replace("NAME", name)) == '("a" 2)', name


def test_a_procedure_that_is_defined_later_at_the_repl_or_by_python_wins():
    entries = '(define (main) (expect "a" 2))\n(define expect list)\n(main)\n'
    assert '("a" 2)' in output("-i", stdin=entries)
    scheme = Interpreter()
    scheme.eval('(define (main) (rx "a"))')
    assert scheme.eval("(regexp? (main))") is True
    scheme["rx"] = str.upper
    assert scheme.eval("(main)") == "A"


@pytest.mark.parametrize(
    ("use", "own", "value"),
    [
        ("((cut + 1 <>) 2)", "cut list", "3"),
        ('(regexp? (rx "a"))', "rx 5", "#t"),
        ("(regexp? (rx (+ alpha)))", "rx list", "#t"),
        ("(and-let* ((x 1)) x)", "and-let* list", "1"),
        ("""(expect (open-input-string "OK") 1 ("OK" 'done))""", "expect list", "done"),
        ("(and-let* ((x (cut 1 2))) x)", "cut list", "(1 2)"),
    ],
)
def test_a_use_that_only_the_macro_can_serve_keeps_the_macro(use, own, value):
    assert result(f"(define (main) {use}) (eval '(define {own})) (main)") == value


def test_a_macro_that_defines_names_works_in_a_body_that_runs_form_by_form():
    source = '(define (main) (define-options "x" (flag loud "y")) loud) (write (main))'
    assert output(script(source + "(eval 1)"), "--loud") == "#t"


def test_a_misused_macro_is_reported_if_no_procedure_takes_its_place():
    done = command(script("(define (main)\n  (expect 1))\n(eval '(main))"))
    assert done.stderr.startswith("script.scm:2:3: expected (expect port seconds")


def test_a_loaded_files_own_names_win_over_the_defaults_that_it_is_lent():
    script("(define (main) (receive 1 2)) (define receive list)", "own.scm")
    assert result('(import (scheme base) (scheme load)) (load "own.scm") (main)') == "(1 2)"


@pytest.mark.parametrize("literal", ["sort", "expect"])
@pytest.mark.parametrize("imports", ["(eval '(import (dsl)))", "(import (ttyscheme) (dsl))"])
def test_a_default_name_still_matches_a_librarys_literal(literal, imports):
    rules = f"(define-syntax m (syntax-rules ({literal}) ((_ {literal}) 'yes) ((_ x) 'no)))"
    script(f"(define-library (dsl) (import (scheme base)) (export m) (begin {rules}))", "dsl.sld")
    uses = f"(list (m {literal}) (let (({literal} 1)) (m {literal})))"
    assert output("-p", imports + uses) == "(yes no)\n"
