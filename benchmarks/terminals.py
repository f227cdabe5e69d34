"""The benchmarks that need a pseudo-terminal."""

import fcntl
import os
import sys
import termios
import time
from contextlib import contextmanager
from timeit import timeit

from measure import PROCESSOR_CLOCK, best, row, scheme_seconds
from serial import Serial

TCGETS2, TCSETS2, TIOCGDEV = 0x802C542A, 0x402C542B, 0x80045432
SWITCHES = 20_000
LINE = b"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\n"


def modes(folder):
    """Entering and leaving raw mode 20,000 times, against Python"""
    if sys.platform != "linux":
        print("  the system calls to compare with are Linux's")
        return
    controller, fd = os.openpty()

    def usual():
        old = termios.tcgetattr(fd)
        new = [*old[:3], old[3] & ~(termios.ECHO | termios.ICANON), *old[4:]]
        termios.tcsetattr(fd, termios.TCSADRAIN, new)
        termios.tcsetattr(fd, termios.TCSADRAIN, old)

    def same():
        termios.tcdrain(fd)
        old = fcntl.ioctl(fd, TCGETS2, bytes(44))
        fcntl.ioctl(fd, TIOCGDEV, bytes(4))
        os.fstat(copy := os.dup(fd))
        fcntl.ioctl(fd, TCSETS2, old[:12] + bytes(4) + old[16:])
        fcntl.ioctl(fd, TCGETS2, bytes(44))
        termios.tcdrain(copy)
        fcntl.ioctl(copy, TCSETS2, old)
        os.close(copy)

    loop = f"(do ((n 0 (+ n 1))) ((= n {SWITCHES})) (with-raw-mode port values 1 0))"
    ours, *theirs = best(
        lambda: scheme_seconds(folder, "(define port (current-input-port))", loop, fd),
        lambda: timeit(same, number=SWITCHES),
        lambda: timeit(usual, number=SWITCHES),
        rounds=7,
    )
    row("the same system calls", ours, theirs[0])
    row("only tcgetattr and two tcsetattr", ours, theirs[1])
    os.close(controller)
    os.close(fd)


@contextmanager
def device(sends, receives):
    """The name of a terminal whose far end waits for a byte, then sends and receives so much."""
    controller, fd = os.openpty()
    if not (pid := os.fork()):
        os.read(controller, 1)
        data = memoryview(sends)
        while data:
            data = data[os.write(controller, data) :]
        while receives > 0:
            receives -= len(os.read(controller, 65536))
        os._exit(0)
    yield os.ttyname(fd)
    os.waitpid(pid, 0)
    os.close(controller)
    os.close(fd)


def serial(folder):
    """A serial port on a pseudo-terminal, in processor time against pyserial"""
    size, blocks, lines = 4096, 8000, 5000
    jobs = {
        "reading 32 MB": (
            bytes(size * blocks),
            0,
            blocks,
            f"(read-bytevector {size} port)",
            lambda port: port.read(size),
        ),
        "writing 32 MB": (
            b"",
            size * blocks,
            blocks,
            "(write-bytevector block port)",
            lambda port: port.write(bytes(size)),
        ),
        "reading 5,000 lines": (LINE * lines, 0, lines, "(read-line port)", Serial.readline),
    }
    for title, job in jobs.items():
        row(title, *_transfer(folder, size, *job))


def _transfer(folder, size, sends, receives, count, scheme_step, python_step):
    def ours():
        with device(sends, receives) as name:
            setup = f'(define port (open-serial-port "{name}" 115200))'
            setup += f"(define block (make-bytevector {size}))"
            loop = f"(write-u8 0 port) (do ((n 0 (+ n 1))) ((= n {count})) {scheme_step})"
            return scheme_seconds(folder, setup, loop, clock=PROCESSOR_CLOCK)

    def theirs():
        with device(sends, receives) as name, Serial(name, 115200) as port:
            start = time.process_time()
            port.write(b"\0")
            for _ in range(count):
                python_step(port)
            return time.process_time() - start

    return best(ours, theirs, rounds=5)
