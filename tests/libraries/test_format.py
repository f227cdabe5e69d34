"""SRFI 48."""

import pytest
from support import failure, output, result


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (
            '"~8,2F|~6F|~1,2f|~5F|~5,2F" 1/3 32 4321 "ab" "ab"',
            "    0.33|    32|4321.00|   ab|   ab",
        ),
        ('"~F ~,1F ~3,0F ~1,2F" 1/3 2 2.5 (sqrt -3.9)', "1/3 2.0  2. 0.00+1.97i"),
        ('"~1,2F ~1,2F ~1,2F ~1,1F" 5.015 5.025 999.995 1-2i', "5.02 5.02 1000.00 1.0-2.0i"),
        (
            '"~1,2F ~1,2F ~7,1F ~1,1F" 1e-9 3.456e24 +inf.0 (expt 10 400)',
            "0.00 3.46e+24  +inf.0 +inf.0",
        ),
        ('"~1,30F" 1e20', "1" + "0" * 20 + "." + "0" * 30),
        (r'"~c~_~t~~" #\a', r"a \t~"),
        ('"~a ~? ~K" 1 "~s~?" \'("x" "~x" (255)) "" \'()', r"1 \"x\"ff "),
        (r'"~&1~&~&2~a~a~&" "\n" ""', r"\n1\n2\n"),
        ('"~w" (let ((x (list 1))) (list x x))', "(#0=(1) #0#)"),
        ('"~y" \'(a "b")', r"(a \"b\")\n"),
        ('"~y" (list (make-string 77 #\\a) (vector 1 2))', rf"(\"{'a' * 77}\"\n #(1 2))\n"),
    ],
)
def test_directives(arguments, text):
    assert result(f"(format {arguments})") == f'"{text}"'


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ('"~5a" 1', "unknown directive ~5a"),
        ('"~1,2,3F" 1', "unknown directive ~1,2,3f"),
        ('"50~"', "unknown directive ~ in"),
        ('"~c" "a"', "expected a character"),
        ('"~2F" \'a', "expected a number or a string"),
        ('"~99999999999F" 1', "at most 1,000,000"),
        ('"~?" "~a" \'()', 'too few arguments for "~a"'),
        ('"~?" "" \'(1)', "too many arguments"),
        ('"~?" "~?" \'#0=("~?" #0#)', "nested more than 100 deep"),
    ],
)
def test_mistakes(arguments, message):
    assert message in failure(f"(format {arguments})")


def test_a_fresh_line_knows_what_the_port_has_had():
    calls = '(format #t "~&a") (format #t "~&b~%") (format #t "~&c")'
    assert output("-e", calls) == "a\nb\nc"
    to_string = f"(parameterize ((current-output-port (open-output-string))) {calls} (get-output-string (current-output-port)))"
    assert result(to_string) == r'"a\nb\nc"'


def test_the_help_has_a_line_for_each_directive():
    lines = result('(import (srfi 48)) (format "~h")').split(r"\n")[2:-1]
    assert {line[1] for line in lines} == set("aswycdxob?k%&t_~h")


def test_a_width_may_have_any_number_of_leading_zeros():
    zeros = "0" * 5000
    assert result(f'(format "~{zeros}5,{zeros}1F" 2)') == '"  2.0"'
