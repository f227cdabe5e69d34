"""A Telnet client (RFC 854) that carries all 256 bytes. It does no input or output itself."""

from __future__ import annotations

import errno
import re
from collections.abc import Iterator

from interpreter.system.waiting import NOW, Deadline

BINARY, SUPPRESS_GO_AHEAD, COM_PORT = 0, 3, 44
SE, SB, WILL, WONT, DO, DONT, IAC = 240, *range(250, 256)

_OUR_ANSWERS = {DO: (WILL, WONT), WILL: (DO, DONT)}
"""For each request, how we agree and how we refuse."""
_ESSENTIAL = {
    (DONT, COM_PORT): "RFC 2217",
    (DONT, BINARY): "to take binary data",
    (WONT, BINARY): "to send binary data",
}
_LONGEST_MESSAGE = 1024
_MOST_OPTIONS_A_SECOND = 1000
_TOKEN = re.compile(
    rb"""(?P<data> [^\xff]+ | (\xff\xff)+ )
    | \xff (?P<option> [\xfb-\xfe] . )
    | \xff \xfa (?P<message> ([^\xff] | \xff\xff){0,%d} ) \xff \xf0
    | \xff [^\xfa-\xff]"""
    % _LONGEST_MESSAGE,
    re.VERBOSE | re.DOTALL,
)
_UNFINISHED = re.compile(
    rb"(\xff ([\xfb-\xfe] | \xfa ([^\xff] | \xff\xff){0,%d} \xff?)? )?" % _LONGEST_MESSAGE,
    re.VERBOSE,
)


class Telnet:
    def __init__(self) -> None:
        self._ours = {(verb, each) for verb in (WILL, DO) for each in (BINARY, SUPPRESS_GO_AHEAD)}
        self._ours.add((WILL, COM_PORT))
        """What we have offered or agreed to. To say it again could start an endless exchange."""
        self.outgoing = bytearray(byte for each in sorted(self._ours) for byte in (IAC, *each))
        self.has_com_port = False
        self._rest = b""
        self._second, self._options_left = NOW, 0

    def send(self, data: bytes | bytearray) -> None:
        self.outgoing += data.replace(b"\xff", b"\xff\xff")

    def send_message(self, message: bytes) -> None:
        escaped = message.replace(b"\xff", b"\xff\xff")
        self.outgoing += bytes([IAC, SB, COM_PORT, *escaped, IAC, SE])

    def receive(self, received: bytes) -> Iterator[tuple[bool, bytes]]:
        """The data and the messages of RFC 2217, in order, each after whether it is data."""
        text, position = self._rest + received, 0
        while token := _TOKEN.match(text, position):
            position = token.end()
            if token["option"]:
                self._negotiate(*token["option"])
            elif token["data"]:
                yield True, token["data"].replace(b"\xff\xff", b"\xff")
            elif token["message"] and token["message"][0] == COM_PORT:
                yield False, token["message"][1:].replace(b"\xff\xff", b"\xff")
        self._rest = text[position:]
        if not _UNFINISHED.fullmatch(self._rest):
            raise OSError(errno.EPROTO, "the server sent a Telnet command with no proper end")

    def _negotiate(self, verb: int, option: int) -> None:
        if self._second.has_passed():
            self._second, self._options_left = Deadline(1), _MOST_OPTIONS_A_SECOND
        self._options_left -= 1
        if self._options_left < 0:
            raise OSError(errno.EPROTO, "the server negotiates without end")
        if (verb, option) in _ESSENTIAL:
            raise OSError(errno.EPROTO, f"the server refuses {_ESSENTIAL[verb, option]}")
        self.has_com_port |= (verb, option) == (DO, COM_PORT)
        if verb in _OUR_ANSWERS:
            agreement, refusal = _OUR_ANSWERS[verb]
            if option not in (BINARY, SUPPRESS_GO_AHEAD, COM_PORT):
                self.outgoing += bytes([IAC, refusal, option])
            elif (agreement, option) not in self._ours:
                self._ours.add((agreement, option))
                self.outgoing += bytes([IAC, agreement, option])
