"""The key decoder by itself: bytes in, items out."""

import random

import pytest

from srfi205.keyboard import decoder
from srfi205.keyboard.decoder import Decoder, Found
from srfi205.keyboard.items import Character, Key, Mouse, Paste, Unknown


def items(*pieces):
    """The items in bytes that arrive in these pieces, and then stop."""
    found, data, reader = [], bytearray(), Decoder()
    reader_is_waiting = False
    for piece in [*pieces, None]:
        data += piece or b""
        while data or (piece is None and reader_is_waiting):
            result = reader.decode(data, is_over=piece is None)
            del data[: result.used]
            reader_is_waiting = not isinstance(result, Found)
            if reader_is_waiting:
                break
            found.append(result.item)
    return found


def shown(item):
    return (
        item.name if isinstance(item, Key) else item.char if isinstance(item, Character) else item
    )


# Each is what follows an ESC.
KEYS = {
    "xterm": {
        "[H": "home",
        "OF": "end",
        "[E": "begin",
        "[34~": "f20",
        "[3;5~": "ctrl-delete",
        "[1;10A": "alt-shift-up",
        "[1;5R": "ctrl-f3",
        "[5D": "ctrl-left",
        "O2Q": "shift-f2",
        "[1;5Z": "ctrl-shift-tab",
    },
    "modifyOtherKeys": {
        "[27;5;13~": "ctrl-enter",
        "[27;2;9~": "shift-tab",
        "[27;6;65~": "ctrl-shift-a",
        "[27;4;65~": "alt-A",
        "[27;2;33~": "!",
        "[27;5;32~": "ctrl-space",
        "[27;5;8~": "ctrl-backspace",
    },
    "rxvt": {
        "[7~": "home",
        "[3^": "ctrl-delete",
        "[3$": "shift-delete",
        "[8@": "ctrl-shift-end",
        "[a": "shift-up",
        "Od": "ctrl-left",
        "\x1b[D": "alt-left",
        "\x1bOa": "alt-ctrl-up",
    },
    "linux": {"[[E": "f5", "[1~": "home", "[G": "begin"},
    "mintty": {"[1;5u": "ctrl-5", "[1;8t": "alt-ctrl-shift-4"},
    "keypad": {"Op": "0", "Oy": "9", "Ok": "+", "On": ".", "OM": "\r", "O5j": "ctrl-*"},
    "kitty": {
        "[27u": "escape",
        "[13u": "\r",
        "[13;2u": "shift-enter",
        "[97;5u": "ctrl-a",
        "[97;133u": "ctrl-a",
        "[97;9u": "super-a",
        "[97;2u": "A",
        "[49:33;4u": "alt-!",
        "[97;65;65u": "A",
        "[1;129A": "up",
        "[1;5:2A": "ctrl-up",
        "[P": "f1",
        "[57398u": "f35",
        "[57404u": "5",
        "[57426u": "delete",
    },
    "alt": {
        "é": "alt-é",
        " ": "alt- ",
        "\t": "alt-tab",
        "\n": "alt-enter",
        "\x7f": "alt-backspace",
        "\x01": "alt-ctrl-a",
    },
}
OTHERS = {
    b"]11;rgb:1010/2020/3030\a": Unknown(),
    "]l日本\x1b\\".encode(): Unknown(),
    b"P1$r0m\x1b\\": Unknown(),
    b"_Gi=1;OK\x1b\\": Unknown(),
    b"^a\x1b\\": Unknown(),
    b"Xa\x1b\\": Unknown(),
    b"[M q!": Mouse(0, 1, 81, False),
    b"[M#\xff\xc3": Mouse(3, 163, 223, True),
    b"[<2;300;7m": Mouse(2, 7, 300, True),
    b"[96;10;20M": Mouse(64, 20, 10, False),
    b"[I": Unknown(),
    b"[O": Unknown(),
    b"[5;10R": Unknown(),
    b"[1;1R": Unknown(),
    b"[?1;2;1R": Unknown(),
    b"[?64;1;2c": Unknown(),
    b"[>41;390;0c": Unknown(),
    b"[?2004;1$y": Unknown(),
    b"[4;2$y": Unknown(),
    b"[8;24;80t": Unknown(),
    b"[?1u": Unknown(),
    b"[97;1:3u": Unknown(),
    b"[55296u": Unknown(),
    b"[99999999999u": Unknown(),
    b"[200~a\r\n\x1b[20\rb\x1b[201~": Paste("a\n\x1b[20\nb"),
}
MEANINGS = {
    **{b"\x1b" + rest.encode(): name for keys in KEYS.values() for rest, name in keys.items()},
    **{b"\x1b" + rest: item for rest, item in OTHERS.items()},
}


