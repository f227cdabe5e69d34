"""Describing the guest's devices, and opening and waiting for them by description."""

import os
import shutil
from pathlib import Path

import pytest
from guest import on_drivers, workbench
from support import failure, output, result

BY_ID = Path("/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_A50285BI-if00-port0")
NAMES = pytest.mark.parametrize(
    "name",
    ["'((vendor #x0403) (product #x6001))", '"usb:::A50285BI"', f'"{BY_ID}"'],
    ids=["ids", "serial", "link"],
)


@pytest.fixture
def udev(ftdi):
    """Does what udev would: it makes the adapter's link, or removes it with its folder."""

    def update():
        shutil.rmtree("/dev/serial", ignore_errors=True)
        if ftdi.path:
            BY_ID.parent.mkdir(parents=True)
            BY_ID.symlink_to(os.path.relpath(ftdi.path, BY_ID.parent))

    update()
    yield update
    shutil.rmtree("/dev/serial", ignore_errors=True)


@on_drivers("ftdi", "option")
def test_the_description_of_an_adapter(device, udev):
    assert result('(describe-serial-devices "usb:0403")') == (
        f'(((path "/dev/ttyUSB0") (by-id "{BY_ID}") (vendor 1027) (product 24577)'
        ' (serial-number "A50285BI") (interface 0) (manufacturer "QEMU")'
        ' (description "QEMU USB SERIAL")))'
    )


def test_the_table_opens_nothing(udev):
    before = workbench("trace", "handle_control")
    assert [" ".join(line.split()) for line in output("--list-serial").splitlines()[1:]] == [
        "/dev/ttyS0 - - - serial -",
        "/dev/ttyS1 - - - serial -",
        f"/dev/ttyUSB0 usb:0403:6001:A50285BI 0 QEMU QEMU USB SERIAL {BY_ID}",
    ]
    assert result('(wait-for-serial-device "usb:0403" 0)') == '"/dev/ttyUSB0"'
    assert workbench("trace", "handle_control") == before


@pytest.mark.parametrize("name", ["ttyUSB0", BY_ID.name, f"serial_by-id_{BY_ID.name}"])
def test_a_locked_adapter_is_not_touched(udev, name):
    lock = Path(f"/var/lock/LCK..{name}")
    before = workbench("trace", "handle_control")
    lock.write_text(f"{1:10}\n")
    try:
        assert f"process 1 (init), which holds {lock}" in failure(
            '(open-serial-port "usb:0403" 300)'
        )
    finally:
        lock.unlink()
    assert workbench("trace", "handle_control") == before


def test_opening_by_a_whole_description(ftdi):
    port = '(open-serial-port (car (describe-serial-devices "/dev/ttyUSB0")) 9600)'
    assert result(f"(call-with-port {port} terminal-file-name)") == '"/dev/ttyUSB0"'


def test_descriptions_that_fit_none_or_several():
    assert "no serial device has vendor 0403" in failure('(open-serial-port "usb:0403" 9600)')
    assert "/dev/ttyS0 and /dev/ttyS1 each have no vendor" in failure(
        "(wait-for-serial-device '((vendor #f)))"
    )


@NAMES
def test_an_adapter_is_found_again_under_another_name(ftdi, udev, start, name):
    script = start(
        f"""(define (connect) (open-serial-port {name} 9600 '(open-timeout #f)))
        (define first (connect))
        (write-u8 0 first)
        (guard (e ((posix-error? e) #f)) (read-u8 first))
        (let ((second (connect))) (list (input-port-open? first) (terminal-file-name second)))"""
    )
    ftdi.expect(b"\0")
    for step in ftdi.unplug, udev, script.wait_until_asleep, ftdi.plug, udev:
        step()
    assert script.outcome() == '(#t "/dev/ttyUSB1")'
