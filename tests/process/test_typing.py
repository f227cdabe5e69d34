"""What a child on a pseudo-terminal is told: its size, its cursor's place, and long lines."""

import sys

import pytest
from support import failure, output, result, script

SIZE = f'\'("{sys.executable}" "-c" "import shutil; print(*shutil.get_terminal_size())")'


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        (f"(read-line (process-port (spawn-on-pty {SIZE} 5 33)))", "33 5"),
        (f"""(read-line (process-port (spawn-on-pty {SIZE} 5 33 '(environment (("LINES" . "7"))))))""", "33 7"),
        (f"(call-with-pty {SIZE} (lambda (pty) (pty-wait pty) (pty-screen pty)) '(size 5 33))", "33 5"),
    ],
)  # fmt: skip
def test_our_own_windows_size_is_not_inherited(source, shown):
    assert output(script(f"(display {source})"), COLUMNS="200", LINES="50") == shown


ASKER = r"""(define child (spawn-on-pty '("bash" "-c"
    "stty -echo; ask() { printf \"$1\\033[6n\"; read -r -d R; echo \" got ${REPLY:2}.\"; }
     ask '\\nabc'; read; ask '\\033[999;999H'; read; ask ''") 10 40 '(answer-queries #t)))
    (define port (process-port child))
    (define (answer) (expect port 60 (" got ")) (read-until "." port 60))"""


def test_queries_are_answered():
    source = """(let ((first (answer)))
        (process-resize! child 12 50) (newline port) (list first (answer)))"""
    assert result(ASKER + source) == '("2;4" "12;50")'


def test_queries_are_not_answered_unless_asked_for():
    source = """(expect port 60 ("[6n")) (write-string "..mineR" port) (answer)"""
    assert result(ASKER.replace("#t", "#f") + source) == '"mine"'


def test_in_interact_the_users_terminal_answers(terminal):
    terminal.run(ASKER + "(answer) (interact port) (newline port) (say (answer))")
    terminal.until(lambda: terminal.has("-ICANON"))
    terminal.type(b"\r")
    terminal.expect("\x1b[6n")
    terminal.type(b"\x1b[3;3R")
    terminal.expect("got 3;3.")
    terminal.type(b"\x1d")
    terminal.expect('"24;1"')


def counter(settings):
    return f"""(define port (process-port (spawn-on-pty
          '("sh" "-c" "stty -echo {settings}; echo; head -n 2 | wc -c"))))
        (read-line port) (define (x count) (make-string count #\\x))"""


@pytest.mark.parametrize(
    ("settings", "typed", "count"),
    [
        ("", '(x 4095) "\\r" (x 4095) "\\n"', 8192),
        ("", '(x 4000) "\\x4;" (x 4000) "\\x15;" (x 4000) "\\n\\n"', 8002),
        ("-icanon", '(x 9000) "\\n\\n"', 9002),
    ],
)
def test_a_line_that_the_kernel_keeps_is_sent(settings, typed, count):
    source = f"(write-string (string-append {typed}) port) (read port)"
    assert result(counter(settings) + source) == str(count)


@pytest.mark.parametrize(
    ("settings", "source"),
    [
        ("", "(write-string (x 4096) port)"),
        ("", '(write-string (string-append "a\\n" (x 4096) "\\n") port)'),
        ("", "(write-bytevector (make-bytevector 4096 65) port)"),
        ("", "(do ((n 0 (+ n 1))) ((= n 4096)) (write-char #\\x port))"),
        ("", "(copy-port (open-input-string (x 4096)) port)"),
        ("-icrnl", '(write-string (string-append (x 4094) "\\rx") port)'),
    ],
)
def test_a_line_that_the_kernel_would_cut_is_refused(settings, source):
    complaint = "sh is in cooked mode, which would cut a line of 4096 bytes to 4095"
    assert complaint in failure(counter(settings) + source)


def test_a_long_line_waits_for_a_child_that_is_about_to_leave_cooked_mode():
    source = """(define child (spawn-on-pty '("sh" "-c" "stty raw -echo; head -c 9000 | wc -c")))
        (write-string (make-string 9000 #\\x) (process-port child))
        (read (process-port child))"""
    assert result(source) == "9000"


def test_nothing_of_a_refused_write_is_sent():
    source = """(define name (guard (e (#t (posix-error-name e))) (write-string (x 5000) port)))
        (write-string "a\\nb\\n" port) (list name (read port))"""
    assert result(counter("") + source) == "(EMSGSIZE 4)"
