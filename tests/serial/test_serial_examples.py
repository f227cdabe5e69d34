"""modbus-read.scm against pymodbus, and gps-logger.scm against noise and unplugging."""

import csv
import os
import random
import select
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from support import PATIENCE, ROOT, TTYSCHEME, Terminal, command, output

MODBUS, LOGGER = (str(ROOT / "examples" / name) for name in ("modbus-read.scm", "gps-logger.scm"))
REGISTERS = [number * 4099 % 65536 for number in range(124)] + [65535]
SERVER = f"""
import asyncio, sys
from pymodbus.server import ModbusSerialServer
from pymodbus.simulator import DataType, SimData, SimDevice

async def main():
    unit = SimDevice(17, [SimData(300, values={REGISTERS}, datatype=DataType.REGISTERS)])
    server = ModbusSerialServer(unit, port=sys.argv[1], baudrate=9600)
    await server.serve_forever(background=True)
    print("ready", flush=True)
    await asyncio.Event().wait()

asyncio.run(main())
"""
RMC = "$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A"
GLL = "$GPGLL,4916.45,N,12311.12,W,225444,A*31"


def join_ends(one, other, stop):
    """A null-modem cable between the far ends of two pseudo-terminals."""
    while stop not in (ready := select.select([one, other, stop], [], [])[0]):
        for fd in ready:
            os.write(other if fd == one else one, os.read(fd, 4096))


@pytest.fixture(scope="module")
def bus():
    """The name of a device that has a pymodbus server at its far end."""
    (near_end, ours), (far_end, theirs), (stop, stopper) = os.openpty(), os.openpty(), os.pipe()
    cable = threading.Thread(target=join_ends, args=[near_end, far_end, stop], daemon=True)
    cable.start()
    arguments = [sys.executable, "-c", SERVER, os.ttyname(theirs)]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout.readline() == b"ready\n"
            yield os.ttyname(ours)
        finally:
            server.kill()
    os.close(stopper)
    cable.join()
    for fd in near_end, ours, far_end, theirs, stop:
        os.close(fd)


@pytest.mark.parametrize(("first", "count"), [(1, 1), (0, 125)])
def test_reading_registers(bus, first, count):
    printed = output(MODBUS, "-t", "20", bus, "17", str(300 + first), str(count))
    assert printed == " ".join(map(str, REGISTERS[first : first + count])) + "\n"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("-t 20 17 424 2", 1, "unit 17 gave exception 2: illegal data address"),
        ("17 65535 2", 2, "the last register is 65535"),
        ("17 0 126", 2, "from 1 to 125"),
        ("--rs485 17 300 1", 1, "has no RS-485 mode"),
    ],
)
def test_requests_that_fail(bus, arguments, status, message):
    done = command(MODBUS, bus, *arguments.split())
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr


def test_no_reply(terminal):
    done = command(MODBUS, "-t", "0", "-r", "1", terminal.name, "1", "0", "1")
    assert (done.returncode, done.stderr) == (1, "modbus-read.scm: no reply from unit 1\n")
    terminal.until(lambda: terminal.output == bytes.fromhex("010300000001840a") * 2)


def test_a_damaged_reply_is_asked_for_again(terminal, second_terminal):
    terminal.start([*TTYSCHEME, MODBUS, "-t", str(PATIENCE), second_terminal.name, "1", "0", "1"])
    for asked, reply in enumerate(["010302002b399b", "01", "010302002a399b"], 1):
        second_terminal.until(lambda asked=asked: len(second_terminal.output) == 8 * asked)
        second_terminal.type(bytes.fromhex(reply))
    assert (terminal.finish(), terminal.output) == (0, b"42\r\n")


@pytest.mark.parametrize(
    "frames",
    ["ECHO REPLY", "ECHO,REPLY", "00 REPLY ff", "ff,REPLY", "00 ECHO ff,01 REPLY", "ECHO 00,REPLY"],
)
def test_a_reply_behind_an_echo_or_a_stray_byte(terminal, second_terminal, frames):
    """With a zero after it, this request's echo would pass for a reply."""
    arguments = ["-t", str(PATIENCE), "-r", "0", second_terminal.name, "1", "1024", "2"]
    terminal.start([*TTYSCHEME, MODBUS, *arguments])
    second_terminal.until(lambda: len(second_terminal.output) == 8)
    frames = frames.replace("ECHO", second_terminal.output.hex())
    for frame in frames.replace("REPLY", "010304002a0100da6b").split(","):
        second_terminal.type(bytes.fromhex(frame))
        time.sleep(0.2)  # The silence that ends a frame.
    assert (terminal.finish(), terminal.output) == (0, b"42 256\r\n")


