"""What a port reads does not depend on how its bytes were split, or on a byte-order mark."""

import os
import random
import resource
from pathlib import Path

import pytest
from support import TTYSCHEME, command, output, result, script

from interpreter.data.errors import ReadError
from interpreter.data.printer import write
from interpreter.data.types import Bytevector, String
from interpreter.ports.descriptors import Descriptor, open_fd
from interpreter.ports.input import Input
from interpreter.ports.matchers import Characters, Line
from interpreter.ports.port import Port
from interpreter.primitives.r7rs import input as reading
from interpreter.system.waiting import look
from srfi205.primitives.ttyscheme.serial import reading as waiting

ENCODINGS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
WORDS = [*"\r\r\r\n\n a1;()é😀", "\r\n", "\r\n", "OK", '"s\r\n"', "#|c|#", "#\\a", ",@"]
TEXT_READS = [
    reading.read_line,
    reading.read_line,
    reading.read_line,
    reading.read_char,
    reading.peek_char,
    reading.read,
    lambda port: reading.read_string(3, port),
    lambda port: waiting.read_until(String("\n"), port),
    lambda port: waiting.read_until(String("OK"), port),
]
BYTE_READS = [
    reading.read_u8,
    reading.peek_u8,
    lambda port: reading.read_bytevector(3, port),
    lambda port: reading.read_bytevector(0, port),
    lambda port: waiting.read_until(Bytevector(bytearray(b"\r\n")), port),
]
QUESTIONS = [
    reading.is_char_ready,
    lambda port: bool(waiting.wait_for_input([port], 0)),
]


class Trickle(Descriptor):
    """A real pipe that holds the pieces still to be read, and gives one to each read."""

    def __init__(self, pieces, ends):
        reader, self.writer = os.pipe()
        super().__init__(reader, is_owned=True)
        self.sizes = [len(piece) for piece in pieces if piece]
        os.write(self.writer, b"".join(pieces))
        self.timeout = 0
        if ends:
            os.close(self.writer)

    def read(self, wanted):
        return os.read(self.fd, self.sizes.pop(0) if self.sizes else wanted)

    def available(self):
        return super().available() and (sum(self.sizes) or 1)


def outcomes(pieces, steps, ends, binary):
    source = Trickle(pieces, ends)
    port = Port("pipe", Input(source), binary=binary)
    seen = []
    for step in steps:
        try:
            got = step(port)
            seen.append(got if type(got) is bool else write(got))
        except ReadError as error:
            seen.append(error.message)
    if not ends:
        os.close(source.writer)
    return seen


def cut(data, chance):
    places = sorted(chance.choices(range(len(data) + 1), k=chance.choice([1, 3, 3 * len(data)])))
    return [data[a:b] for a, b in zip([0, *places], [*places, len(data)], strict=True)]


@pytest.mark.parametrize("ends", [True, False])
def test_any_reads_of_any_split_give_the_same(ends):
    chance = random.Random(205)
    for _ in range(1500):
        words = [word.encode() for word in WORDS] + [b"\xc3", b"\x80"]
        data = b">" + b"".join(chance.choices(words, k=chance.randrange(12)))
        steps = chance.choices([*TEXT_READS, *BYTE_READS, *QUESTIONS, reading.is_u8_ready], k=10)
        pieces = cut(data, chance)
        assert outcomes(pieces, steps, ends, True) == outcomes([data], steps, ends, True), pieces


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_marked_text_in_any_split_reads_as_plain_text(encoding):
    chance = random.Random(205)
    for _ in range(300):
        text = "".join(chance.choices(WORDS, k=chance.randrange(12)))
        steps = chance.choices([*TEXT_READS, *QUESTIONS], k=8)
        pieces = cut(("\ufeff" + text).encode(encoding), chance)
        plain = outcomes([text.encode()], steps, True, False)
        assert outcomes(pieces, steps, True, False) == plain, pieces


