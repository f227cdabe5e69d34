"""Every reader, on every kind of port, through every mishap.

A reader is a row of READERS, a kind of port is a subclass of Line, and a mishap is a function. All
the cases share one script, which evaluates what they send it.
"""

import os
import signal
import socket
import time
import tty
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import pytest
from servers import agree, reset
from support import TTYSCHEME, Terminal, script

BRIEFLY = 0.02
AGES = 600
EOF = "#<eof>"


class Reader(NamedTuple):
    call: str
    """Reads from `port`. If it takes no `seconds`, they become the port's own time-out."""
    start: bytes
    rest: bytes
    whole: str | None
    """What it gives for the start and the rest. None leaves out the cases that need this."""
    late: str | None
    """What it gives if only the start comes in time."""
    ended: str
    """What it gives if the input ends after the start."""
    unplugged: str
    """What it gives if the device goes after the start."""
    takes_start: str = "ended"
    """After which of those three the start is no longer in the port."""
    overrun: str | None = None
    """What it gives for an item that passes its limit."""

    @property
    def is_binary(self):
        return any(word in self.call for word in ("bytevector", "frame", "available"))


EXPECT = "(expect port seconds ({} 'found) ((eof-object) (expect-before port)) (else 'late))"
# fmt: off
READERS = {
    "read-char": Reader("(read-char port)", b"\xc3", b"\xa9", "#\\é", EOF, "#\\\ufffd", "EIO"),
    "read-string": Reader("(read-string 4 port)", b"ab", b"cd", '"abcd"', '"ab"', '"ab"', "EIO", "late ended"),
    "read-line": Reader("(read-line port)", b"ab", b"c\n", '"abc"', '"ab"', '"ab"', "EIO", "late ended"),
    "read-bytevector": Reader("(read-bytevector 3 port)", b"ab", b"c", "#u8(97 98 99)", "#u8(97 98)", "#u8(97 98)", "EIO", "late ended"),
    "read": Reader("(read port)", b'(a "b', b'" c)', '(a "b" c)', "read-error", "read-error", "EIO"),
    "json-read": Reader("(json-read port)", b'[1, "b', b'", 2]', '#(1 "b" 2)', "json-error", "json-error", "EIO"),
    "read-until": Reader('(read-until "OK" port seconds)', b"abO", b"K", '"ab"', "#f", '"abO"', "EIO"),
    "expect": Reader(EXPECT.format('"OK"'), b"abO", b"K", "found", "late", '"abO"', '"abO"', "ended unplugged"),
    "expect-rx": Reader(EXPECT.format('(rx "T" (+ num) ";")'), b"T2", b"1;", "found", "late", '"T2"', '"T2"', "ended unplugged"),
    # Any pause would end a frame, so one row has no start, and the other outwaits every pause.
    "read-frame": Reader("(read-frame port 0.01 seconds)", b"", b"ab", "#u8(97 98)", "#f", EOF, "EIO"),
    "read-frame-begun": Reader(f"(read-frame port {AGES} seconds)", b"ab", b"", None, None, "#u8(97 98)", "#u8(97 98)", "ended unplugged", '"read-frame: more than 1048576 bytes came with no silence on"'),
    "read-available": Reader("(read-available port seconds)", b"", b"a", "#u8(97)", "#f", EOF, "EIO"),
    "read-key": Reader("(key port seconds)", b"\x1b[200~a", b"b\x1b[201~", '"ab"', "#f", '"a"', "EIO"),
    "line-event": Reader("(event port seconds)", b"ab", b"c\n", '(line "abc")', "#f", '(line "ab")', '(line "ab")', "ended unplugged", "overflow"),
    "key-event": Reader("(event (key-source port) seconds)", b"\x1b[200~a", b"b\x1b[201~", '(paste "ab")', "#f", '(paste "a")', "disconnect"),
}
# fmt: on

SERVER = """
(define port #f)
(define other #f)
(define (name-of e)
  (cond ((posix-error? e) (posix-error-name e))
        ((json-error? e) 'json-error)
        ((read-error? e) 'read-error)
        (else (error-object-message e))))

;; Continuing the script counts as a resize, so these two pass over those.
(define (key port seconds)
  (let ((got (read-key port seconds)))
    (if (eq? got 'resize) (key port seconds) got)))
(define (event source seconds)
  (let ((got (wait-for-event (list source) seconds)))
    (case (and got (event-type got))
      ((#f) #f)
      ((resize) (event source seconds))
      ((overflow disconnect) (event-type got))
      (else (list (event-type got) (event-value got))))))

(define (take count)
  (set-port-timeout! port #f)
  (bytevector->hex-string
    (if (binary-port? port) (read-bytevector count port) (string->utf8 (read-string count port)))))
(define (peek) (if (binary-port? port) (peek-u8 port) (peek-char port)))

(define requests (open-input-file (cadr (command-line))))
(let serve ()
  (write (guard (e (#t (name-of e))) (eval (read requests) (interaction-environment))))
  (newline)
  (flush-output-port)
  (serve))
"""

