"""Dates to and from text (SRFI 19). Names are English in every locale."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Iterator
from itertools import pairwise

from interpreter.data.errors import SchemeError
from interpreter.data.types import String
from interpreter.primitives.declare import pure
from interpreter.primitives.srfi import dates
from interpreter.primitives.srfi.dates import Date

_DAYS = ("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_PART = re.compile("~.?|[^~]+", re.DOTALL)
_FRACTION = re.compile("[.,]([0-9]+)")
_LITERALS = {"~~": "~", "~n": "\n", "~t": "\t"}
_SHORTHANDS = {
    "~c": "~a ~b ~d ~T~z ~Y",
    "~D": "~m/~d/~y",
    "~h": "~b",
    "~r": "~I:~M:~S ~p",
    "~T": "~H:~M:~S",
    "~x": "~D",
    "~X": "~T",
    "~1": "~Y-~m-~d",
    "~2": "~T~z",
    "~3": "~T",
    "~4": "~1T~2",
    "~5": "~1T~3",
}


def _parts(template: str, known: Container[str]) -> Iterator[str]:
    """Each known directive and each piece of plain text, which never looks like a directive."""
    for part in _PART.findall(template):
        if part in _SHORTHANDS:
            yield from _parts(_SHORTHANDS[part], known)
        elif part in known or part in _LITERALS or not part.startswith("~"):
            yield _LITERALS.get(part, part)
        else:
            raise SchemeError(f"unknown directive {part} in", String(template))


# Writing


def _zone_name(date: Date) -> str:
    local = dates.local_zone(date.utc_second)
    if local.tm_gmtoff == date.zone_offset:
        return local.tm_zone
    return dates.zone_text(date) if date.zone_offset else "UTC"


_WRITERS: dict[str, Callable[[Date], object]] = {
    "~a": lambda date: _DAYS[dates.week_day(date)][:3],
    "~A": lambda date: _DAYS[dates.week_day(date)],
    "~b": lambda date: _MONTHS[date.month - 1][:3],
    "~B": lambda date: _MONTHS[date.month - 1],
    "~d": lambda date: f"{date.day:02}",
    "~e": lambda date: f"{date.day:2}",
    "~f": lambda date: f"{date.second}." + (f"{date.nanosecond:09}".rstrip("0") or "0"),
    "~H": lambda date: f"{date.hour:02}",
    "~I": lambda date: f"{date.hour % 12 or 12:02}",
    "~j": lambda date: f"{dates.year_day(date):03}",
    "~k": lambda date: f"{date.hour:2}",
    "~l": lambda date: f"{date.hour % 12 or 12:2}",
    "~m": lambda date: f"{date.month:02}",
    "~M": lambda date: f"{date.minute:02}",
    "~N": lambda date: f"{date.nanosecond:09}",
    "~p": lambda date: "AM" if date.hour < 12 else "PM",
    "~s": lambda date: date.utc_second,
    "~S": lambda date: f"{date.second:02}",
    "~U": lambda date: f"{dates.week_number(date, 0):02}",
    "~V": lambda date: f"{dates.iso_week(date):02}",
    "~w": dates.week_day,
    "~W": lambda date: f"{dates.week_number(date, 1):02}",
    "~y": lambda date: f"{date.year % 100:02}",
    "~Y": lambda date: f"{date.year:04}",
    "~z": lambda date: dates.zone_text(date) if date.zone_offset else "Z",
    "~Z": _zone_name,
}


@pure("date->string")
def date_to_string(date: Date, template: str = "~c") -> str:
    """The date as text, by a template such as "~Y-~m-~d ~H:~M:~S", or "~4" for ISO 8601."""
    parts = _parts(template, _WRITERS)
    return "".join(str(_WRITERS[part](date)) if part in _WRITERS else part for part in parts)


# Reading


def _number(digits: int) -> str:
    """As the SRFI says, whatever comes before the digits is skipped."""
    return f"[^0-9]*+([0-9]{{1,{digits}}})"


def _name(names: Iterable[str]) -> str:
    return f"[^a-z]*+({'|'.join(names)})"


def _month(name: str) -> int:
    return [month[:3] for month in _MONTHS].index(name[:3].title()) + 1


def _nearest_year(digits: str) -> int:
    earliest = dates.current_date().year - 49
    return earliest + (int(digits) - earliest) % 100


def _nanoseconds(digits: str) -> int:
    return int(digits[:9].ljust(9, "0"))


def _offset(zone: str) -> int:
    digits = zone[1:].replace(":", "").ljust(4, "0")
    return (-1 if zone[0] == "-" else 1) * (int(digits[:2]) * 3600 + int(digits[2:]) * 60)


# For each directive: what it is called, the text that it takes, and the field that it sets and how.
_READERS: dict[str, tuple[str, str, str, Callable[[str], int]]] = {
    "~a": ("a weekday", _name(day[:3] for day in _DAYS), "", len),
    "~A": ("a weekday", _name(_DAYS), "", len),
    "~b": ("a month", _name(month[:3] for month in _MONTHS), "month", _month),
    "~B": ("a month", _name(_MONTHS), "month", _month),
    "~d": ("a day", _number(2), "day", int),
    "~e": ("a day", " ?([0-9]{1,2})", "day", int),
    "~H": ("an hour", _number(2), "hour", int),
    "~k": ("an hour", " ?([0-9]{1,2})", "hour", int),
    "~m": ("a month", _number(2), "month", int),
    "~M": ("a minute", _number(2), "minute", int),
    "~N": ("a fraction", _number(9), "nanosecond", _nanoseconds),
    "~S": ("a second", _number(2), "second", int),
    "~y": ("a year", "([0-9]{1,2})", "year", _nearest_year),
    "~Y": ("a year", _number(4), "year", int),
    "~z": ("a zone", "(z|[-+](?:[01][0-9]|2[0-3])(?::?[0-5][0-9])?)", "zone_offset", _offset),
}


@pure("string->date")
def string_to_date(string: str, template: str) -> Date:
    """The date that the string spells, by a template. With no ~z, it is in the local zone."""
    fields = _read_fields(string, template)
    for name in ("year", "month", "day"):
        if name not in fields:
            raise SchemeError(f"the template has no {name}:", String(template))
    date = Date(*[fields.get(name, 0) for name in dates.FIELDS])
    dates.check_date(date, first_day=1)
    if "zone_offset" not in fields:
        date.zone_offset = dates.local_offset(date.utc_second)
    return date


def _read_fields(string: str, template: str) -> dict[str, int]:
    fields: dict[str, int] = {}
    position = 0

    def mismatch(wanted: str) -> SchemeError:
        return SchemeError(f"expected {wanted} at index {position} of", String(string))

    for part, following in pairwise([*_parts(template, _READERS), ""]):
        # A template may have its own use for a point or a comma after the seconds.
        may_have_fraction = following in ("", "~z") or following[0] not in "~.,"
        if part in _READERS:
            wanted, pattern, field, convert = _READERS[part]
            match = re.compile(pattern, re.IGNORECASE | re.ASCII).match(string, position)
            if not match:
                raise mismatch(wanted)
            if field:
                fields[field] = convert(match[1])
            position = match.end()
            if part == "~S" and may_have_fraction and (more := _FRACTION.match(string, position)):
                fields["nanosecond"], position = _nanoseconds(more[1]), more.end()
        elif string.startswith(part, position):
            position += len(part)
        else:
            raise mismatch(f'"{part}"')
    if position < len(string):
        raise mismatch("the end")
    return fields
