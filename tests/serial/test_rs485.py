"""RS-485 mode when it is on. No pseudo-terminal has it, so a stand-in keeps the driver's record."""

import struct

import pytest

from srfi205.serial import rs485

TIOCSRS485 = 0x542F


@pytest.fixture
def record(monkeypatch):
    """`struct serial_rs485` of <linux/serial.h>: the flags, and two delays in milliseconds."""
    kept = bytearray(32)

    def call(fd, request, packed):
        if request == TIOCSRS485:
            kept[:] = packed
        return bytes(kept)

    monkeypatch.setattr(rs485, "_call", call)
    return kept


def test_setting(terminal, record):
    terminal.result(
        "(set-serial-rs485! port #t '(delay-before .002) '(delay-after .1) '(terminate #t))"
    )
    assert struct.unpack_from("3I", record) == (0x23, 2, 100)
    terminal.result("(set-serial-rs485! port #f)")
    assert struct.unpack_from("3I", record) == (0x22, 2, 100)


def test_asking(terminal, record):
    struct.pack_into("3I", record, 0, 0x15, 2, 100)
    assert terminal.result("(serial-rs485 port)") == (
        "((rts-on-send #f) (receive-while-sending #t) (terminate #f) (delay-before 0.002) (delay-after 0.1))"
    )