def checked(body):
    total = 0
    for byte in body.encode():
        total ^= byte
    return f"${body}*{total:02X}"


def logged():
    rows = []
    for path in sorted(Path().glob("gps-*.csv")):
        with open(path, newline="") as file:
            for row in csv.DictReader(file):
                assert path.name == f"gps-{row.pop('time')[:10]}.csv"
                rows.append(tuple(row.values()))
    return rows


def test_the_logger_survives_noise_and_unplugging(terminal):
    south = checked("GNGGA,1,3351.000,S,07030.000,W,1,08,0.9,5,M,4,M,,")
    no_fix = checked("GPRMC,1,V,4807.038,N,01131.000,E")
    odd = checked("GPRMC,1,A,1e999,N")
    noise = random.Random(1).randbytes(3000)
    visits = [
        (f"{RMC}\r\n{RMC.replace('48', '49')}\r\n".encode() + noise + f"{GLL}\r\n$GPG".encode(), 2),
        (b"\xff" * 70000 + f"\r\n{RMC[:30]}{south}{no_fix}\n{odd}\r\n".encode(), 5),
    ]
    terminal.start([*TTYSCHEME, LOGGER, "receiver"])
    for data, total in visits:
        terminal.expect("waiting for receiver")
        with Terminal() as receiver:
            os.symlink(receiver.name, "receiver")
            terminal.expect("logging receiver")
            receiver.type(data)
            receiver.until(lambda total=total: len(logged()) >= total)
            os.unlink("receiver")
    terminal.expect("waiting for receiver")
    terminal.press("\x03")
    assert terminal.finish() == -signal.SIGINT
    assert logged() == [
        ("GPRMC", "48.117300", "11.516667", RMC),
        ("GPGLL", "", "", GLL),
        ("GNGGA", "-33.850000", "-70.500000", south),
        ("GPRMC", "", "", no_fix),
        ("GPRMC", "", "", odd),
    ]


@pytest.mark.parametrize("left", [0, 10, -5], ids=["nothing", "half a header", "half a row"])
def test_the_logger_after_a_full_disk_and_with_odd_sentences(terminal, second_terminal, left):
    day = time.strftime("%Y-%m-%d", time.gmtime())
    whole = f'time,type,latitude,longitude,sentence\n{day}T00:00:00Z,GPGLL,,,"{GLL}"\n'
    Path(f"gps-{day}.csv").write_text(whole[:left])
    bare, long = checked("PSTMSAVEPAR"), checked('PSTMGETSWVERSION,"1"')
    terminal.start([*TTYSCHEME, LOGGER, second_terminal.name])
    terminal.expect("logging")
    second_terminal.type(f"{GLL[:-3]}\r\n{GLL[:-3]}\r\n{bare}\r\n{long}\r\n".encode())
    terminal.until(lambda: any("VERSION" in path.read_text() for path in Path().glob("*.csv")))
    assert logged() == [("PSTMSAVEPAR", "", "", bare), ("PSTMGETSWVERSION", "", "", long)]
    terminal.press("\x03")
    terminal.finish()
    assert terminal.output.count(b"no checksum") == 1


@pytest.mark.parametrize("example", [MODBUS, LOGGER], ids=os.path.basename)
def test_help(example):
    assert "Bits per second (from 1 up; default: 9600)" in output(example, "--help")


@pytest.mark.parametrize("folder", ["absent", "file"])
def test_the_logger_checks_its_folder_first(folder):
    Path("file").touch()
    done = command(LOGGER, "receiver", "--folder", folder)
    assert done.returncode != 0
    assert "there is no folder" in done.stderr


def test_xmodem_follows_the_receivers_latest_request(terminal, second_terminal):
    """The C of the greeting asks for a CRC, and the NAK after it for a checksum."""
    Path("sent").write_bytes(b"\x01" * 128)
    second_terminal.stty("raw", "-echo")
    second_terminal.type(b"Ctrl-C aborts\r\n\x15")
    terminal.start(
        [*TTYSCHEME, str(ROOT / "examples/xmodem-send.scm"), second_terminal.name, "sent"]
    )
    second_terminal.until(lambda: len(second_terminal.output) >= 132)
    assert second_terminal.output[:132] == b"\x01\x01\xfe" + b"\x01" * 128 + b"\x80"
