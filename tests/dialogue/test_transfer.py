"""XMODEM and YMODEM, against lrzsz and against themselves, over a line that spoils packets."""

import os
import random
import select
import shutil
import subprocess
import threading
import tty
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from support import PATIENCE, command, failure, output, script

needs_lrzsz = pytest.mark.skipif(not shutil.which("rx"), reason="needs lrzsz")


def content(size, name="sent"):
    Path(name).write_bytes(data := random.Random(size).randbytes(size))
    return data


def padded(data):
    return data + b"\x1a" * (-len(data) % 128)


def written(data):
    return f"#u8({' '.join(map(str, data))})"


def lose(packet):
    return b""


def flip(packet):
    return packet[:-1] + bytes([packet[-1] ^ 64])


def behead(packet):
    return packet[1:]


def cut(packet):
    return packet[:-1]


def double(packet):
    return packet * 2


def fake_end(packet):
    return b"\4" + packet[1:]


@contextmanager
def line_to(program, to_it=(), from_it=()):
    """Gives source that opens `port`. Each way has a table from a packet's number to its mishap."""
    near, terminal = os.openpty()
    tty.setraw(terminal)
    child = subprocess.Popen(program, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    mishaps = {near: dict(to_it), child.stdout.fileno(): dict(from_it)}
    onward = {near: child.stdin.fileno(), child.stdout.fileno(): near}
    counts = dict.fromkeys(onward, 0)

    def relay():
        with suppress(OSError):
            while True:
                fd = select.select(list(onward), [], [])[0][0]
                if not (packet := os.read(fd, 4096)):
                    return
                counts[fd] += 1
                os.write(onward[fd], mishaps[fd].pop(counts[fd], bytes)(packet))

    thread = threading.Thread(target=relay)
    thread.start()
    try:
        yield f'(define port (open-serial-port "{os.ttyname(terminal)}" 115200))'
        assert child.wait(PATIENCE) == 0
        assert not any(mishaps.values())
    finally:
        child.kill()
        child.wait()
        thread.join()
        for close in (child.stdin.close, child.stdout.close):
            close()
        os.close(near)
        os.close(terminal)


@needs_lrzsz
@pytest.mark.parametrize(
    ("size", "flags", "options", "to_it", "from_it"),
    [
        (0, "-c", "", {}, {}),
        (2100, "-c", "'(block-size 1024)", {2: flip}, {}),
        (500, "-q", "", {1: flip, 3: lose}, {}),
        (500, "-c", "", {1: lose}, {3: lose, 5: flip}),
        (500, "-c", "", {3: flip}, {2: double}),
    ],
)
def test_xmodem_to_lrzsz(size, flags, options, to_it, from_it):
    data = content(size)
    with line_to(["rx", "-q", flags, "got"], to_it, from_it) as start:
        source = f"""(xmodem-send port (file->bytevector "sent") '(timeout 1) {options})"""
        assert output(script(f"{start} (write {source})")) == "confirmed"
    assert Path("got").read_bytes() == padded(data)


@needs_lrzsz
@pytest.mark.parametrize(
    ("size", "to_it", "from_it"),
    [(0, {}, {}), (1, {}, {}), (3000, {1: flip, 4: lose}, {}), (3000, {3: flip}, {6: lose})],
)  # fmt: skip
def test_ymodem_to_lrzsz(size, to_it, from_it):
    data, name = content(size), "é" + "n" * 150 * (size == 1)
    with line_to(["rb", "-q"], to_it, from_it) as start:
        source = f"""(ymodem-send port "{name}" (file->bytevector "sent") '(timeout 1))"""
        assert output(script(f"{start} (write {source})")) == "confirmed"
    assert Path(name).read_bytes() == data


@needs_lrzsz
@pytest.mark.parametrize(
    ("size", "flags", "to_it", "from_it"),
    [
        (0, "-q", {}, {}),
        (33_000, "-q", {}, {}),
        (2048, "-k", {}, {2: flip}),
        (500, "-q", {}, {1: flip, 3: lose, 5: behead}),
        (500, "-q", {1: lose, 3: lose}, {4: cut}),
        (500, "-q", {}, {2: fake_end}),
        (500, "-q", {1: lose, 2: lose, 3: lose}, {}),  # Then it asks for checksums.
    ],
)
def test_xmodem_from_lrzsz(size, flags, to_it, from_it):
    data = content(size)
    with line_to(["sx", "-q", flags, "sent"], to_it, from_it) as start:
        shown = output(script(f"{start} (write (xmodem-receive port '(timeout 0.5) '(tries 40)))"))
    assert shown == written(padded(data))


@needs_lrzsz
@pytest.mark.parametrize("from_it", [{}, {1: flip, 3: lose, 5: flip}, {2: behead}])
def test_ymodem_from_lrzsz(from_it):
    files = {"a": content(2500, "a"), "empty": content(0, "empty"), "ü": content(1, "ü")}
    with line_to(["sb", "-q", "-k", *files], from_it=from_it) as start:
        shown = output(script(f"{start} (write (ymodem-receive port '(timeout 0.5) '(tries 40)))"))
    pairs = [f'("{name}" . {written(data)})' for name, data in files.items()]
    assert (shown, sorted(os.listdir())) == (f"({' '.join(pairs)})", sorted([*files, "script.scm"]))


def with_device(device, source):
    return f"""(define port (open-serial-port (simulate-device (lambda (line) {device})) 9600))
        (define (show . numbers) (write numbers)) {source}"""


def test_progress_both_ways():
    send = '(ymodem-send line "f" (make-bytevector 1200 7))'
    source = "(write (map car (ymodem-receive port show)))"
    shown = '(0 1200)(1024 1200)(1152 1200)(1200 1200)("f")'
    assert output(script(with_device(send, source))) == shown
    source = "(write (xmodem-send port (make-bytevector 200 7) show))"
    shown = "(0 200)(128 200)(200 200)confirmed"
    assert output(script(with_device("(xmodem-receive line)", source))) == shown


@pytest.mark.parametrize(
    "banner",
    ["CPU: Cortex\\r\\n", "Loading from eMMC", "Ctrl-C", "C is the request\\r\\n", "\\x18;\\x18;\\xff;CRC "],
)  # fmt: skip
def test_a_banner_is_no_request(banner):
    device = f"""(write-string "{banner}" line) (write (expect line 0.8 (#\\x1 'early) (else 'quiet)))
        (flush-output-port) (xmodem-receive line)"""
    source = "(write (xmodem-send port #u8(1)))"
    assert output(script(with_device(device, source))) == "quietconfirmed"


def test_what_follows_a_transfer_stays_in_the_port():
    device = '(write-char #\\C line) ((answering (#u8(1 1 254) #u8(6)) (#u8(4) "done$ ")) line)'
    source = """(write (xmodem-send port #u8(0) '(timeout 1))) (write (read-until "$" port 60))"""
    assert output(script(with_device(device, source))) == 'unconfirmed"done"'


SEND = "(xmodem-send port #u8(1) '(timeout {}) '(tries 2))"
ASKS = "(write-char #\\C line) ((answering (#u8(1 1 254) {})) line)"


@pytest.mark.parametrize(
    ("device", "source", "complaint"),
    [
        ("(sleep 60)", SEND.format(0.1), "xmodem-send: no receiver asked for the file"),
        (ASKS.format("#f"), SEND.format(1), "xmodem-send: the block at byte 0 was not accepted in 2 tries"),
        (ASKS.format("#u8(21)"), SEND.format(60), "the block at byte 0 was not accepted in 2 tries"),
        (ASKS.format("#u8(24 24)"), SEND.format(60), "xmodem-send: the receiver cancelled the transfer"),
        ("(write-char #\\C line) (read-u8 line)", SEND.format(60), "xmodem-send: the receiver went away"),
        ("(sleep 60)", "(xmodem-receive port '(timeout 0.02))", "xmodem-receive: the block at byte 0 did not come"),
        ("(sleep 60)", "(ymodem-receive port '(timeout 0.02))", "ymodem-receive: a file's name did not come"),
        ("((answering (#\\C (make-bytevector 133 1))) line)", "(xmodem-receive port '(tries 2))", "the block at byte 0 was not sound in 2 tries"),
        ("(guard (e (#t (sleep 60))) (xmodem-send line (make-bytevector 999 0) (lambda (done _) (if (> done 0) (raise 0)))))", "(xmodem-receive port)", "xmodem-receive: the sender cancelled the transfer"),
        ("(guard (e (#t (sleep 60))) (xmodem-receive line (lambda (done _) (if (> done 0) (raise 0)))))", "(xmodem-send port (make-bytevector 999 0))", "the receiver cancelled"),
        ('(xmodem-send line #u8(1))', "(ymodem-receive port)", "the sender skipped a file's name"),
    ],
)  # fmt: skip
def test_failures(device, source, complaint):
    done = command(script(with_device(device, source)))
    assert done.returncode == 70
    assert any(complaint in line for line in done.stderr.splitlines()), done.stderr


@needs_lrzsz
def test_a_file_that_is_shorter_than_its_header_says():
    content(3000)
    stop_early = {3: lambda _: b"\4", 4: lambda _: b"\4"}
    with pytest.raises(AssertionError, match="the file ended after 1024 of its 3000 bytes"):  # noqa: SIM117
        with line_to(["sb", "-q", "-k", "sent"], from_it=stop_early) as start:
            output(script(start + "(ymodem-receive port)"))


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        ('(xmodem-send port "text")', "xmodem-send: expected a bytevector"),
        ('(ymodem-send port "" #u8())', "ymodem-send: expected a name of 1 to 1000 bytes"),
        ("(xmodem-send port #u8() '(block-size 5))", "expected 128 or 1024 for block-size"),
        ("(xmodem-receive port '(block-size 128))", "expected (timeout seconds) or (tries count)"),
        ("(ymodem-receive (open-input-bytevector #u8()))", "expected an open port that reads and writes"),
    ],
)  # fmt: skip
def test_bad_arguments(terminal, source, complaint):
    start = f'(define port (open-serial-port "{terminal.name}" 9600))'
    assert complaint in failure(start + source)


def test_both_sides_as_tasks_over_the_network():
    source = """(define listener (tcp-listen 0))
        (define port (open-tcp-port "127.0.0.1" (tcp-listener-port listener)))
        (write (together (lambda () (ymodem-send port "f" #u8(24 24 4)))
                         (lambda () (ymodem-receive (tcp-accept listener)))))"""
    assert output(script(source)) == '(confirmed (("f" . #u8(24 24 4))))'
