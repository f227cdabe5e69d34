"""Under qemu-user, which has neither TCGETS2 nor TIOCGDEV."""

import platform
import shutil
import sys

import pytest

QEMU = shutil.which(f"qemu-{platform.machine()}")
SOURCE = """
(define (show value) (write value) (newline))
(show 'ready)
(show (read-line))
(define own (open-input-file "/dev/tty"))
(with-raw-mode (current-input-port)
  (lambda () (show (with-cooked-mode own (lambda () (and (memq 'icanon (stty own 'get)) 'cooked))))
             (show (read-char)))
  1 0)
(define line (open-serial-port "{line}" 57600))
(show (guard (e (#t (posix-error-message e))) (stty line '(speed 74880))))
(show (guard (e (#t (posix-error-message e))) (stty line 'parenb)))
(show (read-line line))
(define ports (map (lambda (_) (process-port (spawn-on-pty '("cat")))) '(1 2)))
(for-each (lambda (port text) (write-string text port)) ports '("one\\n" "two\\n"))
(show (map read-line ports))
"""


@pytest.mark.skipif(not QEMU, reason="needs qemu-user")
def test_terminals_work_by_the_calls_of_posix(terminal, second_terminal):
    before = terminal.state()
    source = SOURCE.format(line=second_terminal.name)
    terminal.start([QEMU, sys.executable, "-m", "srfi205", "-e", source])
    terminal.expect("ready")
    terminal.type(b"hello\r")
    terminal.expect('"hello"')
    terminal.expect("cooked")
    terminal.type(b"\x03")
    terminal.expect("#\\x03")
    terminal.expect("refused ospeed 74880, ispeed 74880; its driver stays at 57600")
    terminal.expect("pseudo-terminals have no parity")
    second_terminal.type(b"a\x7f\r\n")
    terminal.expect('"a\\x7f;"')
    terminal.expect('("one" "two")')
    assert (terminal.finish(), terminal.state()) == (0, before)
    assert second_terminal.has("OSPEED=57600")
