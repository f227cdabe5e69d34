"""What an uncaught error shows, and source files as people save them."""

import codecs
import re

import pytest
from support import command, evaluator, output, result, script

from interpreter.data.errors import SchemeError
from interpreter.outcome.report import describe


def report(source):
    done = command(script(source))
    assert done.returncode == 70
    assert "Traceback" not in done.stderr
    return done.stderr


def test_the_whole_report():
    source = "(define (inner x)\n  (+ 1 (car x)))\n(define (outer)\n  (map inner '(5)))\n(outer)\n"
    expected = """\
script.scm:2:8: car: expected a pair, got 5
  2 |   (+ 1 (car x)))
    |        ^
  in inner (script.scm:2:8)
  in outer (script.scm:4:3)
  at the top level (script.scm:5:1)
"""
    assert report(source) == expected
    assert report(source) == expected  # From the cache.


@pytest.mark.parametrize(
    ("source", "start"),
    [
        ("(define (f)\n  (list 1\n(f)", "2:3: this '(' is never closed"),
        ('(display "a)\n(newline)', "1:10: this string is never closed"),
        ("\n #| a", "2:2: this #| comment is never closed"),
        ("(list 1\n  (let ((x)) x))", "2:3: expected (let"),
        ("(list 1 (when #t\n  nowhere))", "2:3: unbound variable: nowhere"),
        ("(list\n (quotient 1 0))", "2:2: quotient: division by zero"),
        ("(list\n (for-each car 1))", "2:2: for-each: expected a list"),
        ("(define (f) (raise 'up))\n(guard (e (#f 1)) (f))", "1:13: uncaught exception: up"),
        ("(define-record-type t (make) t? (a a))\n(list (a 1))", "2:7: a: expected a record"),
        ("\n(import (scheme base) (no such))", "2:23: no library (no such)"),
        ('\n(include "absent.scm")', '2:1: No such file or directory: "absent.scm"'),
        (
            "(display\u00a01)",
            "1:9: found U+00A0 (no-break space) outside a string; use a plain space",
        ),
        (b'\n(display "caf\xe9")', "2:14: byte #xe9 is not UTF-8"),
        ("(list)".encode("utf-16-le"), "1:1: this looks like UTF-16"),
    ],
)
def test_the_place_is_named(source, start):
    assert report(source).startswith(f"script.scm:{start}")


@pytest.mark.parametrize(
    ("source", "hint"),
    [
        ("(dispaly 1)", "did you mean display?"),
        ("(define counter 1) (+ countr 1)", "did you mean counter?"),
        ("(let ((total 1)) totl)", "did you mean total?"),
        ("(import (scheme base)) (display 1)", "it is exported by (scheme write)"),
        ("(tcgetattr 0)", "it is exported by (ncurses extra)"),
        ("(import (scheme write)) (if 1 2)", "importing (ttyscheme) gives all"),
        ("(import (scheme write)) (if 1 2)", "ttyscheme --check script.scm lists"),
        ("(eval 1) (map cut '())", "it is a keyword"),
        ('(open-serial-port "none" 9600 (timeout 1))', "needs a quote: '(timeout 1)"),
        ("(stty (current-input-port) no-echo)", "stty's setting, it needs a quote: 'no-echo"),
        ('(run-program (list "true") (folder "/"))', 'needs a quote: \'(folder "/")'),
        ('(read-line (spawn-on-pty (list "true")))', "(process-port process) gives"),
        ('(expect (spawn-on-pty (list "true")) 1 ("a"))', "(process-port process) gives"),
        ("(list 0x1F)", "write the number as #x1F"),
        ("(list -0b11)", "write the number as #b-11"),
        ('(format "~02x" 1)', "(number->hex-string n 2)"),
        ('(format "at ~4,\'0X" 1)', "(number->hex-string n 4)"),
        ("(f) (define (f) 1)", "it is used before its definition has run"),
    ],
)
def test_hints(source, hint):
    assert hint in report(source)
    assert hint in report(source)


@pytest.mark.parametrize(
    ("source", "hint"),
    [
        ("(tcgetattr 0)", "(ttyscheme)"),
        ("(stty port 'echo)", "quote"),
        ("(list (timeout 1))", "quote"),
        ("(f) (define (f) 1)", "--check"),
    ],
)
def test_a_hint_that_would_not_help_is_not_given(source, hint):
    assert hint not in report(source)


def test_control_characters_are_escaped():
    text = report('(error "\\x1b;[2J\x07" "\\x9b;")')
    assert text.startswith('script.scm:1:1: \\x1b;[2J\\a "\\x9b;"\n')
    assert text.replace("\n", "").isprintable()


def test_long_values_and_lines_are_cut():
    assert len(report(f"(list {'1 ' * 5000} (vector-ref (iota 10000) 0))")) < 500


def test_a_failing_after_thunk_does_not_hide_the_first_error():
    text = report('(dynamic-wind values (lambda () (error "first")) (lambda () (error "second")))')
    assert text.startswith("script.scm:1:33: first\n")
    assert text.endswith("on the way out, an after-thunk failed: second\n")


