"""picker.scm between two pipes, and dashboard.scm in tmux."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from support import ROOT, TTYSCHEME, command, output, tmux_window

PICKER, DASHBOARD = (str(ROOT / "examples" / name) for name in ("picker.scm", "dashboard.scm"))


@pytest.mark.parametrize("example", [PICKER, DASHBOARD], ids=["picker", "dashboard"])
def test_help(example):
    assert f"usage: {Path(example).name}" in output(example, "--help").lower()


@pytest.mark.parametrize(
    "arguments",
    [
        r"--keys \r menu.scm",
        r"--keys \x03 menu.scm",
        r"--keys \x03 snake.scm",
        r"--keys q pager.scm pager.scm",
        r"--stdin pager.scm --wait of --keys \r picker.scm",
    ],
)
def test_the_terminal_is_as_it_was(arguments, monkeypatch):
    monkeypatch.chdir(ROOT / "examples")
    assert command("--pty", *arguments.split()).stdout.endswith("--- terminal: as it was\n")


def start_picker(terminal, candidates):
    Path("in").write_text("".join(f"{each}\n" for each in candidates), "utf-8")
    line = 'cat in | { "$@"; echo "status $?"; } | cat > out'
    terminal.start(["sh", "-c", line, "sh", *TTYSCHEME, PICKER])


def test_picker(terminal):
    before = terminal.state()
    start_picker(terminal, ["Green tea", "coffee", "日本 tea", "water"])
    terminal.shows(">\n  4 of 4\n> Green tea\n  coffee")
    terminal.press("TEx\r")
    terminal.shows("> TEx\n  0 of 4")
    terminal.press("\x7fa\x1b[B\x1b[B")
    terminal.shows("> TEa\n  2 of 4\n  Green tea\n> 日本 tea")
    terminal.press("\r")
    assert (terminal.finish(), terminal.state(), terminal.text()) == (0, before, "")
    assert Path("out").read_text("utf-8") == "日本 tea\nstatus 0\n"


def test_picker_turns_pages_and_can_be_left(terminal):
    start_picker(terminal, range(100))
    terminal.shows("100 of 100")
    terminal.press("42")
    terminal.shows("1 of 100")
    terminal.press("\x15")
    terminal.shows("100 of 100")
    terminal.press("\x1b[B" * 23)
    terminal.shows("100 of 100\n  22\n> 23\n")
    terminal.press("\x1b")
    assert (terminal.finish(), Path("out").read_text()) == (0, "status 1\n")


def test_picker_works_while_its_pipe_is_open(terminal):
    long = "t" * 70000
    reading, writing = os.pipe()
    with open(reading, "rb"), open(writing, "wb", buffering=0) as pipe, open("out", "wb") as out:
        terminal.start([*TTYSCHEME, PICKER], streams={0: reading, 1: out.fileno()})
        pipe.write(b"tea\ncoffee\nwa")
        terminal.shows("2 of 2")
        terminal.press("t")
        terminal.shows("1 of 2")
        pipe.write(f"ter\n{long}\n".encode())
        terminal.shows("3 of 4\n> tea\n  water")
        terminal.press("\x1b[B\x1b[B\r")
        assert (terminal.finish(), Path("out").read_text()) == (0, long + "\n")


@pytest.fixture
def tmux(terminal):
    """Commands a window in which the dashboard shows what is typed at `terminal`."""
    if not shutil.which("tmux"):
        pytest.skip("tmux is not installed")
    program = ["sh", "-c", '"$@"; echo "status $?"; exec cat', "sh", *TTYSCHEME, DASHBOARD]
    with tmux_window([*program, terminal.name], (4, 40)) as run:
        yield lambda *arguments: run(*arguments).decode()


def test_dashboard(tmux, terminal):
    def shows(title, *lines):
        def is_showing():
            top, *rows = tmux("capture-pane", "-p").rstrip("\n").split("\n")
            return title in top and rows == list(lines)

        assert terminal.wait_for(is_showing), tmux("capture-pane", "-p")

    shows("0 lines")
    lines = [f"reading {n} " + letter * 25 for n, letter in enumerate("abcde")]
    for count, line in enumerate(lines, 1):
        terminal.type(f"{line}\r\n".encode())
        shows(f"{count} lines", *lines[:count][-3:])
    terminal.type(("\x1b[2J" + "日" * 30 + "\r\nhalf").encode())
    shows("6 lines", *lines[-2:], "日" * 20)
    tmux("resize-window", "-x", "35", "-y", "6")
    clipped = [line[:35] for line in lines]
    shows("6 lines", *clipped[-4:], "日" * 17)
    terminal.unplug()
    shows("disconnected", *clipped[-3:], "日" * 17, "half")
    tmux("send-keys", "q")
    shows("status 0")
    assert tmux("display", "-p", "#{alternate_on} #{cursor_flag}") == "0 1\n"


def test_dashboard_sees_q_during_a_flood(terminal, second_terminal):
    terminal.start([*TTYSCHEME, DASHBOARD, second_terminal.name])
    terminal.shows("0 lines")

    def flood():
        with suppress(BlockingIOError):
            os.write(second_terminal.controller, b"noise\n" * 1000)

    terminal.until(lambda: flood() or "noise" in terminal.text())
    terminal.type(b"q")
    terminal.until(lambda: flood() or terminal.has_ended())
    assert terminal.finish() == 0