def test_a_late_line_feed_is_neither_data_nor_input(terminal, second_terminal):
    terminal.run(
        f"""(define line (open-serial-port "{second_terminal.name}" 9600)) (say 'ready)
        (say (read-line line)) (read-line)
        (say (list (wait-for-input (list line) 0.1) (u8-ready? line) (char-ready? line)))
        (say (read-bytevector 3 line))"""
    )
    terminal.expect("ready")
    second_terminal.type(b"SIZE 3\r")
    terminal.expect('"SIZE 3"')
    second_terminal.type(b"\n")
    terminal.press("\r")
    terminal.expect("(() #f #f)")
    second_terminal.type(b"\n\2\3")
    terminal.expect("#u8(10 2 3)")


def test_a_child_does_not_get_the_line_feed_beyond_the_buffer():
    script(b"x" * 65535 + b"\r\nrest", "data")
    source = """(with-input-from-file "data" (lambda () (read-line) (run-program '("cat"))))"""
    assert output("-e", source) == "rest"


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_giving_back_leaves_a_file_at_the_next_character(encoding):
    rest = "日😀\r\n" * 20000
    reader = Input(
        Descriptor(
            open_fd(script(f"\ufeffé\r\n{rest}".encode(encoding), "data"), os.O_RDONLY), True
        )
    )
    assert reader.read(Line()).text == "é"
    reader.give_back()
    assert os.lseek(reader.source.fd, 0, os.SEEK_CUR) == len("\ufeffé\r\n".encode(encoding))
    assert reader.read(Characters(len(rest) + 1)).text == rest


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_way_of_opening_text_honours_a_mark(encoding):
    script("\ufeffé😀\r\n".encode(encoding), "data")
    with open("data") as file:
        source = f"""(list (read-line (open-input-file "data"))
            (call-with-input-file "data" read-line) (with-input-from-file "data" read-line)
            (read-line (open-file "data" textual-input 0 0 buffer-none))
            (read-line (fd->port {file.fileno()} textual-input)))"""
        assert result(source) == "(" + " ".join(['"é😀"'] * 5) + ")"


@pytest.mark.parametrize("shell", ['"$0" -p "$1" < data', 'cat data | "$0" -p "$1"'])
@pytest.mark.parametrize(("read", "printed"), [("(read-line)", '"é"\n'), ("(read-u8)", "255\n")])
def test_the_first_read_decides_for_the_standard_input(shell, read, printed):
    script("\ufeffé\n".encode("utf-16-le"), "data")
    assert command(shell, *TTYSCHEME, read, program=["sh", "-c"]).stdout == printed


def test_binary_ports_and_devices_keep_the_mark(terminal):
    script("\ufeffa\n", "data")
    terminal.type("\ufeffa\n".encode())
    source = f"""(list (read-u8 (open-binary-input-file "data"))
        (char->integer (read-char (open-file "data" binary-input/output 0)))
        (char->integer (read-char (open-input-file "{terminal.name}"))))"""
    assert result(source) == "(239 65279 65279)"


@pytest.mark.parametrize(
    ("content", "text"),
    [(b"\xff\xfe", ""), (b"\xff\xfea\0b", "a\ufffd"), (b"\xef\xbb", "\ufffd"), (b"\0", "\0")],
)
def test_files_that_end_early(content, text):
    Path("data").write_bytes(content)
    assert result('(read-string 9 (open-input-file "data"))') == (
        f'"{text}"' if text else "#<eof>"
    ).replace("\0", "\\x0;")


def test_waiting_on_a_descriptor_above_1023(terminal):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2048), hard))
    source = Descriptor(os.dup2(terminal.terminal, 1500), is_owned=True)
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
    port = Port("high", Input(source))
    assert (waiting.wait_for_input([port], 0.01), look((), [1500])) == ([], [1500])
    terminal.type(b"a\n")
    assert waiting.wait_for_input([port], 1e8) == [port]
    port.close()
