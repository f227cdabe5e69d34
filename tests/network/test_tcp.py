"""(ttyscheme network), against sockets that the tests open on 127.0.0.1."""

import ctypes
import os
import random
import signal
import socket
import struct
import sys
import threading
import time
from pathlib import Path

import pytest
from servers import Server, reset
from support import PATIENCE, failure, output, result, script

from srfi205.network import tcp

PAIR = """(define listener (tcp-listen 0))
(define near (open-tcp-port "127.0.0.1" (tcp-listener-port listener)))
(define far (tcp-accept listener))
(tcp-close listener)
(define (trouble thunk) (guard (e ((posix-error? e) (posix-error-name e))) (thunk)))"""
NOISE = random.Random(1).randbytes(3_000_000)


def connecting(server):
    return f'(define port (open-tcp-port "127.0.0.1" {server.number}))'


@pytest.fixture
def refusing():
    """The number of a port that is ours, and on which nothing listens."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield holder


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("(list (tcp-listener? listener) (tcp-listener? near) (terminal? near))", "(#t #f #f)"),
        ('(write-string "é\\r\\n" near) (write-u8 255 near) (list (read-line far) (read-u8 far))', '("é" 255)'),
        ("(write-u8 1 near) (close-output-port near) (write-u8 2 far) (list (read-bytevector 9 far) (read-u8 near))", "(#u8(1) 2)"),
        ("(write-u8 1 far) (wait-for-input (list near)) (close-port near) (read-u8 far)", "#<eof>"),
        ("(close-port far) (trouble (lambda () (do () (#f) (write-u8 1 near))))", "EPIPE"),
        ("(set-port-write-timeout! near 0) (trouble (lambda () (write-bytevector (make-bytevector 30000000) near)))", "ETIMEDOUT"),
        ("(read-available near 0.01)", "#f"),
        ("(set-port-timeout! near 0.01) (read-available near)", "#f"),
        ("(write-bytevector #u8(1 2) far) (read-available near)", "#u8(1 2)"),
        ("(write-bytevector #u8(1 2) far) (read-u8 near) (write-u8 3 far) (close-port far) (list (read-available near) (read-available near))", "(#u8(2 3) #<eof>)"),
        ('(write-string "ab" far) (set-port-timeout! near 0.05) (copy-port near (open-output-string))', "2"),
        ('(let ((to (open-output-string))) (list (copy-port (open-input-string "é\\n") to) (get-output-string to)))', '(3 "é\\n")'),
        ("(with-deadline 0.01 (lambda () (read-available near)) (lambda () (write-u8 7 far) (read-available near)))", "#u8(7)"),
        ("(tcp-accept (tcp-listen 0) 0.01)", "#f"),
        ('(write-string "x\\n" far) (close-port far) (run-program \'("cat") near (current-output-port))', "0"),
    ],
)  # fmt: skip
def test_results(source, expected):
    assert result(PAIR + source) == expected


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(tcp-accept listener)", "this listener is closed: #<tcp-listener 127.0.0.1:"),
        ("(let ((l (tcp-listen 0))) (together (lambda () (tcp-accept l)) (lambda () (tcp-close l))))", "this listener is closed"),
        ("(let ((l (tcp-listen 0))) (tcp-listen (tcp-listener-port l)) l)", "Address already in use"),
        ("(tcp-listen 65536)", "expected a port number from 0 to 65535, got 65536"),
        ("(tcp-accept near)", "expected a TCP listener"),
        ('(open-tcp-port "127.0.0.1" 1 \'(speed 9600))', "expected (timeout seconds)"),
        ("(close-port far) (copy-port near far)", "expected an open output port"),
        ("(stty near 'get)", "not on a terminal"),
    ],
)  # fmt: skip
def test_errors(source, message):
    assert message in failure(PAIR + source)


def test_a_listener_is_on_loopback_and_can_restart_at_once():
    again = result(PAIR + "(close-port far) (tcp-listen (tcp-listener-port listener))")
    assert again.startswith("#<tcp-listener 127.0.0.1:")


def test_a_refusal_names_the_address_and_can_be_outwaited(refusing):
    number = refusing.getsockname()[1]
    opening = f'(open-tcp-port "127.0.0.1" {number} \'(open-timeout {{}}))'
    assert f"cannot connect to 127.0.0.1:{number}: Connection refused" in failure(opening.format(0))
    threading.Timer(0.3, refusing.listen).start()
    assert result(opening.format(PATIENCE)) == f"#<input-output-port 127.0.0.1:{number}>"


def test_each_address_of_a_name_is_tried(monkeypatch, refusing):
    def look_up(host, number, type, flags):
        if flags or host != "bench":
            raise socket.gaierror
        places = refusing.getsockname(), ("127.0.0.1", number)
        return [(socket.AF_INET, type, 0, "", place) for place in places]

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    with Server(lambda connection: connection.sendall(b"hello\n")) as server:
        assert result(f'(read-line (open-tcp-port "bench" {server.number}))') == '"hello"'
    assert "shelf:1: no address was found" in failure('(open-tcp-port "shelf" 1)')


STUCK_RESOLVER = """
import signal, socket, threading