@pytest.mark.parametrize(("sequence", "meaning"), MEANINGS.items())
def test_an_item_is_found_at_its_last_byte(sequence, meaning):
    reader = Decoder()
    for size in range(len(sequence)):
        assert size + reader.decode(sequence[:size]).wanted <= len(sequence)
    found = reader.decode(sequence)
    assert (shown(found.item), found.used) == (meaning, len(sequence))


@pytest.mark.parametrize(
    ("data", "meanings"),
    [
        (b"\x1b\x1b\x1bx", ["escape", "escape", "alt-x"]),
        (b"\x1b\x1b[I", ["escape", Unknown()]),
        (b"\x1b\x1b[200~a\x1b[201~", ["escape", Paste("a")]),
        (b"\x1b]ab\x1bPc\x1b[\x03", ["alt-]", "a", "b", "alt-P", "c", "alt-[", "\x03"]),
        (b"\x1b]11;rgb:10\x03", [Unknown(), "\x03"]),
        (b"\x1bP>|xt\x1b[A", [Unknown(), "up"]),
        (b"\x1b[1;\x1b[A\x1b[M ", [Unknown(), "up", Unknown()]),
        (b"\xe9a\x1b\xe9", ["\ufffd", "a", "escape", "\ufffd"]),
        (b"\x1b[200~ab", [Paste("ab")]),
    ],
)
def test_what_is_ambiguous_or_cut_short(data, meanings):
    assert list(map(shown, items(data))) == meanings


@pytest.mark.parametrize(("opening", "end"), [(b"\x1b[", b"~"), (b"\x1b]52;", b"\x1b\\")])
def test_an_item_that_is_too_long_is_neither_kept_nor_leaked(opening, end):
    data = opening + b"1" * decoder.LONGEST_STRING
    assert Decoder().decode(data).used == len(data)
    assert (
        items(data, b"111", end + b"a") == items(data + end + b"a") == [Unknown(), Character("a")]
    )


@pytest.mark.parametrize("has_low_limits", [False, True])
def test_any_bytes_split_anywhere_give_the_same_items(monkeypatch, has_low_limits):
    if has_low_limits:
        monkeypatch.setattr(decoder, "LONGEST_SEQUENCE", 8)
        monkeypatch.setattr(decoder, "LONGEST_STRING", 12)
    chance = random.Random(205)
    sequences = list(MEANINGS)
    for _ in range(2000):
        parts = [
            chance.choice(
                [whole, whole[: chance.randrange(len(whole))], b"\x1b", b"1;2", chance.randbytes(2)]
            )
            for whole in chance.choices(sequences, k=6)
        ]
        data = b"".join(parts)
        cut = chance.randrange(len(data) + 1)
        singly = [bytes([byte]) for byte in data]
        assert items(data) == items(data[:cut], data[cut:]) == items(*singly), data


def test_whole_items_keep_their_meanings_in_any_order():
    sequences = random.Random(205).choices(list(MEANINGS), k=3000)
    assert list(map(shown, items(b"".join(sequences)))) == [MEANINGS[each] for each in sequences]
