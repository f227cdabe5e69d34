"""Deep recursion, long loops, large programs, and what happens past the limits."""

import gc
import sys
import tracemalloc

import pytest
from support import command, failure, output, result

from interpreter.expander import expand
from interpreter.runtime import machine


@pytest.mark.parametrize(
    "call", ["(f (- n 1))", "(apply f (list (- n 1)))", "(car (map f (list (- n 1))))"]
)
def test_recursion_a_million_deep(call):
    assert output("-p", f"(define (f n) (if (= n 0) 0 (+ 1 {call}))) (f 1000000)") == "1000000\n"


@pytest.mark.parametrize(
    "tail",
    [
        "(g n)",
        "(and #t (or #f (when #t (case 1 ((1) (cond (n => g)))))))",
        "(let-values (((a) n)) (let* () (letrec () (g a))))",
        "(apply g (list n))",
        "(call/cc (lambda (k) (g n)))",
        "(call-with-values (lambda () n) g)",
        "((case-lambda ((a) (g a))) n)",
        "(guard (e (#t (g n))) (raise 1))",
        "(do () (#t (g n)))",
        "(if (= +i n) 0 (g n))",
    ],
)
def test_tail_calls_leave_nothing_behind(tail, monkeypatch):
    monkeypatch.setattr(machine, "MAX_DEPTH", 100)
    source = (
        f"(define g #f) (define (f n) (if (= n 0) 'done {tail})) (set! g (lambda (n) (f (- n 1))))"
    )
    assert result(source + "(f 20000)") == "done"


def test_eval_is_a_tail_call(monkeypatch):
    monkeypatch.setattr(machine, "MAX_DEPTH", 30)
    monkeypatch.setattr(machine, "STACK_FRAMES", 50)
    source = "(define (f n) (if (= n 0) 'done (eval `(f ,(- n 1)) (interaction-environment))))"
    assert result(source + "(f 300)") == "done"


def peak_memory(source):
    gc.collect()
    tracemalloc.start()
    try:
        result(source)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_chain_of_promises_runs_in_bounded_space():
    source = """(define (from n) (delay (cons n (from (+ n 1)))))
        (define (drop s k) (delay-force (if (= k 0) s (drop (cdr (force s)) (- k 1)))))
        (force (drop (from 0) {}))"""
    result(source.format(5000))
    assert peak_memory(source.format(80000)) < 1.5 * peak_memory(source.format(16000))


def test_a_capture_saves_only_the_new_frames(monkeypatch):
    saved = []
    save = machine.save

    def counting(exception, frames):
        results = save(exception, frames)
        saved.append(results[0][3] - frames[3])
        return results

    monkeypatch.setattr(machine, "save", counting)
    result("""(define (deep n) (if (= n 0) (do ((i 0 (+ i 1))) ((= i 100) 0) (call/cc values))
                                   (+ 1 (deep (- n 1)))))
              (deep 1000)""")
    assert 1000 < sum(saved) < 1200


def test_effects_happen_once_when_the_stack_is_nearly_full(monkeypatch):
    monkeypatch.setattr(machine, "STACK_FRAMES", 40)
    source = """(define out (open-output-string))
        (define in (open-input-string (make-string 500 #\\a)))
        (define (f n) (if (= n 0) 0 (begin (write (list (read-char in)) out) (+ 1 (f (- n 1))))))
        (f 500) (list (string-length (get-output-string out)) (read-char in))"""
    assert result(source) == "(2500 #<eof>)"


def test_runaway_recursion_is_a_clear_error():
    done = command("-e", "(define (f n) (+ 1 (f n))) (f 1)")
    assert done.returncode == 70
    assert done.stderr.startswith("<-e>:1:20: recursion more than 2,500,000 calls deep\n")


@pytest.mark.parametrize(
    "body", ["(guard (e (#f 1)) (dynamic-wind values f values))", "(guard (e (#t 1)) (f))"]
)
def test_runaway_extents_end_the_program(body, monkeypatch):
    monkeypatch.setattr(machine, "MAX_EXTENTS", 2000)
    assert "nested more than 2,000 deep" in failure(f"(define (f) {body}) (f)")


def test_variadic_calls_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(machine, "MAX_DEPTH", 20000)
    source = "(define (f n . more) (if (= n 0) 0 (+ 1 (f (- n 1))))) (f 50000)"
    assert failure(source) == "recursion more than 20,000 calls deep"


