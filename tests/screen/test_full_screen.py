"""Pictures, widths, the mouse, the cursor's position and the user's terminal."""

import os
import random
import signal
import termios
from pathlib import Path

import pytest
from support import TTYSCHEME, command, failure, result, script

from srfi205.headless.emulator import Emulator
from srfi205.screen.cells import cells_of, text_of
from srfi205.screen.painter import Painter

PIECES = ["a", "b", " ", "word ", "日", "本", "e\u0301", "\t", "\x1b[1m", "\x1b[44m", "\x1b[0m"]


def looks(emulator, height, width):
    rows = emulator.buffer
    return [[rows[y][x] for x in range(width)] for y in range(height)]


def test_changes_give_what_drawing_afresh_would():
    chance = random.Random(1)
    height, width = 8, 20
    painter, screen, lines = Painter(height, width), Emulator((height, width)), []
    for _ in range(400):
        at = chance.randrange(height)
        line = "".join(chance.choices(PIECES, k=chance.randrange(16)))
        if at < len(lines) and chance.random() < 0.4:
            lines[at] = lines[at].replace(*chance.sample(PIECES, 2), 1)
        else:
            lines[at : at + chance.randrange(3)] = [line] * chance.randrange(4)
            del lines[height + 2 :]
        screen.feed(painter.paint(lines).encode())
        fresh = Emulator((height, width))
        for y, text in enumerate(lines[:height]):
            fresh.feed(f"\x1b[{y + 1}H{text_of(cells_of(text, width))}".encode())
        assert looks(screen, height, width) == looks(fresh, height, width), lines


def test_a_row_with_joined_characters_is_sent_whole_and_cannot_wrap():
    painter = Painter(2, 20)
    painter.paint(["🇫🇷 and so on: 1"])
    assert painter.paint(["🇫🇷 and so on: 2"]) == "\x1b[1H\x1b[K\x1b[?7l🇫🇷 and so on: 2\x1b[?7h"


def test_only_what_changed_is_sent():
    def picture(first, status):
        return ["title", *(f"{n} " * 20 for n in range(first, first + 22)), status]

    painter = Painter(24, 80)
    painter.paint(picture(100, "T=21.5 C"))
    assert painter.paint(picture(100, "T=21.5 C")) == ""
    assert painter.paint(picture(100, "T=21.6 C")) == "\x1b[24;6H6"
    assert len(painter.paint(picture(101, "T=21.7 C"))) < 120
    assert len(painter.paint(picture(100, "T=21.7 C"))) < 120


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ('(clip-to-width "日本語" 5)', "日本"),
        ('(clip-to-width "ae\u0301b" 2)', "ae\u0301"),
        ('(clip-to-width "🇫🇷🇩🇪" 3)', "🇫🇷"),
        ('(clip-to-width "abc" 0)', ""),
        ('(clip-to-width (styled "abc" \'red) 2)', r"\x1b;[31mab\x1b;[0m"),
        (r'(clip-to-width "a\x1b;[2J\x1b;]0;title\a\r\nb\tc" 20)', "ab      c"),
        ('(pad-to-width "日本語" 5)', "日本 "),
        ('(pad-to-width "日" 5 \'right)', "   日"),
        ('(pad-to-width "ab" 5 \'center)', " ab  "),
    ],
)
def test_widths(source, text):
    assert result(source) == result(f'"{text}"')


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('(pad-to-width "a" 5 \'up)', "expected one of left, center, right, got up"),
        ('(with-screen (open-input-string "") values)', "with-screen: expected an open textual"),
        (
            "(with-screen (open-output-string) (lambda (s) (draw-screen! s '(1))))",
            "a string, got 1",
        ),
        ("(with-screen (open-output-string) (lambda (s) (draw-screen! s '() 1)))", "a column"),
        ('(cursor-position (open-input-string ""))', "cursor-position: this port is not on a"),
    ],
)
def test_bad_arguments(source, message):
    assert message in failure(source)


def test_a_screen_is_drawn_again_after_a_resize_or_a_stop(terminal):
    before = terminal.state()
    child = terminal.run("""(with-screen (lambda (screen) (with-mouse-reports (lambda ()
      (let loop () (draw-screen! screen '("one" "two") 1 2) (read-key) (loop))))))""")
    terminal.expect("\x1b[?1006h")
    terminal.shows("one\ntwo")
    terminal.expect("two\x1b[2;3H\x1b[?25h")
    termios.tcsetwinsize(terminal.terminal, (20, 60))
    terminal.expect("two")
    child.send_signal(signal.SIGTSTP)  # It is orphaned, so it goes on at once.
    terminal.expect("\x1b[?1000l")
    terminal.expect("\x1b[?1000h")
    terminal.expect("two")
    child.send_signal(signal.SIGQUIT)
    terminal.expect("\x1b[?1006l\x1b[?1002l\x1b[?1000l\x1b[?25h")
    assert (terminal.finish(), terminal.state()) == (-signal.SIGQUIT, before)


