"""SRFI 19."""

import datetime
import random
import time

import pytest
from support import failure, result


@pytest.fixture(autouse=True)
def in_central_europe():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        yield
    time.tzset()


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('(date->string (make-date 200000000 5 4 15 2 1 2006 -25200) "~c|~4|~r|~f|~N|~l|~x|~s|~Z|~~")', '"Mon Jan 02 15:04:05-0700 2006|2006-01-02T15:04:05-0700|03:04:05 PM|5.2|200000000| 3|01/02/06|1136239445|-0700|~"'),
        ('(map (lambda (s) (date->string (time-utc->date (make-time time-utc 0 s)) "~T ~z ~Z")) \'(1711846799 1711846800))', '("01:59:59 +0100 CET" "03:00:00 +0200 CEST")'),
        ("(map (lambda (s) (date-zone-offset (string->date s \"~1 ~H\"))) '(\"2024-01-01 12\" \"2024-03-31 02\" \"2024-03-31 03\" \"2024-10-27 02\" \"2024-10-27 03\"))", "(3600 3600 7200 7200 3600)"),
        ('(string->date "2024-02-29T01:02:03+05:30" "~4")', "#<date 2024-02-29 01:02:03 +0530>"),
        ('(map (lambda (s) (date-nanosecond (string->date (string-append "2024-02-29T01:02:03" s) "~4"))) \'(".25Z" ",5+01:00" ".0000000019-0700" "Z"))', "(250000000 500000000 1 0)"),
        ('(map (lambda (t) (date-nanosecond (string->date "2024-02-29T01:02:03.125" t))) \'("~5" "~1T~T" "~5.~N" "~5~N" "~5.125"))', "(125000000 125000000 125000000 125000000 0)"),
        ('(string->date "01:02:03,2024-02-29" "~T,~1")', "#<date 2024-02-29 01:02:03 +0100>"),
        ('(string->date "tue,  5 MARCH 2024 Z" "~a, ~e ~B ~Y ~z")', "#<date 2024-03-05 00:00:00 +0000>"),
        ('(date-nanosecond (string->date "20240101 5.25" "~Y~m~d ~S.~N"))', "250000000"),
        ('(- (date-year (string->date (date->string (current-date) "~D") "~D")) (date-year (current-date)))', "0"),
        ("(define d (make-date 0 60 59 23 31 12 2016 0)) (list (date->time-tai d) (time-tai->date (date->time-tai d) 0) (date->time-utc d))", "(#<time-tai 1483228836.000000000> #<date 2016-12-31 23:59:60 +0000> #<time-utc 1483228800.000000000>)"),
        ("(map (lambda (s) (- (time-second (time-utc->time-tai (make-time time-utc 0 s))) s)) '(0 63072000 1483228799 1483228800))", "(0 10 36 37)"),
        ("(list (date->julian-day (make-date 0 0 0 0 1 1 2000 0)) (julian-day->date 0 0) (modified-julian-day->date .5 0))", "(4903089/2 #<date -4713-11-24 12:00:00 +0000> #<date 1858-11-17 12:00:00 +0000>)"),
        ("(define d (time-difference (make-time time-utc 0 1) (make-time time-utc 500000000 2))) (list (time-second d) (time-nanosecond d) (add-duration (make-time time-tai 0 2) d))", "(-1 -500000000 #<time-tai 0.500000000>)"),
        ("(define t (make-time time-utc 0 1)) (define u (copy-time t)) (set-time-second! t 5) (subtract-duration! t (make-time time-duration 1 0)) (list t (time<? u t) (time>=? u t))", "(#<time-utc 4.999999999> #t #f)"),
        ("(date-year (time-utc->date (make-time time-utc 0 (* 146097 86400 (expt 10 20)))))", str(1970 + 400 * 10**20)),
        ("(< (abs (- (time-second (time-monotonic->time-utc (current-time time-monotonic))) (current-second))) 60)", "#t"),
    ],
)  # fmt: skip
def test_examples(source, expected):
    assert result(source) == expected


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (
            "(make-date 0 0 0 0 29 2 2023 0)",
            "make-date: expected the day to be from 0 to 28, got 29",
        ),
        ("(make-date 0 0 0 0 1 13 2023 0)", "expected the month to be from 1 to 12"),
        ('(string->date "2023-01-00" "~1")', "expected the day to be from 1 to 31"),
        ('(string->date "2023/01/01" "~1")', 'expected "-" at index 4 of "2023/01/01"'),
        ('(string->date "2023-01-011" "~1")', "expected the end at index 10"),
        ('(string->date "2023-01-01T00:00:00.Z" "~4")', "expected a zone at index 19"),
        ('(string->date "12:00" "~H:~M")', "the template has no year"),
        ('(date->string (current-date) "~q")', "unknown directive ~q"),
        ("(time<? (current-time) (current-time time-tai))", "expected a time of type time-utc"),
        ("(current-time 'noon)", "expected a time type"),
        ("(current-time time-duration)", "that has a clock"),
        ("(julian-day->date +nan.0)", "expected a finite number of days"),
    ],
)
def test_mistakes(source, message):
    assert message in failure(source)


def test_agrees_with_strftime():
    chance = random.Random(19)
    new_years = [int(year * 365.2425 + day) * 86400 for year in range(28) for day in (-2, 0, 3)]
    seconds = new_years + [chance.randrange(-(2**34), 2**37) for _ in range(200)]
    template = " ".join(f"~{letter}" for letter in "aAbBdDeHIjmMpSTUVwWyY")
    epoch = datetime.datetime(1970, 1, 1)
    texts = [
        (epoch + datetime.timedelta(seconds=s)).strftime(template.replace("~", "%"))
        for s in seconds
    ]
    source = f"""(map (lambda (s) (date->string (time-utc->date (make-time time-utc 0 s) 0) "{template}"))
                      '({" ".join(map(str, seconds))}))"""
    assert result(source)[2:-2].split('" "') == texts
