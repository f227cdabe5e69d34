"""SRFI 14."""

import random
import sys

import pytest
from support import evaluator, failure, output, result

from interpreter.primitives.srfi import char_ranges

CASES = {
    "(list (char-set? (char-set)) (char-set? #\\a) (char-set=) (char-set<=))": "(#t #f #t #t)",
    '(char-set= (char-set #\\b #\\a) (string->char-set "aab") (ucs-range->char-set 97 99))': "#t",
    '(map (lambda (s) (char-set<= (->char-set #\\a) (->char-set s))) \'("ab" "b"))': "(#t #f)",
    '(= (char-set-hash (->char-set "ab") 99) (char-set-hash (ucs-range->char-set 97 99) 99))': "#t",
    '(let ((s (->char-set "dab"))) (unfold end-of-char-set? (lambda (c) (char-set-ref s c)) (lambda (c) (char-set-cursor-next s c)) (char-set-cursor s)))': r"(#\a #\b #\d)",
    '(char-set-fold cons \'() (->char-set "ba"))': r"(#\b #\a)",
    "(char-set-unfold null? car cdr '(#\\a #\\b) (char-set #\\x))": "#<char-set a-b x>",
    '(char-set-map char-upcase (->char-set "aAz"))': "#<char-set A Z>",
    "(char-set-filter char-numeric? char-set:ascii (char-set #\\space))": "#<char-set U+0020 0-9>",
    '(let ((seen \'())) (char-set-for-each (lambda (c) (set! seen (cons c seen))) (->char-set "ab")) seen)': r"(#\b #\a)",
    "(char-set-count char-upper-case? char-set:hex-digit)": "6",
    "(list (char-set-any digit-value char-set:full) (char-set-any values (char-set)))": "(0 #f)",
    '(list (char-set-every digit-value (->char-set "17")) (char-set-every not char-set:full) (char-set-every not (char-set)))': "(7 #f #t)",
    '(char-set->string (char-set-delete (char-set-adjoin (->char-set "abc") #\\😀) #\\b))': '"ac😀"',
    '(char-set-diff+intersection (->char-set "abcd") (->char-set "bx") (->char-set "d"))': "#<char-set a c> #<char-set b d>",
    "(map char-set-size (list (char-set-union) (char-set-xor) (char-set-intersection)))": "(0 0 1112064)",
    "(char-set-complement char-set:ascii)": "#<char-set U+0080-U+D7FF U+E000-U+10FFFF>",
    "(char-set= char-set:full (ucs-range->char-set 0 (expt 2 70) #t))": "#t",
    "(char-set-union! char-set:empty char-set:ascii) (char-set-size char-set:empty)": "0",
    "(char-set->string (char-set-intersection char-set:symbol char-set:ascii))": '"$+<=>^`|~"',
    "(char-set-size char-set:title-case)": "31",
}


@pytest.mark.parametrize(("source", "expected"), CASES.items())
def test_results(source, expected):
    assert result(source) == expected


ERRORS = {
    '(char-set-union (char-set) "a")': 'char-set-union: expected a character set, got "a"',
    "(char-set-fold cons 0 5)": "char-set-fold: expected a character set, got 5",
    "(char-set-any odd? 5)": "char-set-any: expected a character set, got 5",
    "(char-set-map char->integer (char-set #\\a))": "char-set-map: expected a character, got 97",
    "(char-set-ref (char-set) (char-set-cursor (char-set)))": "expected a cursor at a character",
    "(ucs-range->char-set 2 1)": "expected the lower code first",
    "(char-set-filter odd? (char-set) (char-set) 4)": "expected at most 3 arguments, got 4",
}


@pytest.mark.parametrize(("source", "message"), ERRORS.items())
def test_errors(source, message):
    assert message in failure(source)


def test_the_algebra_agrees_with_pythons_sets():
    chance = random.Random(14)
    for _ in range(300):
        a, b, c = sets = [set(chance.sample("abcdefghij", chance.randrange(11))) for _ in range(3)]
        for operation, expected in {
            char_ranges.union: a | b | c,
            char_ranges.intersection: a & b & c,
            char_ranges.difference: a - b - c,
            char_ranges.xor: a ^ b ^ c,
        }.items():
            bounds = operation(*map(char_ranges.from_text, sets))
            assert char_ranges.to_text(bounds) == "".join(sorted(expected))
            assert list(bounds) == sorted(set(bounds))


@pytest.mark.parametrize(
    ("name", "predicate"),
    [
        ("letter", "alphabetic"),
        ("digit", "numeric"),
        ("whitespace", "whitespace"),
        ("upper-case", "upper-case"),
        ("lower-case", "lower-case"),
    ],
)
def test_standard_sets_agree_with_the_predicates(name, predicate):
    sample = "(ucs-range->char-set 0 #x3100 #f (ucs-range->char-set #x1d400 #x1d800))"
    passing = f"(char-set-filter char-{predicate}? {sample})"
    assert result(f"(char-set= {passing} (char-set-intersection {sample} char-set:{name}))") == "#t"


def test_scans_leave_out_no_assigned_character():
    printing = char_ranges.standard("printing")
    others = char_ranges.difference(char_ranges.SCALAR_VALUES, printing.bounds)
    assert not any(map(printing.has, char_ranges.to_text(others)))


def test_ascii_work_needs_no_scan_of_unicode():
    program = """
from interpreter import Interpreter
from interpreter.primitives.srfi.char_ranges import STANDARD, UnicodeSet
Interpreter().eval('''(char-set-contains? char-set:letter #\\\\é) (string-tokenize "é b")
  (regexp-search `(w/nocase word grapheme punct ,char-set:symbol) "some text")''')
print([name for name, (each, _) in STANDARD.items() if type(each) is UnicodeSet and each._bounds])
"""
    assert output("-c", program, program=[sys.executable]) == "[]\n"


@pytest.mark.parametrize(("name", "srfi"), [("charset", 14), ("regex", 115)])
def test_other_names(name, srfi):
    library = evaluator().library
    assert library(f"(scheme {name})").exports == library(f"(srfi {srfi})").exports


def test_letters_are_what_unicode_calls_alphabetic():
    """Two vowel signs, a Hebrew point, a numeral; an accent, a virama, a variation selector."""
    source = r'(map char-alphabetic? (string->list "\x93e;\x941;\x5b0;\x2167;\x301;\x94d;\xfe0f;"))'
    assert result(source) == "(#t #t #t #t #f #f #f)"


def test_small_changes_leave_earlier_sets_alone_and_seldom_copy_the_ranges():
    chance, copies = random.Random(16), 0
    members, char_set, history = set(), char_ranges.standard("empty"), []
    for step in range(5000):
        char, is_added = chr(chance.randrange(10_000)), chance.random() < 0.8
        earlier, char_set = char_set, char_set.changed([char], is_added)
        members.add(char) if is_added else members.discard(char)
        copies += len(char_set._flipped) <= 1
        assert char_set.has(char) is is_added and earlier is not char_set
        if step % 500 == 0:
            history.append((char_set, char_ranges.from_text(members)))
    assert copies < 200
    assert all(each.bounds == bounds for each, bounds in history)
