"""Numbers as text, in both directions (R7RS 6.2.5 and 6.2.7)."""

from __future__ import annotations

import math

from interpreter.data.numbers import (
    Complex,
    Number,
    Rational,
    Real,
    parts,
    polar,
    ratio,
    rectangular,
    to_float,
)

_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
RADIXES = {"b": 2, "o": 8, "d": 10, "x": 16}
_FORMATS = {radix: letter for letter, radix in RADIXES.items()}
_SPECIALS = {"+inf.0": math.inf, "-inf.0": -math.inf, "+nan.0": math.nan, "-nan.0": math.nan}
_EXPONENT_MARKERS = str.maketrans("sfdl", "eeee")
_MAX_EXACT_EXPONENT = 1_000_000
# Python refuses to convert longer integers at once, and lifting that limit is process-wide.
_CHUNK = 600


def format_number(z: Number, radix: int = 10) -> str:
    if type(z) is int:
        return "-" + _format_natural(-z, radix) if z < 0 else _format_natural(z, radix)
    if type(z) is Rational:
        return f"{format_number(z.numerator, radix)}/{format_number(z.denominator, radix)}"
    if type(z) is Complex:
        real, imag = format_number(z.real, radix), format_number(z.imag, radix)
        imag = imag if imag[0] in "+-" else "+" + imag
        return ("" if real == "0" else real) + (imag[0] if imag[1:] == "1" else imag) + "i"
    if not math.isfinite(z):
        return "+nan.0" if math.isnan(z) else "+inf.0" if z > 0 else "-inf.0"
    if radix != 10:
        return "#i" + format_number(ratio(*z.as_integer_ratio()), radix)
    mantissa, _, exponent = repr(z).partition("e")
    if not exponent:
        return mantissa
    return f"{mantissa}{'' if '.' in mantissa else '.0'}e{int(exponent):+}"


def _format_natural(n: int, radix: int) -> str:
    if n < radix:
        return _DIGITS[n]
    if radix in _FORMATS and n.bit_length() < _CHUNK:
        return format(n, _FORMATS[radix])
    width = max(1, int(math.log(n, radix)) // 2)
    high, low = divmod(n, radix**width)
    return _format_natural(high, radix) + _format_natural(low, radix).zfill(width)


def parse_number(text: str, radix: int = 10) -> Number | None:
    """The number that `text` spells, if it spells one."""
    if not text.isascii() or (radix == 10 and text[:1] not in "+-.#0123456789"):
        return None
    text = text.lower()
    exactness = base = ""
    while text[:1] == "#":
        if text[1:2] in RADIXES and not base:
            base = text[1]
        elif text[1:2] in ("e", "i") and not exactness:
            exactness = text[1]
        else:
            return None
        text = text[2:]
    try:
        return _parse_complex(text, RADIXES.get(base, radix), exactness)
    except (ValueError, OverflowError):
        return None


def _parse_complex(text: str, radix: int, exactness: str) -> Number:
    if "@" in text:
        magnitude, angle = (_parse_real(part, radix, exactness) for part in text.split("@"))
        z = polar(magnitude, angle)
        if exactness != "e":
            return z
        return rectangular(*(ratio(*part.as_integer_ratio()) for part in parts(z)))
    if text.endswith("i"):
        for at in reversed(range(len(text))):
            in_exponent = radix == 10 and at > 0 and text[at - 1] in "esfdl"
            if text[at] in "+-" and not in_exponent:
                real, imag = text[:at] or "0", text[at:-1]
                imag += "1" * (len(imag) == 1)
                return rectangular(*(_parse_real(part, radix, exactness) for part in (real, imag)))
    return _parse_real(text, radix, exactness)


def _parse_real(text: str, radix: int, exactness: str) -> Real:
    if text in _SPECIALS and exactness != "e":
        return _SPECIALS[text]
    negative, text = _split_sign(text)
    if radix == 10 and "/" not in text and not text.isdigit():
        magnitude = _parse_decimal(text.translate(_EXPONENT_MARKERS), exactness == "e")
    else:
        numerator, slash, denominator = text.partition("/")
        divisor = _parse_natural(denominator, radix) if slash else 1
        if divisor == 0:
            raise ValueError(text)
        magnitude = ratio(_parse_natural(numerator, radix), divisor)
    if exactness == "i":
        magnitude = to_float(magnitude)
    return -magnitude if negative else magnitude


def _parse_decimal(text: str, exact: bool) -> Real:
    mantissa, marker, exponent = text.partition("e")
    whole, _, fraction = mantissa.partition(".")
    if not (whole + fraction).isdigit() or (marker and not _split_sign(exponent)[1].isdigit()):
        raise ValueError(text)
    if not exact:
        return float(text)
    digits, scale = _parse_natural(whole + fraction, 10), int(exponent or 0) - len(fraction)
    if abs(scale) > _MAX_EXACT_EXPONENT:
        raise ValueError(text)
    return digits * 10**scale if scale >= 0 else ratio(digits, 10**-scale)


def _parse_natural(text: str, radix: int) -> int:
    if text.strip(_DIGITS[:radix]):
        raise ValueError(text)
    if len(text) <= _CHUNK:
        return int(text, radix)
    width = len(text) // 2
    shift: int = radix**width
    return _parse_natural(text[:-width], radix) * shift + _parse_natural(text[-width:], radix)


def _split_sign(text: str) -> tuple[bool, str]:
    return text.startswith("-"), text[1:] if text.startswith(("+", "-")) else text
