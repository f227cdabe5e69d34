"""Reading keys."""

from __future__ import annotations

from interpreter.data.types import CHARS, EOF, FALSE, String, Value, symbol
from interpreter.ports.input import ENDED, LATE, wait_on
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Seconds
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.input import text_input
from interpreter.system import waiting
from interpreter.system.waiting import Deadline
from srfi205.keyboard.decoder import SHORT_PAUSE
from srfi205.keyboard.items import Character, Item, Key, Paste
from srfi205.keyboard.matcher import next_item
from srfi205.ports.terminals import send_pending
from srfi205.primitives.arguments import fd_of
from srfi205.screen import redraws
from srfi205.terminal import guard, modes, scopes
from srfi205.terminal.platform import device_of, get_state

# How far past its time limit read-key may go to finish a key, so that a poll can give `escape`.
_OVERTIME = 2 * SHORT_PAUSE


@primitive("%read-key")
def read_key(port: Port, seconds: Seconds) -> Value:
    try:
        return _read_key(port, Deadline(seconds))
    finally:
        if seconds is None and port.is_terminal:
            scopes.stop_lingering(fd_of(port))


def keep_keys_coming(port: Port, is_polling: bool) -> list[int]:
    """Ends line editing, which between two polls would echo keys and act on the editing ones.

    A wait on the descriptors that it returns ends if another task ends the mode.
    """
    fd = fd_of(port)
    if get_state(fd).is_canonical:
        guard.install()
        send_pending(fd)
        modes.linger(fd, is_polling)
    return [scope.fd for scope in scopes.on_device(device_of(fd))] if waiting.task else []


def _read_key(port: Port, deadline: Deadline) -> Value:
    reader = text_input(port)
    matcher, source = next_item(reader), reader.source
    while source and source.is_terminal:
        if not (has_begun := reader.held or reader.owed or matcher.pause):
            scopes.await_foreground(source.fd)
        mode_ends = keep_keys_coming(port, is_polling=deadline.end < waiting.FOR_EVER)
        if has_begun:
            break
        ready = wait_on([reader], [resizes := redraws.watch(), *mode_ends], deadline)
        if resizes in ready:
            redraws.acknowledge()
            return symbol("resize")
        if source.fd in ready or not ready:
            break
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
