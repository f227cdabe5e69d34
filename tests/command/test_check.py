"""ttyscheme --check."""

import os

import pytest
from support import ROOT, command, evaluator, output, script

from interpreter.command.check import check
from interpreter.loader.cache import default_folder
from interpreter.loader.evaluator import Evaluator
from srfi205.host import TerminalHost


def faults(source, name="script.scm"):
    lines = check(script(source, name), Evaluator(TerminalHost(), [""], default_folder()))
    return [line.removeprefix(f"{name}:") for line in lines.values()]


def test_a_script_that_has_grown_an_import():
    script(
        """(define-library (acme config) (import (scheme base) (acme empty)) (export setting)
  (begin (define (setting name) (display name))))""",
        "acme/config.sld",
    )
    script("(define-library (acme empty))", "acme/empty.sld")
    assert output("-e", "(import (acme config))") == ""  # So it is in the cache.
    source = """(import (acme config))
(define (main)
  (case (read-key) ((1) (receive 0x10)) (else (setting))))
(define (receive port) (open-serial-port port 9600 (timeout 1)))"""
    done = command("--check", script(source), "acme/config.sld")
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.splitlines() == [
        "acme/config.sld:2:34: unbound variable: display; add (import (scheme write))",
        "script.scm:2:2: unbound variable: define; add (import (scheme base))",
        "script.scm:3:4: unbound variable: case; add (import (scheme base))",
        "script.scm:3:10: unbound variable: read-key; add (import (ttyscheme terminal))",
        "script.scm:3:34: unbound variable: 0x10; write the number as #x10",
        "script.scm:3:47: setting: expected 1 argument, got 0",
        "script.scm:4:25: unbound variable: open-serial-port; add (import (ttyscheme serial))",
        "script.scm:4:53: unbound variable: timeout; "
        "as open-serial-port's option, it needs a quote: '(timeout 1)",
    ]


def test_nothing_runs():
    touch = '(call-with-output-file "ran" newline)'
    script(f"(define-library (loud) (import (ttyscheme)) (begin {touch}))", "loud.sld")
    script(touch, "loaded.scm")
    path = script(f'(import (ttyscheme) (loud)) {touch} (load "loaded.scm") (car (list 1))')
    assert output("--check", path) == ""
    assert not os.path.exists("ran")


def test_a_check_leaves_nothing_in_the_cache_for_a_run_to_find():
    script(
        "(define-library (one) (import (scheme base)) (export x) (begin (define x 1)))", "one.sld"
    )
    path = script("(import (scheme write) (one)) (write x)")
    assert [output("--check", path), output(path)] == ["", "1"]


def test_our_own_programs_have_no_faults():
    paths = [*ROOT.glob("examples/*.scm"), *ROOT.glob("benchmarks/*/*.scm")]
    assert len(paths) > 20
    assert output("--check", *paths) == ""


@pytest.mark.parametrize(
    ("source", "starts"),
    [
        ("(define (f) (let (x) 1) (if) (begin (define) (g)))", ["1:13: ex", "1:25", "1:37", "1:47"]),
        ("(define (f) #\\bad)\n(f) (g)\n(list 1))\n(list\n(if)", ["1:13", "2:6", "3:9", "4:1", "5:1"]),
        ("(define-syntax m (syntax-rules))\n(m (a b) ())", ["1:18: expected (syntax-rules"]),
        ("(import (no such) (scheme base))\n(its-own ()) (if) (sin 1)", ["1:9", "2:14", "2:20"]),
        ("(import (srfi 1) (scheme base)) (set! iota 1)", ["1:39: an imported variable"]),
        ("(set! nowhere 1) nowhere", ["1:7: unbound variable: nowhere"]),
        ("(define (f) (m)) (define-syntax m (syntax-rules ()))", ["1:14: unbound variable: m; this"]),
        ("(eval '(define x 1)) x y", ["1:24: unbound variable: y"]),
        ("(tcgetattr 0)", ["1:2: unbound variable: tcgetattr; add (import (ncurses extra))"]),
        ("(car 1 2)", ["1:1: car: expected 1 argument, got 2"]),
        ("(sort 1 2 3 4)", ["1:1: sort: expected 2 to 3 arguments, got 4"]),
        ("(define (f) (g 1)) (define (g a b . c) a)", ["1:13: g: expected at least 2"]),
        ("(let* ((n 1) (f (lambda (x) x))) (f n n))", ["1:34: f: expected 1"]),
        ("((lambda (a) a) 1 2)", ["1:1: anonymous procedure: expected 1 argument, got 2"]),
        ("((lambda (a b . c) a) 1)", ["1:1: anonymous procedure: expected at least 2"]),
        ("((case-lambda (() 1) ((a b) 2)) 1)", ["1:1: anonymous procedure: expected 0 or 2"]),
        ("(let loop ((i 0)) (loop))", ["1:19: loop: expected 1"]),
        ("(define f (case-lambda (() 1) ((a b) 2))) (f 1)", ["1:43: f: expected 0 or 2"]),
        ("(define-record-type p (make a) p? (a a)) (make) (a)", ["1:42: make:", "1:49: a:"]),
    ],
)  # fmt: skip
def test_faults(source, starts):
    found = faults(source)
    assert len(found) == len(starts), found
    assert all(map(str.startswith, found, starts)), found


