"""serial-server.scm, while its clients and its device come and go."""

import os
import random
import re
import signal
import socket
import threading
from contextlib import suppress

import pytest
from servers import reset
from support import PATIENCE, ROOT, TTYSCHEME, Terminal


class Bench:
    def __init__(self, terminal):
        self.server = terminal
        terminal.start([*TTYSCHEME, str(ROOT / "examples/serial-server.scm"), "-p", "0", "device"])
        terminal.expect("\n")
        self.number = int(re.search(rb"listening on 127.0.0.1:(\d+)", terminal.output)[1])

    def plug(self, device):
        with suppress(FileNotFoundError):
            os.remove("device")
        os.symlink(device.name, "device")
        self.server.expect("opened device")

    def join(self):
        client = socket.create_connection(("127.0.0.1", self.number), PATIENCE)
        self.server.expect("joined")
        return client


@pytest.fixture
def bench(terminal):
    return Bench(terminal)


def converse(device, speaker, *listeners):
    device.output.clear()
    speaker.sendall(bytes(range(256)))
    device.until(lambda: device.output == bytes(range(256)))
    device.type(b"\xff\r\n")
    for client in speaker, *listeners:
        assert client.makefile("rb").read(3) == b"\xff\r\n"


def test_clients_and_the_device_come_and_go(bench):
    with bench.join() as staying:
        for leave in socket.socket.close, reset:
            staying.sendall(b"lost")
            bench.server.expect("dropped 4 bytes")
            with Terminal() as device:
                bench.plug(device)
                converse(device, passing := bench.join(), staying)
                leave(passing)
                converse(device, staying)
                bench.server.expect("left")
                converse(device, staying)
                os.remove("device")
            bench.server.expect("lost device")
        bench.server.child.send_signal(signal.SIGTERM)
        assert bench.server.finish() == -signal.SIGTERM
        assert staying.recv(1) == b""


def test_a_client_that_stops_reading_holds_up_nobody(bench, second_terminal):
    bench.plug(second_terminal)
    block, count = random.Random(3).randbytes(1 << 16), 160
    with bench.join(), bench.join() as reading, open(os.dup(second_terminal.controller), "wb") as device:  # fmt: skip
        os.set_blocking(device.fileno(), True)
        stream = reading.makefile("rb")
        for _ in range(count):
            sender = threading.Thread(target=lambda: (device.write(block), device.flush()))
            sender.start()
            assert stream.read(len(block)) == block
            sender.join()
        bench.server.expect("left")
