"""Serial lines across a network: socket:// carries only bytes, and rfc2217:// their control too."""

from __future__ import annotations

import errno
import socket
import termios
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn
from urllib.parse import parse_qsl, urlsplit
from weakref import ref

from interpreter.data.errors import PosixError
from interpreter.data.printer import write
from interpreter.data.types import String
from interpreter.ports.descriptors import Descriptor, Vanished
from interpreter.ports.input import Input
from interpreter.ports.matchers import ANYTHING
from interpreter.ports.port import Port
from interpreter.system.waiting import Deadline, look, turns, wait
from srfi205.network import com_port, tcp
from srfi205.network.telnet import Telnet
from srfi205.ports.sockets import SocketDescriptor
from srfi205.terminal import device, draining, settings
from srfi205.terminal.errors import SettingError, TerminalError
from srfi205.terminal.state import State

_LOOK_EVERY = 0.002
_PIECE = 512
"""A socket that has room takes twice so many bytes at once."""
_MOST_UNREAD = 16 << 20
_URL_OPTIONS = "timeout", "ign_set_control", "poll_modem", "logging"
_PURGES = {termios.TCIFLUSH: 1, termios.TCOFLUSH: 2, termios.TCIOFLUSH: 3}


class RemoteLine(SocketDescriptor):
    """However its connection ends, that is an unplugging."""

    def start(self, reader: Input, request: settings.Request, options: dict[str, float]) -> None:
        self._reader, self._options = ref(reader), options

    def failure(self, error: OSError, call: str) -> PosixError:
        number = errno.EPROTO if error.errno == errno.EPROTO else errno.EIO
        return Vanished(number, call, String(self.name), message=f"{error.strerror}:")

    def read(self, wanted: int) -> bytes:
        if not (data := super().read(wanted)):
            raise OSError(errno.EIO, "the connection has ended")
        return data

    def stop_sending(self) -> None:
        """A server would take that for the end of both directions."""

    def drain(self) -> None:
        """Only the server knows when the bytes have left its line."""
        if count := draining.left_unsent(self.unacknowledged, self.write_timeout):
            message = f"the write timed out with {count} bytes still queued for {self.name}"
            raise TerminalError(errno.ETIMEDOUT, "write", message)

    def discard(self, queue: int) -> None:
        if queue != termios.TCIFLUSH:
            self._lack("way to discard output")
        self._discard_held()
        self.drop_input()

    def _discard_held(self) -> None:
        if reader := self._reader():
            reader.discard()

    def prepare(self, timing: str) -> None:
        if timing != "now":
            self.drain()
        if timing == "flush":
            self.discard(termios.TCIFLUSH)

    def get_state(self) -> State:
        self._lack("settings")

    def change(self, new: State, asked: settings.Request | None) -> None:
        self._lack("settings")

    def is_on(self, line: str) -> bool:
        self._lack("modem lines")

    def set(self, line: str, on: bool) -> None:
        self._lack("modem lines")

    def change_counts(self) -> dict[str, int]:
        return {}

    def hold_break(self, seconds: float | None) -> None:
        self._lack("breaks")

    def _lack(self, what: str) -> NoReturn:
        message = f"{self.name} has no {what}; it carries only bytes, unlike rfc2217://"
        raise TerminalError(errno.ENOTTY, "ioctl", message)


