"""(ttyscheme serial), with pyserial at the far end."""

import fcntl
import os
import random
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import serial
from support import PATIENCE, TTYSCHEME, failure, result

from srfi205.serial import lock_files
from srfi205.terminal import draining


@pytest.fixture
def far_end():
    """pyserial opens the far end of a new pseudo-terminal; `near` is the name of the other."""
    with serial.Serial("/dev/ptmx", timeout=PATIENCE) as port:
        fcntl.ioctl(port.fd, 0x40045431, bytes(4))  # TIOCSPTLCK, to unlock it.
        number = fcntl.ioctl(port.fd, 0x80045430, bytes(4))  # TIOCGPTN
        port.near = f"/dev/pts/{int.from_bytes(number, sys.byteorder)}"
        holder = os.open(port.near, os.O_RDWR | os.O_NOCTTY)
        yield port
        os.close(holder)


def opened(name, options=""):
    return f'(define line (open-serial-port "{name}" 115200 {options}))'


def test_an_end_of_file_after_a_long_cooked_line_is_not_lost(terminal, far_end):
    terminal.run(
        opened(far_end.near)
        + """(stty line 'icanon) (say 'ready) (read-line port)
        (let* ((long (read-line line)) (end (read-line line)))
          (say (list (string-length long) end (read-line line))))"""
    )
    terminal.expect("ready")
    far_end.write(b"x" * 2000 + b"\n\x04later\n")
    terminal.press("\n")
    terminal.expect('(2000 #<eof> "later")')


def test_a_flood_arrives_whole_and_in_order(terminal, far_end):
    flood = random.Random(1).randbytes(500_000)
    terminal.run(
        opened(far_end.near)
        + f"""(say 'ready) (define copy (open-binary-output-file "copy"))
        (write-bytevector (read-bytevector {len(flood)} line) copy)"""
    )
    terminal.expect("ready")
    far_end.write(flood)
    assert (terminal.finish(), Path("copy").read_bytes() == flood) == (0, True)


def test_all_bytes_and_text_pass_untouched(terminal, far_end):
    terminal.run(
        opened(far_end.near)
        + """(say 'ready)
        (write-bytevector (read-bytevector 2560 line) line)
        (write-string (string-upcase (read-line line)) line) (newline line)"""
    )
    terminal.expect("ready")
    far_end.write(bytes(range(256)) * 10 + "é\r\n".encode())
    assert far_end.read(2560) == bytes(range(256)) * 10
    assert far_end.readline() == "É\n".encode()


@pytest.mark.parametrize(
    ("options", "settings"),
    [
        (
            "",
            "CS8 -CSTOPB -CRTSCTS -IXON CLOCAL CREAD -ICANON -ECHO -OPOST OSPEED=115200 ISPEED=115200",
        ),
        ("'(framing \"8n2\") '(flow rts/cts)", "CSTOPB CRTSCTS -IXON"),
        ("'(flow xon/xoff) 'no-hupcl '(speed 74880)", "IXON IXOFF -HUPCL OSPEED=74880"),
    ],
)
def test_options(terminal, options, settings):
    result(opened(terminal.name, options) + "(close-port line)")
    assert terminal.has(*settings.split())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ('\'(framing "7E1")', "the device refused cs7, parenb"),
        ('\'(framing "9N1")', 'expected a framing such as "8N1"'),
        ("'(flow hardware)", "expected none, rts/cts or xon/xoff"),
        ("'(timeout -1)", "expected a number of seconds"),
        ("'(parity even)", "unknown setting"),
    ],
)
def test_bad_options_change_nothing(terminal, options, message):
    before = terminal.state()
    assert message in failure(opened(terminal.name, options))
    assert terminal.state() == before


def test_the_lock_comes_before_any_change(terminal):
    with serial.Serial(terminal.name, 300, exclusive=True):
        assert "is in use by another program" in failure(opened(terminal.name))
        assert terminal.has("OSPEED=300")


@pytest.fixture
def locks(monkeypatch):
    Path("locks").mkdir()
    monkeypatch.setattr(lock_files, "FOLDERS", ["absent", "locks"])
    return Path("locks")


@pytest.fixture
def holder():
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as process:
        yield process


