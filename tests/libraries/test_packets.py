"""Packing and framing in (ttyscheme bytes)."""

import random
import struct

import pytest
from support import failure, result


def literal(data):
    return f"#u8({' '.join(map(str, data))})"


def run(first, last):
    return bytes(range(first, last + 1))


@pytest.mark.parametrize(
    ("plain", "encoded"),
    [
        (b"", b"\1"),
        (b"\0", b"\1\1"),
        (b"\0\x11\0", b"\1\2\x11\1"),
        (b"\x11\x22\0\x33", b"\3\x11\x22\2\x33"),
        (run(1, 254), b"\xff" + run(1, 254)),
        (run(0, 254), b"\1\xff" + run(1, 254)),
        (run(1, 255), b"\xff" + run(1, 254) + b"\2\xff"),
        (run(2, 255) + b"\0", b"\xff" + run(2, 255) + b"\1\1"),
        (run(3, 255) + b"\0\1", b"\xfe" + run(3, 255) + b"\2\1"),
    ],
    ids=lambda data: str(len(data)),
)
def test_cobs(plain, encoded):
    assert result(f"(cobs-encode {literal(plain)})") == literal(encoded)
    for frame in encoded, b"\0" + encoded + b"\0":
        assert result(f"(cobs-decode {literal(frame)})") == literal(plain)


@pytest.mark.parametrize(
    ("plain", "encoded"), [("", "c0"), ("01c0db02", "01dbdcdbdd02c0"), ("dbdcdd", "dbdddcddc0")]
)
def test_slip(plain, encoded):
    plain, encoded = bytes.fromhex(plain), bytes.fromhex(encoded)
    assert result(f"(slip-encode {literal(plain)})") == literal(encoded)
    for frame in encoded, encoded[:-1], b"\xc0" + encoded:
        assert result(f"(slip-decode {literal(frame)})") == literal(plain)


def test_packets_survive_a_stream():
    chance = random.Random(21)
    packets = [
        bytes(chance.choices(b"\0\xc0\xdb\xdc\xddx", [zeros, 1, 1, 1, 1, 1], k=size))
        for size in (1, 2, 253, 254, 255, 508, 509, 1000)
        for zeros in (0, 0.02, 5)
    ]
    listed = f"({' '.join(map(literal, packets))})"
    source = f"""(define (through encode decode end)
          (let ((port (open-input-bytevector (apply bytevector-append (map encode '{listed})))))
            (map-in-order (lambda (_) (decode (read-until end port))) (iota {len(packets)}))))
        (list (through (lambda (p) (bytevector-append (cobs-encode p) #u8(0))) cobs-decode #u8(0))
              (through slip-encode slip-decode #u8(192)))"""
    assert result(source) == f"({listed} {listed})"


@pytest.mark.parametrize(
    ("format", "written", "values"),
    [
        ("<Bh", "1 -2", [1, -2]),
        ("!2H x q", "1 65535 -9223372036854775808", [1, 65535, -(2**63)]),
        ("bi0l", "-1 2", [-1, 2]),
        (">efd", "1.5 -0.25 0.1", [1.5, -0.25, 0.1]),
        ("=??", "#t #f", [True, False]),
        ("<c2s0s3p", "#u8(9) #u8(1 0) #u8() #u8(7 8)", [b"\t", b"\1\0", b"", b"\7\10"]),
        ("", "", []),
    ],
)
def test_packing_agrees_with_struct(format, written, values):
    packed = literal(struct.pack(format, *values))
    assert result(f'(bytevector-pack "{format}" {written})') == packed
    assert result(f'(bytevector-unpack "{format}" {packed})') == f"({written})"


def test_conversions_and_a_start():
    assert result('(bytevector-pack ">3se" "é" 1/2)') == "#u8(195 169 0 56 0)"
    assert result('(bytevector-unpack ">H" #u8(9 1 2 9) 1)') == "(258)"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(cobs-decode #u8(2 1 5 1))", "damaged in the block at index 2"),
        ("(cobs-decode #u8(3 0 1))", "damaged in the block at index 0"),
        ("(cobs-decode #u8(0 1 0 1))", "damaged in the block at index 2"),
        ("(slip-decode #u8(192 1 219 1))", "damaged at index 2"),
        ("(slip-decode #u8(219 192))", "damaged at index 0"),
        ("(slip-decode #u8(1 192 2))", "damaged at index 1"),
        ('(bytevector-pack "<Bh" 256 0)', "fits the field B, got 256"),
        ('(bytevector-pack "<f" 1e99)', "fits the field f"),
        ('(bytevector-pack "2s" "abc")', 'fits the field 2s, got "abc"'),
        ('(bytevector-pack "2p" "ab")', "fits the field 2p"),
        ('(bytevector-pack "c" #u8())', "fits the field c"),
        ('(bytevector-pack "h" 1.5)', "an exact integer, got 1.5"),
        ('(bytevector-pack "s" 1)', "a bytevector, got 1"),
        ('(bytevector-pack "<9999999999B" 1)', "9999999999 values"),
        ('(bytevector-pack "<Z" 1)', "a format of Python's struct"),
        ('(bytevector-unpack "é" #u8())', "a format of Python's struct"),
        ('(bytevector-unpack "<h" #u8(1 2 3))', '2 bytes for the format "<h", got 3'),
        ('(bytevector-unpack "<h" #u8(1 2 3) 2)', '2 bytes for the format "<h", got 1'),
    ],
)
def test_errors(source, message):
    assert message in failure(source)
