"""The states that output leaves a terminal in: how they are reported, and undone."""

import random
import shlex

import pytest
from support import TTYSCHEME, command, script, tmux_window

from srfi205.headless.emulator import Emulator
from srfi205.headless.states import States

LEFT_ON = {
    "\x1b[?25l": "cursor hidden",
    "\x1b[?1049h": "alternate screen",
    "\x1b[?47h": "alternate screen",
    "\x1b[?1000h": "mouse reports",
    "\x1b[?1002;1003h": "mouse reports",
    "\x1b[?1006h": "mouse encoding",
    "\x1b[?1004h": "focus reports",
    "\x1b[?2004h": "bracketed paste",
    "\x1b[?1h": "application keys",
    "\x1b=": "application keypad",
    "\x1b[?07l": "no wrapping",
    "\x1b[31m": "colour or style",
    "\x1b[1;48;5;0m\x1b[22m": "colour or style",
    "\x1b[7m\x1b7\x1b[m\x1b8": "colour or style",
    "\x1b[2;24r": "scrolling region",
    "\x1b[;23r": "scrolling region",
    "\x1b(0": "line drawing",
    "\x1b)0\x0e": "line drawing",
    "\x1b[?6h": "origin mode",
    "\x1b[?5h": "reverse video",
    "\x1b[4h": "insert mode",
    "\x1b[20h": "newline mode",
    "\x1b[5 q": "cursor shape",
    "\x1b[>4;2m": "modified keys",
    "\x1b[>1u\x1b[>3u\x1b[<u": "kitty keyboard",
    "\x1b]8;;file:a\x1b\\": "open link",
    "\x1b]11;#102030\a": "palette",
    "\x1b]0;a title": "unfinished escape sequence",
}
HARMLESS = [
    "\x1b[?1049h\x1b[31m\x1b[?1049l",
    "\x1b[?1049h\x1b[?1047l",
    "\x1b7\x1b[31m\x1b8",
    "\x1b[1;31m\x1b[22;39m",
    "\x1b[2;9r\x1b[1;24r",
    "\x1b[9;2r",
    "\x1b[?1000;1006h\x1b[?1006;1000l",
    "\x1b[?1000h\x1b[?2004h\x1b[31m\x1bc",
    "\x1b[?25l\x1b[4h\x1b[2;9r\x1b=\x1b[!p",
    "\x1b[>4;2m\x1b[>4;m",
    "\x1b[>1u\x1b[<u",
    "\x1b[2 q\x1b[ q",
    "\x1b)0",
    "\x1b]8;id=1;file:a\aa\x1b]8;;\a",
    "\x1b]11;?\a\x1b]0;a title\a",
]


def left_by(output):
    emulator = Emulator((24, 80))
    emulator.feed(output.encode())
    return emulator.states.names()


@pytest.mark.parametrize(("output", "name"), LEFT_ON.items())
def test_what_is_left_on_is_named(output, name):
    assert left_by(output) == [name]


@pytest.mark.parametrize("output", HARMLESS)
def test_what_would_not_reach_the_shell_is_not(output):
    assert left_by(output) == []


def test_any_mixture_is_undone_however_it_is_split():
    chance = random.Random(5)
    for _ in range(300):
        output = "".join(chance.choices([*LEFT_ON, *HARMLESS, "text\r\n"], k=6))
        states = States(24)
        for char in output:
            states.feed(char.encode())
        assert states.names() == left_by(output)
        assert left_by(output + states.sequence_to(States(24)).decode()) == []


def test_a_resize_ends_a_scrolling_region():
    emulator = Emulator((24, 80))
    emulator.feed(b"\x1b[2;9r")
    emulator.resize((30, 80))
    assert emulator.states.names() == []


def test_the_command_reports_them_and_fails():
    done = command("--pty", script(r'(display "\x1b;[?2004;1000h\x1b;[31m")'))
    assert done.stdout.endswith("--- terminal: colour or style, mouse reports, bracketed paste\n")
    assert done.returncode == 1


@pytest.mark.parametrize("leaving", ["C-]", "SIGTERM", "SIGQUIT"])
def test_tmux_is_as_it_was_after_interact(terminal, leaving):
    flags = "alternate_on cursor_flag insert_flag keypad_cursor_flag keypad_flag mouse_any_flag"
    flags += " mouse_sgr_flag origin_flag wrap_flag scroll_region_upper scroll_region_lower"
    name = script(f"""(call-with-output-file "pid" (lambda (port) (write (pid) port)))
        (define device (open-serial-port "{terminal.name}" 9600))
        (display "ready" device) (interact device)""")
    line = f"ulimit -c 0; read _; {shlex.join([*TTYSCHEME, name])}; echo back; read _"
    with tmux_window(["sh", "-c", line], (24, 80)) as tmux:

        def state():
            return tmux("display", "-p", " ".join(f"#{{{flag}}}" for flag in flags.split()))

        before = state()
        tmux("send-keys", "Enter")
        terminal.expect("ready")
        terminal.type(("".join(list(LEFT_ON)[:-1]) + "123\x1b]0;").encode())
        terminal.until(lambda: b"123" in tmux("capture-pane", "-p"))
        assert state() != before
        if leaving == "C-]":
            tmux("send-keys", leaving)
        else:
            command("-c", f"kill -s {leaving[3:]} $(cat pid)", program=["sh"])
        terminal.until(lambda: b"back" in tmux("capture-pane", "-p"))
        assert state() == before
        assert b"\x1b" not in tmux("capture-pane", "-p", "-e")
