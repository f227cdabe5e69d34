"""read-key and read-password, on terminals. test_key_decoder.py has each terminal's sequences."""

import os
import subprocess
import termios

import pytest
from support import PATIENCE, TTYSCHEME, command, result

from srfi205.terminal import device

KEYS = {
    "a": "#\\a",
    "é": "#\\é",
    "\r": "#\\return",
    "\x1b[A": "up",
    "\x1bOB": "down",
    "\x1b[15~": "f5",
    "\x1b[[A": "f1",
    "\x1b[1;5C": "ctrl-right",
    "\x1b[1;3D": "alt-left",
    "\x1b[1;6A": "ctrl-shift-up",
    "\x1b[1;7B": "alt-ctrl-down",
    "\x1b[1;9H": "alt-home",
    "\x1b[1;2R": "shift-f3",
    "\x1b[24;3~": "alt-f12",
    "\x1b[Z": "shift-tab",
    "\x1b[6~": "page-down",
    "\x1b[99;9X": "unknown",
    "\x1bx": "alt-x",
    "\x1b[200~a\r\x1b[Ab\x1b[201~": '"a\\n\\x1b;[Ab"',
    "\x1b\x1b[D": "alt-left",
    "\x1b\x7f": "alt-backspace",
    "\x1b\r": "alt-enter",
    "\x1b[3^": "ctrl-delete",
    "\x1bOu": "#\\5",
    "\x1b[27u": "escape",
    "\x1b]11;rgb:1010/2020/3030\a": "unknown",
    "\x1b[M q!": "unknown",
    "\x1b": "escape",
}


def test_keys(terminal):
    terminal.stty("raw")
    terminal.type(("".join(KEYS) + "\x1b").encode())
    source = f"(list-tabulate {len(KEYS) + 2} (lambda (_) (read-key port 0.05)))"
    assert terminal.result(source) == f"({' '.join(KEYS.values())} escape #f)"


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ("\x1b[A", "up"),
        ("é", "#\\é"),
        ("\x1b\x1b[3$", "alt-shift-delete"),
        ("\x1b[M q!", "unknown"),
        ("\x1bP>|xterm\x1b\\", "unknown"),
        *((f"\x1b[200~{'x' * size}\x1b[201~", f'"{"x" * size}"') for size in range(7)),
    ],
)
def test_a_key_leaves_the_next_alone(terminal, typed, key):
    terminal.stty("raw")
    terminal.type(typed.encode() + b"rest")
    assert terminal.result("(read-key port)") == key
    assert os.read(terminal.terminal, 100) == b"rest"


def test_a_key_from_cooked_mode_leaves_the_next_alone(terminal):
    terminal.run("(say (read-key))")
    terminal.until(lambda: terminal.has("-ICANON"))
    terminal.type(b"\x1b[Arest\r")
    terminal.expect("up")
    assert (terminal.finish(), os.read(terminal.terminal, 100)) == (0, b"rest\n")


@pytest.mark.parametrize("char", "[]OPX^_")
def test_alt_and_a_character_that_opens_a_sequence(terminal, char):
    terminal.stty("raw")
    terminal.type(f"\x1b{char}".encode())
    assert terminal.result("(symbol->string (read-key port))") == f'"alt-{char}"'


@pytest.mark.parametrize(
    ("first", "rest", "key"),
    [
        (b"\xe9", b"\x8d\xb5", "#\\鍵"),
        (b"\x1b[1;", b"5C", "ctrl-right"),
        (b"\x1b[M ", b"q!", "unknown"),
        (b"\x1b]1", b"1;rgb:1010/2020/3030\a", "unknown"),
        (b"\x1b]11;rgb:10", b"10/2020/3030\a", "unknown"),
        (b"\x1b[200~ab\x1b[2", b"01~", '"ab"'),
        pytest.param(b"\x1b[" + b"1" * 300, b"1~", "unknown", id="too long"),
    ],
)
def test_time_runs_out_in_mid_key_and_nothing_is_lost(terminal, first, rest, key):
    terminal.stty("raw")
    terminal.type(first)
    terminal.run(
        "(say (list (read-key port 0.05) (read-key port 0))) (say (list (read-key) (read-key)))"
    )
    terminal.expect("(#f #f)")
    terminal.type(rest + b"z")
    terminal.expect(f"({key} #\\z)")