@pytest.mark.parametrize(("answer", "position"), [("12;40", "(11 39)"), ("1;5", "(0 4)")])
def test_asking_for_the_cursor_loses_no_key(terminal, answer, position):
    before = terminal.state()
    terminal.stty("-echo")
    terminal.type(b"a\x1b[1;2R")
    terminal.run("""(say (cursor-position port 60))
      (say (map-in-order (lambda (_) (read-key)) (iota 5)))""")
    terminal.expect("\x1b[6n")
    terminal.type(f"é\x1b[A\x1b[{answer}Rz".encode())
    terminal.expect(f"{position}\r\n(#\\a shift-f3 #\\é up #\\z)")
    assert terminal.finish() == 0
    terminal.stty("echo")
    assert terminal.state() == before


def test_a_terminal_that_does_not_answer(terminal):
    assert terminal.result("(cursor-position port 0.01)") == "#f"


def test_the_user_terminal_between_two_pipes(terminal):
    source = """(define word (read-line))
      (write (list word (with-user-terminal (lambda () (display "key?") (read-key))) (read-line)))"""
    line = 'printf "one\\ntwo\\n" | "$@" | cat > out'
    terminal.start(["sh", "-c", line, "sh", *TTYSCHEME, script(source)])
    terminal.expect("key?")
    terminal.press("k")
    assert (terminal.finish(), Path("out").read_text()) == (0, '("one" #\\k "two")')


def test_no_user_terminal():
    done = command("-e", "(with-user-terminal read-key)")
    assert "with-user-terminal: this process has no terminal" in done.stderr
    assert os.ctermid() in done.stderr


@pytest.mark.parametrize(
    ("child", "output", "pictures"),
    [
        ("echo over", "(current-output-port)", 2),
        ("stty raw; printf over >/dev/tty; read line; sleep 0.1", "(open-output-string)", 2),
        ("echo unseen", "(open-output-string)", 1),
    ],
    ids=["prints", "full-screen", "captured"],
)
def test_a_picture_is_sent_afresh_after_a_child_that_had_the_screen(
    terminal, child, output, pictures
):
    terminal.run(f"""(with-screen (lambda (screen)
        (draw-screen! screen '("picture"))
        (run-program '("sh" "-c" "{child}") port {output})
        (draw-screen! screen '("picture"))))""")
    if "read" in child:
        terminal.expect("over")
        terminal.press("\n")
    assert (terminal.finish(), terminal.output.count(b"picture")) == (0, pictures)


COMPLAINING = """(with-screen (lambda (screen)
    (draw-screen! screen '("picture"))
    (format (current-error-port) "trouble~a~%" (make-string 5000 #\\return))
    (read-key)
    {}))"""


@pytest.mark.parametrize(
    ("around", "ending", "status"),
    [
        ("{}", "0", 0),
        ("{}", "(exit 1)", 1),
        ("{}", "(emergency-exit 1)", 1),
        ("{}", "(car 0)", 70),
        ("{}", None, -signal.SIGTERM),
        ("(with-raw-mode port (lambda () {}) 1 0)", "0", 0),
        ("(with-alternate-screen (lambda () {}))", "0", 0),
    ],
)
def test_messages_wait_until_the_screen_is_left(terminal, around, ending, status):
    terminal.run(around.format(COMPLAINING.format(ending or "(sleep #f)")) + ' (display "end")')
    terminal.shows("picture")
    terminal.until(terminal.is_idle)
    assert terminal.text() == "picture"
    terminal.type(b"q") if ending else os.kill(terminal.child.pid, signal.SIGTERM)
    assert terminal.finish() == status
    first, *rest = terminal.text().split("\n")
    assert first == "trouble"
    assert status or rest == ["end"]


def test_messages_for_another_terminal_do_not_wait(terminal, second_terminal):
    terminal.run(COMPLAINING.format("0"), streams={2: second_terminal.terminal})
    second_terminal.expect("trouble")


def test_a_screen_and_an_editor_beside_the_error_port(terminal):
    source = """(with-screen (current-error-port) (lambda (s) (draw-screen! s '("one")) (read-key)))
        (with-screen (open-output-file "/dev/tty") (lambda (_) (edit-line "two")))"""
    with open(os.devnull, "w") as nothing:
        terminal.run(source, streams={1: nothing.fileno()})
    terminal.shows("one")
    terminal.press("q")
    terminal.shows("two")
