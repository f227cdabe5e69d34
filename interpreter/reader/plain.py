"""A quick reader for the plain data that programs mostly `read`: lists of simple atoms.

It declines anything else, and all mistakes, and `parser.py` then reads the datum from its start.
"""

from __future__ import annotations

import re

from interpreter.data.types import FALSE, TRUE, String, Value, make_list, symbol
from interpreter.ports.input import Input
from interpreter.ports.matchers import Parse

_TOKEN = re.compile(
    rb"""\s*+ (?:
        (\() | (\))
      | " ([^"\\]*+) "
      | (?: ([a-zA-Z!$%&*/:<=>?^_~] [a-zA-Z0-9!$%&*/:<=>?^_~+.@-]*+)
          | (-?[0-9]{1,100}+)
          | (-?[0-9]++ \. [0-9]++)
          | \#([tf])
        ) (?=[\s()"])
    )""",
    re.VERBOSE,
)
_OPEN, _CLOSE, _STRING, _SYMBOL, _INTEGER, _DECIMAL, _BOOLEAN = range(1, 8)
_DEEPEST = 1000
_LOOK_AHEAD = 4096


def read_plain(source: Input) -> Value:
    """The next datum, or None with nothing consumed."""
    if source.fold_case:
        return None
    buffer, position = source.buffer, source.position
    items: list[Value] = []
    outer: list[list[Value]] = []
    while True:
        if not (token := _TOKEN.match(buffer, position)):
            # Only a file is sure to give more at once. Anything else is left to the parser.
            is_file = source.source is not None and source.source.is_file
            if not is_file or len(buffer) - position > _LOOK_AHEAD:
                return None
            offset = position - source.position
            if not Parse(source).more():
                return None
            position = source.position + offset
            continue
        kind, position = token.lastindex, token.end()
        if kind == _SYMBOL:
            items.append(symbol(token[kind].decode()))
        elif kind == _INTEGER:
            items.append(int(token[kind]))
        elif kind == _OPEN and len(outer) < _DEEPEST:
            outer.append(items)
            items = []
        elif kind == _CLOSE and outer:
            finished, items = make_list(items), outer.pop()
            items.append(finished)
        elif kind == _STRING:
            items.append(String(token[kind].decode(errors="replace")))
        elif kind == _DECIMAL:
            items.append(float(token[kind]))
        elif kind == _BOOLEAN:
            items.append(TRUE if token[kind] == b"t" else FALSE)
        else:
            return None
        if not outer:
            source.position = position
            return items[0]
