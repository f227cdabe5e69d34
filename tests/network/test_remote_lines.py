"""socket:// and rfc2217:// in open-serial-port, against pyserial's server and broken ones."""

import os
import random
import shutil
import signal
import socket
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from servers import Server, Uart, agree, loop, sharing
from support import PATIENCE, ROOT, TTYSCHEME, failure, result

from srfi205.network.telnet import Telnet

SER2NET = os.environ.get("SER2NET") or shutil.which("ser2net")
SCHEMES = pytest.mark.parametrize("scheme", ["socket", "rfc2217"])
ALL_BYTES = f"#u8({' '.join(map(str, [*range(256), 13, 0, 255, 255, 250, 13, 10]))})"
HELPERS = """(define (trouble thunk) (guard (e ((posix-error? e) (posix-error-name e))) (thunk)))
(define (has? . settings) (lset<= equal? settings (stty port 'get)))"""


def message(*codes):
    return bytes([255, 250, 44, *codes, 255, 240])


def using(url, source, options=""):
    return f"""(call-with-port (open-serial-port "{url}" 9600 {options})
                 (lambda (port) {HELPERS} {source}))"""


@pytest.fixture
def serve():
    with ExitStack() as cleanup:

        def start(behaviour, scheme="rfc2217"):
            return cleanup.enter_context(Server(behaviour)).url(scheme)

        yield start


@pytest.fixture
def share(serve):
    return lambda device, scheme="rfc2217": serve(sharing(device, scheme), scheme)


@pytest.fixture
def uart(second_terminal):
    """It outlasts the servers only if a test names it before them."""
    with Uart(second_terminal.name) as device:
        yield device


@pytest.fixture
def then(serve):
    """The URL of a server that opens the line as it should, and then does something else."""
    return lambda behaviour: serve(lambda connection: (agree(connection), behaviour(connection)))


@SCHEMES
def test_every_byte_passes_and_is_logged_as_it_is(share, scheme):
    source = f"""(start-transcript port "log" 'hex) (write-bytevector {ALL_BYTES} port)
        (terminal-wait port) (read-bytevector (bytevector-length {ALL_BYTES}) port)"""
    assert result(using(share(loop(), scheme), source)) == ALL_BYTES
    lines = Path("log").read_text().splitlines()
    sent, received = (
        " ".join(x.split(way)[1] for x in lines if way in x) for way in (" > ", " < ")
    )
    assert sent == received == bytes(map(int, ALL_BYTES[4:-1].split())).hex(" ")


def test_decoding_does_not_depend_on_how_the_bytes_are_split():
    stream = b"a\xff\xff\xff\xf1" + message(101, 0, 0, 255, 255, 240) + b"\xff\xfd\x18\xff\xffb"
    for size in range(1, len(stream)):
        telnet = Telnet()
        telnet.outgoing.clear()
        pieces = [stream[start : start + size] for start in range(0, len(stream), size)]
        items = [item for piece in pieces for item in telnet.receive(piece)]
        assert b"".join(content for is_data, content in items if is_data) == b"a\xff\xffb"
        assert [content for is_data, content in items if not is_data] == [b"e\0\0\xff\xf0"]
        assert telnet.outgoing == b"\xff\xfc\x18"


@pytest.mark.parametrize("framing", ["5N1", "6O2", "7E1", "7M2", "8S1"])
@pytest.mark.parametrize("flow", ["none", "rts/cts", "xon/xoff"])
def test_the_options_reach_the_device(share, framing, flow):
    source = "(apply stty port (stty port 'get)) (has? '(ospeed 9600))"
    assert result(using(share(device := loop()), source, f"'(framing \"{framing}\") '(flow {flow})")) == "#t"  # fmt: skip
    assert f"{device.bytesize}{device.parity}{device.stopbits}" == framing
    assert (device.rtscts, device.xonxoff) == (flow == "rts/cts", flow == "xon/xoff")


