"""Reading keys."""

from __future__ import annotations

from interpreter.data.types import CHARS, EOF, FALSE, String, Value, symbol
from interpreter.ports.input import ENDED, LATE, Input, wait_on
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Seconds
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.input import text_input
from interpreter.system.waiting import Deadline
from srfi205.keyboard.decoder import SHORT_PAUSE
from srfi205.keyboard.items import Character, Item, Key, Paste
from srfi205.keyboard.matcher import next_item
from srfi205.primitives.arguments import fd_of
from srfi205.screen import redraws
from srfi205.terminal import scopes
from srfi205.terminal.platform import get_state

# How far past its time limit read-key may go to finish a key, so that a poll can give `escape`.
_OVERTIME = 2 * SHORT_PAUSE


@primitive("%read-key")
def read_key(port: Port, seconds: Seconds) -> Value:
    try:
        return _read_key(text_input(port), Deadline(seconds))
    finally:
        if seconds is None and port.is_terminal:
            scopes.stop_lingering(fd_of(port))


def _read_key(reader: Input, deadline: Deadline) -> Value:
    matcher, source = next_item(reader), reader.source
    if source and source.is_terminal and not (reader.held or reader.owed or matcher.pause):
        scopes.await_foreground(source.fd)
        if (resizes := redraws.watch()) in wait_on([reader], [resizes], deadline):
            redraws.acknowledge()
            return symbol("resize")
    item = reader.read(matcher, deadline)
    if item is LATE and matcher.may_be_whole:
        item = reader.read(matcher, Deadline(_OVERTIME))
    return FALSE if item is LATE else EOF if item is ENDED else key_value(item)


def key_value(item: Item) -> Value:
    if isinstance(item, Character):
        return CHARS[item.char]
    if isinstance(item, Paste):
        return String(item.text)
    return symbol(item.name if isinstance(item, Key) else "unknown")


@primitive("%edits-lines?")
def edits_lines(port: Value) -> bool:
    return type(port) is Port and port.is_terminal and get_state(fd_of(port)).is_canonical