class Rfc2217Line(RemoteLine):
    """Answers come among the data. Whoever reads the socket notes them, and so a wait for one puts
    the data into the port, unless another task is reading that."""

    is_framed = True

    def start(self, reader: Input, request: settings.Request, options: dict[str, float]) -> None:
        super().start(reader, request, options)
        self._telnet, self._reports = Telnet(), com_port.Reports()
        self._data = bytearray()
        """Decoded, and about to be given to the port."""
        self._is_purging = False
        self._await(lambda: self._telnet.has_com_port, "the server does not speak RFC 2217")
        self._exchange(*com_port.QUERIES)
        if "ign_set_control" in options:
            self._reports.values.setdefault("flow", "none")
        if missing := [name for name in com_port.SETTINGS if name not in self._reports.values]:
            message = f"the server does not report the {' or '.join(missing)}"
            raise PosixError(errno.EPROTO, "read", message=message)
        self.change(settings.changed(self.get_state(), request), request)
        # As the opening of a local line does.
        lines = ["dtr"] if self._reports.values["flow"] == "rts/cts" else ["dtr", "rts"]
        self._ask_for(dict.fromkeys(lines, True))

    def share(self) -> int:
        message = f"another program would not understand the protocol of {self.name}"
        raise TerminalError(errno.ENOTSUP, "dup2", message)

    # Data

    def wait_readable(self, deadline: Deadline, for_keys: bool = False) -> bool:
        while not (self._data or self.error or self.is_closed):
            if wait((self.fd,), (), deadline) and not self.is_closed:
                self._take_in()
            if deadline.has_passed():
                return bool(self._data or self.error)
        return True

    def available(self) -> int:
        return len(self._data) or bool(self.error)

    def read(self, wanted: int) -> bytes:
        if not self._data:
            self._take_in()
        if not self._data:
            raise self.error.with_traceback(None) if self.error else BlockingIOError
        data, self._data = bytes(self._data), bytearray()
        return data

    def _take_in(self) -> None:
        try:
            for is_data, content in self._telnet.receive(b"" if self.error else super().read(1)):
                if not is_data:
                    self._reports.note(content)
                    self._is_purging &= self._reports.owed > 0
                elif not self._is_purging:
                    self._data += content
        except BlockingIOError:
            pass
        except OSError as error:
            self.error = self.error or error
            with suppress(OSError):
                self.socket.shutdown(socket.SHUT_RDWR)  # From now on every wait finds it ready.
        with suppress(OSError):  # Reading will find the end, after any last words.
            self._send_outgoing()

    def wait_writable(self, deadline: Deadline) -> None:
        if self._reports.is_suspended:
            wait(deadline=deadline.within(_LOOK_EVERY))
            self._collect()
        else:
            super().wait_writable(deadline)

    def _write(self, piece: bytearray, data: bytearray) -> None:
        """Bytes are encoded only when they can go, so that the count of those sent is true."""
        self._send_outgoing()
        if not (self._telnet.outgoing or self._reports.is_suspended) and look((), [self.fd]):
            self._telnet.send(piece := piece[:_PIECE])
            del data[: len(piece)]
            self._send_outgoing()

    def _send_outgoing(self) -> None:
        if self.error:
            raise self.error.with_traceback(None)
        if self._telnet.outgoing and not self._reports.is_suspended:
            with suppress(BlockingIOError):
                super()._write(self._telnet.outgoing[:], self._telnet.outgoing)

    def unacknowledged(self) -> int:
        with suppress(OSError):
            self._send_outgoing()
            return super().unacknowledged() + len(self._telnet.outgoing)
        return 0

    # Control

    def _collect(self) -> None:
        if self.is_closed:
            raise TerminalError(errno.EBADF, "read", f"{self.name} was closed meanwhile")
        reader = self._reader()
        if not (reader and reader.is_awaited):
            if reader and reader.held > _MOST_UNREAD:
                message = f"more than {_MOST_UNREAD} unread bytes are in the way on {self.name}"
                raise TerminalError(errno.ENOBUFS, "read", message)
            self._take_in()
            while self._data and reader and reader.source:
                reader.receive(None, ANYTHING)
            self._data.clear()
        try:
            self._send_outgoing()
        except OSError as error:
            raise self.failure(error, "read") from None

    def _await(self, has_come: Callable[[], object], complaint: str) -> None:
        for _ in turns(self._options["timeout"], _LOOK_EVERY):
            self._collect()
            if has_come():
                return
        raise PosixError(errno.ETIMEDOUT, "read", String(self.name), message=f"{complaint}:")

    def _exchange(self, *commands: bytes) -> None:
        for command in (*commands, com_port.LAST_QUERY):
            self._telnet.send_message(command)
            self._reports.owed += command[0] == com_port.STOP
        self._await(lambda: not self._reports.owed, "the server did not answer in time")

    def _ask_for(self, values: com_port.Values) -> None:
        self._exchange(*(com_port.command(*each) for each in values.items()))
        if "ign_set_control" in self._options:
            unchecked = values.keys() & {"flow", "break", "dtr", "rts"}
            self._reports.values |= {name: values[name] for name in unchecked}

    def discard(self, queue: int) -> None:
        if queue != termios.TCOFLUSH:
            self._discard_held()
            self._is_purging = True
        self._exchange(bytes([com_port.PURGE, _PURGES[queue]]))

    def get_state(self) -> State:
        self._collect()
        return com_port.state_of(self._reports.values)

    def change(self, new: State, asked: settings.Request | None) -> None:
        """As with a local line: set, read back, compare, and roll back if the device refused."""
        old, wanted = self.get_state(), settings.whole(new) if asked is None else asked
        com_port.require_carried(wanted, new)
        self._configure(new)
        if refused := settings.refused(wanted, got := self.get_state()):
            self._configure(old)
            raise device.refusal(refused, old, got)

    def _configure(self, state: State) -> None:
        known, values = self._reports.values, com_port.values_of(state)
        if {known["flow"], values["flow"]} == {"rts/cts", "xon/xoff"}:
            self._ask_for({"flow": "none"})  # Or pyserial's server would leave both on.
        self._ask_for({name: value for name, value in values.items() if value != known[name]})

    def is_on(self, line: str) -> bool:
        self._collect()
        if "poll_modem" in self._options or line not in self._reports.values:
            self._exchange(bytes([com_port.MODEM]))
        if line not in self._reports.values:
            self._lack(line.upper())
        return bool(self._reports.values[line])

    def set(self, line: str, on: bool) -> None:
        self._ask_for({line: on})
        if self._reports.values.get(line) != on:
            self._lack(f"{line.upper()} that can be set")

    def change_counts(self) -> dict[str, int]:
        self._collect()
        return dict(self._reports.changes)

    def hold_break(self, seconds: float | None) -> None:
        self.drain()
        try:
            self.set("break", True)
            for _ in turns(seconds, 5 * _LOOK_EVERY):
                self._collect()
        except BaseException:
            self._telnet.send_message(com_port.command("break", False))
            with suppress(OSError):  # There may be no time to wait for an answer.
                self._send_outgoing()
            raise
        self._ask_for({"break": False})

    def _lack(self, what: str) -> NoReturn:
        raise TerminalError(errno.ENOTTY, "ioctl", f"the server of {self.name} reports no {what}")


