"""The 8250 driver, whose loop-back mode shows the modem lines."""

import fcntl
import os
import signal
import struct
import termios

import pytest
from guest import until, workbench
from support import failure, result

TIOCM_LOOP = 0x8000


@pytest.fixture
def fd(uart):
    """Another view of the port, for asking the driver."""
    fd = os.open(uart.path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
    yield fd
    fcntl.ioctl(fd, termios.TIOCMBIC, struct.pack("i", TIOCM_LOOP))
    os.close(fd)


def lines(fd):
    bits = struct.unpack("i", fcntl.ioctl(fd, termios.TIOCMGET, bytes(4)))[0]
    return bool(bits & termios.TIOCM_DTR), bool(bits & termios.TIOCM_RTS)


def loop_back(fd):
    fcntl.ioctl(fd, termios.TIOCMBIS, struct.pack("i", TIOCM_LOOP))


def test_only_the_ports_that_exist_are_listed():
    assert result("(serial-devices)") == '("/dev/ttyS0" "/dev/ttyS1")'


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ('\'(framing "7E1")', "cs7 parenb -parodd -cmspar -cstopb"),
        ("'(framing \"6O2\") '(flow rts/cts)", "cs6 parenb parodd cstopb crtscts"),
        ('\'(framing "5M1")', "cs5 parenb parodd cmspar"),
        ("'(framing \"8S1\") 'no-cread", "cs8 parenb -parodd cmspar -cread"),
    ],
)
def test_framing(uart, fd, options, words):
    uart.result("1", options)
    assert set(words.split()) <= set(uart.stty("-a"))


@pytest.mark.parametrize(
    ("settings", "refused"),
    [
        ("'(ospeed 230400)", "ospeed 230400"),
        ("'(ospeed 250000)", "ospeed 250000"),
        ("'(ispeed 300)", "ispeed 300"),
    ],
)
def test_speeds_that_the_driver_silently_ignores(uart, fd, settings, refused):
    before = uart.stty("-g")
    source = f'(call-with-input-file "{uart.path}" (lambda (p) (stty p \'tostop {settings})))'
    offer = "; its driver stays at 9600" if "ospeed" in refused else ""
    assert failure(source) == f"stty: the device refused {refused}{offer}"
    assert uart.stty("-g") == before


def chip_speed():
    return int(workbench("trace", "update_parameters")[-1].split("baudrate=")[1].split()[0])


@pytest.mark.parametrize(("speed", "true"), [(74880, 57600), (31250, 28800), (100000, 115200)])
def test_a_speed_that_the_clock_cannot_make(uart, fd, speed, true):
    reason = f"refused ospeed {speed}, ispeed {speed}; its driver offers {true}"
    before = uart.stty("-g")
    assert failure(uart.source("1", speed=speed)).endswith(reason)
    assert uart.stty("-g") == before
    assert failure(uart.source(f"(stty line '(speed {speed}))")).endswith(reason)
    assert chip_speed() == 9600


@pytest.mark.parametrize("speed", [50, 110, 2000, 14400, 28800, 57000, 115200])
def test_the_speed_that_is_reported_is_the_chips(uart, fd, speed):
    reported = uart.result("(cadadr (stty line 'get))", speed=speed)
    assert int(reported) == pytest.approx(chip_speed(), abs=1)
    assert chip_speed() == pytest.approx(speed, rel=0.02)


@pytest.mark.parametrize(("speed", "first"), [(9600, "1"), (19200, "2")])
def test_what_came_at_another_speed_is_dropped(uart, fd, speed, first):
    uart.stty("raw", "-echo")
    loop_back(fd)
    os.write(fd, b"\1")
    until(lambda: fcntl.ioctl(fd, termios.FIONREAD, bytes(4)) != bytes(4))
    assert uart.result("(write-u8 2 line) (read-u8 line)", speed=speed) == first


def test_modes_set_eight_bits_and_restore_the_framing(uart, fd):
    body = """(define (framing) (lset-intersection eq? '(cs7 cs8 parenb) (stty line 'get)))
        (list (with-raw-mode line framing 1 0) (with-cooked-mode line framing) (framing))"""
    assert uart.result(body, '\'(framing "7E1")') == "((cs8) (cs8 parenb) (cs7 parenb))"