def test_polling_gives_up_on_half_a_character(terminal):
    terminal.stty("raw")
    terminal.type(b"\xe9")
    source = "(let poll () (cond ((read-key port 0.01) => char->integer) (else (poll))))"
    assert terminal.result(source) == str(0xFFFD)


@pytest.mark.parametrize("opening", ["\x1b[200~", "\x1b]52;", "\x1b["])
def test_the_time_limit_holds_while_bytes_keep_coming(terminal, opening):
    terminal.stty("raw", "-echo")
    terminal.type(opening.encode())
    terminal.run("(say (read-key port 0.1))")
    while b"\n" not in terminal.output:
        terminal.type(b"1")
        terminal.collect(0.005)
    assert terminal.output == b"#f\n"


def test_a_big_paste_while_polling(terminal):
    terminal.stty("raw", "-echo")
    terminal.run("(say (string-length (let poll () (or (read-key port 0) (poll)))))")
    terminal.type(b"\x1b[200~" + "é\r\n".encode() * 25_000 + b"\x1b[201~")
    terminal.expect("50000")


def test_the_input_ends_in_mid_key():
    source = r"""(define port (open-input-string "\x1b;]a\x1b;"))
        (list-tabulate 4 (lambda (_) (read-key port)))"""
    assert result(source) == "(|alt-]| #\\a escape #<eof>)"


def test_a_resize_is_reported(terminal):
    terminal.run(
        "(with-rare-mode port (lambda () (say 'ready) (say (list (read-key) (screen-size)))))"
    )
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    termios.tcsetwinsize(terminal.terminal, (30, 100))
    terminal.expect("(resize (30 100))")


def test_a_password_comes_from_the_terminal_and_not_the_pipe(terminal):
    reading, writing = os.pipe()
    os.write(writing, b"piped\n")
    terminal.run(
        '(say (list (string-length (read-password "Word: ")) (read-line)))', streams={0: reading}
    )
    terminal.expect("Word: ")
    assert terminal.has("-ECHO")
    terminal.type(b"secrex\x7ft\r")
    assert (terminal.finish(), terminal.text()) == (0, 'Word:\n(6 "piped")')
    os.close(reading)
    os.close(writing)


@pytest.mark.parametrize("access", [os.O_RDWR, os.O_RDONLY])
def test_a_password_from_a_terminal_that_is_not_the_controlling_one(terminal, access):
    before = terminal.state()
    stdin = os.open(terminal.name, access | os.O_NOCTTY)
    script = [*TTYSCHEME, "-p", '(read-password "Word: ")']
    with subprocess.Popen(
        script, stdin=stdin, stdout=subprocess.PIPE, start_new_session=True
    ) as child:
        os.close(stdin)
        terminal.expect("Word: ")
        terminal.type(b"secret\r")
        assert child.communicate(timeout=PATIENCE)[0] == b'"secret"\n'
    terminal.collect()
    assert (terminal.text(), terminal.state()) == ("Word:", before)


def test_half_a_password_does_not_reach_the_next_read(terminal, second_terminal):
    terminal.run(f"""(define signal (open-input-file "{second_terminal.name}"))
        (first-of (lambda () (read-password "Word: ")) (lambda () (read-line signal)))
        (say 'late) (say (read-line))""")
    terminal.expect("Word: ")
    terminal.press("secr")
    terminal.until(terminal.is_idle)
    second_terminal.type(b"\n")
    terminal.expect("late")
    terminal.press("next\r")
    assert (terminal.finish(), terminal.text()) == (0, 'Word:\nlate\nnext\n"next"')


def test_a_password_with_no_terminal():
    assert "has no terminal to ask on" in command("-e", '(read-password "")').stderr


def test_polling_from_cooked_mode_neither_echoes_nor_loses_keys(terminal, second_terminal):
    before = terminal.state()
    terminal.run(f"""(define signal (open-input-file "{second_terminal.name}"))
        (read-key port 0) (say 'between) (read-line signal)
        (say (map (lambda (_) (char->integer (read-key port 0))) (iota 4)))""")
    terminal.expect("between")
    terminal.type(b"z\x7f\x04\x15")
    terminal.until(lambda: device.bytes_waiting(terminal.terminal) == 4)
    second_terminal.type(b"\n")
    terminal.expect("(122 127 4 21)")
    assert (terminal.finish(), terminal.state()) == (0, before)
    assert b"z" not in terminal.output


