"""interact, from (ttyscheme dialogue)."""

import termios
import time

import pytest
from support import TTYSCHEME, script


def test_a_child_gets_keys_and_sizes_and_then_the_script_goes_on(terminal):
    before = terminal.state()
    child = """trap 'stty size' WINCH; printf 'ready> '
        until [ "$line" = exit ]; do
            if read -t 0.05 part; then line=$begun$part; begun=; echo "<$line>"; else begun+=$part; fi
        done"""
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
        ("port '(enter 1)", "lf, cr, crlf, any or a string that is not empty for enter"),
        ("port #f 'hex 1", "(enter name) or (line-ending name)"),
    ],
)
def test_errors(terminal, arguments, message):
    before = terminal.state()
    source = f"(parameterize ((current-input-port port)) (interact {arguments}))"
    assert f"interact: expected {message}" in terminal.failure(source)
    assert terminal.state() == before


def states(terminal):
    terminal.text()
    return terminal.screen.states.names()


def converse(terminal, device, source, options=""):
    terminal.run(f'(define device (open-serial-port "{device.name}" 115200 {options})) {source}')
    terminal.until(lambda: not terminal.has("ICANON"))


def test_leaving_gives_back_the_scripts_own_screen(terminal, second_terminal):
    source = "(with-screen (lambda (_) (interact device) (say 'back) (read-key)))"
    converse(terminal, second_terminal, source)
    second_terminal.type(b"\x1b[?1049l\x1b[?25h\x1b[?1000hthere")
    terminal.expect("there")
    terminal.press("\x1d")
    terminal.expect("back")
    assert states(terminal) == ["cursor hidden", "alternate screen"]
    terminal.press("q")
    assert (terminal.finish(), states(terminal)) == (0, [])


@pytest.mark.parametrize(
    ("between", "expected"), [("", ["application keys"]), ("(read-u8 device)", [])]
)
def test_states_come_back_unless_the_script_has_read_on(
    terminal, second_terminal, between, expected
):
    source = f"(interact device) (say 'back) (read-line) {between} (say 'again) (interact device)"
    converse(terminal, second_terminal, source)
    second_terminal.type(b"\x1b[?1hthere")
    terminal.expect("there")
    terminal.press("\x1d")
    terminal.expect("back")
    assert states(terminal) == []
    second_terminal.type(b".more")
    terminal.press("\r")
    terminal.expect("more")
    assert states(terminal) == expected


def test_an_unplugged_device_leaves_no_state(terminal, second_terminal):
    converse(terminal, second_terminal, "(say (interact device))")
    second_terminal.type(b"\x1b[?1049h\x1b[?1hthere")
    terminal.expect("there")
    second_terminal.unplug()
    assert (terminal.finish(), states(terminal), terminal.text()) == (0, [], "disconnect")


@pytest.mark.parametrize(
    ("options", "sent", "shown"),
    [
        ("", "a\r", "1\n2\r3"),
        ("'(enter lf) '(line-ending lf)", "a\n", "1\r\n2\r3"),
        ("#f '(enter crlf) '(line-ending cr)", "a\r\n", "1\n2\r\n3"),
    ],
)
def test_line_endings(terminal, second_terminal, options, sent, shown):
    converse(terminal, second_terminal, f"(interact device {options})")
    terminal.type(b"a\r.")
    second_terminal.expect(sent + ".")
    second_terminal.type(b"1\n2\r3")
    terminal.expect(shown)


def test_a_paste_is_paced_to_its_last_key(terminal, second_terminal):
    converse(terminal, second_terminal, "(say (interact device))", "'(line-pause 0.3)")
    start = time.monotonic()
    terminal.type(b"a\rb\rc\rd\r\x1d")
    second_terminal.expect("a\rb\rc\rd\r")
    assert time.monotonic() - start >= 0.9
    terminal.expect("escape")


def test_a_pause_takes_no_work_and_a_second_escape_drops_the_rest(terminal, second_terminal):
    converse(terminal, second_terminal, "(say (interact device))", "'(byte-pause 3000)")
    terminal.type(b"abc")
    second_terminal.expect("a")
    assert terminal.sleeps_soundly()
    terminal.press("\x1d")
    assert terminal.sleeps_soundly()
    second_terminal.type(b"still shown")
    terminal.expect("still shown")
    terminal.press("\x1d")
    assert terminal.finish() == 0
    second_terminal.collect()
    assert second_terminal.output == b"a"
