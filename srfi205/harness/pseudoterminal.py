"""A program on a pseudo-terminal of its own, seen from the far end."""

from __future__ import annotations

import fcntl
import os
import signal
import struct
import sys
import termios
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Self

from interpreter.system.waiting import Deadline, close, look, sleep, wait
from srfi205.harness.leader import LedProgram
from srfi205.process import census, children, ptys
from srfi205.terminal import device

_POLL = 0.005
_QUIET = 0.3


class PseudoTerminal:
    needs_leader = sys.platform != "linux"
    """Whether the terminal would be revoked if the program led its session: see `leader`."""

    def __init__(self, size: tuple[int, int] = (24, 80), timeout: float = 10.0) -> None:
        self.size = size
        self.timeout = timeout
        """How long any one wait may take."""
        self.controller, self.terminal = ptys.open_pty(size)
        self.name = os.ttyname(self.terminal)
        self.output = bytearray()
        self.events = 0
        """The TIOCPKT bits seen so far: flushes, and the stopping and starting of output."""
        self.is_stopped = False
        """Whether output is suspended, as by Ctrl-S. On macOS, `select` does not tell."""
        self.child: children.Child | LedProgram | None = None
        self._session = 0
        self._marker = f"SRFI205_PTY_{os.urandom(8).hex()}"
        self._last_output = time.monotonic()
        fcntl.ioctl(self.controller, termios.TIOCPKT, struct.pack("i", 1))
        os.set_blocking(self.controller, False)

    def start(
        self,
        command: Sequence[str],
        environment: Mapping[str, str] | None = None,
        streams: Mapping[int, int] | None = None,
    ) -> children.Child | LedProgram:
        """`streams` replaces some of the descriptors 0, 1 and 2."""
        variables = {key: os.environ[key] for key in os.environ if key not in ptys.OF_OUR_WINDOW}
        variables |= {"TERM": "xterm", self._marker: "", **(environment or {})}
        fds = [(streams or {}).get(fd, self.terminal) for fd in range(3)]
        if self.needs_leader:
            self.child = LedProgram(command, fds, variables)
            self._session = self.child.leader.pid
        else:
            self.child = children.start(command, fds, own_session=True, environment=variables)
            self._session = self.child.pid
        self._last_output = time.monotonic()
        return self.child

    def type(self, keys: bytes) -> None:
        rest = bytearray(keys)

        def send() -> bool:
            with suppress(BlockingIOError):
                del rest[: os.write(self.controller, rest)]
            return not rest

        if not self.wait_for(send):
            raise TimeoutError("the terminal does not take any more keys")

    def collect(self, seconds: float = 0) -> None:
        """Takes in some of what the program has written, waiting so long for it."""
        for _ in range(256):  # A program that never stops writing must not keep us here.
            if not wait([self.controller], (), Deadline(seconds)):
                return
            try:
                packet = os.read(self.controller, 65536)
            except BlockingIOError:  # The output was discarded in the meantime.
                return
            if not packet:  # The terminal was revoked, and `select` will never wait again.
                sleep(seconds)
                return
            if packet[0] == termios.TIOCPKT_DATA:
                self.receive(packet[1:])
            elif packet[0] & (termios.TIOCPKT_STOP | termios.TIOCPKT_START):
                self.is_stopped = bool(packet[0] & termios.TIOCPKT_STOP)
            self.events |= packet[0]
            self._last_output, seconds = time.monotonic(), 0

    def receive(self, output: bytes) -> None:
        self.output += output

    def wait_for(self, condition: Callable[[], object], seconds: float | None = None) -> bool:
        deadline = Deadline(self.timeout if seconds is None else seconds)
        self.collect()
        while not condition():
            if deadline.has_passed():
                return False
            self.collect(_POLL)
        return True

    @property
    def exit_code(self) -> int | None:
        return self.child.poll() if self.child else None

    def has_ended(self) -> bool:
        ended = self.exit_code is not None
        self.collect()
        return ended

    def is_idle(self) -> bool:
        """Whether the program has read all that it can, and is waiting for something."""
        if self.has_ended():
            return True
        if look([self.terminal]) and device.bytes_waiting(self.terminal):
            return False
        is_asleep = self.is_asleep()
        self.collect()
        return is_asleep

    def is_asleep(self) -> bool:
        """Whether no process is computing. Where the system does not tell, silence counts."""
        states = self.processes()
        if states is None:
            return time.monotonic() - self._last_output > _QUIET
        if not set(states.values()) <= {"S", "T"}:
            return False
        if sys.platform != "linux":
            return True
        # One look is not enough: a thread may wake another and fall asleep while we go round.
        first = {pid: census.naps(pid) for pid in states}
        second = {pid: census.naps(pid) for pid in self.processes() or ()}
        return None not in first.values() and first == second

    def processes(self) -> dict[int, str] | None:
        return census.processes(self._session, self._marker.encode()) if self.child else {}

    def close(self) -> None:
        """Ends all that was started, however it has detached itself."""
        if self.child:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.child.pid, signal.SIGKILL)
            deadline = Deadline(self.timeout)
            while (left := self.processes()) and not deadline.has_passed():
                for pid in left:
                    with suppress(ProcessLookupError, PermissionError):
                        os.kill(pid, signal.SIGKILL)
                # On macOS and the BSDs, a leader cannot exit while output is waiting to be read.
                with suppress(termios.error):
                    termios.tcflush(self.terminal, termios.TCOFLUSH)
        for fd in (self.controller, self.terminal):
            with suppress(OSError):
                close(fd)
        if self.child:
            self.child.wait()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def ending(code: int | None) -> str:
    """An exit code in words."""
    if code is None:
        return "still running"
    names = {number.value: number.name for number in signal.Signals}
    return f"exit {code}" if code >= 0 else names.get(-code, f"signal {-code}")
