"""Pulling out the USB adapter while a script uses it, and plugging it in again."""

import signal
import subprocess
from pathlib import Path

import pytest
from guest import on_drivers, until
from support import ROOT, TTYSCHEME, failure

# In seconds. It allows for emulation, and is well short of the kernel's 30 for draining a port.
PROMPTLY = 10
READY = "(write-u8 0 line)"
FLOOD = (
    "(let ((data (make-bytevector 1000000 0))) (let loop () (write-bytevector data line) (loop)))"
)


def unplug_during(adapter, start, body, options=""):
    """The outcome of a script whose adapter goes once the body is waiting."""
    script = start(adapter.source(f"{READY} {body}", options))
    adapter.expect(b"\0")
    script.wait_until_asleep()
    adapter.unplug()
    return script.outcome(PROMPTLY)


@pytest.mark.parametrize("options", ["", "'(timeout 100)"], ids=["patient", "timed"])
@pytest.mark.parametrize(
    "call",
    ["read-u8 line", "read-line line", "read-bytevector 9 line", 'read-until "OK" line'],
    ids=lambda call: call.split()[0],
)
def test_in_mid_read(ftdi, start, call, options):
    outcome = unplug_during(ftdi, start, f"({call})", options)
    assert outcome.startswith(f"error: {call.split()[0]}: Input/output error")


@pytest.mark.parametrize(
    "call",
    [
        "read-frame line 1",
        "wait-for-serial-line line 'ri #t",
        "wait-for-serial-change line '(cts dsr cd ri)",
        "send-serial-break line 600",
    ],
    ids=lambda call: call.split()[0],
)
def test_in_mid_wait(ftdi, start, call):
    outcome = unplug_during(ftdi, start, f"({call})")
    assert outcome.startswith(f"error: {call.split()[0]}: Input/output error")


def test_in_mid_read_from_a_modem(option, start):
    outcome = unplug_during(option, start, "(read-u8 line)")
    assert outcome.startswith("error: read-u8: Input/output error")


@on_drivers("ftdi", "option")
def test_in_mid_write(device, start):
    script = start(device.source(FLOOD))
    device.receive(10000)
    device.unplug()
    assert script.outcome(PROMPTLY).startswith("error: write-bytevector: Input/output error")


def test_waiting_ends_and_every_later_call_fails(ftdi, start):
    calls = [
        "(read-u8 line)",
        "(peek-char line)",
        '(read-until "OK" line 0)',
        "(write-u8 0 line)",
        "(serial-line line 'cts)",
        "(set-serial-line! line 'dtr #f)",
        "(stty line 'get)",
        "(stty line 'echo)",
        "(terminal-wait line)",
        "(terminal-send-break line #f)",
        "(with-raw-mode line list 1 0)",
    ]
    attempts = " ".join(f"(guard (e (#t (posix-error-name e))) {call})" for call in calls)
    body = f"(let ((ready (wait-for-input (list line)))) (list (length ready) {attempts}))"
    assert unplug_during(ftdi, start, body) == f"(1{' EIO' * len(calls)})"


def test_what_had_been_read_is_kept(ftdi, start):
    body = f"""(read-u8 line) {READY}
        (guard (e (#t (list (posix-error-name e) (read-string 4 line)))) (read-until "OK" line))"""
    script = start(ftdi.source(f"{READY} {body}"))
    ftdi.expect(b"\0")
    ftdi.send(b">half")
    ftdi.expect(b"\0")
    ftdi.unplug()
    assert script.outcome(PROMPTLY) == '(EIO "half")'


def test_leaving_a_mode_and_closing_are_quiet(ftdi, start):
    inside = f"(lambda () {READY} (guard (e (#t (posix-error-name e))) (read-u8 line)))"
    body = f"(let ((name (with-rare-mode line {inside}))) (close-port line) (list name (input-port-open? line)))"
    script = start(ftdi.source(body))
    ftdi.expect(b"\0")
    script.wait_until_asleep()
    ftdi.unplug()
    assert script.outcome(PROMPTLY) == "(EIO #f)"


def test_opening_says_that_the_adapter_is_gone(ftdi):
    source = ftdi.source("1")
    ftdi.unplug()
    assert "/dev/ttyUSB0 does not exist or is not connected" in failure(source)


def test_a_script_carries_on_when_the_adapter_is_back(ftdi, start):
    talk = ftdi.source('(write-string "hello" line) (read-line line)', speed=57600)
    script = start(f"(let retry () (guard (e ((posix-error? e) (sleep 0.1) (retry))) {talk}))")
    for _ in range(2):
        ftdi.expect(b"hello")
        ftdi.unplug()
        script.wait_until_asleep()
        ftdi.plug()
    ftdi.expect(b"hello")
    assert ftdi.stty("speed") == ["57600"]
    ftdi.send(b"back\n")
    assert script.outcome() == '"back"'


def test_an_adapter_that_is_still_held_comes_back_under_another_name(ftdi, start):
    script = start(ftdi.source(f"{READY} (sleep #f)"))
    ftdi.expect(b"\0")
    ftdi.unplug()
    ftdi.plug()
    assert ftdi.result("(serial-devices)") == '("/dev/ttyS0" "/dev/ttyS1" "/dev/ttyUSB1")'
    assert script.process.is_alive()


def compiled(example):
    """Its command. On a busy host, the guest's first run of it outlasts a check's patience."""
    command = [*TTYSCHEME, str(ROOT / "examples" / example)]
    subprocess.run([*command, "--help"], capture_output=True, check=True)
    return command


def test_the_gps_logger_carries_on_and_ends_on_ctrl_c(ftdi, terminal):
    sentence = b"$GPGLL,4916.45,N,12311.12,W,225444,A*31"

    def count():
        return sum(path.read_bytes().count(sentence) for path in Path().glob("gps-*.csv"))

    terminal.start([*compiled("gps-logger.scm"), "usb:0403:6001"])
    for total in 1, 2:
        terminal.expect("logging")
        ftdi.send(b"\xff\0" + sentence + b"\r\n$GPG")
        until(lambda total=total: count() == total)
        ftdi.unplug()
        terminal.expect("waiting for")
        ftdi.plug()
    terminal.expect("logging")
    terminal.type(b"\x03")
    assert (terminal.finish(), count()) == (-signal.SIGINT, 2)


def test_the_console_reconnects_and_restores_the_terminal(ftdi, terminal):
    before = terminal.state()
    terminal.start([*compiled("serial-console.scm"), "usb:0403:6001"])
    for _ in range(2):
        terminal.expect("Connected")
        terminal.type(b"ping")
        ftdi.expect(b"ping")
        ftdi.send(b"pong")
        terminal.expect("pong")
        ftdi.unplug()
        terminal.expect("Disconnected")
        ftdi.plug()
    terminal.expect("Connected")
    terminal.type(b"\x1d")
    assert (terminal.finish(), terminal.state()) == (0, before)
