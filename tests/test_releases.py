"""Programs written against a release keep working."""

import pytest
from support import ROOT, evaluator, failure, output, result, script


def released():
    for paragraph in (ROOT / "tests/released_names.txt").read_text().split("\n\n")[1:]:
        heading, _, names = paragraph.partition("\n")
        yield heading.removesuffix(" *"), heading.endswith("*"), names.split()


def test_every_released_name_is_there_and_means_the_same():
    seen = set()
    for library, is_default, names in released():
        exports = evaluator().library(library).exports
        assert set(names) <= set(exports), library
        for name in set(names) - seen if is_default else ():
            seen.add(name)
            assert evaluator().builder.default_export(name) == exports[name], name


@pytest.mark.parametrize("imports", ["(mine) (srfi 170)", "(srfi 170) (mine)"])
def test_our_growing_libraries_do_not_displace_a_users_import(imports):
    script(
        "(define-library (mine) (import (scheme base)) (export open-file) (begin (define open-file 1)))",
        "mine.sld",
    )
    assert output("-p", f"(import (scheme base) {imports}) open-file") == "1\n"


def test_eval_sees_the_defaults_that_a_program_lacks():
    start = "(import (scheme base) (scheme eval)) (define x 16) (define (fold) 'own) "
    assert result(start + "(eval '(list (sqrt x) (fold) ((cut + 1 <>) 2)))") == "(4 own 3)"
    assert result(start + "(define (f) (sqrt 1)) (eval '(sqrt x))") == "4"
    assert result(start + "(eval '(set! abs -)) (eval '(abs x))") == "-16"
    assert failure(start + "(eval '(sqrt x)) (iota 1)") == "unbound variable: iota"
    assert failure(start + "(eval '(sqrt x) (environment '(scheme base)))").endswith(": sqrt")


@pytest.mark.parametrize(
    ("mention", "printed"),
    [("", "012end"), ("(define (f) (eval 1))", "012end"), ('(define (f) (load "x"))', "01end")],
)
def test_the_continuation_of_a_top_level_form(mention, printed):
    source = """(define k #f) (define n 0) (display (call/cc (lambda (c) (set! k c) n)))
    (set! n (+ n 1)) (if (< n 3) (k n)) (display "end")"""
    assert output(script(mention + source)) == printed
