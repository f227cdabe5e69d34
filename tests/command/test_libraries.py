"""Libraries in files, and the cache of compiled code."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from support import TTYSCHEME, command, output, script

MAIN = "(import (scheme write) (my lib)) (display (value))"


def library(folder, body, imports=""):
    head = f"(define-library (my lib) (import (scheme base) {imports}) (export value)"
    script(f"{head} {body})", f"{folder}/my/lib.sld")


def constant(folder, value):
    library(folder, f"(begin (define-syntax value (syntax-rules () ((_) {value}))))")


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "ttyscheme"


def test_the_nearest_library_wins_even_over_the_cache():
    main = script(MAIN, "app/main.scm")
    for number, folder in enumerate(["variable", "flag", "app"]):
        constant(folder, number)
        assert output("-I", "flag", main, TTYSCHEME_PATH="none:variable") == str(number)


def test_a_missing_library_names_the_places():
    done = command("-Iflag", script(MAIN, "app/main.scm"), TTYSCHEME_PATH="variable")
    assert "app/my/lib.sld, flag/my/lib.sld, variable/my/lib.sld" in done.stderr


def test_a_cycle_is_named():
    library(".", "", "(other)")
    script("(define-library (other) (import (my lib)))", "other.sld")
    assert "(my lib) -> (other) -> (my lib)" in command(script(MAIN)).stderr


def test_a_library_runs_once_and_even_if_it_is_not_used():
    script('(define-library (loud) (import (scheme write)) (begin (display "loud")))', "loud.sld")
    library(".", "(begin (define (value) 1))", "(loud)")
    path = script("(import (loud) (my lib))")
    assert [output(path), output(path)] == ["loud", "loud"]


def test_includes_are_found_beside_their_file_and_followed_by_the_cache():
    library(".", '(include-library-declarations "parts/declarations.scm")')
    script('(cond-expand (ttyscheme (include-ci "BODY.scm")))', "my/parts/declarations.scm")
    for number in "12":
        script(f"(DEFINE (VALUE) {number})", "my/parts/BODY.scm")
        assert output(script(MAIN)) == number


def test_includes_are_found_through_a_symbolic_link():
    os.mkdir("bin")
    for version in "12":
        script('(include "part.scm")', f"{version}/main.scm")
        script(f"(display {version})", f"{version}/part.scm")
        Path("bin/tool").unlink(missing_ok=True)
        os.symlink(f"../{version}/main.scm", "bin/tool")
        assert [output("bin/tool"), output("bin/tool")] == [version] * 2
    script("(display 3)", "bin/part.scm")
    assert output("bin/tool") == "3"


def test_a_linked_library_follows_its_link():
    os.mkdir("my")
    for version in "12":
        library(version, '(include "part.scm")')
        script(f"(define (value) {version})", f"{version}/my/part.scm")
        Path("my/lib.sld").unlink(missing_ok=True)
        os.symlink(f"../{version}/my/lib.sld", "my/lib.sld")
        assert output(script(MAIN)) == version


@pytest.mark.parametrize("keyword", ["include", "include-library-declarations"])
def test_a_file_that_includes_itself(keyword):
    library(".", f'({keyword} "a.scm")')
    script(f'({keyword} "../my/a.scm")', "my/a.scm")
    assert "a.scm:1:1: this file includes itself" in command(script(MAIN)).stderr


def test_a_macro_too_deep_to_cache():
    constant(".", "(car '(7 " + "(" * 30_000 + ")" * 30_002)
    assert [output(script(MAIN)), output(script(MAIN))] == ["7", "7"]


def test_a_change_that_keeps_size_and_time_is_seen():
    for number in "12":
        os.utime(path := script(f"(display {number})"), (0, 0))
        assert output(path) == number


def test_a_library_that_appears_changes_cond_expand():
    path = script("(display (cond-expand ((library (my lib)) 'yes) (else 'no)))")
    assert output(path) == "no"
    constant(".", 1)
    assert output(path) == "yes"


def test_literals_survive_the_cache():
    literal = '#0=(1/2 +i -0.0 #\\a "s" sym #u8(1) #(#t ()) . #0#)'
    path = script(f"(write '{literal})")
    assert [output(path), output(path)] == [literal, literal]


def test_a_warm_start_loads_neither_reader_nor_compiler():
    path = script("(import (scheme base) (srfi 205)) (terminal? 1)")
    output(path)
    imports = command(path, PYTHONPROFILEIMPORTTIME="1").stderr
    assert "interpreter.runtime.machine" in imports
    assert not any(name in imports for name in ("lark", "prompt_toolkit", "expander", "extensions"))


def test_a_damaged_or_unusable_cache_changes_nothing(cache):
    path = script("(display (map + '(1) '(2)))")
    assert output("--no-cache", path) == "(3)"
    assert not cache.exists()
    assert output(path) == "(3)"
    assert stat.S_IMODE(cache.stat().st_mode) == 0o700
    for number, entry in enumerate(sorted(cache.iterdir())):
        content = entry.read_bytes()
        entry.write_bytes([b"", content[:-9], content[:-9] + bytes(9), b"junk"][number % 4])
    assert output(path) == "(3)"
    assert output(path, XDG_CACHE_HOME=str(Path(path).absolute())) == "(3)"


def test_a_write_to_the_cache_that_fails_leaves_nothing(cache):
    limited = ["sh", "-c", 'ulimit -f 1; exec "$@"', "sh", *TTYSCHEME]
    assert output(script("(display 1)"), program=limited) == "1"
    assert not list(cache.glob("draft*"))


def test_a_cache_that_others_can_write_is_not_used(cache):
    cache.mkdir(parents=True)
    cache.chmod(0o777)
    assert output(script("(display 1)")) == "1"
    assert not any(cache.iterdir())


def test_programs_can_fill_the_cache_at_once(cache):
    path = script("(display (guard (e (#t (fold + 0 e))) (raise (iota 5))))")
    children = [subprocess.Popen([*TTYSCHEME, path], stdout=subprocess.PIPE) for _ in range(4)]
    assert [child.communicate()[0] for child in children] == [b"10"] * 4
    assert output("-m", "srfi205", path, program=[sys.executable]) == "10"


@pytest.mark.parametrize(
    "source",
    [
        "(import (scheme base) (scheme write) (peek)) (define x 7) (display (peek 'x))",
        """(define x 7) (include "peek.scm") (display (peek 'x))""",
        """(define x 7) (set-current-directory! "/") (eval '(import (peek))) (display (peek 'x))""",
    ],
)
def test_the_interaction_environment_is_the_programs_from_anywhere(source):
    script(definition := "(define (peek x) (eval x (interaction-environment)))", "peek.scm")
    imports = "(import (scheme base) (scheme eval) (scheme repl))"
    script(f"(define-library (peek) {imports} (export peek) (begin {definition}))", "peek.sld")
    assert [output(script(source)) for _ in range(2)] == ["7", "7"]


@pytest.mark.parametrize(
    ("source", "is_whole"),
    [
        ("(define (f load) `(save ,load load))", True),
        ("(define (f) (load 1) (eval 2)) (define (load x) x) (define (eval x) x)", True),
        ("(define (f) (eval 1 (environment '(scheme base))))", True),
        ('(define (f) (load "x"))', False),
        ("(define load (let ((old load)) (lambda (path) (old path))))", False),
    ],
)
def test_only_a_real_use_of_load_changes_how_a_program_runs(source, is_whole):
    # A program that is compiled whole never starts if it has a syntax error.
    assert command(script(f"{source} (display 1) (if)")).stdout == ("" if is_whole else "1")


def test_a_bad_declaration_is_blamed_on_its_own_line():
    script("(define-library (bad)\n  (cond-expand (else #f)))", "bad.sld")
    assert command("-e", "(import (bad))").stderr.startswith("bad.sld:2:3: expected a library")