MESSENGER = """
import threading

def on_message(path, callback):
    def listen():
        with open(path) as messages:
            callback(messages.readline())

    threading.Thread(target=listen).start()
"""


class Script(Terminal):
    """The script under test, on a terminal of its own in raw mode."""

    def __init__(self, folder):
        super().__init__()
        tty.setraw(self.terminal)
        os.mkfifo(folder / "requests")
        self.requests = os.open(folder / "requests", os.O_RDWR)
        script(MESSENGER, folder / "messenger.py")
        self.start([*TTYSCHEME, script(SERVER, f"{folder}/server.scm"), f"{folder}/requests"])
        self.do()

    def begin(self, source):
        os.write(self.requests, f"(begin {source})".encode())

    def has_answered(self):
        return b"\n" in self.output

    def answer(self):
        self.until(lambda: self.has_answered() or self.has_ended())
        answer, self.output = self.output.decode().removesuffix("\n"), bytearray()
        return answer

    def ask(self, source):
        self.begin(source)
        return self.answer()

    def do(self, source=""):
        assert self.ask(f"{source} 'done") == "done"

    def reaches(self, state):
        status = Path(f"/proc/{self.child.pid}/stat")
        self.until(lambda: f") {state} " in status.read_text())

    def close(self):
        os.close(self.requests)
        super().close()


class Line:
    """The far end of the script's `port`. A subclass opens that, and says what can befall it."""

    can = frozenset()

    def __init__(self, scheme, reader, cleanup):
        self.scheme, self.reader, self.cleanup = scheme, reader, cleanup

    def connect(self, source):
        self.scheme.do(f"(set! port {source})")

    def connect_to_file(self, path):
        opener = "open-binary-input-file" if self.reader.is_binary else "open-input-file"
        self.connect(f'({opener} "{Path(path).absolute()}")')

    def disconnect(self):
        self.scheme.do("(close-port port)")

    def keep(self, fd):
        return self.cleanup.enter_context(open(fd, "r+b", buffering=0))

    def fifo(self, name):
        os.mkfifo(name)
        return Path(name).absolute(), self.keep(os.open(name, os.O_RDWR))

    def send(self, content):
        assert self.far_end.write(content) == len(content)

    def send_start(self):
        """Returns when the start of an item has reached the script's side."""
        self.send(self.reader.start)
        if self.reader.start:
            self.scheme.do("(wait-for-input (list port))")

    def call(self, seconds):
        call, seconds = self.reader.call, "#f" if seconds is None else seconds
        if "seconds" in call:
            return call.replace("seconds", str(seconds))
        return f"(set-port-timeout! port {seconds}) {call}"

    def read(self, seconds=None):
        return self.scheme.ask(self.call(seconds))

    def begin_reading(self, seconds=None, after=""):
        """Returns when the script is waiting in its reader."""
        self.scheme.begin(after + self.call(seconds))
        self.scheme.reaches("S")

    def finish_reading(self):
        assert not self.scheme.has_answered(), self.scheme.answer()
        self.send(self.reader.start + self.reader.rest)
        assert self.scheme.answer() == self.reader.whole

    def holds(self, content):
        return not content or self.scheme.ask(f"(take {len(content)})") == f'"{content.hex()}"'


class Pipe(Line):
    can = frozenset({"wait", "end"})

    def open(self):
        path, self.far_end = self.fifo("pipe")
        self.connect_to_file(path)

    def end(self):
        self.far_end.close()


class UsersTerminal(Line):
    """Unplugging this one would end the script."""

    can = frozenset({"wait", "stty"})

    def open(self):
        self.far_end = self.keep(os.dup(self.scheme.controller))
        self.connect("(current-input-port)")

    def disconnect(self):
        assert self.scheme.ask("(u8-ready? port)") == "#f"


class OtherTerminal(Line):
    can = frozenset({"wait", "stty", "unplug"})
    opening = '(open-file "{}" binary-input/output 0)'

    def open(self):
        controller, terminal = os.openpty()
        self.far_end, self.near_end = self.keep(controller), self.keep(terminal)
        tty.setraw(terminal)
        self.connect(self.opening.format(os.ttyname(terminal)))

    def unplug(self):
        self.far_end.close()


class SerialPort(OtherTerminal):
    opening = '(open-serial-port "{}" 9600)'


