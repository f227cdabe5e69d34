"""Dates, the local zone and Julian days (SRFI 19). The calendar is Gregorian, and has a year 0."""

from __future__ import annotations

import datetime
import math
import time as clocks

from interpreter.data.errors import expected
from interpreter.data.numbers import Real, ratio
from interpreter.data.types import Symbol, Value
from interpreter.primitives.arguments import instances, kind
from interpreter.primitives.declare import predicate, pure
from interpreter.primitives.srfi.times import (
    DAY,
    EPOCH_ORDINAL,
    NANO,
    SCALES,
    TAI,
    UTC,
    Time,
    is_in_leap_second,
    nanoseconds_of,
    rescale,
)

Offset = int

# Python's dates end at the year 9999, but the calendar repeats, weekdays and all.
_CYCLE_YEARS, _CYCLE_DAYS = 400, 146_097
_FARTHEST_LOCAL_SECOND = 2**40
_RANGES = {"nanosecond": (0, NANO - 1), "second": (0, 60), "minute": (0, 59), "hour": (0, 23)}
FIELDS = ("nanosecond", "second", "minute", "hour", "day", "month", "year", "zone_offset")


class Date:
    __slots__ = FIELDS

    def __init__(self, *fields: int) -> None:
        self.nanosecond, self.second, self.minute, self.hour = fields[:4]
        self.day, self.month, self.year, self.zone_offset = fields[4:]

    @property
    def days(self) -> int:
        """Since the start of 1970."""
        return _days_before(self.year, self.month) + self.day - 1

    @property
    def utc_second(self) -> int:
        return (
            self.days * DAY + self.hour * 3600 + self.minute * 60 + self.second - self.zone_offset
        )

    def __repr__(self) -> str:
        day = f"{self.year:04}-{self.month:02}-{self.day:02}"
        return f"#<date {day} {self.hour:02}:{self.minute:02}:{self.second:02} {zone_text(self)}>"


instances("Date", "a date", {Date})
predicate("date?", "a date", lambda obj: type(obj) is Date)
kind("Offset", "a zone offset in seconds, within a day", lambda x: type(x) is int and abs(x) <= DAY)


