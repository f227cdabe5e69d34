"""Drawing, widths and sizes, from (ttyscheme terminal)."""

from pathlib import Path

import pytest
from support import TTYSCHEME, Terminal, output, result

SIZES = """(call-with-output-file "sizes"
  (lambda (file) (write (list (screen-size) (screen-size (current-output-port))) file)))"""
WIDTHS = {
    "a日e\u0301": 4,
    "\x1b[1;38:2::10:20:30mab\x1b[0m": 2,
    "\x1b]8;;https://example.com\x1b\\link\x1b]8;;\x1b\\": 4,
    "\x1b]0;日本語\aab": 2,
    "a\x1bPq#0\a~~\x1b\\b": 2,
    "\x1b_Ga=T;AAAA\x1b\\\x1b^private\x1b\\\x1bXstring\x1b\\a": 1,
    "\x1bPtmux;\x1b\x1b]0;title\x1b\x1b\\more\x1b\\a": 1,
    "\x1b(B\x1b7a\x1b8\x1b#6\x1bc": 1,
    "\x9b1ma\x9d0;title\x9cb\x90q\x9c": 2,
    "\x1b]0;broken off\x1b[1mab": 2,
    "\x1b]0;cancelled\x18ab": 2,
    "a\x1b]0;unfinished": 1,
    "a\x1b[1;": 1,
    "".join(map(chr, [*range(32), *range(127, 160)])): 0,
}


@pytest.mark.parametrize(("text", "width"), WIDTHS.items())
def test_display_width(text, width):
    codes = " ".join(str(ord(char)) for char in text)
    assert result(f"(display-width (list->string (map integer->char '({codes}))))") == str(width)


@pytest.mark.parametrize("redirected", [[1], [1, 2], [0, 1, 2]])
def test_the_size_is_found_when_streams_are_redirected(redirected):
    with Terminal((50, 132)) as terminal:
        terminal.start(
            [
                "sh",
                "-c",
                'exec "$@" ' + " ".join(f"{fd}<>/dev/null" for fd in redirected),
                "sh",
                *TTYSCHEME,
                "-e",
                SIZES,
            ]
        )
        assert terminal.finish() == 0
    assert Path("sizes").read_text() == "((50 132) (24 80))"


def test_the_size_comes_from_output_then_error_then_input():
    with Terminal((1, 1)) as first, Terminal((2, 2)) as second, Terminal((3, 3)) as third:
        source = f"""(define (on name) (open-file name binary-input/output 0))
            (define none (open-output-string))
            (define (size output error)
              (parameterize ((current-output-port output) (current-error-port error)
                             (current-input-port (on "{third.name}")))
                (screen-size)))
            (list (size (on "{first.name}") (on "{second.name}"))
                  (size none (on "{second.name}"))
                  (size none none))"""
        assert result(source) == "((1 1) (2 2) (3 3))"


def test_the_size_with_no_terminal():
    assert output("-p", "(screen-size)", LINES="30") == "(30 80)\n"


def test_a_window_of_no_size(monkeypatch):
    monkeypatch.setenv("COLUMNS", "132")
    with Terminal((0, 0)) as terminal:
        assert (
            terminal.result("(list (terminal-dimensions port) (screen-size port))")
            == "((0 0) (24 132))"
        )


def test_drawing(terminal):
    terminal.run("""(display "junk") (clear-screen) (cursor-to 2 3) (display (styled "red" 'red 'bold))
        (cursor-up) (cursor-left 2) (cursor-right 0) (display "abc") (cursor-left) (clear-to-end-of-line)""")
    terminal.finish()
    assert terminal.text() == "\n    ab\n   red"
    style = terminal.screen.buffer[2][3].style
    assert (style.fg, style.bold) == ("red", True)


def test_scopes_nest(terminal):
    terminal.run(
        "(with-hidden-cursor (lambda () (with-hidden-cursor values) (say 'ready) (read-line)))"
    )
    terminal.shows("ready")
    assert terminal.hides_cursor()


def test_no_escapes_where_they_are_unwanted():
    assert output("-e", "(display (styled \"a\" 'bold 'red))", TERM="dumb") == "a"
    assert (
        output(
            "-e", '(with-alternate-screen (lambda () (display (styled "a" \'red))))', NO_COLOR="1"
        )
        == "a"
    )