PROGRAM = '; é\n(define s "é\n|")\f\n(write [list s #\\λ]) ; end'


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + PROGRAM.encode(),
        codecs.BOM_UTF16_LE + PROGRAM.replace("\n", "\r\n").encode("utf-16-le"),
        codecs.BOM_UTF16_BE + PROGRAM.encode("utf-16-be"),
        PROGRAM.replace("\n", "\r\n").encode(),
        PROGRAM.replace("\n", "\r").encode(),
    ],
)
def test_files_as_people_save_them(content):
    locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert output(script(content), **locale) == '("é\\n|" #\\λ)'


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("(for-each (lambda (x) (car x)) '(1))", "in a lambda (<-e>:1:23)"),
        ("(define (f) (map (lambda (x) (car x)) '(1))) (f)", "in a lambda in f (<-e>:1:30)"),
        ('(define (f) (error "no")) (guard (e (#t (raise e))) (f))', "in f (<-e>:1:13)"),
        ("(define-module m (use gauche.termios))", "there is no define-module"),
        ("(list (use gauche.termios))", "use is not allowed where an expression belongs: (use"),
        ("(define f (case-lambda ((a) 1))) (f)", "f: expected 1 argument, got 0"),
    ],
)
def test_reports_speak_of_what_was_written(source, expected):
    assert expected in command("-e", source).stderr


def test_a_byte_that_is_not_utf8_may_stand_only_in_a_comment():
    assert command(script(b"; caf\xe9\n#| \xff |# (display 1)")).stdout == "1"
    done = command(script(b'; \xe9\n(display "a\n caf\xe9")'))
    assert done.stderr.startswith("script.scm:3:5: byte #xe9 is not UTF-8")


@pytest.mark.parametrize(
    ("name", "expected"),
    [("core", "(lambda (n) (if (< n 2)"), ("statements", "leave 0"), ("python", "while True:")],
)
def test_each_pass_can_be_shown(name, expected):
    source = "(define (f n) (when (< n 2) (f (+ n 1)))) (exit 9)"
    for done in (
        command("--show", name, "-e", source),
        command("-i", stdin=f",show {name} {source}"),
    ):
        assert (done.returncode, expected in done.stdout) == (0, True), done


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("(with-raw-mode 1 2)", ["(with-raw-mode port proc min time)"]),
        ("(car)", ["(car pair)"]),
        ("(map cons '(1))", ["(cons car cdr)"]),
        ("(define cut-out substring) (apply cut-out '())", ["(substring string [start [end]])"]),
        ("(call/cc)", ["(call/cc receiver)"]),
        ("(assoc 1)", ["(assoc key alist [same?])"]),
        ("(current-output-port 1 2)", ["(current-output-port)"]),
        ("((make-parameter 1) 2 3)", ["(parameter [value])"]),
        ("(string-count 1)", ["(string-count string test [start [end]])"]),
        ('(string-count "" 1 2 3 4)', ["(string-count string test [start [end]])"]),
        ("(sort '() < - 4)", ["(sort sequence less? [key])"]),
        ("(import (posix tty)) (TC.drain)", ["(TC.drain file)"]),
        ("(define (area width height) 1) (area 1)", ["(area width height)"]),
        ("(define (car a b) 1) (car 1)", ["(car a b)"]),
        ("(define (f a . others) (lambda () others)) (f)", ["(f a . others)"]),
        ("(define (f a . others) (set! a 1) (set! others 2)) (f)", ["(f a . others)"]),
        ("(define (f) (define (g n) (if n (+ 1 (g)) 0)) (g 1)) (f)", ["(g n)"]),
        ("(for-each (lambda (key value) 1) '(1))", ["(lambda (key value) ...)"]),
        ("(define f (case-lambda ((a) 1) ((a b . c) 2))) (f)", ["(f a)", "(f a b . c)"]),
        ("(define-record-type p (make-p x y) p? (x p-x) (y p-y)) (make-p)", ["(make-p x y)"]),
        ("(define-library (l) (import (scheme base)) (export f) (begin (define (f x) x))) (import (l)) (f)", ["(f x)"]),
    ],
)  # fmt: skip
@pytest.mark.parametrize("form_by_form", [False, True])
def test_a_wrong_count_shows_how_to_call(source, expected, form_by_form):
    with pytest.raises(SchemeError) as caught:
        result(source, form_by_form)
    shapes = re.findall("^ +(?:usage|or): (.*)", describe(caught.value, evaluator()), re.MULTILINE)
    assert shapes == expected


def test_the_usage_follows_the_source_line():
    expected = """\
script.scm:1:1: with-raw-mode: expected 4 arguments, got 2
  1 | (with-raw-mode 1 2)
    | ^
  usage: (with-raw-mode port proc min time)
"""
    assert report("(with-raw-mode 1 2)") == expected
    assert report("(with-raw-mode 1 2)") == expected  # From the cache.


def test_a_report_is_straight_whatever_the_program_has_left(terminal):
    terminal.run("(stty port 'no-opost)\n(car 1)")
    assert (terminal.finish(), terminal.has("-OPOST")) == (70, True)
    assert terminal.output.count(b"\n") == terminal.output.count(b"\r\n") > 1


@pytest.mark.parametrize("clause", ["(#f 1)", "(#t (raise e))"])
def test_an_error_that_a_guard_passes_on_keeps_its_calls(clause):
    report = command("-e", f'(define (f) (error "no"))\n(guard (e {clause})\n(list (f)))').stderr
    calls = ["in f (<-e>:1:13)", "at the top level (<-e>:3:7)", "at the top level (<-e>:2:1)"]
    assert [line.strip() for line in report.splitlines()[3:]] == calls
