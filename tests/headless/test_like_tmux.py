"""The emulator and tmux, given the same bytes, show the same cells and cursor."""

import os
import random
import shutil
from pathlib import Path

import pytest
from support import PATIENCE, script, tmux_window

from interpreter.system.waiting import turns
from srfi205.headless.emulator import Emulator
from srfi205.headless.window import Window

pytestmark = pytest.mark.skipif(not shutil.which("tmux"), reason="tmux is not installed")
UTF8 = {"LC_ALL": "C.UTF-8"}


def in_tmux(data, size):
    """The rows with their styles as escape sequences, and the cursor."""
    # tmux has taken in all the bytes once it shows the title that follows them.
    Path("bytes").write_bytes(data + b"\x1b]2;the end\x07")
    player = ["sh", "-c", 'stty raw -echo; cat "$0"; exec cat >/dev/null', os.path.abspath("bytes")]
    with tmux_window(player, size) as tmux:
        assert any(tmux("display", "-p", "#T") == b"the end\n" for _ in turns(PATIENCE, 0.001))
        cursor = tmux("display", "-p", "#{cursor_y} #{cursor_x}")
        return tmux("capture-pane", "-p", "-e"), tuple(map(int, cursor.split()))


def visible(screen):
    """tmux does not report the colour of erased cells, so spaces are left out."""
    return {
        (y, x): row[x]
        for y, row in enumerate(screen.buffer)
        for x in range(screen.width)
        if row[x].text.strip()
    }


def compare(data, size):
    ours, theirs = Emulator(size), Emulator(size)
    ours.feed(data)
    captured, cursor = in_tmux(data, size)
    # The capture is plain rows with colours, and with line drawing between SO and SI.
    theirs.feed(b"\x1b)0" + captured.removesuffix(b"\n").replace(b"\n", b"\r\n"))
    assert ours.text() == theirs.text(), data
    assert visible(ours) == visible(theirs), data
    assert (ours.cursor.y, ours.cursor.x) == cursor, data


ROWS = "\r\n".join(letter * 9 for letter in "abcdef")


@pytest.mark.parametrize(
    "text",
    [
        "❤️ a\r\n👩‍💻 b\r\nकिताब c\r\ne\u0301 👍🏽 d\r\n🇫🇷 \u1112\u1161\u11ab\xad!",
        "日本語\rabc",
        "a日本語日本語日本語\x1b[1;2Hxy",
        "\x1b(0lqqk\r\nx\x1b(Bx\x1b)0\x0emj\x0fmj",
        "ab\x1b[3b\r\nc\x1b[99bd",
        ROWS + "\x1b[2;5r\x1b[2S\x1b[Tx\x1b[5Hy\n\nz\x1b[2H\x1bMw",
        ROWS + "\x1b[2;4r\x1b[?6h\x1b[9;2Hx\x1b[Hy",
        *(f"one\x1b[?{mode}h\r\n\x1b[31mtwo" for mode in (47, 1047, 1049)),
        *(f"one\x1b[?{mode}h\r\n\x1b[31mtwo\x1b[?{mode}l!" for mode in (47, 1047, 1049)),
        "\x1b[38:2::10:20:30ma\x1b[0;1;4;95mb\x1b[22;48;5;99mc\x1b[?4md",
        "0123456789ab\b\b\bX",
    ],
)
def test_sequences(text):
    compare(text.encode(), (6, 10))


def step(chance):
    count = chance.choice(["", 1, 2, 3])
    return chance.choice(
        [
            *("".join(chance.choices("abcdefgh", k=k)) for k in (1, 3, 8)),
            chance.choice("\r\n\t"),
            f"\x1b{chance.choice('78DEM')}",
            f"\x1b[{count}{chance.choice('ABCDEFGPSTXZdsu')}",
            f"\x1b[{chance.randrange(3)}{chance.choice('JKKK')}",
            f"\x1b[{chance.randrange(8)};{chance.randrange(1, 12)}{chance.choice('HHr')}",
            f"\x1b[{chance.choice([0, 1, 7, 31, 42])}m",
            f"\x1b[?{chance.choice([7, 1049])}{chance.choice('hl')}",
            f"\x1b[r\x1b[{chance.randint(1, 3)};{chance.randint(1, 4)}H\x1b[{count}{chance.choice('@LM')}",
        ]
    )


@pytest.mark.parametrize("seed", range(10))
def test_random_drawing(seed):
    chance = random.Random(seed)
    compare("".join(step(chance) for _ in range(80)).encode(), (6, 10))


PROGRAMS = {
    "vim": (
        ["vim", "--clean", "-n", "text.c"],
        [":set nu\r\x04\x05\x05\x19", ":vsplit\rddOnew 日本\x1b3\x05", ":qa!\r"],
    ),
    "less": (["less", "text.c"], [" jjkkk", "/語\r", "q"]),
    "htop": (["htop"], ["t\x1bOB", "q"]),
    "top": (["top"], ["z", "q"]),
    "nano": (["nano", "-I", "text.c"], ["\x16\x0bnew 日本\r", "\x19"]),
    "dialog": (["dialog", "--menu", "日本語", "12", "40", "4", "a", "tea", "b", "café"], ["b"]),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_real_programs(name):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    arguments, keys = PROGRAMS[name]
    lines = (f'int f{n}() {{\treturn "日本語 e\u0301 ❤️ किताब{"-" * n}"; }}\n' for n in range(90))
    script("".join(lines), "text.c")
    recording = bytearray()

    class Recorder(Window):
        def receive(self, output):
            recording.extend(output)
            super().receive(output)

    with Recorder((20, 70), PATIENCE) as window:
        window.start(arguments, UTF8 | {"TERM": "xterm-256color", "HOME": os.getcwd()})
        assert window.wait_for(window.screen.text)
        for typed in ["", *keys]:
            window.type(typed.encode())
            assert window.wait_for(window.is_idle)
            compare(bytes(recording), window.size)
