"""(ttyscheme file)."""

import csv
import os
from pathlib import Path

import pytest
from support import failure, output, result, script


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (b"", '""'),
        (b"a\r\nb\xff\xc3", '"a\\r\\nb\ufffd\ufffd"'),
        ("\ufeffé".encode(), '"é"'),
        ("é\n".encode("utf-16"), '"é\\n"'),
        (("x" + "é" * 70000).encode(), f'"x{"é" * 70000}"'),
    ],
    ids=["empty", "invalid", "marked", "utf-16", "long"],
)
def test_whole_files(content, text):
    script(content, "data")
    open_before = os.listdir("/dev/fd")
    assert result('(file->string "data")') == text
    assert result('(bytevector->hex-string (file->bytevector "data"))') == f'"{content.hex()}"'
    assert len(os.listdir("/dev/fd")) <= len(open_before)


def test_a_pipe_is_read_to_its_end():
    assert output("-p", '(file->string "/dev/stdin")', stdin="a\nb") == '"a\\nb"\n'


@pytest.mark.parametrize("name", ["file->string", "file->bytevector"])
def test_files_that_cannot_be_read(name):
    assert failure(f'({name} "absent")') == f'{name}: No such file or directory: "absent"'
    assert result(f'(guard (e (#t (file-error? e))) ({name} "."))') == "#t"


@pytest.mark.parametrize(
    ("fields", "cells"),
    [
        (r'"a,b" "say \"hi\"" "x\ny" "x\ry" " é "', ["a,b", 'say "hi"', "x\ny", "x\ry", " é "]),
        (r'name #\c "" #t', ["name", "c", "", "#t"]),
        ('-5 -2.5 -1/4 -1.5e-30 "-33.850000" 7', ["-5", "-2.5", "-0.25", "-1.5e-30", "-33.850000", "7"]),
        ('"=1+1" "+A1" "-2+3" "@SUM(A1,A2)"', ["'=1+1", "'+A1", "'-2+3", "'@SUM(A1,A2)"]),
        (r'"\tx" "\r=1" " =1" =A1 -inf.0', ["'\tx", "'\r=1", "' =1", "'=A1", "'-inf.0"]),
        ('"\uff1d1+1"', ["'\uff1d1+1"]),
        ('""', [""]),
        ("", []),
    ],
)  # fmt: skip
def test_a_csv_reader_gets_the_row_back(fields, cells):
    result(f"""(call-with-output-file "rows" (lambda (port) (write-csv-row '({fields}) port)))""")
    with Path("rows").open(newline="", encoding="utf-8") as file:
        assert list(csv.reader(file)) == [cells]


def test_a_row_goes_to_the_current_port():
    assert output("-e", """(write-csv-row '(1 "a b" "x;=1"))""") == '1,a b,"x;=1"\n'