def test_runaway_recursion_can_be_caught(monkeypatch):
    monkeypatch.setattr(machine, "MAX_DEPTH", 20000)
    source = "(define (f) (+ 1 (f))) (define (try) (guard (e ((error-object? e) 'caught)) (f)))"
    assert result(source + "(list (try) (try))") == "(caught caught)"


@pytest.mark.parametrize("rule", ["(_ x) (m x)", "(_ x) (m (x x))", "(_ x ...) (m x ... x ...)"])
def test_runaway_macros_are_stopped(rule, monkeypatch):
    monkeypatch.setattr(expand, "MAX_WORK", 50_000)
    source = f"(define-syntax m (syntax-rules () ({rule}))) (m 1)"
    assert "macro expansion has not ended" in failure(source)


@pytest.mark.parametrize(
    "source", ["(define-syntax m (syntax-rules () ((_) (list (m))))) (m)", "#0=(list #0#)"]
)
def test_endless_nesting_is_stopped(source):
    assert failure(source) == "expressions nested more than 100,000 deep"


def test_endless_nesting_in_a_name_that_lacks_its_import_is_stopped():
    source = "(import (scheme write)) #0=(list #0#)"
    assert failure(source) == "unbound variable: list"


def test_reader_nesting_is_limited():
    assert failure("(" * 200_001) == "data nested more than 200,000 deep"


def test_deep_data_are_read_compared_and_written():
    nest = "(" * 50_000 + ")" * 50_000
    assert result(f"(define a '{nest}) (define b '{nest}) (if (equal? a b) a 0)") == nest


def repeat(template, count):
    return " ".join(template.format(n, n + 1) for n in range(count))


LARGE = {
    "cond": (
        f"(define (f x) (+ 1 (cond {repeat('((= x {0}) (abs {0}))', 3000)}))) (f 2999)",
        "3000",
    ),
    "case in a loop": (
        f"(let l ((x 0)) (case x {repeat('(({0}) (l {1}))', 2000)} (else x)))",
        "2000",
    ),
    "or": (f"(define (f x) (or {repeat('(memv x (list {0}))', 2000)})) (f 1999)", "(1999)"),
    "body": (
        f"(define n 0) (define (g k) (set! n (+ n k))) (define (f) {repeat('(g {0})', 3000)} n) (f)",
        "4498500",
    ),
    "captures": (
        f"(define (f n) {repeat('(set! n (call/cc (lambda (k) (+ n 1))))', 1000)} n) (f 0)",
        "1000",
    ),
    "definitions": (
        f"(let () (define v0 0) {repeat('(define v{1} (+ v{0} 1))', 3000)} v3000)",
        "3000",
    ),
    "let*": (f"(let* ((v0 0) {repeat('(v{1} (+ v{0} 1))', 3000)}) v3000)", "3000"),
    "loops": (
        f"(define n 0) {repeat('(do ((i{0} 0 (+ i{0} 1))) ((= i{0} 1) n)', 60)} (set! n (call/cc (lambda (k) (+ i0 i59 7)))) {')' * 60}",
        "7",
    ),
    "nested calls": ("(+ 1 " * 5000 + "0" + ")" * 5000, "5000"),
    "nested sums": ("(define x 1)" + "(+ " * 300 + "x" + " x x x x x x x)" * 300, "2101"),
    "nested lambdas": (f"((lambda (x) {'(apply (lambda () ' * 500} x {') (list))' * 500}) 3)", "3"),
    "operands": (f"(length (list {repeat('(abs {0})', 5000)}))", "5000"),
    "literal": (f"(vector-length (list->vector '({repeat('{0}', 100_000)})))", "100000"),
    "quasiquote": (f"(length `({repeat('{0}', 3000)} ,0))", "3001"),
}


@pytest.mark.parametrize("name", LARGE)
def test_large_programs_compile(name):
    limit = sys.getrecursionlimit()
    source, expected = LARGE[name]
    assert result(source) == expected
    assert sys.getrecursionlimit() == limit


def test_a_guard_at_any_depth_runs_its_body_once(monkeypatch):
    monkeypatch.setattr(machine, "STACK_FRAMES", 120)
    source = """(define runs 0)
        (define (at depth)
          (if (= depth 0) (guard (e (#t 0)) (set! runs (+ runs 1)) (raise 1)) (+ 0 (at (- depth 1)))))
        (at {}) runs"""
    # Each is a new program, since the first error in one takes the most room.
    assert {result(source.format(depth)) for depth in range(95, 120)} == {"1"}