class TcpPort(Line):
    can = frozenset({"wait", "end"})
    opening = '(open-tcp-port "127.0.0.1" {})'

    def open(self):
        with socket.create_server(("127.0.0.1", 0)) as listener:
            self.scheme.begin(f"(set! port {self.opening.format(listener.getsockname()[1])}) 'done")
            self.connection = self.cleanup.enter_context(listener.accept()[0])
        self.connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self.far_end = open(self.connection.fileno(), "r+b", buffering=0, closefd=False)  # noqa: SIM115
        self.negotiate()
        assert self.scheme.answer() == "done"

    def negotiate(self):
        pass

    def end(self):
        self.connection.close()


class SocketLine(TcpPort):
    can = frozenset({"wait", "unplug"})
    opening = '(open-serial-port "socket://127.0.0.1:{}" 9600)'

    def unplug(self):
        reset(self.connection)


class Rfc2217Line(SocketLine):
    """A report on the modem lines comes before each byte."""

    opening = '(open-serial-port "rfc2217://127.0.0.1:{}" 9600)'
    unplug = TcpPort.end

    def negotiate(self):
        agree(self.connection)

    def send(self, content):
        super().send(b"".join(b"\xff\xfa\x2c\x6b\x11\xff\xf0%c" % byte for byte in content))


class Child(Line):
    """The child only holds its terminal, and the test writes there in its name."""

    can = frozenset({"wait", "end"})

    def open(self):
        self.scheme.do(f"""(define child (spawn-on-pty '("sleep" "{AGES}")))""")
        self.pid = int(self.scheme.ask("(process-id child)"))
        self.far_end = self.keep(os.open(f"/proc/{self.pid}/fd/1", os.O_RDWR | os.O_NOCTTY))
        tty.setraw(self.far_end)
        self.connect("(process-port child)")

    def end(self):
        self.far_end.close()
        os.kill(self.pid, signal.SIGKILL)


class File(Line):
    """Its input is all there when it is opened."""

    can = frozenset({"end"})

    def open(self):
        self.connect_to_file(script(self.reader.start, "file"))

    def send_start(self):
        pass

    def end(self):
        pass


class String(File):
    def open(self):
        codes = " ".join(map(str, self.reader.start.decode(errors="replace").encode()))
        if self.reader.is_binary:
            self.connect(f"(open-input-bytevector #u8({codes}))")
        else:
            self.connect(f"(open-input-string (utf8->string #u8({codes})))")


KINDS = [Pipe, UsersTerminal, OtherTerminal, SerialPort, Child, File, String]
KINDS += [TcpPort, SocketLine, Rfc2217Line]
CASES = []


def mishap(needs, suits=lambda reader: reader.whole):
    """Adds a mishap, for the ports that can do what it needs and for the readers that it suits."""

    def add(function):
        CASES.extend(
            pytest.param(function, kind, reader, id=f"{function.__name__}-{kind.__name__}-{name}")
            for kind in KINDS
            for name, reader in READERS.items()
            if needs in kind.can and suits(reader)
        )
        return function

    return add


def goes_on_after_being_late(line, reader):
    line.send(reader.rest)
    if "late" in reader.takes_start:
        assert line.holds(reader.rest)
    else:
        assert line.read() == reader.whole


@mishap("wait")
def time_out(line, reader, scheme):
    line.send_start()
    assert line.read(BRIEFLY) == reader.late
    goes_on_after_being_late(line, reader)


@mishap("stty")
def min_and_time(line, reader, scheme):
    """The terminal would hold a read for 25 seconds, in the hope of more bytes."""
    scheme.do("(stty port '(min 50) '(time 250))")
    line.send_start()
    began = time.monotonic()
    assert line.read(BRIEFLY) == reader.late
    assert time.monotonic() - began < 20
    scheme.do("(stty port '(min 1) '(time 0))")
    goes_on_after_being_late(line, reader)


@mishap("end", suits=lambda reader: True)
def end_of_input(line, reader, scheme):
    line.send_start()
    line.begin_reading()
    line.end()
    assert scheme.answer() == reader.ended
    assert scheme.ask("(peek)") == EOF


@mishap("unplug", suits=lambda reader: True)
def unplugging(line, reader, scheme):
    line.send_start()
    line.begin_reading()
    line.unplug()
    assert scheme.answer() == reader.unplugged
    assert "unplugged" in reader.takes_start or line.holds(reader.start)
    assert scheme.ask("(peek)") == "EIO"


@mishap("unplug", suits=lambda reader: "seconds" in reader.call and "frame" not in reader.call)
def unplugging_before_a_mere_look(line, reader, scheme):
    line.send_start()
    assert line.read(BRIEFLY) == reader.late
    line.unplug()
    assert line.read(0) == reader.unplugged