def test_modem_lines(uart, fd):
    loop_back(fd)
    body = """(map (lambda (dtr rts)
                (set-serial-line! line 'dtr dtr) (set-serial-line! line 'rts rts)
                (map (lambda (name) (serial-line line name)) '(dsr cts dtr rts ri)))
              '(#f #t) '(#t #f))"""
    assert uart.result(body) == "((#f #t #f #t #f) (#t #f #t #f #f))"
    assert lines(fd) == (True, False)


def test_carrier_detect(uart, fd):
    loop_back(fd)
    for request, expected in (termios.TIOCMBIC, "#f"), (termios.TIOCMBIS, "#t"):
        fcntl.ioctl(fd, request, struct.pack("i", 0x4000))  # TIOCM_OUT2, which loops back to CD.
        assert uart.result("(serial-line line 'cd)") == expected


def test_opening_does_not_wait_for_carrier(uart, fd):
    uart.stty("-clocal")
    loop_back(fd)
    fcntl.ioctl(fd, termios.TIOCMBIC, struct.pack("i", 0x4000))
    assert uart.result("(serial-line line 'cd)") == "#f"


def test_speed_0_hangs_up(uart, fd):
    assert lines(fd) == (True, True)
    uart.result("(stty line '(ospeed 0))")
    assert lines(fd) == (False, False)


def test_every_byte_loops_back(uart, fd):
    loop_back(fd)
    body = "(every (lambda (byte) (write-u8 byte line) (terminal-wait line) (eqv? byte (read-u8 line))) (iota 256))"
    assert uart.result(body, "'(timeout 5)") == "#t"


@pytest.mark.parametrize(("long", "least", "most"), [("#f", 0.25, 0.5), ("#t", 0.95, 2)])
def test_breaks(uart, fd, long, least, most):
    body = f"(let ((start (current-second))) (terminal-send-break line {long}) (- (current-second) start))"
    assert least <= float(uart.result(body)) <= most


def is_breaking():
    """Asks the chip: this is the break bit of the second UART's line control register."""
    with open("/dev/port", "rb", buffering=0) as ports:
        return bool(os.pread(ports.fileno(), 1, 0x2F8 + 3)[0] & 0x40)


def test_a_timed_break(uart, fd, start):
    body = (
        "(let ((start (current-second))) (send-serial-break line 1.5) (- (current-second) start))"
    )
    script = start(uart.source(body))
    until(is_breaking)
    assert float(script.outcome()) >= 1.5
    assert not is_breaking()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGQUIT", "SIGHUP", "SIGTSTP"])
def test_a_signal_releases_a_timed_break(uart, fd, start, name):
    """Only the last close would release it, and `fd` keeps the port open."""
    script = start(uart.source("(send-serial-break line 600)"))
    until(is_breaking)
    os.kill(script.process.pid, getattr(signal, name))
    until(lambda: not is_breaking())


def test_a_modem_line_wait_that_needs_no_change(uart, fd):
    loop_back(fd)
    body = """(list (wait-for-serial-line line 'cts #t) (wait-for-serial-line line 'ri #f 0)
                    (wait-for-serial-line line 'cts #f 0.05) (wait-for-serial-change line '(cts ri) 0.05))"""
    assert uart.result(body) == "(#t #t #f ())"


@pytest.mark.parametrize(
    ("wait", "output", "outcome"),
    [
        ("(wait-for-serial-line line 'cts #f)", termios.TIOCM_RTS, "#t"),
        ("(wait-for-serial-change line '(cts dsr ri))", termios.TIOCM_DTR, "(dsr)"),
    ],
    ids=["state", "change"],
)
def test_a_modem_line_wait(uart, fd, start, wait, output, outcome):
    loop_back(fd)
    script = start(uart.source(f"(write-u8 0 line) {wait}"))
    until(lambda: fcntl.ioctl(fd, termios.FIONREAD, bytes(4)) != bytes(4))
    script.wait_until_asleep()
    fcntl.ioctl(fd, termios.TIOCMBIC, struct.pack("i", output))
    assert script.outcome() == outcome


def test_other_users_are_kept_out(uart, fd):
    os.chmod(uart.path, 0o666)
    nobody = f'\'("setpriv" "--reuid=65534" "stty" "-F" "{uart.path}")'
    body = f'(let ((out (open-output-string))) (run-program {nobody} (open-input-string "") out out) (get-output-string out))'
    assert "busy" in uart.result(body)
