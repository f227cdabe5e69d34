"""The programs in examples/, through a terminal emulator."""

import fcntl
import os
import random
import shutil
import subprocess
import termios
from pathlib import Path

import pytest
from support import PATIENCE, ROOT, TTYSCHEME, Terminal, command, output, script

from srfi205.terminal import device

XMODEM = str(ROOT / "examples/xmodem-send.scm")


@pytest.fixture
def example(terminal):
    before = terminal.state()
    yield lambda name, *arguments: terminal.start(
        [*TTYSCHEME, str(ROOT / "examples" / name), *arguments], {"SHELL": "sh"}
    )
    assert (terminal.finish(), terminal.state()) == (0, before)
    terminal.text()
    assert terminal.screen.states.names() == []


def test_password(terminal, example):
    example("password.scm")
    for prompt, keys in ("New", "one"), ("Again", "two"), ("New", "three"), ("Again", "three"):
        terminal.expect(prompt)
        terminal.press(keys + "\r")
    terminal.shows(
        "New password:\nAgain:\nThose differ.\nNew password:\nAgain:\nYour password has 5 characters."
    )


def test_keys(terminal, example):
    example("keys.scm")
    terminal.shows("q leaves")
    terminal.press("a\x1b[1;5C\x1b[200~hi\x1b[201~q")
    terminal.shows('#\\a\nctrl-right\n"hi"')


def test_menu(terminal, example):
    example("menu.scm", "tea", "coffee", "water")
    terminal.shows("> tea\n  coffee")
    terminal.press("\x1b[A\x1b[A")
    terminal.shows("  tea\n> coffee\n  water")
    terminal.press("\r")
    terminal.shows("Enter:\nYou chose coffee.")


def test_pager(terminal, example):
    example("pager.scm", script("".join(f"row {n}\x1b[5m\n" for n in range(1, 101)), "text"))
    terminal.shows("row 23 [5m\nline 1 of 100")
    terminal.press(" \x1b[B")
    terminal.shows("line 25 of 100")
    terminal.press("!")
    terminal.until(lambda: terminal.has("ICANON"))
    terminal.press("echo $((6 * 7)); exit\r")
    terminal.expect("42\r\n")
    terminal.shows("line 25 of 100")
    terminal.press("q")
    terminal.until(lambda: "42" in terminal.text() and "row" not in terminal.text())


def test_snake(terminal, example):
    example("snake.scm", "1000")
    terminal.shows("[][]@@      ()")
    terminal.press("\x1b[C" * 4)
    terminal.shows("Score: 1")
    terminal.press("\x1b[A" * 6)
    terminal.shows("Game over. Your score is")


def test_serial_console(terminal, second_terminal, example):
    example("serial-console.scm", second_terminal.name, "74880")
    terminal.shows("Connected at 74880")
    terminal.press("AT\r\x03")
    second_terminal.expect("AT\r\x03")
    second_terminal.type(b"OK\r\n")
    terminal.shows("\nOK")
    terminal.press("\x1d")


def test_serial_console_maps_line_endings(terminal, second_terminal, example):
    options = "--enter", "crlf", "--line-ending", "lf", "--line-pause", "0.01"
    example("serial-console.scm", *options, second_terminal.name)
    terminal.shows("Connected")
    terminal.press("a\rb\r")
    second_terminal.expect("a\r\nb\r\n")
    second_terminal.type(b"one\ntwo\n\x1b[?1049h\x1b[?1000hthree")
    terminal.shows("three")
    terminal.press("\x1d")
    terminal.shows("\none\ntwo")


def test_serial_console_quits_after_a_paste_into_a_stalled_device(
    terminal, second_terminal, example
):
    example("serial-console.scm", second_terminal.name)
    terminal.shows("Connected")
    terminal.press("x" * 200_000 + "\x1d")


def test_serial_console_loses_nothing_of_a_paste(terminal, second_terminal, example):
    paste = "".join(f"{n} " for n in range(30_000))
    example("serial-console.scm", second_terminal.name)
    terminal.shows("Connected")
    terminal.press(paste)
    second_terminal.until(lambda: len(second_terminal.output) >= len(paste))
    assert second_terminal.output == paste.encode()
    terminal.press("\x1d")


def test_serial_console_logs_and_reconnects(terminal, second_terminal, example):
    os.symlink(second_terminal.name, "device")
    example("serial-console.scm", "--hex", "--log", "log", "./device")
    terminal.shows("Connected")
    second_terminal.type(b"\xffA")
    terminal.shows("ff 41")
    with Terminal() as replacement:
        second_terminal.unplug()
        terminal.shows("Disconnected")
        terminal.press("lost")
        terminal.until(lambda: not device.bytes_waiting(terminal.terminal))
        os.remove("device")
        os.symlink(replacement.name, "device")
        terminal.shows("leaves.\nConnected")
        terminal.press("B")
        replacement.expect("B")
        assert replacement.output == b"B"
        os.remove("device")
        replacement.unplug()
        terminal.until(lambda: terminal.text().count("Disconnected") == 2)
    terminal.press("\x1d")
    logged = [line.split(maxsplit=2)[2] for line in Path("log").read_text().splitlines()]
    assert logged == ["< ff 41", "> 42"]


def test_serial_console_can_end_with_its_device(terminal, second_terminal):
    before = terminal.state()
    terminal.start(
        [*TTYSCHEME, str(ROOT / "examples/serial-console.scm"), "-n", second_terminal.name]
    )
    terminal.expect("Connected")
    second_terminal.unplug()
    assert (terminal.finish(), terminal.state()) == (70, before)
    assert b"the device went away" in terminal.output


@pytest.mark.skipif(not shutil.which("rx"), reason="needs lrzsz")
@pytest.mark.parametrize(("size", "options"), [(33_000, ["-c", "--errors", "20000"]), (128, [])])
def test_xmodem_to_lrzsz(terminal, second_terminal, example, size, options):
    """The first has CRCs, block numbers that wrap around, and blocks that rx pretends are bad."""
    content = random.Random(size).randbytes(size)
    example("xmodem-send.scm", second_terminal.name, script(content, "sent"))
    terminal.shows(f"0 of {size} bytes")
    far_end = second_terminal.controller
    os.set_blocking(far_end, True)
    fcntl.ioctl(far_end, termios.TIOCPKT, bytes(4))
    rx = ["rx", "-q", *options, "received"]
    subprocess.run(rx, stdin=far_end, stdout=far_end, timeout=PATIENCE, check=True)
    terminal.shows(f"[{'#' * 30}] {size} of {size} bytes\nSent {size} bytes")
    assert Path("received").read_bytes() == content + b"\x1a" * (-size % 128)


@pytest.mark.parametrize(
    ("reply", "complaint"),
    [
        ("#u8(21)", "the block at byte 0 was not accepted in 10 tries"),
        ("#u8(24 24)", "the receiver cancelled the transfer"),
    ],
)
def test_xmodem_gives_up(reply, complaint):
    source = f"""(define (receiver line) (write-char #\\C line) ((answering (#u8(1 1 254) {reply})) line))
        (exit (run-program (list "{TTYSCHEME[0]}" "{XMODEM}" (simulate-device receiver) "script.scm")))"""
    done = command(script(source))
    assert (done.returncode, done.stderr) == (1, f"xmodem-send: {complaint}\n")


def test_dialogue():
    assert (
        output(str(ROOT / "examples/dialogue.scm"))
        == "ID? -> THERMO-1\nTEMP? -> 21.5\nHUMIDITY? -> no reply\n"
    )