@mishap("wait")
def stop_across_the_deadline(line, reader, scheme):
    """The item comes in time, though the script cannot look until later."""
    for seconds in (0.1, 1, 10):  # On a busy machine, the deadline may come before the signal.
        began = time.monotonic()
        line.begin_reading(seconds)
        scheme.child.send_signal(signal.SIGSTOP)
        scheme.reaches("T")
        if time.monotonic() - began < seconds:
            break
        scheme.child.send_signal(signal.SIGCONT)
        scheme.answer()
    line.send(reader.start + reader.rest)
    time.sleep(seconds)
    scheme.child.send_signal(signal.SIGCONT)
    assert scheme.answer() == reader.whole


@mishap("wait", suits=lambda reader: "seconds" in reader.call and reader.start)
def flood(line, reader, scheme):
    """An item that never ends. A port's own time-out would rightly start again with each byte."""
    sent = bytearray(reader.start)

    def send_more():
        while count := line.far_end.write(b"x" * 4096):
            sent.extend(b"x" * count)
            if scheme.wait_for(scheme.has_answered, 0):
                break
        return scheme.has_answered()

    os.set_blocking(line.far_end.fileno(), False)
    line.send_start()
    scheme.begin(line.call(BRIEFLY))
    scheme.until(send_more)
    answer = scheme.answer()
    assert answer in (reader.late or "#f", reader.overrun)
    assert line.holds(sent[65536:] if answer == "overflow" else sent)


@mishap("wait")
def harmless_signal(line, reader, scheme):
    line.begin_reading(AGES)
    scheme.child.send_signal(signal.SIGWINCH)
    scheme.reaches("S")
    line.finish_reading()


@mishap("wait")
def pending_output(line, reader, scheme):
    log = Path("log").absolute()
    line.begin_reading(after=f'(set! other (open-output-file "{log}")) (write-string "row" other)')
    scheme.until(lambda: log.exists() and log.read_text() == "row")
    line.finish_reading()
    scheme.do("(close-port other)")


@mishap("wait")
def full_disk_elsewhere(line, reader, scheme):
    line.begin_reading(
        after='(set! other (open-output-file "/dev/full")) (write-string "row" other)'
    )
    line.finish_reading()
    assert scheme.ask("(close-port other)") == "ENOSPC"


@mishap("wait")
def stalled_port_elsewhere(line, reader, scheme):
    path, stalled = line.fifo("stalled")
    os.set_blocking(stalled.fileno(), False)
    while stalled.write(bytes(4096)):
        pass
    scheme.do(f'(set! other (open-output-file "{path}")) (set-port-write-timeout! other {AGES})')
    line.send_start()
    assert scheme.ask('(write-string "row" other)' + line.call(BRIEFLY)) == reader.late
    goes_on_after_being_late(line, reader)
    received = stalled.read(1 << 20)
    scheme.do("(close-port other)")
    assert (received + (stalled.read(100) or b"")).lstrip(b"\0") == b"row"


@mishap("wait")
def callback_from_a_thread(line, reader, scheme):
    path, messages = line.fifo("messages")
    heard = Path("heard").absolute()
    scheme.do(f"""(python-send (python-import "messenger") "on_message" "{path}"
        (lambda (message) (create-directory "{heard}")))""")
    line.begin_reading()
    messages.write(b"news\n")
    scheme.until(heard.exists)
    line.finish_reading()


@pytest.fixture(scope="module")
def spare_scripts():
    """Holds the script between cases. One that has failed a case is not used again."""
    spare = []
    yield spare
    for scheme in spare:
        scheme.close()


@pytest.mark.parametrize(("befall", "kind", "reader"), CASES)
def test_reader(befall, kind, reader, spare_scripts, tmp_path):
    scheme = spare_scripts.pop() if spare_scripts else Script(tmp_path)
    try:
        with ExitStack() as cleanup:
            line = kind(scheme, reader, cleanup)
            line.open()
            befall(line, reader, scheme)
            line.disconnect()
    except BaseException:
        scheme.close()
        raise
    spare_scripts.append(scheme)


def test_a_deadline_holds_with_megabytes_already_in_the_port(terminal):
    """Searching all of this would take minutes, which is more than the terminal's patience."""
    script("Checking the disks\n" * 1_000_000 + "done", "input")
    terminal.run("""(define child (spawn-on-pty '("sh" "-c" "stty raw; cat input")))
        (process-wait child)
        (expect (process-port child) 0.1 ((rx "Checking" (* any) num)) (else (say 'late)))
        (say (read-line (process-port child)))""")
    terminal.expect('late\r\n"Checking the disks"')
