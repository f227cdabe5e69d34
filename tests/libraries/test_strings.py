"""SRFI 13, and (ttyscheme string) on top of it."""

import random

import pytest
from support import failure, result

SRFI = "(import (scheme base) (scheme char) (srfi 13) (srfi 14))"

CASES = {
    '(list (string-null? "") (string-null? " "))': "(#t #f)",
    '(list (string-every digit-value "a12" 1) (string-every #\\a "") (string-every char-set:digit "1a"))': "(2 #t #f)",
    '(list (string-any digit-value "a12") (string-any #\\a "ba" 0 1) (string-any char-set:digit "a1"))': "(1 #f #t)",
    "(string-tabulate (lambda (i) (integer->char (+ 97 i))) 3)": '"abc"',
    "(reverse-list->string '(#\\a #\\b))": '"ba"',
    '(map (lambda (g) (list (string-join \'("a" "b") ":" g) (string-join \'() ":" g))) \'(infix prefix suffix))': '(("a:b" "") (":a:b" "") ("a:b:" ""))',
    '(map (lambda (f) (f "abc" 1)) (list string-take string-drop string-take-right string-drop-right substring/shared))': '("a" "bc" "c" "ab" "bc")',
    '(list (string-pad "12" 4 #\\0) (string-pad "123" 2) (string-pad "1" 0) (string-pad-right "abc" 3 #\\. 1) (string-pad-right "abc" 2))': '("0012" "23" "" "bc." "ab")',
    '(map (lambda (f) (f " a ")) (list string-trim string-trim-right string-trim-both))': '("a " " a" "a")',
    '(list (string-compare "xabc" "abd" - list list 1) (string-compare-ci "aB" "Ab" - + list) (string-compare "ab" "a" - - list))': "(-3 2 (1))",
    '(map (lambda (f) (f "xa" "b" 1)) (list string= string<> string< string> string<= string>=))': "(#f #t #t #f #t #f)",
    '(list (string-ci= "Σς" "σΣ") (string-ci= "ß" "ss") (string-ci< "a" "B"))': "(#t #f #t)",
    '(list (= (string-hash "xab" 99 1) (string-hash "ab" 99)) (= (string-hash-ci "É" 0) (string-hash-ci "é")))': "(#t #t)",
    '(list (string-prefix-length "abc" "abd") (string-suffix-length-ci "aBC" "xbc") (string-suffix-length "abx" "b" 0 2))': "(2 2 1)",
    '(list (string-prefix? "b" "ab" 0 1 1) (string-prefix? "ab" "ab" 0 2 0 1) (string-suffix-ci? "B" "ab") (string-suffix? "" ""))': "(#t #f #t #t)",
    '(list (string-contains "abab" "xab" 1 4 1) (string-contains "abab" "ab" 1 3) (string-contains-ci "ßİaB" "Ab" 1))': "(2 #f 2)",
    '(list (string-titlecase "3com mAKES ǆx") (string-upcase "aßé" 1) (string-downcase "ΛΣ"))': '("3Com Makes ǅx" "ßÉ" "λ\u03c3")',
    '(define s (string-copy "abcdef")) (string-upcase! s 0 2) (string-reverse! s 1 4) (string-map! char-upcase s 5) (string-xcopy! s 1 "xy" 1 2) s': '"AycBeF"',
    '(list (string-reverse "abc" 1) (string-concatenate \'("a" "b")) (string-concatenate-reverse \'("b" "a") "cd" 1))': '("cb" "ab" "abc")',
    '(list (string-map char-upcase "abc" 1 2) (string-map (lambda (a b) b) "ab" "xyz"))': '("B" "xy")',
    '(list (string-fold cons \'() "abc" 1) (string-fold-right cons \'() "abc" 0 2))': r"((#\c #\b) (#\a #\b))",
    '(map (lambda (f) (f null? car cdr \'(#\\a #\\b) "<-" (lambda (x) "->"))) (list string-unfold string-unfold-right))': '("<-ab->" "->ba<-")',
    '(define seen \'()) (define (see . x) (set! seen (cons x seen))) (string-for-each see "ab" 1) (string-for-each see "a" "b") (string-for-each-index see "ab" 1) seen': r"((1) (#\a #\b) (#\b))",
    '(list (xsubstring "abcdef" -2) (xsubstring "xabc" 1 8 1) (xsubstring "" 3 3))': '("efabcd" "bcabcab" "")',
    '(string-replace "abcd" "-xy" 1 3 1)': '"axyd"',
    '(list (string-tokenize " a, b\\n") (string-tokenize "1.22.3" char-set:digit 1))': '(("a," "b") ("22" "3"))',
    "(let-string-start+end (start end rest) 'f \"abc\" '(1 2 x) (list start end rest))": "(1 2 (x))",
    "(let-string-start+end (start end) 'f \"abc\" '(1) (list start end))": "(1 3)",
    '(list (substring-spec-ok? "a" 0 1) (substring-spec-ok? "a" 0 2) (substring-spec-ok? 1 0 0))': "(#t #f #f)",
    '(make-kmp-restart-vector "xabAbc" char-ci=? 1)': "#(-1 0 0 1 2)",
    '(define v (make-kmp-restart-vector "aab")) (string-kmp-partial-search "aab" v "ab." (string-kmp-partial-search "aab" v "xaa" 0))': "-2",
}