@pytest.mark.parametrize(
    "then",
    [
        "(read-line)",
        '(read-until "\\n")',
        "(stty port 'get) (sleep #f)",
        "(with-raw-mode port list 1 0) (sleep #f)",
        '(run-program \'("cat"))',
        "(with-hidden-cursor read-line)",
    ],
)
def test_cooked_mode_returns_after_polling(terminal, then):
    before = terminal.state()
    terminal.run(f"(read-key port 0) (say 'polled) {then}")
    terminal.expect("polled")
    terminal.until(lambda: terminal.state() == before)
    assert not terminal.has_ended()


@pytest.mark.parametrize(
    ("ahead", "later", "lines", "screen"),
    [
        ("abX\x7fc\r\x04", "", '("abc" #<eof>)', "> abc"),
        ("no\x15one two\x17é\x7f3\rabX", "\x7fc\r", '("one 3" "abc")', "> one 3\nabc"),
        ("ab\x04", "c\r\x04", '("abc" #<eof>)', "> abc"),
        ("\x04", "a\r", '(#<eof> "a")', "> a"),
    ],
)
@pytest.mark.parametrize("poll", ["(read-key port 0)", "(wait-for-event (list (key-source)) 0)"])
def test_keys_typed_after_polling_are_echoed_and_edited_for_a_line(
    terminal, second_terminal, poll, ahead, later, lines, screen
):
    terminal.stty("iutf8")
    before = terminal.state()
    terminal.run(f"""{poll} (display "> ") (read-line (open-input-file "{second_terminal.name}"))
        (say (list (read-line) (read-line))) (sleep #f)""")
    terminal.expect("> ")
    terminal.type(ahead.encode())
    terminal.until(lambda: device.bytes_waiting(terminal.terminal) == len(ahead.encode()))
    second_terminal.type(b"\n")
    terminal.press(later)
    terminal.expect(")\r\n")
    assert (terminal.text(), terminal.state()) == (f"{screen}\n{lines}", before)


def test_unplugging_in_a_line_begun_while_polling_is_no_end_of_file(terminal, second_terminal):
    terminal.run(f"""(define keys (open-input-file "{second_terminal.name}"))
        (read-key keys 60) (read-line keys)""")
    second_terminal.until(lambda: second_terminal.has("-ICANON"))
    second_terminal.type(b"yab")
    second_terminal.expect("ab")
    terminal.until(terminal.is_idle)
    second_terminal.unplug()
    terminal.expect("read-line: Input/output error")


def test_keys_typed_before_polling_are_not_echoed_again(terminal):
    terminal.type(b"yes\r")
    terminal.run("(say (list (read-key port 60) (read-line)))")
    assert (terminal.finish(), terminal.text()) == (0, 'yes\n(#\\y "es")')


def test_a_password_typed_after_polling_is_edited_unseen(terminal):
    terminal.run('(read-key port 60) (say (string-length (read-password "Word: ")))')
    terminal.until(lambda: terminal.has("-ICANON"))
    terminal.press("yabX\x7fc\r")
    assert (terminal.finish(), terminal.text()) == (0, "Word:\n3")


@pytest.mark.parametrize(
    ("between", "said", "line"),
    [
        ("#f", "#f", "abc"),
        ("(char-ready?)", "#f", "abc"),
        ("(with-raw-mode port (lambda () (and (char-ready?) (read-string 3))) 1 0)", '"abX"', "c"),
        ("(terminal-discard port terminal/discard-input)", ">", "c"),
        ("(stty port 'flush)", ">", "c"),
    ],
)
def test_a_line_begun_while_polling_outlasts_a_time_out(terminal, between, said, line):
    terminal.run(f"""(read-key port 60) (say (expect port 0 ("\\n") (else 'late)))
        (say {between}) (say (read-line))""")
    terminal.until(lambda: terminal.has("-ICANON"))
    terminal.press("yabX")
    terminal.expect("abXlate")
    terminal.expect(said)
    terminal.press("\x7fc\r")
    terminal.expect(f'"{line}"')
