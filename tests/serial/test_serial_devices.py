"""Describing devices and waiting for them, with made-up sysfs trees and pseudo-terminals."""

import errno
import fcntl
import os
import shutil
import signal
import threading
from pathlib import Path

import pytest
from support import PATIENCE, command, failure, result

from srfi205.serial import devices, finding, table
from srfi205.terminal.errors import TerminalError

ROOT = "machine"
FTDI = {"idVendor": "0403", "idProduct": "6010", "serial": "A:1", "manufacturer": "FTDI"}
BOARD = {"idVendor": "2341", "idProduct": "0043", "product": "板\x1b[2J"}


@pytest.fixture(autouse=True)
def made_up_root(monkeypatch):
    monkeypatch.setattr(devices, "ROOT", f"{ROOT}/")


def fill(folder, **files):
    Path(ROOT, folder).mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        Path(ROOT, folder, name).write_text(text + "\n")


def link(name, target):
    fill(Path(name).parent)
    Path(ROOT, name).symlink_to(Path(ROOT, target).absolute())


def add_tty(name, hardware, driver, **files):
    fill(f"sys/devices/{hardware}")
    link(f"sys/devices/{hardware}/driver", f"sys/drivers/{driver}")
    fill(f"sys/class/tty/{name}", **files)
    link(f"sys/class/tty/{name}/device", f"sys/devices/{hardware}")


@pytest.fixture
def machine():
    """A UART, an absent UART, a virtual console, an adapter with two ports, and a USB modem."""
    add_tty("ttyS0", "pnp/0/0.0", "port", type="4")
    link("sys/devices/pnp/0/driver", "sys/drivers/ctrl")
    link("sys/devices/pnp/driver", "sys/drivers/serial")
    add_tty("ttyS1", "platform", "serial8250", type="0")
    fill("sys/class/tty/tty1", dev="4:1")
    fill("sys/devices/1-1", **FTDI, product="Dual RS232")
    for number in range(2):
        fill(f"sys/devices/1-1/1.{number}", bInterfaceNumber=f"0{number}")
        add_tty(f"ttyUSB{number}", f"1-1/1.{number}/ttyUSB{number}", "ftdi_sio")
    link("dev/serial/by-id/usb-FTDI-if01", "dev/ttyUSB1")
    fill("sys/devices/1-2", **BOARD)
    fill("sys/devices/1-2/1.0", bInterfaceNumber="00")
    add_tty("ttyACM0", "1-2/1.0", "cdc_acm")


def test_descriptions(machine):
    rows = [tuple(each.values()) for each in devices.describe_all()]
    by_id = "machine/dev/serial/by-id/usb-FTDI-if01"
    assert rows == [
        ("machine/dev/ttyACM0", None, 0x2341, 0x43, None, 0, None, BOARD["product"]),
        ("machine/dev/ttyS0", None, None, None, None, None, None, "serial"),
        ("machine/dev/ttyUSB0", None, 0x403, 0x6010, "A:1", 0, "FTDI", "Dual RS232"),
        ("machine/dev/ttyUSB1", by_id, 0x403, 0x6010, "A:1", 1, "FTDI", "Dual RS232"),
    ]


def test_the_port_of_a_usb_gadget_is_listed():
    fill("sys/class/tty/ttyGS0", dev="246:0")
    assert [each["path"] for each in devices.describe_all()] == ["machine/dev/ttyGS0"]


def test_a_device_that_goes_while_it_is_described(machine):
    shutil.rmtree(f"{ROOT}/sys/devices/1-1")
    Path(ROOT, "sys/devices/1-2/idProduct").unlink()
    assert [each["product"] for each in devices.describe_all()] == [None, None]


def test_the_table(machine, capfd):
    assert table.main([]) == 0
    assert capfd.readouterr().out.splitlines() == [
        "PATH                 USB                INTERFACE  MANUFACTURER  DESCRIPTION  BY-ID",
        "machine/dev/ttyACM0  usb:2341:0043      0          -             板?[2J       -",
        "machine/dev/ttyS0    -                  -          -             serial       -",
        "machine/dev/ttyUSB0  usb:0403:6010:A:1  0          FTDI          Dual RS232   -",
        "machine/dev/ttyUSB1  usb:0403:6010:A:1  1          FTDI          Dual RS232   machine/dev/serial/by-id/usb-FTDI-if01",
    ]


def test_the_table_of_no_devices(capfd):
    assert table.main([]) == 0
    assert capfd.readouterr() == ("", "No serial devices are present.\n")


def test_the_command():
    assert "--list-serial" in command("--help").stdout
    assert command("--list-serial", "--help").stdout.startswith("usage: ttyscheme --list-serial")
    done = command("--list-serial", "x")
    assert (done.returncode, "takes no arguments" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("wanted", "names"),
    [
        ("usb:2341", "ttyACM0"),
        ("usb::43", "ttyACM0"),
        ("usb:0403:6010:A:1", "ttyUSB0 ttyUSB1"),
        ("usb:::A", ""),
        ({"serial-number": "A:1", "interface": 1}, "ttyUSB1"),
        ({"vendor": None}, "ttyS0"),
        ("machine/dev/serial/by-id/usb-FTDI-if01", "ttyUSB1"),
    ],
)
def test_matching(machine, wanted, names):
    wanted = finding.from_text(wanted) if isinstance(wanted, str) else wanted
    assert [Path(each["path"]).name for each in finding.matching(wanted)] == names.split()