def look_up(host, number, type, flags):
    if flags:
        raise socket.gaierror
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    print("looking", flush=True)
    threading.Event().wait()

socket.getaddrinfo = look_up
"""


def test_a_slow_resolver_holds_up_no_task_and_no_signal(terminal):
    script(STUCK_RESOLVER, "resolver.py")
    terminal.run("""(python-import "resolver")
        (say (with-deadline 0.3 (lambda () (open-tcp-port "bench" 1)) (lambda () 'late)))
        (open-tcp-port "bench" 1)""")
    terminal.expect("late")
    terminal.expect("looking")
    terminal.child.send_signal(signal.SIGTERM)
    assert terminal.finish() == -signal.SIGTERM


def test_copying_through_an_echo_in_tasks():
    Path("in").write_bytes(NOISE)
    source = """(together
        (lambda () (copy-port far far) (close-port far))
        (lambda () (copy-port (open-binary-input-file "in") near) (close-output-port near))
        (lambda () (call-with-port (open-binary-output-file "out") (lambda (out) (copy-port near out)))))"""
    assert result(f"{PAIR} (last {source})") == str(len(NOISE))
    assert Path("out").read_bytes() == NOISE


def test_a_cancelled_copy_loses_nothing():
    source = """(define bytes (open-input-bytevector (make-bytevector 20000000 7)))
        (define sink (open-output-bytevector))
        (with-deadline 0.1 (lambda () (copy-port bytes near)) values)
        (together (lambda () (copy-port bytes near) (close-port near)) (lambda () (copy-port far sink)))
        (bytevector-length (get-output-bytevector sink))"""
    assert result(PAIR + source) == "20000000"


@pytest.mark.parametrize("ending", ["(close-port port)", "", "(exit 0)", "(set! port #f)"])
def test_all_that_was_written_arrives_though_input_is_unread(ending):
    received, is_done = bytearray(), threading.Event()

    def serve(connection):
        connection.sendall(b"unread")
        try:
            while data := connection.recv(32768):
                received.extend(data)
                time.sleep(0.002)
        finally:
            is_done.set()

    Path("in").write_bytes(NOISE)
    with Server(serve) as server:
        output(
            "-e", f'{connecting(server)} (copy-port (open-binary-input-file "in") port) {ending}'
        )
        assert is_done.wait(PATIENCE)
    assert received == NOISE


def test_a_reset_comes_after_the_last_words_and_stays():
    def serve(connection):
        connection.recv(1)
        connection.sendall(b"bye\n")
        reset(connection)

    with Server(serve) as server:
        reads = "(trouble (lambda () (read-line port)))" * 3
        source = f"{PAIR} {connecting(server)} (write-u8 1 port) (list {reads})"
        assert result(source) == '("bye" ECONNRESET ECONNRESET)'


def fall_silent(connection):
    """Has the kernel drop every packet for this one socket, as if its cable were pulled."""
    attach_filter, drop = 26, ctypes.create_string_buffer(struct.pack("HBBI", 6, 0, 0, 0))
    program = struct.pack("HP", 1, ctypes.addressof(drop))
    connection.setsockopt(socket.SOL_SOCKET, attach_filter, program)


@pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's socket filters")
def test_a_dead_peer_is_an_unplugging_but_a_slow_one_is_not(monkeypatch):
    monkeypatch.setattr(tcp, "DEAD_AFTER", 5)

    def die(connection):
        fall_silent(connection)
        os.mkdir(str(connection.getpeername()[1]))

    def dawdle(connection):
        time.sleep(tcp.DEAD_AFTER + 3)
        connection.sendall(b"%d\n" % len(connection.makefile("rb").read(len(NOISE))))

    with Server(die) as dead, Server(dawdle) as slow:
        source = f"""{PAIR}
            (define (after server act)
              (let ((port (open-serial-port server 9600)))
                (do () ((= 2 (length (directory-files ".")))) (sleep 0.01))
                (act port)
                (trouble (lambda () (read-line port)))))
            (together
              (lambda () (after "{dead.url("socket")}" values))
              (lambda () (after "{dead.url("socket")}" newline))
              (lambda () (after "{slow.url("socket")}" (cut write-bytevector (make-bytevector {len(NOISE)}) <>))))"""
        assert (
            result(f"(with-deadline {PATIENCE} (lambda () {source}))")
            == f'(EIO EIO "{len(NOISE)}")'
        )
