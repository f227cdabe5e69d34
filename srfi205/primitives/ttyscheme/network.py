"""TCP ports and listeners, and passing on whatever arrives."""

from __future__ import annotations

from contextlib import suppress

from interpreter.data.errors import SchemeError, expected
from interpreter.data.types import EOF, FALSE, Bytevector, Value
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import ENDED, SILENT
from interpreter.ports.matchers import ANYTHING, Anything
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Seconds, instances, kind
from interpreter.primitives.declare import predicate, primitive
from interpreter.primitives.r7rs.input import binary_input, open_input
from interpreter.system.waiting import NOW, Deadline
from srfi205.network import tcp
from srfi205.ports.sockets import SocketDescriptor
from srfi205.primitives.arguments import options
from srfi205.primitives.ttyscheme.serial.opening import PORT_OPTIONS, open_device, port_on

PortNumber = int


class Listener(Descriptor):
    def __init__(self, fd: int) -> None:
        super().__init__(fd, is_owned=True)
        self.socket = tcp.Socket(fileno=fd)
        host, self.number, *_ = self.socket.getsockname()
        self.name = tcp.name_of(host, self.number)

    def __repr__(self) -> str:
        return f"#<tcp-listener {self.name}>"


class _AnyText(Anything):
    is_binary = False


kind("PortNumber", "a port number from 0 to 65535", lambda x: type(x) is int and 0 <= x < 65536)
instances("Listener", "a TCP listener", {Listener})
predicate("tcp-listener?", "a listener from tcp-listen", lambda obj: type(obj) is Listener)


@primitive("open-tcp-port")
def open_tcp_port(peer: str, number: PortNumber, *given: Value) -> Port:
    """(open-tcp-port host number option ...)

    Connects to a TCP port on a host, and returns one port that reads and writes the connection.
    The options are the time-outs, pauses and line ending of open-serial-port.
    """
    own = dict(options(given, PORT_OPTIONS))

    def attempt(name: str) -> Port:
        return port_on(name, SocketDescriptor(tcp.connect(peer, number, own.get("open-timeout"))))

    return open_device(attempt, tcp.name_of(peer, number), own, is_remote=True)


@primitive("tcp-listen")
def tcp_listen(number: PortNumber, address: str = "127.0.0.1") -> Listener:
    """A listener on a TCP port, or on any free one if the number is 0. Only this machine can
    connect, unless the address is another than 127.0.0.1, such as "0.0.0.0"."""
    return Listener(tcp.listen(address, number))


@primitive("tcp-listener-port")
def tcp_listener_port(listener: Listener) -> int:
    """The number of the TCP port that the listener is on."""
    return int(listener.number)


@primitive("tcp-accept")
def tcp_accept(listener: Listener, seconds: Seconds = None) -> Value:
    """A port for the next client of the listener. #f if the time runs out first."""
    deadline = Deadline(seconds)
    while not listener.is_closed:
        if not listener.wait_readable(deadline):
            return FALSE
        if not listener.is_closed:
            with suppress(BlockingIOError, ConnectionError):  # The client has gone again.
                connection, address = listener.socket.accept()
                return port_on(tcp.name_of(*address[:2]), SocketDescriptor(connection.detach()))
    raise SchemeError("this listener is closed:", listener)


@primitive("tcp-close")
def tcp_close(listener: Listener) -> None:
    """Stops listening. The ports of clients that were accepted stay open."""
    if not listener.is_closed:
        listener.close()


@primitive("read-available")
def read_available(port: Port | None = None, seconds: Seconds = None) -> Value:
    """A bytevector of what has come, once anything has, or an eof object at the end. #f if the
    seconds, or else the port's time-out, run out first."""
    reader = binary_input(port)
    if reader.held and not (reader.owed or reader.is_awaited):  # More may have come since.
        reader.owe(None if (ending := reader.receive(NOW, ANYTHING)) is SILENT else ending)
    data = reader.read(ANYTHING, None if seconds is None else Deadline(seconds))
    return Bytevector(data) if type(data) is bytearray else EOF if data is ENDED else FALSE


@primitive("copy-port")
def copy_port(source: Port, target: Port) -> int:
    """Writes all that comes from the source to the target as it comes, until the source ends or its
    time-out runs out. Returns the number of bytes, and closes neither port. If it is cut short,
    what it has not sent stays in the source."""
    matcher, count = ANYTHING if source.binary else _AnyText(), 0
    while target.output:
        if type(data := (reader := open_input(source)).read(matcher)) is not bytearray:
            return count
        count += len(data)
        try:
            if target.output:  # Another task may have closed it meanwhile.
                target.output.pour(data)
        finally:
            reader.put_back(data)
    raise expected("an open output port", target)