@pytest.mark.parametrize("prefix", ["", "pts_"])
@pytest.mark.parametrize("form", [b"%10d\n", b"%10d minicom root\n", None])
def test_a_lock_file_counts_while_its_process_lives(terminal, locks, holder, prefix, form):
    file = locks / f"LCK..{prefix}{Path(terminal.name).name}"
    file.write_bytes(form % holder.pid if form else holder.pid.to_bytes(4, sys.byteorder))
    os.symlink(terminal.name, "link")
    before = terminal.state()
    assert failure(opened("link")) == (
        f"open-serial-port: link is in use by process {holder.pid} (cat), which holds {file};"
        " close it there first"
    )
    assert result(f"(guard (e (#t (posix-error-name e))) {opened('link')} 1)") == "EBUSY"
    assert terminal.state() == before
    holder.communicate()
    result(opened("link") + "(close-port line)")
    assert terminal.has("OSPEED=115200")


@pytest.mark.parametrize("content", ["", "0\n", "-1\n", "9" * 99, "locked", "ours", "pipe"])
def test_a_lock_file_that_names_no_other_process(terminal, locks, holder, content):
    file = locks / f"LCK..{Path(terminal.name).name}"
    Path(f"{file}0").write_text(f"{holder.pid}\n")
    if content == "pipe":
        os.mkfifo(file)
    else:
        file.write_text(content.replace("ours", f"{os.getpid()}\n"))
    result(opened(terminal.name) + "(close-port line)")
    assert terminal.has("OSPEED=115200")


def test_a_device_that_the_script_itself_has_open(terminal):
    os.symlink(terminal.name, "link")
    again = '(lambda (line) (open-serial-port "link" 300))'
    source = f"""{opened(terminal.name)}
        (dynamic-wind list (lambda () ({again} line)) (lambda () (close-port line)))"""
    assert "link is already open in this program" in failure(source)
    assert terminal.has("OSPEED=115200")


@pytest.mark.parametrize(
    ("settings", "options", "kept"),
    [
        ("sane", "", b""),
        ("raw icrnl", "", b""),
        ("raw istrip", "", b""),
        ("raw ixon", "", b""),
        ("raw icanon", "", b""),
        ("raw", "", b"\xe9\x11x\x7f\r\n"),
        ("raw ixon", "'(flow xon/xoff)", b"\xe9x\x7f\r\n"),
    ],
)
def test_early_input_is_kept_only_if_it_is_as_it_was_sent(
    terminal, second_terminal, settings, options, kept
):
    second_terminal.stty(*settings.split(), "echo")
    second_terminal.type(b"\xe9\x11x\x7f\r\n")
    second_terminal.until(lambda: second_terminal.output.endswith((b"\n", b"^J")))
    terminal.run(
        opened(second_terminal.name, options)
        + "(say 'ready) (say (bytevector->hex-string (read-until #u8(0) line)))"
    )
    terminal.expect("ready")
    second_terminal.type(b"\r\n\0")
    terminal.expect(f'"{kept.hex()}0d0a"')


def test_the_lock_is_held_until_the_end(terminal, second_terminal):
    terminal.run(opened(second_terminal.name) + "(say 'ready) (read-line)")
    terminal.expect("ready")
    with pytest.raises(serial.SerialException):
        serial.Serial(second_terminal.name, exclusive=True)
    terminal.child.send_signal(signal.SIGTERM)
    terminal.finish()
    assert fcntl.ioctl(second_terminal.terminal, 0x80045440, bytes(4)) == bytes(4)  # TIOCGEXCL


@pytest.mark.parametrize(
    ("path", "name", "advice"),
    [
        ("absent", "ENOENT", "(serial-devices) lists"),
        ("/dev/null", "ENOTTY", "not a serial device"),
    ],
)
def test_errors_say_what_to_do(path, name, advice):
    assert advice in failure(opened(path))
    assert result(f"(guard (e ((file-error? e) (posix-error-name e))) {opened(path)} 1)") == name


def test_no_permission(terminal):
    result("(lambda () open-serial-port)")
    os.chmod(terminal.name, 0)
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        assert "join the group that owns it" in failure(opened(terminal.name))
    finally:
        os.seteuid(user)