def open_remote(
    url: str,
    request: settings.Request,
    seconds: float | None,
    port_on: Callable[[str, Descriptor], Port],
) -> Port:
    kind, host, number, options = _parse(url)
    com_port.require_carried(request, settings.changed(com_port.BASE, request))
    port = port_on(url, line := kind(tcp.connect(host, number, seconds)))
    reader = port.input
    assert reader
    try:
        line.start(reader, request, options)
    except BaseException as error:
        line.write_timeout = 0
        port.close()
        if not isinstance(error, PosixError):
            raise
        message = f"cannot open {url}: {error.message.removesuffix(':')}"
        if words := reader.take(80).decode(errors="replace").strip():  # Such as why it is busy.
            message += f"; it sent {write(String(words))}"
        number = errno.EPROTO if error.number == errno.ETIMEDOUT else error.number
        raise TerminalError(number, "open", message) from None
    return port


def _parse(url: str) -> tuple[type[RemoteLine], str, int, dict[str, float]]:
    with suppress(ValueError):
        parts = urlsplit(url)
        given = dict(parse_qsl(parts.query, keep_blank_values=True))
        options = dict.fromkeys(given, 0.0) | {"timeout": float(given.get("timeout", 3))}
        is_plain = parts.path in ("", "/") and all(name in _URL_OPTIONS for name in given)
        if parts.hostname and parts.port and is_plain and options["timeout"] > 0:
            kind = RemoteLine if parts.scheme == "socket" else Rfc2217Line
            return kind, parts.hostname, parts.port, options
    problem = f"expected a host, a port and no options but {', '.join(_URL_OPTIONS)} in"
    raise SettingError(problem, ("device", url))
