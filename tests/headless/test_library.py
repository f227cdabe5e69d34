"""(ttyscheme testing)."""

import os
from pathlib import Path

import pytest
from support import ROOT, TTYSCHEME, failure, is_alive, result, script


def on_pty(shell, body, options="'(timeout 60)"):
    return f'(call-with-pty (list "sh" "{script(shell, "program.sh")}") (lambda (pty) {body}) {options})'


@pytest.mark.parametrize(
    ("shell", "body", "value"),
    [
        ("read x; echo got $x; exit 3", r'(pty-type pty "é\r") (list (pty-wait pty) (pty-screen pty))', r'(3 "é\ngot é")'),
        ("read x", "(pty-type pty (bytevector 3)) (pty-wait pty)", "130"),
        ("read x", "(pty-signal pty 'SIGTERM) (pty-wait pty)", "143"),
        ("trap 'stty size' WINCH; read x; read x", "(pty-resize pty 30 100) (pty-screen pty)", '"30 100"'),
        ("sleep 0.1; echo late", '(list (pty-shows? pty "late") (pty-shows? pty "never"))', "(#t #f)"),
        (r"printf '\n\033[1mab'", "(list (pty-styled-screen pty) (pty-cursor pty))", r'("\n{bold}ab{/}" (1 2))'),
        (r"stty -echo; printf '\033[?25l'", "(pty-changes pty)", '("-ECHO" "cursor hidden")'),
    ],
)  # fmt: skip
def test_procedures(shell, body, value):
    assert result(on_pty(shell, body)) == value


def test_options():
    script("piped\n", "in")
    source = on_pty(
        "cat; stty size </dev/tty", "(pty-screen pty)", "'(size 5 20) '(stdin \"in\") '(timeout #f)"
    )
    assert result(source) == r'"piped\n5 20"'
    assert result(on_pty("read x", "(pty-wait pty)", "'(timeout 1/100)")) == "#f"


def test_a_script():
    source = rf"""(call-with-pty (ttyscheme-command "{ROOT}/examples/menu.scm" "tea" "coffee")
        (lambda (pty) (pty-type pty "\x1b;[B\r") (list (pty-shows? pty "chose coffee") (pty-wait pty)))
        '(timeout 60))"""
    assert result(source) == "(#t 0)"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(call-with-pty '(\"absent\") values)", "call-with-pty: cannot run absent"),
        ('(call-with-pty "sh" values)', "call-with-pty: expected a list"),
        ("(call-with-pty '(\"true\") 1)", "expected a procedure"),
        ("(call-with-pty '(\"true\") values '(size 0 1))", "from 1 to 9999 for size, got 0"),
        ("(call-with-pty '(\"true\") values 'size)", "expected (size height width)"),
        ("(call-with-pty '(\"true\") values '(stdin \"absent\"))", 'No such file or directory: "absent"'),
        ("(pty-screen (call-with-pty '(\"true\") values))", "call-with-pty has not returned"),
        ("(call-with-pty '(\"yes\") (lambda (pty) (pty-type pty 'up)))", "a string or a bytevector"),
        ('(call-with-pty \'("sh" "-c" "while :; do :; done") pty-screen \'(timeout 0.1))', "still busy"),
    ],
)  # fmt: skip
def test_errors_leave_nothing_open(source, message):
    result("1")
    before = os.listdir("/proc/self/fd")
    assert message in failure(source)
    assert len(os.listdir("/proc/self/fd")) == len(before)


@pytest.mark.parametrize(
    ("body", "status"), [("(car 1)", 70), ("(exit 3)", 3), ("(pty-wait pty)", -2)]
)
def test_every_way_out_ends_all_that_was_started(terminal, body, status):
    shell = "trap '' HUP; setsid sleep 1000 & echo $! $$ > pids; echo ready; exec sleep 1000"
    source = on_pty(shell, f'(pty-shows? pty "ready") (display "go\\n") {body}')
    terminal.start([*TTYSCHEME, script(source)])
    terminal.expect("go")
    if status < 0:
        terminal.type(b"\x03")
    assert terminal.finish() == status
    terminal.until(lambda: not any(map(is_alive, Path("pids").read_text().split())))