def test_deadlines_lose_nothing(terminal, far_end):
    terminal.run(
        opened(far_end.near, "'(timeout 0.05)")
        + """
        (say (list (read-u8 line) (read-until "OK" line)))
        (wait-for-input (list line)) (say (read-until "OK" line 0.05))
        (say (read-until "OK" line 60)) (say (read-until #u8(0) line 60))"""
    )
    terminal.expect("(#<eof> #f)")
    far_end.write(b"replyO")
    terminal.expect("#f")
    far_end.write(b"K\xff\0")
    terminal.expect('"reply"\r\n#u8(255)')


@pytest.mark.parametrize(
    "read",
    ["(begin (stty line '(min 0) '(time 1)) (read-u8 line))", "(with-raw-mode line read-u8 1 1)"],
)
def test_the_timers_of_srfi_205_work_on_a_serial_port(terminal, read):
    assert result(f"{opened(terminal.name)} (let ((got {read})) (close-port line) got)") == "#<eof>"


def test_an_unplugged_line_raises_eio(terminal, second_terminal):
    read = "(guard (e (#t (say (posix-error-name e)))) (read-u8 line))"
    terminal.run(f"{opened(second_terminal.name)} (say 'ready) {read}")
    terminal.expect("ready")
    second_terminal.unplug()
    terminal.expect("EIO")


def test_a_deadline_holds_against_a_stream_with_no_end():
    source = """(define child (spawn-on-pty '("yes")))
        (define answer (read-until "never" (process-port child) 0.1))
        (process-signal child 'SIGKILL) (list answer (process-wait child))"""
    assert result(source) == "(#f 137)"


def test_waiting_on_several_ports(terminal, far_end):
    terminal.run(
        opened(far_end.near)
        + """
        (define (wait . limit) (say (map (lambda (p) (eq? p line)) (apply wait-for-input (list port line) limit))))
        (wait 0) (wait) (read-u8 line) (wait 0) (read-u8 line) (wait)"""
    )
    terminal.expect("()")
    far_end.write(b"ab")
    terminal.expect("(#t)\r\n(#t)")
    terminal.press("\r")
    terminal.expect("(#f)")


def test_a_pseudo_terminal_has_no_modem_lines(terminal):
    assert (
        terminal.failure("(serial-line port 'cts)")
        == "serial-line: this device has no modem lines; it is a pseudo-terminal, and those have none"
    )
    assert "expected one of dtr, rts, got cts" in terminal.failure(
        "(set-serial-line! port 'cts #t)"
    )


def test_a_write_time_out_says_how_much_was_sent(terminal):
    report = result(
        opened(terminal.name, "'(write-timeout 0.05)")
        + """(guard (e (#t (close-port line)
                         (apply list (posix-error-name e) (posix-error-message e) (error-object-irritants e))))
               (write-bytevector (make-bytevector 1000000 120) line))"""
    )
    sent = int(report.split()[-2])
    message = f"the write timed out after {sent} of 1000000 bytes were sent to {terminal.name}"
    assert report == f'(ETIMEDOUT "{message}" {sent} 1000000)'
    terminal.until(lambda: len(terminal.output) >= sent)
    assert terminal.output == b"x" * sent


def test_a_write_time_out_leaves_the_standard_output_blocking():
    reading, writing = os.pipe()
    source = "(set-port-write-timeout! (current-output-port) 0.05) (display (make-string 999999))"
    done = subprocess.run(
        [*TTYSCHEME, "-e", source], stdout=writing, stderr=subprocess.PIPE, timeout=PATIENCE
    )
    assert os.get_blocking(writing)
    os.close(writing)
    with open(reading, "rb") as pipe:
        assert f"after {len(pipe.read())} of 999999 bytes".encode() in done.stderr
    assert done.returncode == 70


def test_a_queue_is_waited_for_only_until_it_stalls():
    """A pseudo-terminal has no output queue, but a socket answers the same question."""
    near, far = socket.socketpair()
    with near, far:
        near.send(b"held")
        draining.limits[near.fileno()] = 0.02
        with pytest.raises(OSError, match="still queued"):
            draining.require_sent(near.fileno())
        far.recv(4)
        draining.require_sent(near.fileno())
        near.send(b"held")
        closed = []
        draining.finish(near.fileno(), closed.append)
        assert closed == [near.fileno()]
        assert near.fileno() not in draining.limits