def test_a_description_must_fit_one_device(machine):
    with pytest.raises(TerminalError, match=r"ttyUSB0 and \S+ttyUSB1 each have vendor 0403; add"):
        finding.wait_for_device({"vendor": 0x403}, None)
    with pytest.raises(TerminalError, match="no serial device has product 0001, no by-id;"):
        finding.path_of({"product": 1, "by-id": None})


def test_a_file_whose_name_looks_like_a_description(terminal):
    os.symlink(terminal.name, "usb:x")
    assert result('(wait-for-serial-device "usb:x" 0)') == '"usb:x"'


@pytest.mark.parametrize(
    ("device", "message"),
    [
        ("'()", "expected a path, or a description"),
        ("'(vendor 1)", "expected (path text), (by-id text), (vendor number),"),
        ("'((colour 1))", "expected (path text)"),
        ('\'((vendor "0403"))', "expected an integer from 0 to #xffff for vendor"),
        ("'((product 65536))", "expected an integer from 0 to #xffff for product"),
        ("'((serial-number 1))", "expected a string for serial-number"),
        ('"usb:ftdi"', "expected usb:VENDOR:PRODUCT:SERIAL"),
        ('"usb::"', "expected a vendor, a product or a serial number"),
        ('"."', ". is not a serial device"),
    ],
)
def test_bad_devices(device, message):
    assert message in failure(f"(wait-for-serial-device {device} 0)")


def test_waiting_for_a_description_whose_node_comes_later(machine, terminal):
    assert finding.wait_for_device({"vendor": 0x2341}, 0.01) is None
    threading.Timer(0.05, os.symlink, [terminal.name, f"{ROOT}/dev/ttyACM0"]).start()
    assert finding.wait_for_device({"vendor": 0x2341}, PATIENCE) == "machine/dev/ttyACM0"


def test_the_time_runs_out():
    assert result('(wait-for-serial-device "absent" 0.01)') == "#f"
    assert "absent does not exist" in failure(
        '(open-serial-port "absent" 300 \'(open-timeout 0.01))'
    )


WAITS = pytest.mark.parametrize(
    "wait",
    [
        '(open-serial-port (wait-for-serial-device "link") 300)',
        '(open-serial-port "link" 300 \'(open-timeout #f))',
    ],
    ids=["wait", "open"],
)


@WAITS
def test_a_link_comes_and_comes_back(terminal, wait):
    terminal.run(
        f"""(do ((turn 0 (+ turn 1))) ((= turn 2))
              (display "waiting")
              (let ((line {wait}))
                (write-string "hello" line)
                (guard (e ((posix-error? e) (close-port line))) (read-u8 line))))"""
    )
    # Both exist from the start, so that the second cannot take the number of the first.
    with type(terminal)() as first, type(terminal)() as second:
        for device in first, second:
            terminal.expect("waiting")
            terminal.until(terminal.is_idle)
            os.symlink(device.name, "new")
            os.replace("new", "link")
            device.expect("hello")
            os.unlink("link")
            device.unplug()
    assert terminal.finish() == 0


@WAITS
def test_ctrl_c_ends_the_wait(terminal, wait):
    terminal.run(f"(say 'waiting) {wait}")
    terminal.expect("waiting")
    terminal.press("\x03")
    assert terminal.finish() in (130, -signal.SIGINT)


@pytest.fixture
def forbidden(terminal):
    """A device of ours with no permissions. Root would not need them, so it acts as another."""
    result("(list open-serial-port wait-for-serial-device)")
    user = os.geteuid()
    os.chown(terminal.name, user or 65534, -1)
    os.chmod(terminal.name, 0)
    os.seteuid(user or 65534)
    yield terminal.name
    os.seteuid(user)


@WAITS
def test_permissions_may_come_after_the_node(forbidden, wait):
    assert result(f'(wait-for-serial-device "{forbidden}" 0)') == "#f"
    threading.Timer(0.2, os.chmod, [forbidden, 0o600]).start()
    assert result(f"(call-with-port {wait.replace('link', forbidden)} terminal?)") == "#t"


@WAITS
def test_permissions_that_never_come_are_an_error(forbidden, wait, monkeypatch):
    monkeypatch.setitem(finding.PATIENCE, errno.EACCES, 0.05)
    assert "join the group that owns it" in failure(wait.replace("link", forbidden))


def test_opening_waits_for_another_program_to_let_go(terminal):
    fcntl.flock(terminal.terminal, fcntl.LOCK_EX)
    threading.Timer(0.2, fcntl.flock, [terminal.terminal, fcntl.LOCK_UN]).start()
    result(f'(close-port (open-serial-port "{terminal.name}" 300 \'(open-timeout #f)))')
    assert terminal.has("OSPEED=300")


def test_a_refused_setting_is_not_waited_out(terminal):
    source = f'(open-serial-port "{terminal.name}" 300 \'(open-timeout #f) \'(framing "7E1"))'
    assert "the device refused" in failure(source)
