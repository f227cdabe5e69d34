"""Hashes of keys that are long, shared or circular."""

import pytest
from support import result


@pytest.mark.parametrize("wrap", ["values", "list->vector", "(lambda (x) (fold xcons '() x))"])
@pytest.mark.parametrize("length", [100, 3000])
def test_keys_that_differ_only_at_one_end_are_spread(wrap, length):
    for key in (f"(append (make-list {length} 0) (list n))", f"(cons n (make-list {length} 0))"):
        source = f"(length (delete-duplicates (map (lambda (n) (hash ({wrap} {key}))) (iota 9))))"
        assert result(source) == "9"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("'#0=(1 2 . #0#)", "'(1 . #1=(2 1 2 1 . #1#))"),
        ("'#0=#(#0# 1)", "'#1=#(#(#1# 1) 1)"),
        ("(make-list 3000 (list 1))", "(list-tabulate 3000 (lambda (_) (list 1)))"),
        ("(doubled 60)", "(cons (doubled 59) (doubled 59))"),
    ],
)
def test_equal_keys_have_one_hash(one, other):
    doubled = "(define (doubled n) (fold (lambda (_ x) (cons x x)) 0 (iota n)))"
    assert result(f"{doubled} (= (hash {one}) (hash {other}))") == "#t"
