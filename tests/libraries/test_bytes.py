"""(ttyscheme bytes)."""

import struct

import pytest
from support import failure, result

LETTERS = {"u16": "H", "s16": "h", "u32": "I", "s32": "i", "u64": "Q", "s64": "q"}
LETTERS |= {"ieee-single": "f", "ieee-double": "d"}
# From the catalogue of parametrised CRC algorithms: the CRC of the text "123456789".
CHECKS = {
    "crc-7/mmc": 0x75,
    "crc-8/smbus crc-8": 0xF4,
    "crc-8/maxim-dow maxim": 0xA1,
    "crc-8/nrsc-5": 0xF7,
    "crc-8/dvb-s2": 0xBC,
    "crc-8/sae-j1850": 0x4B,
    "crc-16/arc crc-16": 0xBB3D,
    "crc-16/modbus modbus": 0x4B37,
    "crc-16/usb": 0xB4C8,
    "crc-16/xmodem xmodem": 0x31C3,
    "crc-16/kermit kermit crc-16/ccitt ccitt": 0x2189,
    "crc-16/ibm-3740 crc-16/ccitt-false ccitt-false": 0x29B1,
    "crc-16/ibm-sdlc x-25": 0x906E,
    "crc-16/mcrf4xx": 0x6F91,
    "crc-16/dnp": 0xEA82,
    "crc-24/lte-a": 0xCDE703,
    "crc-32/iso-hdlc crc-32": 0xCBF43926,
    "crc-32/iscsi crc-32c": 0xE3069283,
    "crc-32/mpeg-2": 0x0376E6E7,
}
DIGITS = '(string->utf8 "123456789")'


@pytest.mark.parametrize(("name", "letter"), LETTERS.items())
def test_fields_agree_with_struct(name, letter):
    number = -1.5 if letter in "fd" else 258 if letter.isupper() else -258
    for mark, native, order in (">", "", "'big"), ("<", "", "'little"), ("=", "-native", ""):
        packed = struct.pack(f"{mark}x{letter}x", number)
        source = f"""(define b (make-bytevector {len(packed)} 0))
            (bytevector-{name}{native}-set! b 1 {number} {order})
            (values (bytevector->hex-string b) (bytevector-{name}{native}-ref b 1 {order}))"""
        assert result(source) == f'"{packed.hex()}" {number}'


def test_every_crc_gives_its_check_value():
    checks = [f"({name} {check})" for names, check in CHECKS.items() for name in names.split()]
    source = f"(apply values (map (lambda (name) (list name (crc name {DIGITS}))) (crc-names)))"
    assert result(source) == " ".join(checks)


@pytest.mark.parametrize(
    ("source", "value"),
    [
        (
            "(define b (bytevector 0)) (bytevector-s8-set! b 0 -128) (list b (bytevector-s8-ref b 0))",
            "(#u8(128) -128)",
        ),
        ("(bytevector-sint-ref #u8(0 253 255 255) 1 (endianness little) 3)", "-3"),
        ("(define b (bytevector 9 9 9 9)) (bytevector-uint-set! b 1 258 'big 3) b", "#u8(9 0 1 2)"),
        ("(bytevector->sint-list (uint-list->bytevector '(1 65535) 'big 2) 'little 2)", "(256 -1)"),
        ("(bytevector->uint-list (sint-list->bytevector '(-2) 'big 2) 'big 1)", "(255 254)"),
        (
            "(define b (make-bytevector 4)) (bytevector-ieee-single-set! b 0 -1e39 'big) b",
            "#u8(255 128 0 0)",
        ),
        (
            "(define b (make-bytevector 4)) (bytevector-ieee-single-set! b 0 1/2 'big) b",
            "#u8(63 0 0 0)",
        ),
        (
            "(define b (u8-list->bytevector '(1 2))) (bytevector-fill! b -1) (bytevector->u8-list b)",
            "(255 255)",
        ),
        ("(list (bytevector=? #u8(1) #u8(1)) (bytevector=? #u8(1) #u8()))", "(#t #f)"),
        (
            '(bytevector->hex-string (hex-string->bytevector " 0A:ff-10, 0001\\n") ", ")',
            '"0a, ff, 10, 00, 01"',
        ),
        ("(map number->hex-string '(10 4096 -10 0) '(4 2 2 0))", '("000a" "1000" "-0a" "0")'),
        ("(number->hex-string 255)", '"ff"'),
        ('(crc \'MODBUS (string->utf8 "x123456789y") 1 10)', str(0x4B37)),
        (f"(crc '(5 5 #x1f #t #x1f) {DIGITS})", str(0x19)),
        (f"(crc '(16 #x1021 #xb2aa #t 0) {DIGITS})", str(0x63D0)),
        (f"(crc '(64 #x42f0e1eba9ea3693 0 #f 0) {DIGITS})", str(0x6C40DF5F0B497347)),
    ],
)
def test_values(source, value):
    assert result(source) == value


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(bytevector-u16-ref #u8(1 2) 1 'big)", "room for 2 bytes in a bytevector of 2, got 1"),
        (
            "(bytevector-u16-ref #u8(1 2) 0 'middle)",
            "expected the symbol big or little, got middle",
        ),
        ("(bytevector-s16-set! (bytevector 1 2) 0 32768 'big)", "from -32768 to 32767, got 32768"),
        ("(bytevector-u16-native-set! (bytevector 1 2) 0 1.0)", "from 0 to 65535, got 1.0"),
        ("(bytevector-u32-set! (bytevector 1 2) 0 1 'big)", "room for 4 bytes"),
        ("(bytevector-ieee-double-set! (make-bytevector 8) 0 'x 'big)", "expected a real number"),
        ("(uint-list->bytevector '(-1) 'big 9)", "an unsigned integer of 9 bytes, got -1"),
        ("(bytevector->uint-list #u8(1 2 3) 'big 2)", "a multiple of 2, got 3"),
        ("(bytevector-uint-ref #u8(1) 0 'big 0)", "a positive exact integer"),
        ("(endianness middle)", "endianness: expected the symbol big or little"),
        ('(hex-string->bytevector "01 0x")', "digit at index 4, got #\\x"),
        ('(hex-string->bytevector "1:02")', "digit at index 1, got #\\:"),
        ('(hex-string->bytevector "012")', "only one hexadecimal digit"),
        (
            "(crc 'crc-99 #u8())",
            "crc: expected one of the names that (crc-names) lists, got crc-99",
        ),
        ("(crc '(8 #x107 0 #f 0) #u8())", "of 8 bits"),
        ("(crc 5 #u8())", "(width polynomial initial reflected? final-xor)"),
    ],
)
def test_errors(source, message):
    assert message in failure(source)


def test_hex_dump():
    source = """(define port (open-output-string))
        (hex-dump (string->utf8 "0123456789abcdef\\x1b;é") port) (get-output-string port)"""
    assert result(source).strip('"').split("\\n") == [
        "00000000  30 31 32 33 34 35 36 37  38 39 61 62 63 64 65 66  |0123456789abcdef|",
        "00000010  1b c3 a9                                          |...|",
        "",
    ]