@pytest.mark.parametrize(("source", "expected"), CASES.items())
def test_results(source, expected):
    assert result(SRFI + source) == expected


ERRORS = {
    '(string-take "ab" 3)': "string-take: expected a count of 2 at most, got 3",
    '(string-index "ab" "a")': "string-index: expected a character, a character set or a predicate",
    '(string-skip "ab" char? 1 3)': "string-skip: expected a start and an end within 0 to 2",
    "(string-fold cons 0 'a)": "string-fold: expected a string, got a",
    '(string-map char->integer "a")': "string-map: expected a character, got 97",
    "(string-join '() \"\" 'strict-infix)": "cannot join an empty list",
    '(xsubstring "" 0 1)': "an empty string cannot be repeated",
    '(define (mine) 1) (check-substring-spec mine "a" 1 0)': "mine: expected a start and an end",
    '(string-trim "a" #\\a 0 1 2)': "string-trim: expected at most 4 arguments, got 5",
}


@pytest.mark.parametrize(("source", "message"), ERRORS.items())
def test_errors(source, message):
    assert message in failure(SRFI + source)


def test_each_kind_of_test_gives_pythons_answers():
    chance = random.Random(13)
    rows, expected = [], []
    for _ in range(100):
        text = "".join(chance.choices("aab", k=chance.randrange(6)))
        start, end = sorted(chance.choices(range(len(text) + 1), k=2))
        part = text[start:end]
        found = [find(c, start, end) for c in "ab" for find in (text.find, text.rfind)]
        parts = [part.lstrip("a"), part.rstrip("a"), part.strip("a")]
        parts += ["a" * part.count("a"), part.replace("a", "")]
        answers = [at if at >= 0 else "#f" for at in found] + [part.count("a")]
        answers += [f'"{each}"' for each in parts]
        rows.append(f'("{text}" {start} {end})')
        expected.append(f"({' '.join(map(str, answers))})")
    for test in ("#\\a", "(char-set #\\a)", "(lambda (c) (memv c '(#\\a)))"):
        source = f"""
          (define (answers text start end)
            (append (map (lambda (f) (f text {test} start end))
                         (list string-index string-index-right string-skip string-skip-right
                               string-count string-trim string-trim-right string-trim-both))
                    (map (lambda (f) (f {test} text start end)) (list string-filter string-delete))))
          (map (lambda (row) (apply answers row)) '({" ".join(rows)}))"""
        assert result(SRFI + source) == f"({' '.join(expected)})"


WITHOUT_IMPORT = {
    # As released.
    '(list (string-trim " a ") (string-trim "xyaxy" "yx") (string-trim " a" ""))': '("a" "a" " a")',
    '(list (string-index "abab" "ba") (string-index "ab" #\\b 1) (string-index "a" char? 5))': "(1 1 #f)",
    '(list (string-contains "ab" #\\b) (string-join \'("a" "b") #\\,) (string-split "ab" ""))': '(1 "a,b" ("a" "b"))',
    '(list (string-upcase "ß") (string-map (lambda (a b) b) "a" "b"))': '("SS" "b")',
    '(define s (string-copy "ab")) (string-set! s 0 #\\x) (list (string-prefix? "x" s) (string-suffix? s "xb") (string-index s #\\b))': "(#t #t 1)",
    # From SRFI 13.
    '(list (string-trim "1a2" char-set:digit) (string-trim-left "x1a2" char-numeric? 1) (string-trim-right "a2x" char-numeric? 0 2))': '("a" "a2" "a")',
    '(list (string-index "a1" char-set:digit) (string-index "a1" char-numeric? 0 1) (string-index "abc" "bc" 0 2))': "(1 #f #f)",
    '(string-split "a,b;;" (char-set #\\, #\\;))': '("a" "b" "" "")',
    '(string-pad "7" 3 #\\0)': '"007"',
}


@pytest.mark.parametrize(("source", "expected"), WITHOUT_IMPORT.items())
def test_a_script_with_no_import(source, expected):
    assert result(source) == expected


def test_trimming_takes_the_white_space_that_splitting_does():
    text = "(char-set->string (ucs-range->char-set 0 #x3100))"
    trimmed = f'(string-filter (lambda (c) (equal? "" (string-trim (string c)))) {text})'
    dropped = f"(string-filter (lambda (c) (null? (string-split (string c)))) {text})"
    assert result(f"(list (equal? {trimmed} {dropped}) (string-length {trimmed}))") == "(#t 29)"


@pytest.mark.parametrize("at", [0, 65, 66, 67, 267, 268, 1071, 4997])
def test_searching_a_string_that_keeps_changing(at):
    source = f"""(define text (make-string 5000 #\\.))
        (define (places) (list (string-contains text "éXy") (string-contains-ci text "ÉxY")
                               (regexp-match? (regexp-search "éXy" text))))
        (string-set! text 0 #\\,)
        (define before (places))
        (string-copy! text {at} "éXy")
        (list before (places) (string-contains-ci text "éxy" 0 {at + 2}))"""
    assert result(source) == f"((#f #f #f) ({at} {at} #t) #f)"