def test_stty_changes_a_real_terminal(uart, share, second_terminal):
    source = """(stty port 'crtscts)
        (let ((saved (stty port 'state-object '(speed 57600) 'cstopb 'no-crtscts 'ixon)))
          (list (has? '(ospeed 57600) 'cstopb 'ixon 'ixoff 'no-crtscts 'cs8 'no-echo)
                (begin (stty port (list 'state-object saved)) (has? '(ospeed 9600) 'crtscts))
                (begin (stty port '(speed 65535)) (has? '(ospeed 65535)))
                (begin (stty port '(speed 19200) 'cstopb) (has? '(ospeed 19200)))))"""
    assert result(using(share(uart), source)) == "(#t #t #t #t)"
    assert {"19200", "cstopb", "crtscts", "-ixon"} <= set(second_terminal.stty("-a").split())


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("'(speed 19200) 'parenb", "the device refused parenb"),
        ("'cstopb '(speed 5000000)", "its driver stays at 9600"),
        ("'(speed 19200) 'icrnl", "refused icrnl; a network line has only speed, framing and flow"),
        ("'(speed 0)", "refused ospeed 0"),
    ],
)
def test_a_refusal_changes_nothing(uart, share, second_terminal, settings, words):
    assert words in failure(using(share(uart), f"(stty port {settings})"))
    assert {"9600", "-cstopb"} <= set(second_terminal.stty("-a").split())


def test_modem_lines_and_breaks(uart, share):
    source = """(set-serial-line! port 'dtr #f)
        (send-serial-break port 0.01)
        (terminal-send-break port)
        (with-deadline 0.2 (lambda () (send-serial-break port #f)) list)
        (list (wait-for-serial-line port 'dsr #f 60) (map (cut serial-line port <>) '(dtr rts cts ri))
              (wait-for-serial-change port '(cts) 0.02)
              (car (together (lambda () (wait-for-serial-change port '(cts ri) 60))
                             (lambda () (sleep 0.05) (set-serial-line! port 'rts #f)))))"""
    assert result(using(share(uart), source)) == "(#t (#f #t #t #f) () (cts))"
    breaks = [("break", True), ("break", False)] * 3
    assert uart.signals == [("dtr", True), ("rts", True), ("dtr", False), *breaks, ("rts", False)]


def test_a_signal_ends_a_break(uart, share, terminal):
    terminal.run(using(share(uart), "(send-serial-break port #f)"))
    terminal.until(lambda: uart.break_condition)
    terminal.child.send_signal(signal.SIGTERM)
    terminal.finish()
    terminal.until(lambda: not uart.break_condition)


def test_a_pulse_that_is_already_over_is_a_change(then):
    url = then(lambda connection: (connection.recv(1), connection.sendall(message(107, 0x04))))
    source = """(together (lambda () (wait-for-serial-change port '(cts ri) 60))
                          (lambda () (sleep 0.05) (write-u8 0 port) 'sent))"""
    assert result(using(url, source)) == "((ri) sent)"


@pytest.mark.parametrize(
    ("scheme", "discarding"),
    [
        ("socket", "(terminal-discard port terminal/discard-input)"),
        ("rfc2217", "(terminal-discard port terminal/discard-input)"),
        ("rfc2217", "(stty port 'flush)"),
    ],
)
def test_discarding_input(share, scheme, discarding):
    source = f"""(write-string "old" port) (read-u8 port) {discarding}
        (write-string "new\\n" port) (read-line port)"""
    assert result(using(share(loop(), scheme), source)) == '"new"'


def test_discarding_covers_what_was_on_its_way_and_no_more(then):
    def purge(connection):
        asked = connection.makefile("rb").read(14)
        connection.sendall(b"old" + message(112, 3) + message(104, 1) + b"%d\n" % asked[4])

    assert result(using(then(purge), "(terminal-discard port terminal/discard-both) (read-line port)")) == '"3"'  # fmt: skip


@pytest.mark.parametrize("reading", ["(read-line port)", "(begin (wait-for-input (list port)) (read-line port))", "(event-value (wait-for-event (list port)))"])  # fmt: skip
def test_one_task_controls_the_line_while_another_reads(share, reading):
    source = f"""(together
        (lambda () (map-in-order (lambda (n) (string->number {reading})) (iota 20)))
        (lambda () (do ((n 0 (+ n 1))) ((= n 20) (has? '(ospeed 1019)))
                     (format port "~a~%" n)
                     (stty port `(speed ,(+ 1000 n))))))"""
    assert result(using(share(loop()), source)) == f"(({' '.join(map(str, range(20)))}) #t)"


def test_data_that_comes_before_an_answer_is_kept(share):
    source = """(write-string "kept\\n" port) (sleep 0.05) (stty port 'cstopb)
        (list (u8-ready? port) (event-value (wait-for-event (list port) 0)))"""
    assert result(using(share(loop()), source)) == '(#t "kept")'


def test_reports_are_not_input_and_do_not_put_off_a_time_out(then):
    def chatter(connection):
        while True:
            connection.sendall(message(107, 0x11) * 100)

    source = """(set-port-timeout! port 0.05)
        (list (read-u8 port) (u8-ready? port) (wait-for-input (list port) 0.05)
              (expect port 0.05 ("x" 'x) (else 'late)) (wait-for-event (list port) 0.05))"""
    assert result(using(then(chatter), source)) == "(#<eof> #f () late #f)"


