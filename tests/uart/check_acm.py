"""The driver of Arduinos and Picos, cdc_acm. The board is the guest's own USB gadget, ttyGS0."""

import os
import select
import signal
import subprocess
import time
import tty

import pytest
from guest import Device, until
from image import GADGET
from support import PATIENCE, result

GREETING = b"READY\r\n"
# In seconds. It allows for emulation, and is well short of the kernel's 30 for draining a port.
PROMPTLY = 10
FILL = "(guard (e ((posix-error? e) #f)) (write-bytevector (make-bytevector 1000000 0) line))"

acm = Device("/dev/ttyACM0")


def busybox(*arguments):
    subprocess.run(["/proc/1/root/busybox", *arguments], check=True)


@pytest.fixture
def board():
    """The far end of a ttyACM0 that has never been opened."""
    busybox("insmod", f"/proc/1/root/{GADGET}.ko")
    until(lambda: os.path.exists(acm.path))
    fd = os.open("/dev/ttyGS0", os.O_RDWR | os.O_NOCTTY)
    tty.setraw(fd)
    yield fd
    os.close(fd)
    busybox("rmmod", GADGET)
    until(lambda: not os.path.exists(acm.path))


def await_byte(board, byte):
    while select.select([board], [], [], PATIENCE)[0]:
        if byte in os.read(board, 4096):
            return
    pytest.fail("gave up waiting")


def heard(board, start):
    """All that a script reads, up to a mark that is sent once it has opened the line."""
    script = start(
        acm.source("(write-u8 0 line) (bytevector->hex-string (read-until #u8(0) line))")
    )
    await_byte(board, b"\0")
    os.write(board, b"\0")
    return bytes.fromhex(script.outcome().strip('"'))


def test_both_ends_are_listed(board):
    assert result("(serial-devices)") == '("/dev/ttyACM0" "/dev/ttyGS0" "/dev/ttyS0" "/dev/ttyS1")'


@pytest.mark.parametrize("count", [1, 500])
def test_a_greeting_that_beats_the_first_change_of_mode_is_not_altered(board, start, count):
    os.write(board, GREETING * count)
    assert (GREETING * count).endswith(heard(board, start))


def test_a_greeting_is_whole_once_the_device_has_been_set_up(board, start):
    acm.result("1", speed=115200)
    os.write(board, GREETING)
    assert heard(board, start) == GREETING


def test_closing_keeps_to_the_write_time_out(board, start):
    stall = acm.source(FILL, "'(write-timeout 0.5)")
    assert start(f"{stall} {acm.source('1')}").outcome(PROMPTLY) == "1"


def test_a_deadline_cuts_closing_short(board, start):
    stall = f"""(let ((line (open-serial-port "{acm.path}" 9600 '(write-timeout 0.5))))
        {FILL} (set-port-write-timeout! line 600)
        (with-deadline 0.5 (lambda () (close-port line)) (lambda () 'late)))"""
    assert start(stall).outcome(2 * PROMPTLY) == "late"


@pytest.mark.parametrize(("ending", "status"), [("", 0), ("(read-line)", -signal.SIGTERM)])
def test_ending_keeps_to_the_write_time_out(board, terminal, ending, status):
    opening = f"""(define line (open-serial-port "{acm.path}" 9600 '(write-timeout 0.5)))"""
    terminal.run(f"{opening} {FILL} (say 'full) {ending}")
    terminal.expect("full")
    began = time.monotonic()
    if ending:
        terminal.child.send_signal(signal.SIGTERM)
    assert terminal.finish() == status
    assert time.monotonic() - began < PROMPTLY
