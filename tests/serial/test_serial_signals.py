"""Frames, modem lines, breaks and RS-485, as far as a pseudo-terminal shows them.

tests/uart has the checks that need a real driver.
"""

import errno
import signal
import struct

import pytest
from support import failure, result

from interpreter.ports.descriptors import Descriptor
from srfi205.serial import rs485
from srfi205.terminal import errors, scopes


def on_line(terminal, body):
    return f'(call-with-port (open-serial-port "{terminal.name}" 9600) (lambda (line) {body}))'


def test_an_adapter_that_is_half_way_out_gives_eio(terminal):
    """A real driver gives ENODEV only for a moment, which tests/uart seldom hits."""
    gone = OSError(errno.ENODEV, "No such device")

    def call():
        raise gone

    with pytest.raises(OSError, match="Input/output error"):
        errors.system_call("ioctl", call)
    assert "Input/output error" in str(Descriptor(terminal.terminal).failure(gone, "write"))


def test_frames_end_in_silence(terminal, second_terminal):
    body = """(say (read-frame line 0.01 0))
        (say (read-frame line 0.01))
        (wait-for-input (list line)) (say (read-frame line 0.01 0))
        (set-port-timeout! line 0.01) (say (read-frame line 0.01))"""
    terminal.run(on_line(second_terminal, body))
    terminal.expect("#f")
    for frame, shown in (b"\0\r\n\xff", "#u8(0 13 10 255)"), (b"\x03", "#u8(3)\r\n#f"):
        second_terminal.type(frame)
        terminal.expect(shown)


def test_a_short_pause_does_not_end_a_frame():
    source = """(define child (spawn-on-pty '("sh" "-c" "printf a; sleep 0.05; printf b")))
        (define port (process-port child))
        (let* ((frame (read-frame port 60)) (end (read-frame port 60)))
          (list frame end (process-wait child)))"""
    assert result(source) == "(#u8(97 98) #<eof> 0)"


def test_a_frame_with_no_end_misses_its_deadline_and_loses_nothing():
    source = """(define child (spawn-on-pty '("sh" "-c" "printf a; while sleep 0.02; do printf b; done")))
        (define port (process-port child))
        (wait-for-input (list port))
        (define frame (read-frame port 60 0.05))
        (process-signal child 'SIGKILL) (process-wait child)
        (list frame (read-string 2 port))"""
    assert result(source) == '(#f "ab")'


def test_frames_from_other_ports():
    source = "(define port (open-input-bytevector #u8(1 2))) (let ((frame (read-frame port 1))) (list frame (read-frame port 1)))"
    assert result(source) == "(#u8(1 2) #<eof>)"
    assert "more than 1048576 bytes came with no silence" in failure(
        '(read-frame (open-binary-input-file "/dev/zero") 1)'
    )


WAITS = pytest.mark.parametrize(
    "wait",
    [
        "(read-frame line 1)",
        "(read-u8 line) (say (read-frame line 600)) (read-frame line 600)",
        "(send-serial-break line 600)",
    ],
    ids=["frame", "silence", "break"],
)


def start_waiting(terminal, device, wait):
    terminal.run(
        on_line(device, f"(say 'ready) (guard (e (#t (say (posix-error-name e)))) {wait})")
    )
    terminal.expect("ready")
    if "read-u8" in wait:
        device.type(b"ab")
    terminal.until(terminal.is_idle)


@WAITS
def test_unplugging_ends_a_wait(terminal, second_terminal, wait):
    start_waiting(terminal, second_terminal, wait)
    second_terminal.unplug()
    terminal.expect("#u8(98)\r\nEIO" if "read-u8" in wait else "EIO")
    assert terminal.finish() == 0


@WAITS
def test_ctrl_c_ends_a_wait(terminal, second_terminal, wait):
    start_waiting(terminal, second_terminal, wait)
    terminal.press("\x03")
    assert terminal.finish() == -signal.SIGINT


def test_a_break_lasts_its_time_and_leaves_no_scope(terminal):
    body = "(let ((start (current-jiffy))) (send-serial-break line 0.06) (>= (- (current-jiffy) start) (* 0.06 (jiffies-per-second))))"
    assert result(on_line(terminal, body)) == "#t"
    assert not scopes.active


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("(read-frame port 0)", "expected a silence of more than 0 seconds"),
        ("(read-frame port #f)", "expected a silence"),
        ("(send-serial-break port -1)", "expected a number of seconds"),
        ("(wait-for-serial-line port 'cts #t)", "this device has no modem lines"),
        ("(wait-for-serial-line port 'dtr #t)", "expected one of cts, dsr, cd, ri, got dtr"),
        ("(wait-for-serial-change port '(cd))", "this device has no modem lines"),
        ("(wait-for-serial-change port '())", "expected at least one modem line"),
        ("(wait-for-serial-change port '(cd 1))", "expected one of cts, dsr, cd, ri, got 1"),
        ("(set-serial-rs485! port #t)", "this device's driver has no RS-485 mode"),
        ("(set-serial-rs485! port #t '(delay-after 0.1))", "has no RS-485 mode"),
        ("(set-serial-rs485! port #t '(delay-after 2))", "expected 0 to 0.1 seconds"),
        ("(set-serial-rs485! port #t '(delay-before +nan.0))", "expected 0 to 0.1 seconds"),
        ("(set-serial-rs485! port #t '(terminate 1))", "expected #t or #f for terminate"),
        ("(set-serial-rs485! port #t 'terminate)", "expected (rts-on-send on?),"),
        ("(set-serial-rs485! port #f '(terminate #t))", "expected no options"),
    ],
)
def test_errors(terminal, call, message):
    assert message in terminal.failure(call)


def test_a_driver_without_rs485_has_it_off(terminal):
    assert terminal.result("(serial-rs485 port)") == "#f"


@pytest.mark.parametrize(
    ("old", "changes", "new"),
    [
        ((0, 0, 0), {"enabled": True}, (0x03, 0, 0)),
        ((0, 0, 0), {"enabled": True, "rts-on-send": False, "delay-after": 7}, (0x05, 0, 7)),
        ((0x44, 5, 6), {"enabled": True, "terminate": True}, (0x65, 5, 6)),
        ((0x05, 0, 0), {"rts-on-send": True, "receive-while-sending": True}, (0x13, 0, 0)),
        ((0x13, 1, 0), {"enabled": False, "delay-before": 2}, (0x12, 2, 0)),
    ],
)
def test_the_kernels_rs485_structure(old, changes, new):
    """The flags and the two delays of `struct serial_rs485` in <linux/serial.h>."""
    packed = rs485.encode(struct.pack("8I", *old, 9, 0, 0, 0, 0), changes)
    assert packed == struct.pack("8I", *new, 9, 0, 0, 0, 0)
    assert changes.items() <= rs485.decode(packed).items()