def test_writing_stops_while_the_server_asks_for_that(then):
    def suspend(connection):
        connection.sendall(message(108) + b"!")
        while not os.path.exists("resume"):
            time.sleep(0.01)
        connection.sendall(message(109))
        connection.sendall(connection.recv(9))

    source = """(read-u8 port) (set-port-write-timeout! port 0.05)
        (let ((first (trouble (lambda () (write-u8 1 port)))))
          (create-directory "resume") (set-port-write-timeout! port #f) (write-u8 2 port)
          (list first (read-u8 port)))"""
    assert result(using(then(suspend), source)) == "(ETIMEDOUT 2)"


def test_a_write_that_times_out_says_how_much_went(then):
    content = bytes(random.Random(2).choices(b"\xff\xffa", k=1000)) * 12000
    Path("content").write_bytes(content)

    def count(connection):
        while not os.path.lexists("sent"):
            time.sleep(0.01)
        expected = content[: int(os.readlink("sent"))].replace(b"\xff", b"\xff\xff") + b"!"
        connection.sendall(b"%d\n" % (connection.makefile("rb").read(len(expected)) == expected))

    source = """(guard (e (#t (create-symlink (number->string (car (error-object-irritants e))) "sent")))
                  (write-bytevector (file->bytevector "content") port))
                (set-port-write-timeout! port #f) (write-char #\\! port) (read-line port)"""
    assert result(using(then(count), source, "'(write-timeout 0.1)")) == '"1"'


def endlessly(content, start=b""):
    def serve(connection):
        connection.sendall(start)
        while True:
            connection.sendall(content * 100)

    return serve


@pytest.mark.parametrize(
    ("behaviour", "source", "name"),
    [
        (endlessly(b"x" * 1000), "(wait-for-serial-change port '(cts))", "ENOBUFS"),
        (lambda connection: None, "(together (lambda () (send-serial-break port #f)) (lambda () (sleep 0.05) (close-port port)))", "EBADF"),
        (lambda connection: None, "(set-port-write-timeout! port 0.05) (trouble (lambda () (write-bytevector (make-bytevector 20000000 1) port))) (terminal-wait port)", "ETIMEDOUT"),
    ],
    ids=["flooded", "closed", "never read"],
)  # fmt: skip
def test_a_wait_that_cannot_succeed_ends(then, behaviour, source, name):
    url = then(lambda connection: (connection.recv(1), behaviour(connection))) + f"?timeout={PATIENCE}"  # fmt: skip
    assert result(using(url, f"(write-u8 0 port) (trouble (lambda () {source}))")) == name


BROKEN = [
    (endlessly(b"\xff\xfd\x18"), "negotiates without end"),
    (endlessly(b"x", b"\xff\xfa\x2c"), "a Telnet command with no proper end"),
    (lambda connection: connection.sendall(b"\xff\xfa\x2c\xff\xfb\x01"), "with no proper end"),
    (lambda connection: connection.sendall(b"\xff\xfe\x2c"), "refuses RFC 2217"),
    (lambda connection: connection.sendall(b"\xff\xfc\x00"), "refuses to send binary data"),
]


@pytest.mark.parametrize(
    ("behaviour", "words"),
    [
        *BROKEN,
        (lambda connection: None, "does not speak RFC 2217"),
        (endlessly(b"\xff\xf1"), "does not speak RFC 2217"),
        (lambda connection: connection.sendall(b"\xff\xfd\x2c"), "did not answer in time"),
        (lambda connection: connection.sendall(b"Busy\r\n") or connection.shutdown(socket.SHUT_WR), 'has ended; it sent "Busy"'),
    ],
)  # fmt: skip
def test_a_broken_opening(serve, behaviour, words):
    url = serve(behaviour) + "?timeout=0.5"
    source = f"(guard (e ((file-error? e) (error-object-message e))) {using(url, '1')})"
    assert f"cannot open {url}: " in (said := result(source))
    assert words in said.replace("\\", "")


@pytest.mark.parametrize(("behaviour", "words"), BROKEN)
def test_a_broken_session_is_over(then, behaviour, words):
    url = then(lambda connection: (connection.recv(1), connection.sendall(b"last\n"), behaviour(connection)))  # fmt: skip
    source = """(write-u8 0 port)
        (let* ((last (read-line port)) (end (wait-for-event (list port))))
          (list last (trouble (lambda () (stty port 'cstopb))) (error-object-message (event-value end))))"""
    assert (said := result(using(url, source))).startswith('("last" EPROTO')
    assert words in said


