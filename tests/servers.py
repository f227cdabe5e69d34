"""Servers on 127.0.0.1 for serial lines across a network. pyserial's speaks RFC 2217."""

import os
import select
import socket
import struct
import termios
import threading
from contextlib import suppress
from types import SimpleNamespace

import serial
from serial.rfc2217 import PortManager
from support import PATIENCE


def reset(connection):
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()


class Server:
    """Calls `serve` with each connection in turn, on a thread."""

    def __init__(self, serve, number=0):
        self.listener = socket.create_server(("127.0.0.1", number))
        self.number = self.listener.getsockname()[1]
        self.connections = []
        self._thread = threading.Thread(target=self._run, args=[serve], daemon=True)
        self._thread.start()

    def url(self, scheme):
        return f"{scheme}://127.0.0.1:{self.number}"

    def _run(self, serve):
        with suppress(OSError):
            while True:
                self.connections.append(connection := self.listener.accept()[0])
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
                with suppress(ConnectionError):
                    serve(connection)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for _ in range(10 * PATIENCE):  # The thread may be just accepting one more.
            for each in self.listener, *self.connections:
                with suppress(OSError):
                    each.shutdown(socket.SHUT_RDWR)
            self._thread.join(0.1)
            if not self._thread.is_alive():
                break
        for each in self.listener, *self.connections:
            each.close()


class Uart(serial.Serial):
    """A pseudo-terminal, with the modem lines and breaks that it lacks kept in memory."""

    cts = dsr = ri = cd = False

    def __init__(self, path):
        self.signals = []
        super().__init__(path, timeout=0)
        self.signals.clear()

    def _update_dtr_state(self):
        self.signals.append(("dtr", self.dtr))
        self.dsr = self.dtr

    def _update_rts_state(self):
        self.signals.append(("rts", self.rts))
        self.cts = self.rts

    def _update_break_state(self):
        self.signals.append(("break", self.break_condition))

    def _reconfigure_port(self, force_update=False):
        if self.baudrate > 4_000_000 or self.parity != "N" or self.bytesize != 8:
            raise ValueError
        with suppress(termios.error):
            super()._reconfigure_port(force_update)


def manager_for(device, connection):
    return PortManager(device, SimpleNamespace(write=connection.sendall))


def sharing(device, scheme):
    """What a server does to share one of pyserial's ports."""

    def serve(connection):
        manager = manager_for(device, connection) if scheme == "rfc2217" else None
        while True:
            if select.select([connection], [], [], 0.002)[0]:
                if not (data := connection.recv(1024)):
                    return
                device.write(b"".join(manager.filter(data)) if manager else data)
            if data := device.read(device.in_waiting):
                connection.sendall(b"".join(manager.escape(data)) if manager else data)
            if manager:
                manager.check_modem_lines()

    return serve


def loop():
    """It takes every framing, sends back what it gets, and shows DTR as DSR and RTS as CTS."""
    return serial.serial_for_url("loop://", timeout=0)


def agree(connection):
    """Answers until a client has opened the line, which it ends by raising RTS and one query."""
    device, last = loop(), b""
    manager = manager_for(device, connection)
    device.rts = False
    while not (device.rts and last == b"\xff\xfa\x2c\x04\x00\xff\xf0"):
        if not (byte := os.read(connection.fileno(), 1)):
            raise ConnectionError
        list(manager.filter(byte))
        last = last[-6:] + byte
