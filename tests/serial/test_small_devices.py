"""Pacing, and the choice of a line ending."""

import itertools
import os
import time

import pytest
from support import failure, result


def opened(terminal, options=""):
    return f'(define line (open-serial-port "{terminal.name}" 115200 {options}))'


@pytest.mark.parametrize(
    ("option", "pieces"),
    [
        ("(byte-pause 0.02)", [b"a", b"b", b"\r", b"\n", b"c", b"\r", b"d", b"\n", b"e"]),
        ("(line-pause 0.02)", [b"ab\r\n", b"c\r", b"d\n", b"e"]),
    ],
)
def test_pacing_pauses_between_writes(terminal, monkeypatch, option, pieces):
    writes, write = [], os.write

    def noting(fd, data):
        if os.isatty(fd):
            writes.append((bytes(data), time.monotonic()))
        return write(fd, data)

    monkeypatch.setattr(os, "write", noting)
    result(
        opened(terminal, f"'{option} '(write-timeout 0.001)")
        + r'(write-string "ab\r\nc\r" line) (write-string "d\ne" line) (close-port line)'
    )
    terminal.expect("ab\r\nc\rd\ne")
    assert [data for data, _ in writes] == pieces
    assert all(b[1] - a[1] >= 0.02 for a, b in itertools.pairwise(writes))


def test_a_paste_into_interact_is_paced(terminal, second_terminal):
    line = opened(second_terminal, "'(byte-pause 0.02)")
    terminal.run(f"{line} (say 'ready) (interact line)")
    terminal.expect("ready")
    terminal.until(lambda: terminal.has("-ICANON"))
    began = time.monotonic()
    terminal.type(b"print(1)\rprint(2)\r")
    second_terminal.expect("print(1)\rprint(2)\r")
    assert time.monotonic() - began >= 17 * 0.02


def test_any_port_can_be_paced():
    source = """(define child (spawn-on-pty '("cat")))
      (set-port-pacing! (process-port child) 0.02 0)
      (define start (current-jiffy))
      (write-string "hello" (process-port child))
      (list (>= (- (current-jiffy) start) (* 0.08 (jiffies-per-second)))
            (read-string 5 (process-port child)))"""
    assert result(source) == '(#t "hello")'


@pytest.mark.parametrize(
    ("ending", "sent"),
    [
        ("lf", b"a\r\r\n\r\r\nb\rc\r\r\n"),
        ("lf", b"a\n\r\n\rb\rc\n\r"),
        ("crlf", b"a\r\r\n\r\nb\rc\r\n"),
        ('";;"', b"a;;;;\r\nb\rc;;"),
    ],
)
@pytest.mark.parametrize("reader", ["(read-line line)", "(event-value (wait-for-event `(,line)))"])
def test_a_chosen_line_ending(terminal, second_terminal, ending, sent, reader):
    terminal.run(
        opened(second_terminal, f"'(line-ending {ending})")
        + f"(say 'ready) (let* ((a {reader}) (b {reader}) (c {reader})) (say (list a b c)))"
    )
    terminal.expect("ready")
    for byte in sent:
        terminal.until(lambda: terminal.is_idle() or terminal.has_ended())
        second_terminal.type(bytes([byte]))
    terminal.expect(r'("a" "" "b\rc")')


def test_the_ending_left_at_the_end_is_no_line():
    source = r"""(define port (open-input-string "a\r\nb\r\n"))
      (set-port-line-ending! port 'cr)
      (let* ((a (read-line port)) (b (read-line port))) (list a b (read-line port)))"""
    assert result(source) == '("a" "b" #<eof>)'


def test_bad_choices_are_refused(terminal):
    assert "lf, cr, crlf, any or a string" in failure(opened(terminal, "'(line-ending nl)"))
    assert "seconds for byte-pause, got -1" in failure(opened(terminal, "'(byte-pause -1)"))