@pytest.mark.parametrize(
    ("scheme", "source", "words"),
    [
        ("socket", "(stty port '(speed 300))", "has no settings; it carries only bytes"),
        ("socket", "(serial-line port 'cts)", "has no modem lines"),
        ("socket", "(set-serial-line! port 'dtr #t)", "has no modem lines"),
        ("socket", "(send-serial-break port 0)", "has no breaks"),
        ("socket", "(terminal-discard port terminal/discard-output)", "no way to discard output"),
        ("rfc2217", "(set-serial-rs485! port #t)", "not on a terminal: #<input-output-port rfc2217://"),
        ("rfc2217", "(run-program '(\"true\") port)", "would not understand the protocol"),
    ],
)  # fmt: skip
def test_what_a_protocol_cannot_do(share, scheme, source, words):
    assert words in failure(using(share(loop(), scheme), source))


@pytest.mark.parametrize("rest", ["", ":", ":x", ":0", ":65536", ":1/path", ":1?colour", ":1?timeout=x"])  # fmt: skip
def test_bad_urls(rest):
    assert "expected a host, a port and" in failure(using(f"rfc2217://127.0.0.1{rest}", "1"))


@SCHEMES
def test_opening_refuses_a_setting_that_would_be_ignored(share, scheme):
    assert "refused icrnl" in failure(using(share(loop(), scheme), "1", "'icrnl"))


def test_the_options_in_pyserials_urls(share):
    url = share(loop()) + "/?logging=debug&poll_modem&ign_set_control&timeout=9"
    assert result(using(url, "(set-serial-line! port 'rts #f) (serial-line port 'cts)")) == "#f"
    assert "open-timeout" in failure(f'(wait-for-serial-device "{url}")')


@SCHEMES
def test_the_modbus_example(uart, share, scheme, terminal, second_terminal):
    example = str(ROOT / "examples/modbus-read.scm")
    terminal.start([*TTYSCHEME, example, "-t", str(PATIENCE), share(uart, scheme), "1", "0", "1"])
    second_terminal.until(lambda: second_terminal.output == bytes.fromhex("010300000001840a"))
    second_terminal.type(bytes.fromhex("010302002a399b"))
    assert (terminal.finish(), terminal.output) == (0, b"42\r\n")


@SCHEMES
def test_the_console_reconnects(terminal, scheme):
    with Server(sharing(loop(), scheme)) as server:
        terminal.start([*TTYSCHEME, str(ROOT / "examples/serial-console.scm"), server.url(scheme)])
        terminal.expect("Connected")
        terminal.press("one")
        terminal.expect("one")
    terminal.expect("Disconnected")
    with Server(sharing(loop(), scheme), server.number):
        terminal.expect("Connected")
        terminal.press("two")
        terminal.expect("two")
        terminal.press("\x1d")
        assert terminal.finish() == 0


@pytest.mark.skipif(not SER2NET, reason="SER2NET does not name that program")
def test_ser2net(second_terminal, terminal):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        number = probe.getsockname()[1]
    Path("ser2net.yaml").write_text(
        f"connection: &line\n  accepter: telnet(rfc2217),tcp,127.0.0.1,{number}\n"
        f"  connector: serialdev,{second_terminal.name},2400n81,local\n"
    )
    url = f"rfc2217://127.0.0.1:{number}"
    source = f"""(stty port '(speed 57600) 'cstopb 'crtscts)
        (terminal-discard port terminal/discard-both)
        (send-serial-break port 0.01)
        (write-bytevector {ALL_BYTES} port)
        (write (list (equal? {ALL_BYTES} (read-bytevector (bytevector-length {ALL_BYTES}) port))
                     (has? '(ospeed 57600) 'cstopb 'crtscts)
                     (trouble (lambda () (set-serial-line! port 'dtr #f)))))
        (guard (e (#t (display (error-object-message e)))) (open-serial-port "{url}" 300))"""
    content = bytes(map(int, ALL_BYTES[4:-1].split()))
    with subprocess.Popen([SER2NET, "-n", "-u", "-c", "ser2net.yaml"]) as server:
        try:
            terminal.run(using(url, source, f"'(open-timeout {PATIENCE})"))
            second_terminal.until(lambda: second_terminal.output == content)
            assert {"57600", "cstopb", "crtscts"} <= set(second_terminal.stty("-a").split())
            second_terminal.type(content)
            terminal.expect("(#t #t ENOTTY)")
            terminal.expect("Port already in use")
            assert terminal.finish() == 0
        finally:
            server.terminate()