def zone_text(date: Date) -> str:
    hours, minutes = divmod(abs(date.zone_offset) // 60, 60)
    return f"{'-' if date.zone_offset < 0 else '+'}{hours:02}{minutes:02}"


def _days_before(year: int, month: int) -> int:
    """From the start of 1970 to the start of a month. Month 13 is the next January."""
    cycles, year_in_cycle = divmod(year + (month - 1) // 12 - 1, _CYCLE_YEARS)
    first = datetime.date(year_in_cycle + 1, (month - 1) % 12 + 1, 1)
    return cycles * _CYCLE_DAYS + first.toordinal() - EPOCH_ORDINAL


def _calendar_day(days: int) -> tuple[int, datetime.date]:
    """The year of a day, and the day that is like it in the first cycle of the calendar."""
    cycles, day_in_cycle = divmod(days + EPOCH_ORDINAL - 1, _CYCLE_DAYS)
    like = datetime.date.fromordinal(day_in_cycle + 1)
    return like.year + cycles * _CYCLE_YEARS, like


def iso_week(date: Date) -> int:
    return _calendar_day(date.days)[1].isocalendar().week


# The local zone


def local_zone(utc_second: int) -> clocks.struct_time:
    clocks.tzset()  # TZ, or the system's zone, may have changed while the program ran.
    return clocks.localtime(max(-_FARTHEST_LOCAL_SECOND, min(utc_second, _FARTHEST_LOCAL_SECOND)))


def local_offset(wall_second: int) -> int:
    """The offset when local clocks show this. If they show it twice or never, the earlier one."""
    before, after = (local_zone(wall_second + shift).tm_gmtoff for shift in (-DAY, DAY))
    fitting = (each for each in (before, after) if local_zone(wall_second - each).tm_gmtoff == each)
    return next(fitting, before)


def _date_at(utc: int, offset: int | None) -> Date:
    seconds, nanosecond = divmod(utc, NANO)
    offset = local_zone(seconds).tm_gmtoff if offset is None else offset
    days, second_of_day = divmod(seconds + offset, DAY)
    minutes, second = divmod(second_of_day, 60)
    year, like = _calendar_day(days)
    return Date(nanosecond, second, minutes % 60, minutes // 60, like.day, like.month, year, offset)


# Dates


@pure("current-date")
def current_date(zone_offset: Offset | None = None) -> Date:
    """The present date and time of day, by default in the local zone."""
    return _date_at(clocks.time_ns(), zone_offset)


@pure("make-date")
def make_date(
    nanosecond: int,
    second: int,
    minute: int,
    hour: int,
    day: int,
    month: int,
    year: int,
    zone_offset: Offset,
) -> Date:
    """A new date. The zone offset is in seconds east of Greenwich."""
    date = Date(nanosecond, second, minute, hour, day, month, year, zone_offset)
    check_date(date, first_day=0)  # The SRFI allows day 0, which is the day before the first.
    return date


def check_date(date: Date, first_day: int) -> None:
    last_day = _days_before(date.year, date.month + 1) - _days_before(date.year, date.month)
    for name, (least, most) in (_RANGES | {"month": (1, 12), "day": (first_day, last_day)}).items():
        if not least <= getattr(date, name) <= most:
            raise expected(f"the {name} to be from {least} to {most}", getattr(date, name))


def _field(name: str, meaning: str) -> None:
    @pure("date-" + name.replace("_", "-"), doc=f"The date's {meaning}.")
    def get(date: Date) -> Value:
        return getattr(date, name)


_field("nanosecond", "nanoseconds beyond its whole second")
_field("second", "second, from 0 to 59, or 60 for a leap second")
_field("minute", "minute, from 0 to 59")
_field("hour", "hour, from 0 to 23")
_field("day", "day of the month")
_field("month", "month, where January is 1")
_field("year", "year")
_field("zone_offset", "zone, in seconds east of Greenwich")


@pure("date-year-day")
def year_day(date: Date) -> int:
    """The day of the year, where the first of January is 1."""
    return date.days - _days_before(date.year, 1) + 1


@pure("date-week-day")
def week_day(date: Date) -> int:
    """The day of the week, where Sunday is 0 and Monday is 1."""
    return _calendar_day(date.days)[1].isoweekday() % 7


@pure("date-week-number")
def week_number(date: Date, first_day: int) -> int:
    """The week of the year, where weeks start on this day and the first whole one is 1."""
    days_into_week = (week_day(date) - first_day) % 7
    return (year_day(date) + 6 - days_into_week) // 7


# Conversions


def _utc_of(date: Date) -> int:
    return date.utc_second * NANO + date.nanosecond


def _time_conversions(scale: Symbol) -> None:
    @pure(f"date->{scale.name}", doc=f"The {SCALES[scale]} time of a date.")
    def to_time(date: Date) -> Time:
        # UTC gives a leap second the number of the next, so count on from the one before.
        leap = NANO if date.second == 60 else 0
        return Time(scale, rescale(_utc_of(date) - leap, UTC, scale) + leap)

    @pure(
        f"{scale.name}->date",
        doc=f"The date at this {SCALES[scale]} time, by default in the local zone as it then was.",
    )
    def to_date(time: Time, zone_offset: Offset | None = None) -> Date:
        nanoseconds = nanoseconds_of(time, scale)
        if scale is not UTC and is_in_leap_second(nanoseconds):
            date = _date_at(rescale(nanoseconds - NANO, TAI, UTC), zone_offset)
            date.second += 1
            return date
        return _date_at(rescale(nanoseconds, scale, UTC), zone_offset)


def _day_conversions(name: str, title: str, half_days_before_1970: int) -> None:
    epoch = -half_days_before_1970 * DAY * NANO // 2

    def day_at(utc: int) -> Real:
        return ratio(utc - epoch, DAY * NANO)

    def utc_at(day: Real) -> int:
        if type(day) is float and not math.isfinite(day):
            raise expected("a finite number of days", day)
        numerator, denominator = day.as_integer_ratio()
        return int(epoch + numerator * DAY * NANO // denominator)

    @pure(f"current-{name}", doc=f"The present {title}, as an exact number.")
    def current() -> Real:
        return day_at(clocks.time_ns())

    @pure(f"date->{name}", doc=f"The {title} of a date, as an exact number.")
    def from_date(date: Date) -> Real:
        return day_at(_utc_of(date))

    @pure(f"{name}->date", doc=f"The date at a {title}, by default in the local zone.")
    def to_date(day: Real, zone_offset: Offset | None = None) -> Date:
        return _date_at(utc_at(day), zone_offset)

    def for_scale(scale: Symbol) -> None:
        @pure(f"{scale.name}->{name}", doc=f"The {title} at this {SCALES[scale]} time.")
        def from_time(time: Time) -> Real:
            return day_at(rescale(nanoseconds_of(time, scale), scale, UTC))

        @pure(f"{name}->{scale.name}", doc=f"The {SCALES[scale]} time at a {title}.")
        def to_time(day: Real) -> Time:
            return Time(scale, rescale(utc_at(day), UTC, scale))

    for scale in SCALES:
        for_scale(scale)


for _scale in SCALES:
    _time_conversions(_scale)
_day_conversions("julian-day", "Julian day", 4_881_175)
_day_conversions("modified-julian-day", "modified Julian day", 81_174)
