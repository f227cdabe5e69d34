"""Making TCP connections, and noticing when their peers die. Every socket here never blocks."""

from __future__ import annotations

import errno
import socket
import sys
from collections.abc import Callable
from typing import Any

from interpreter.system import waiting
from interpreter.system.errands import Errand
from srfi205.terminal.errors import TerminalError

CONNECTING_TIME = 5.0
DEAD_AFTER = 25
"""Seconds for which a peer may leave data, or the kernel's probes, unacknowledged."""

_PROBES = 4
_WINDOW_IN_INFO = slice(228, 232)
"""Where Linux's struct tcp_info says how many bytes the peer has offered to take."""


class Socket(socket.socket):
    """Leaves its closing to a descriptor."""

    def __del__(self) -> None:
        self.detach()


def name_of(host: str, number: int) -> str:
    return f"[{host}]:{number}" if ":" in host else f"{host}:{number}"


def connect(host: str, number: int, seconds: float | None) -> int:
    """Gives each of the host's addresses so many seconds, or CONNECTING_TIME at most."""

    def reach(new: socket.socket, address: Any) -> None:
        if (outcome := new.connect_ex(address)) in (errno.EINPROGRESS, errno.EINTR):
            deadline = waiting.Deadline(CONNECTING_TIME).within(seconds or None)
            is_over = waiting.wait((), [new.fileno()], deadline)
            outcome = new.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
            outcome = outcome if is_over else errno.ETIMEDOUT
        # While nothing listens on a local port, the kernel may pick that very port for our end.
        if outcome or new.getsockname() == new.getpeername():
            raise TerminalError(outcome or errno.ECONNREFUSED, "connect")

    return _first_that_works(host, number, reach, "connect", "connect to")


def listen(host: str, number: int) -> int:
    def bind(new: socket.socket, address: Any) -> None:
        new.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, True)  # For a quick restart.
        new.bind(address)
        new.listen(socket.SOMAXCONN)

    return _first_that_works(host, number, bind, "bind", "listen on")


def _first_that_works(
    host: str, number: int, attempt: Callable[[socket.socket, Any], None], call: str, aim: str
) -> int:
    failure = OSError(errno.EHOSTUNREACH, "no address was found for that name")
    for family, *_, address in _look_up(host, number):
        try:
            with socket.socket(family) as new:
                new.setblocking(False)
                attempt(new, address)
                return new.detach()
        except OSError as error:
            failure = error
    message = f"cannot {aim} {name_of(host, number)}: {failure.strerror}"
    raise TerminalError(failure.errno or errno.EIO, call, message)


def _look_up(host: str, number: int) -> list[Any]:
    def ask(flags: int = 0) -> list[Any]:
        try:
            return socket.getaddrinfo(host, number, type=socket.SOCK_STREAM, flags=flags)
        except (socket.gaierror, ValueError):
            return []

    if "\0" in host:
        return []
    # The resolver ignores signals, so it gets a thread even when there are no tasks.
    return ask(socket.AI_NUMERICHOST) or Errand(ask).result()


def prepare(connection: socket.socket) -> None:
    """Has small writes sent at once, and a silent peer probed."""
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, True)
    pause = DEAD_AFTER // (_PROBES + 1)
    options = {"NODELAY": 1, "KEEPCNT": _PROBES, "KEEPINTVL": pause}
    options["KEEPALIVE" if sys.platform == "darwin" else "KEEPIDLE"] = pause
    for name, value in options.items():
        if hasattr(socket, f"TCP_{name}"):
            connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, f"TCP_{name}"), value)


def expect_acknowledgement(connection: socket.socket, count: int) -> None:
    """A peer must soon acknowledge so many bytes, unless it has said that it has no room for them.

    Linux would otherwise try for a quarter of an hour. But its limit also ends a connection to a
    live peer that is waiting for a slow line, so it cannot stay on.
    """
    if sys.platform == "linux":
        info = connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, _WINDOW_IN_INFO.stop)
        has_room = count <= int.from_bytes(info[_WINDOW_IN_INFO], sys.byteorder)
        limit = DEAD_AFTER * 1000 if has_room else 0
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, limit)