@pytest.mark.parametrize(
    "source",
    [
        "(import (scheme base)) (define (f) (receive 1) `(cut sin)) (define (receive x) x)",
        "(define (f) (expect 1)) (define (expect x) x)",
        "(define (f) 1) (set! f car) (f 1)",
        "(define (f) 1) (f) (define (f x) x) (f 1)",
        "(display 1 (current-output-port)) (define (display x) x) (display 1)",
        "(define (f car) (car))",
        "((lambda (a . b) a) 1 2 3) ((lambda a a)) (((lambda () car)) '(1))",
        "(test-error ((lambda (a) a)))",
        "(let ((f (lambda () 1))) (set! f car) (f 1))",
        "(let loop ((f (lambda () 1)) (n 0)) (if (= n 0) (loop - 1) (f n)))",
        "(do ((f (lambda () 1) -) (n 0 1)) ((= n 1) (f n)))",
        "(cond-expand (guile (unknown #t)) (else 1))",
        "(test-error (car)) (test-error nowhere)",
        '(define (f) (expect 1)) (load "own.scm")',
        '(load "own.scm") (twice (a b))',
        '(import (scheme base) (scheme load)) (load "own.scm")',
        '(for-each load (list "own.scm")) (twice ()) anything',
        "(eval ''cut) (cut + 1 <>)",
        "(define-library (a) (import (ttyscheme)) (export iota)) (import (a)) (iota 1)",
    ],
)
def test_what_is_no_fault(source):
    own = "(define (expect x) (sin x)) (define-syntax twice (syntax-rules () ((_ x) '(x x))))"
    script(own, "own.scm")
    assert faults(source) == []


@pytest.mark.parametrize(
    "declarations",
    [
        "(begin (define (f)))",
        "(begin (define f #\\bad))",
        "(begin (define f 1)",
        "(import (no such))",
        '(include "absent.scm")',
        "(define f 1)",
    ],
)
def test_a_fault_in_a_library_leaves_those_of_its_importer_in_view(declarations):
    script(f"(define-library (a) (import (scheme base)) (export f) {declarations})", "a.sld")
    for spec in "(a)", "(only (a) f)", "(rename (a) (f g))":
        *in_library, unbound = faults(f"(import (scheme base) {spec})\n(f made ()) made (oops)")
        assert in_library and all(line.startswith("a.sld:") for line in in_library)
        assert unbound == "2:19: unbound variable: oops"


@pytest.mark.parametrize(
    ("spec", "declaration"),
    [("(prefix (a) b-)", ""), ("(a)", '(include-library-declarations "absent.scm")')],
)
def test_a_faulty_library_may_give_names_that_it_does_not_spell(spec, declaration):
    script(f"(define-library (a) (export f) {declaration})", "a.sld")
    assert [line[:6] for line in faults(f"(import {spec}) (b-f)")] == ["a.sld:"]


def test_a_loaded_file_is_checked():
    script("(define (f) (car))", "own.scm")
    assert faults('(load "own.scm") (f 1)') == [
        "own.scm:1:13: car: expected 1 argument, got 0",
        "1:18: f: expected 0 arguments, got 1",
    ]


def test_a_procedure_of_the_users_that_is_called_load_excuses_nothing():
    body = "(begin (define (load amps) amps))"
    script(f"(define-library (psu) (import (scheme base)) (export load) {body})", "psu.sld")
    assert faults("(import (psu)) (load 2) (load 1 2) (oops)") == [
        "1:25: load: expected 1 argument, got 2",
        "1:37: unbound variable: oops",
    ]


def test_the_number_of_arguments_is_known_for_any_built_in_procedure():
    names = [name for name in evaluator().builder.exporters if name.startswith("string-")]
    found = faults("\n".join(f"({name}) ({name}{' 1' * 12})" for name in names))
    flagged = {line.split(": ")[1] for line in found}
    assert set(names) - flagged == {"string-append", "string-append/shared"}


def test_any_built_in_name_may_be_called():
    source = "\n".join(f"(|{name}|)" for name in evaluator().builder.exporters if name != "load")
    assert any(": car: expected 1 argument" in line for line in faults(source))


@pytest.mark.parametrize("arguments", [[], ["-e", "1"]])
def test_it_needs_files(arguments):
    assert command("--check", *arguments).returncode == 2


def test_a_missing_file_is_a_fault_and_the_others_are_still_checked():
    done = command("--check", "absent.scm", "-", stdin="(car)")
    assert done.returncode == 1
    assert [line.split(": ")[0] for line in done.stdout.splitlines()] == [
        "absent.scm:1:1",
        "<stdin>:1:1",
    ]
