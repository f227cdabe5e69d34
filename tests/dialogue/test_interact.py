"""interact, from (ttyscheme dialogue)."""

import termios

import pytest
from support import TTYSCHEME, script


def test_a_child_gets_keys_and_sizes_and_then_the_script_goes_on(terminal):
    before = terminal.state()
    child = """trap 'stty size' WINCH; printf 'ready> '
        until [ "$line" = exit ]; do read -t 0.05 line && echo "<$line>"; done"""
    script(child, "child.sh")
    terminal.run("""(define child (process-port (spawn-on-pty '("bash" "child.sh") 5 5)))
        (expect child 60 ("ready"))
        (say (interact child))
        (say (read-char))
        (write-string "exit\\n" child)
        (say (interact child #f))""")
    terminal.expect("> ")
    terminal.expect("24 80")
    assert not terminal.has("ICANON")
    terminal.press("hello\r")
    terminal.expect("<hello>")
    terminal.until(terminal.is_idle)
    termios.tcsetwinsize(terminal.controller, (30, 100))
    terminal.expect("30 100")
    terminal.press("\x1dz")
    terminal.expect("escape\r\n#\\z")
    terminal.expect("disconnect")
    assert (terminal.finish(), terminal.state()) == (0, before)


def test_another_key_and_bytes_that_are_no_text(terminal, second_terminal):
    terminal.run(f"""(define device (open-serial-port "{second_terminal.name}" 9600))
        (say (interact device #\\é))""")
    terminal.until(lambda: not terminal.has("ICANON"))
    terminal.type(b"\x1d\x03\xff\xc3")
    second_terminal.until(lambda: second_terminal.output == b"\x1d\x03\xff")
    second_terminal.type(b"\xfe\x00\n")
    terminal.until(lambda: terminal.output == b"\xfe\x00\n")
    terminal.type(b"\xa9")
    terminal.expect("escape")


def test_the_user_can_leave_a_child_that_floods_and_never_reads(terminal):
    terminal.run(
        """(say (interact (process-port (spawn-on-pty '("sh" "-c" "stty raw; exec yes")))))"""
    )
    terminal.expect("y\ny\n")
    terminal.type(b"x" * 100_000 + b"\x1d")
    assert terminal.finish() == 0
    assert terminal.output.endswith(b"escape\r\n")


def test_it_finds_the_user_when_the_standard_ports_are_pipes(terminal):
    name = script("""(write (interact (process-port (spawn-on-pty '("echo" "hello")))))""")
    terminal.start(["sh", "-c", 'true | "$@" | tr a-z A-Z', "sh", *TTYSCHEME, name])
    terminal.expect("hello")
    terminal.expect("DISCONNECT")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ('(open-input-string "")', "an open port that reads and writes"),
        ('port "q"', "a character or #f"),
        ("port #f 'octal", "the symbol text or hex"),
    ],
)
def test_errors(terminal, arguments, message):
    before = terminal.state()
    source = f"(parameterize ((current-input-port port)) (interact {arguments}))"
    assert f"interact: expected {message}" in terminal.failure(source)
    assert terminal.state() == before
