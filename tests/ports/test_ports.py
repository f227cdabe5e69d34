"""How ports behave on a terminal."""

import os
import signal
import termios

import pytest
from support import output


def test_output_is_sent_before_a_read_a_wait_and_a_child(terminal):
    terminal.run("""(display "a?") (read-line) (display "b") (run-program '("printf" "c"))
        (display "d") (terminal-wait port) (let loop () (loop))""")
    terminal.expect("a?")
    terminal.press("\r")
    terminal.expect("bcd")


def test_ctrl_d_gives_one_eof_and_the_port_reads_on(terminal):
    terminal.type(b"\x04ab\x04\x04c\r\x04\x04d\r")
    reads = "(peek-char port) (read-char port) (read-line port) (read-line port) (read port) (read-u8 port)"
    assert (
        terminal.result(f"(list {reads} (read-char port))")
        == '(#<eof> #<eof> "ab" "c" #<eof> #<eof> #\\d)'
    )


def test_read_takes_one_datum_and_no_more(terminal):
    terminal.type(b"(a\r b) rest\r")
    assert terminal.result("(read port)") == "(a b)"
    assert os.read(terminal.terminal, 100) == b" rest\n"


def test_a_character_split_by_a_time_out(terminal):
    terminal.run("(with-raw-mode port (lambda () (let loop () (say (read-char)) (loop))) 1 1)")
    terminal.expect("#<eof>")
    for byte in "😀".encode()[:-1]:
        terminal.type(bytes([byte]))
        terminal.expect("#<eof>")
        terminal.expect("#<eof>")
    terminal.type("😀".encode()[-1:] + b"\xff\xc3a")
    for text in "#\\😀", "#\\\ufffd", "#\\\ufffd", "#\\a":
        terminal.expect(text)
    assert terminal.output.count("\ufffd".encode()) == 2


def test_a_time_out_gives_the_short_string(terminal):
    terminal.stty("raw")
    terminal.type(b"ab")
    assert (
        terminal.result(
            "(with-raw-mode port (lambda () (list (read-string 5 port) (read-line port))) 1 1)"
        )
        == '("ab" #<eof>)'
    )


@pytest.mark.parametrize(
    ("settings", "keys", "ready"),
    [
        ("icanon", b"a", "#f"),
        ("icanon", b"a\r", "#t"),
        ("icanon", b"\x04", "#t"),
        ("-icanon", b"", "#f"),
        ("-icanon", b"\xc3", "#f"),
        ("-icanon", b"\xc3\xa9", "#t"),
        ("-icanon min 3 time 200", b"a", "#f"),
    ],
)
def test_char_ready(terminal, settings, keys, ready):
    terminal.stty(*settings.split())
    terminal.type(keys)
    assert terminal.result("(char-ready? port)") == ready


def test_unread_keys_stay_for_a_child_and_for_the_shell(terminal):
    terminal.type(b"abone\rtwo\r")
    terminal.run("""(with-rare-mode port (lambda () (read-string 2) (u8-ready?)))
        (run-program '("sh" "-c" "read line; echo got $line"))""")
    terminal.expect("got one")
    terminal.finish()
    assert os.read(terminal.terminal, 100) == b"two\n"


def test_a_line_read_in_raw_mode_does_not_swallow_the_next_enter(terminal):
    terminal.run("(with-raw-mode port read-line 1 0) (say 'ready) (say (read-line))")
    terminal.until(lambda: terminal.has("-ICANON"))
    terminal.type(b"a\r")
    terminal.expect("ready")
    terminal.press("\r")
    terminal.expect('""')


def test_signals_and_a_non_blocking_descriptor_do_not_end_a_read(terminal):
    os.set_blocking(terminal.terminal, False)
    terminal.run(
        "(with-rare-mode port (lambda () (say 'ready) (say (read-char)) (display (make-string 200000 #\\x))))"
    )
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    termios.tcsetwinsize(terminal.terminal, (30, 90))
    terminal.child.send_signal(signal.SIGCONT)
    terminal.press("k")
    terminal.expect("#\\k")
    assert (terminal.finish(), terminal.output.count(b"x")) == (0, 200000)


def test_waiting_for_a_key_uses_no_processor_time(terminal):
    terminal.run("(say 'ready) (read-key)")
    terminal.expect("ready")
    terminal.until(lambda: terminal.has("-ICANON"))
    assert terminal.sleeps_soundly()


def test_discarding_output_empties_the_port(terminal):
    terminal.run("(display 'lost) (terminal-discard port discard-output) (display 'kept)")
    assert (terminal.finish(), terminal.text()) == (0, "kept")


@pytest.mark.parametrize(
    "opening",
    [
        '(open-input-file "{}")',
        '(open-file "{}" binary-input/output 0)',
        '(open-serial-port "{}" 9600)',
    ],
)
def test_opening_does_not_take_a_controlling_terminal(terminal, opening):
    source = f'(define p {opening.format(terminal.name)}) (guard (e (#t (posix-error-name e))) (open-input-file "/dev/tty"))'
    assert output("-p", source) == "ENXIO\n"


@pytest.mark.parametrize(
    "call",
    [
        "(read-char port)",
        "(read-key port 5)",
        "(read-until #\\; port 5)",
        "(begin (write 1 port) (flush-output-port port))",
    ],
)
def test_a_vanished_device_raises_eio(terminal, second_terminal, call):
    terminal.run(
        f"""{second_terminal.port} (set-port-timeout! port 5) (stty port 'no-icanon '(min 0)) (say 'ready) (read-line)
        (guard (e (#t (say (posix-error-name e)))) {call})""".replace("(define port", "(set! port")
    )
    terminal.expect("ready")
    second_terminal.unplug()
    terminal.press("\r")
    terminal.expect("EIO")


def test_open_file_and_fd_to_port():
    source = """(import (scheme base) (scheme file) (scheme write) (srfi 170))
        (define (add text flags) (call-with-port (open-file "f" textual-output flags #o600 buffer-none) (lambda (p) (write-string text p))))
        (add "a" (+ open/create open/exclusive)) (add "b" open/append)
        (call-with-port (fd->port 1 textual-output) (lambda (p) (display (call-with-input-file "f" read-line) p)))
        (guard (e ((file-error? e) (display (posix-error-name e)))) (add "c" (+ open/create open/exclusive)))"""
    assert output("-e", source) == "abEEXIST"
    assert os.stat("f").st_mode & 0o777 == 0o600
