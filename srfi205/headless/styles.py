"""How a character looks, and the sequence that changes it: SGR, as in ESC [ 1 ; 31 m."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from srfi205.screen.cells import COLOURS


class Style(NamedTuple):
    """A colour is `default`, `red`, `bright-red`, an index such as `208`, or `#0a141e`."""

    fg: str = "default"
    bg: str = "default"
    bold: bool = False
    dim: bool = False
    italic: bool = False
    underline: bool = False
    blink: bool = False
    reverse: bool = False
    hidden: bool = False
    strikethrough: bool = False


PLAIN = Style()

_PALETTE = [*COLOURS, *map(str, range(16, 256))]
_ATTRIBUTES = {
    "bold": 1,
    "dim": 2,
    "italic": 3,
    "underline": 4,
    "blink": 5,
    "reverse": 7,
    "hidden": 8,
    "strikethrough": 9,
}
_CHANGES: dict[int, dict[str, Any]] = {
    0: PLAIN._asdict(),
    39: {"fg": "default"},
    49: {"bg": "default"},
    **{code: {"fg": name} for name, code in COLOURS.items()},
    **{code + 10: {"bg": name} for name, code in COLOURS.items()},
    **{code: {name: True} for name, code in _ATTRIBUTES.items()},
    **{code + 20: {name: False} for name, code in _ATTRIBUTES.items()},
    # These break the rule.
    6: {"blink": True},
    21: {"underline": True},
    22: {"bold": False, "dim": False},
}
# 58 colours the underline. That is not kept, but its numbers must not be taken for codes.
_TAKE_A_COLOUR = {38: "fg", 48: "bg", 58: None}
_BY_INDEX, _BY_RGB = 5, 2


def marked(text: str, style: Style) -> str:
    """An opening brace in the text is doubled, so that no text can pass for a mark."""
    words = [name for name in _ATTRIBUTES if getattr(style, name)]
    colours = {"fg": style.fg, "bg": style.bg}
    words += [f"{part}={colour}" for part, colour in colours.items() if colour != "default"]
    text = text.replace("{", "{{")
    return "{" + " ".join(words) + "}" + text + "{/}" if words else text


@lru_cache(maxsize=256)
def restyle(style: Style, parameters: str) -> Style:
    groups = ([int(word or 0) for word in group.split(":")] for group in parameters.split(";"))
    for code, *details in groups:
        changes = _CHANGES.get(code, {})
        if code in _TAKE_A_COLOUR:
            colour = _colour(details or _take_details(groups))
            if colour and (field := _TAKE_A_COLOUR[code]):
                changes = {field: colour}
        elif code == _ATTRIBUTES["underline"] and details:  # 4:0 is none, 4:3 is curly, and so on.
            changes = {"underline": details != [0]}
        style = style._replace(**changes)
    return style


def _take_details(groups: Iterator[list[int]]) -> list[int]:
    """In 38;5;208, unlike 38:5:208, the colour is in the groups that follow."""
    kind = next(groups, [0])[0]
    count = {_BY_INDEX: 1, _BY_RGB: 3}.get(kind, 0)
    return [kind, *(group[0] for group in islice(groups, count))]


def _colour(details: list[int]) -> str | None:
    kind, *values = details
    if not values or max(values) > 255:
        return None
    if kind == _BY_INDEX:
        return _PALETTE[values[0]]
    if kind == _BY_RGB and len(values) >= 3:
        rgb = values if len(values) == 3 else values[1:4]  # A colour space may come first.
        return f"#{bytes(rgb).hex()}"
    return None
