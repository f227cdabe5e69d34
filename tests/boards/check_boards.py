"""Real firmware under QEMU, with no network, on a pseudo-terminal. `make test-boards` runs this."""

import os
import random
import re
import subprocess
import zlib
from subprocess import PIPE

import pytest
from support import ROOT, TTYSCHEME, output, script

from interpreter.data.printer import write
from interpreter.data.types import String

QEMU = "qemu-system-arm -nic none -display none -S -monitor stdio -serial pty"
U_BOOT = "-M virt -bios /usr/lib/u-boot/qemu_arm/u-boot.bin"
MICROBIT = "-M microbit -device loader,file=/usr/share/firmware-microbit-micropython/firmware.hex"
LONG = "0123456789" * 15


class Board:
    """It stands still until it is switched on, so that none of its first words are lost."""

    def __init__(self, qemu):
        self._qemu = qemu
        lines = (re.search(r"/dev/pts/\d+", line) for line in qemu.stdout)
        self.path = next(filter(None, lines))[0]

    def switch_on(self):
        print("cont", file=self._qemu.stdin, flush=True)

    def check(self, prompt, exchanges, options=""):
        asks = [f'(write (ask port {write(String(line))} "{prompt}" 60))' for line in exchanges]
        source = f'(define port (open-serial-port "{self.path}" 115200 {options}))'
        shown = output(script(source + "(newline)".join(asks)))
        assert shown.splitlines() == [write(String(answer)) for answer in exchanges.values()]


@pytest.fixture
def board(machine):
    words = f"{QEMU} {machine}".split()
    with subprocess.Popen(words, stdin=PIPE, stdout=PIPE, text=True) as qemu:
        try:
            board = Board(qemu)
            held = os.open(board.path, os.O_RDWR | os.O_NOCTTY)  # Or QEMU drops what it would send.
            yield board
            os.close(held)
        finally:
            qemu.kill()


@pytest.mark.parametrize("machine", [U_BOOT], ids=["virt"])
def test_u_boot(board, terminal):
    content = random.Random(1).randbytes(20_001)
    example = str(ROOT / "examples/uboot-load.scm")
    terminal.start([*TTYSCHEME, example, board.path, script(content, "image")])
    terminal.expect("Reset the board.")
    board.switch_on()
    assert terminal.finish() == 0, terminal.text()
    terminal.shows(f"Loaded 20001 bytes, with the CRC {zlib.crc32(content):08x}.")
    exchanges = {
        "echo $filesize": "4e21",
        f"echo {LONG}": LONG,
        "echo '=> '; echo b": "=> \nb",
        "setenv a 1": "",
    }
    board.check("=> ", exchanges)

    source = f"""(define port (open-serial-port "{board.path}" 115200))
        (ask port "loadx" "bps..." 60) (write (xmodem-send port (make-bytevector 1280 7)))
        (expect port 60 ("=> ")) (display (ask port "crc32 $loadaddr $filesize" "=> " 60))"""
    shown = output(script(source))
    assert (shown[:9], shown[-8:]) == ("confirmed", f"{zlib.crc32(bytes([7]) * 1280):08x}")


@pytest.mark.parametrize("machine", [MICROBIT], ids=["microbit"])
def test_micropython(board):
    content = bytes(range(256)) + b">>> \r\n'\\" * 10
    board.switch_on()
    source = f"""(define port (open-serial-port "{board.path}" 115200))
        (let try () (write-char #\\return port) (expect port 2 (">>> ") (else (try))))"""
    output(script(source))
    example = str(ROOT / "examples/micropython-copy.scm")
    assert output(example, board.path, script(content, "file"), "it's") == "Copied 336 bytes.\n"
    exchanges = {
        """data = open("it's", "rb").read()""": "",
        "len(data), sum(data)": f"(336, {sum(content)})",
        f"print('{LONG}')": LONG,
        "print('>>> ')": ">>> ",
    }
    board.check(">>> ", exchanges, "'(byte-pause 0.002)")
