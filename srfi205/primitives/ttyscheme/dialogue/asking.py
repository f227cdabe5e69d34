"""Typing a line or a secret, and reading the reply as a person would."""

from __future__ import annotations

import errno
import termios
from contextlib import suppress
from functools import lru_cache
from time import monotonic

from interpreter.data import secrets
from interpreter.data.errors import PosixError, SchemeError, expected
from interpreter.data.printer import abbreviate
from interpreter.data.types import EOF, Bytevector, Char, Pair, String, Value
from interpreter.ports.descriptors import Vanished
from interpreter.ports.input import FULL, LATE, Input
from interpreter.ports.matchers import NOTHING
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Seconds
from interpreter.primitives.declare import primitive, pure
from interpreter.system.waiting import NOW, Deadline
from srfi205.dialogue.asking import SILENCE, Answer
from srfi205.dialogue.plain import plain_text
from srfi205.dialogue.plain_search import Plain, PlainSearch
from srfi205.dialogue.search import Search
from srfi205.ports.controllers import ControllerDescriptor, wait_collecting
from srfi205.primitives.ttyscheme.dialogue.expect import failure, frozen, last_words, to_pattern
from srfi205.process.children import Child
from srfi205.terminal.platform import get_state
from srfi205.terminal.state import LOCAL

_SECONDS_TO_START, _SECONDS_FOR_SECRET = 3.0, 10.0
_LOOK_EVERY = 0.005


@pure("plain-text")
def to_plain_text(text: str) -> str:
    """The text as a person would read it on a terminal: with no escape sequences, with a newline
    after each line, and with a line that was overwritten in its last state."""
    return plain_text(text.encode(errors="replace"))


@pure("plain")
def plain(pattern: Value) -> Value:
    """A pattern for expect that matches the input's plain-text, and so sees through colours."""
    if type(pattern) in (String, Char, Bytevector):
        given = pattern.octets if type(pattern) is Bytevector else pattern.text.encode()
        if not (text := plain_text(bytes(given))):
            raise expected("a pattern that a person could see", pattern)
        return _plain(text)
    if pattern is EOF or type(pattern) is Plain:
        return pattern
    return _plain(frozen(pattern) if type(pattern) is Pair else pattern)


@lru_cache(maxsize=256)
def _plain(key: Value) -> Plain:
    """The same one each time, so that `expect` finds what it has worked out."""
    return Plain(to_pattern(key), abbreviate(String(key) if type(key) is str else key, 70))


@primitive("ask")
def ask(port: Port, line: str, prompt: Value, seconds: Seconds = None) -> str:
    """Types the line and Enter, waits for the prompt, which is any pattern of expect, and returns
    the plain text that came between the line's echo and the prompt."""
    reader, output = _sides(port)
    if {"\r", "\n"} & set(line.rstrip("\r\n")):
        raise expected("a single line", String(line))
    search = Search([] if prompt is EOF else [plain(prompt).plain])
    if seconds is None and reader.source:
        seconds = reader.source.timeout
    deadline = Deadline(seconds)
    with suppress(Vanished):  # The write reports that.
        if not reader.place and prompt is not EOF:
            # A line that is typed ahead of the first prompt would take that for its own.
            patience = _SECONDS_TO_START if _child_of(output) else SILENCE
            greeting = PlainSearch(Search([plain(prompt)]))
            reader.read(greeting, Deadline(min(patience, (deadline.end - monotonic()) / 2)))
        reader.read(NOTHING, NOW)
    answer = Answer(reader, line, search, bytes(port.before_match))
    start = monotonic()
    _type(line, output, seconds)
    deadline.end += monotonic() - start  # Typing on a slow or paced line takes none of the time.
    try:
        outcome = reader.read(answer, deadline)
    except Vanished as error:
        outcome = error.number
    if prompt is EOF and outcome not in (LATE, FULL):
        outcome = answer.page.whole()[1:].removesuffix("\n"), reader.take(reader.held)
    if type(outcome) is not tuple:
        raise failure(outcome, seconds, [prompt], port.name, last_words(reader, False))
    port.before_match = outcome[1]
    return str(outcome[0])


@primitive("send-secret")
def send_secret(port: Port, secret: str, seconds: Seconds = _SECONDS_FOR_SECRET) -> None:
    """Types the secret and Enter, and hides it in transcripts and errors from then on. For a child,
    it first waits until echo is off, for 10 seconds unless you give another limit."""
    secrets.keep(secret.rstrip("\r\n"))
    reader, output = _sides(port)
    if (child := _child_of(output)) and (sink := output.sink):
        deadline = Deadline(seconds)
        while not sink.is_closed and get_state(sink.fd).flags[LOCAL] & termios.ECHO:
            problem = f"{port.name} turned echo off, so the secret was not sent"
            if child.poll() is not None:
                raise SchemeError(f"the child ended before {problem}")
            if deadline.has_passed():
                message = f"the time ran out after {seconds:g} s before {problem}"
                raise PosixError(errno.ETIMEDOUT, "write", message=message)
            wait_collecting(reader, (), deadline.within(_LOOK_EVERY))
    _type(secret, _sides(port)[1], None)


def _sides(port: Port) -> tuple[Input, Output]:
    if not (port.input and port.output):
        raise expected("an open port that reads and writes a device or a child", port)
    return port.input, port.output


def _child_of(output: Output) -> Child | None:
    return output.sink.child if isinstance(output.sink, ControllerDescriptor) else None


def _type(line: str, output: Output, seconds: float | None) -> None:
    """Enter is CR. A line that has an ending of its own gets no other."""
    typed = line if line.endswith(("\r", "\n")) else line + "\r"
    output.write_now(typed.encode(errors="replace"), seconds)
