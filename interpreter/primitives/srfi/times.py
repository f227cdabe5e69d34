"""Time objects and clocks (SRFI 19)."""

from __future__ import annotations

import operator
import time as clocks
from _collections_abc import Callable
from bisect import bisect_right
from datetime import date
from itertools import permutations

from interpreter.data.errors import expected
from interpreter.data.types import Symbol, Value, symbol
from interpreter.primitives.arguments import KINDS, instances, kind
from interpreter.primitives.declare import constant, predicate, primitive, pure

NANO = 1_000_000_000
DAY = 86_400
EPOCH_ORDINAL = date(1970, 1, 1).toordinal()

TimeType = Symbol


def _time_type(name: str, meaning: str) -> Symbol:
    constant(__name__, name, symbol(name), f"The type of {meaning}.")
    return symbol(name)


UTC = _time_type("time-utc", "a time that counts from 1970 without leap seconds")
TAI = _time_type("time-tai", "a time that counts from 1970 with leap seconds")
MONOTONIC = _time_type("time-monotonic", "a time that never goes back, even if the clock is set")
PROCESS = _time_type("time-process", "the processor time that this process has used")
THREAD = _time_type("time-thread", "the processor time that this thread has used")
DURATION = _time_type("time-duration", "the difference between two times")

SCALES = {UTC: "UTC", TAI: "TAI", MONOTONIC: "monotonic"}
"""The types that stand for a moment, with their names in prose."""

_CLOCKS = {
    UTC: clocks.CLOCK_REALTIME,
    TAI: clocks.CLOCK_REALTIME,
    # Linux's CLOCK_MONOTONIC stops while the machine sleeps.
    MONOTONIC: getattr(clocks, "CLOCK_BOOTTIME", clocks.CLOCK_MONOTONIC),
    PROCESS: clocks.CLOCK_PROCESS_CPUTIME_ID,
    THREAD: clocks.CLOCK_THREAD_CPUTIME_ID,
}

# The years in which TAI gained on UTC, at the start of January and of July. The first step, in
# January 1972, was ten seconds, and every later one was a leap second.
_STEP_YEARS = {
    1: (*range(1972, 1981), 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017),
    7: (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015),
}
_UTC_STEPS = sorted(
    (date(year, month, 1).toordinal() - EPOCH_ORDINAL) * DAY * NANO
    for month, years in _STEP_YEARS.items()
    for year in years
)
_LEADS = [0, *((10 + index) * NANO for index in range(len(_UTC_STEPS)))]
"""How far TAI is ahead, by the number of steps that have passed."""
_TAI_STEPS = [step + lead for step, lead in zip(_UTC_STEPS, _LEADS[1:], strict=True)]


class Time:
    __slots__ = ("nanosecond", "second", "type")

    def __init__(self, time_type: Symbol, nanoseconds: int) -> None:
        self.type = time_type
        self.second, self.nanosecond = divmod(nanoseconds, NANO)
        if time_type is DURATION and self.second < 0 and self.nanosecond:
            # Both parts of a negative duration are negative, as they are read aloud.
            self.second, self.nanosecond = self.second + 1, self.nanosecond - NANO

    @property
    def nanoseconds(self) -> int:
        return self.second * NANO + self.nanosecond

    def __repr__(self) -> str:
        seconds, fraction = divmod(abs(self.nanoseconds), NANO)
        return f"#<{self.type.name} {'-' * (self.nanoseconds < 0)}{seconds}.{fraction:09}>"


instances("Time", "a time", {Time})
predicate("time?", "a time", lambda obj: type(obj) is Time)
kind("TimeType", "a time type such as time-utc", lambda x: x is DURATION or x in [*_CLOCKS])


def nanoseconds_of(time: Time, time_type: Symbol) -> int:
    if time.type is not time_type:
        raise expected(f"a time of type {time_type.name}", time)
    return time.nanoseconds


def rescale(nanoseconds: int, source: Symbol, target: Symbol) -> int:
    """The same moment on another scale. Monotonic time has the epoch of TAI."""
    if source is UTC and target is not UTC:
        return nanoseconds + _LEADS[bisect_right(_UTC_STEPS, nanoseconds)]
    if target is UTC and source is not UTC:
        return nanoseconds - _LEADS[bisect_right(_TAI_STEPS, nanoseconds)]
    return nanoseconds


def is_in_leap_second(tai: int) -> bool:
    return (tai // NANO + 1) * NANO in _TAI_STEPS[1:]


_MONOTONIC_EPOCH = rescale(clocks.time_ns(), UTC, TAI) - clocks.clock_gettime_ns(_CLOCKS[MONOTONIC])


def _clock(time_type: Symbol) -> int:
    if time_type is DURATION:
        raise expected("a type of time that has a clock", time_type)
    return _CLOCKS[time_type]


@pure("current-time")
def current_time(time_type: TimeType = UTC) -> Time:
    """The present time of this type, by default time-utc."""
    reading = clocks.clock_gettime_ns(_clock(time_type))
    if time_type is MONOTONIC:
        reading += _MONOTONIC_EPOCH
    return Time(time_type, rescale(reading, UTC, TAI) if time_type is TAI else reading)


@pure("time-resolution")
def time_resolution(time_type: TimeType = UTC) -> int:
    """The nanoseconds in one tick of the clock for this type of time."""
    return max(1, round(clocks.clock_getres(_clock(time_type)) * NANO))


@pure("make-time")
def make_time(time_type: TimeType, nanosecond: int, second: int) -> Time:
    """A new time. Nanoseconds beyond a second carry into the seconds."""
    return Time(time_type, second * NANO + nanosecond)


@pure("copy-time")
def copy_time(time: Time) -> Time:
    """A new time with the same type and value."""
    return Time(time.type, time.nanoseconds)


def _field(name: str, annotation: str, meaning: str) -> None:
    @pure(f"time-{name}", doc=f"The {meaning} of a time.")
    def get(time: Time) -> Value:
        return getattr(time, name)

    @primitive(f"set-time-{name}!", doc=f"Changes the {meaning} of a time, and nothing else.")
    def put(time: Time, value: Value) -> None:
        setattr(time, name, KINDS[annotation](value))


_field("type", "TimeType", "type")
_field("second", "int", "whole seconds")
_field("nanosecond", "int", "nanoseconds beyond the whole seconds")


def _comparison(sign: str, compare: Callable[[int, int], bool], meaning: str) -> None:
    @pure(f"time{sign}?", doc=f"Whether time1 is {meaning} time2, which must have the same type.")
    def test(time1: Time, time2: Time) -> bool:
        return compare(time1.nanoseconds, nanoseconds_of(time2, time1.type))


_comparison("=", operator.eq, "the same as")
_comparison("<", operator.lt, "before")
_comparison(">", operator.gt, "after")
_comparison("<=", operator.le, "not after")
_comparison(">=", operator.ge, "not before")


@pure("time-difference", "time-difference!")
def time_difference(time1: Time, time2: Time) -> Time:
    """A new duration, from time2 to time1, which must have the same type."""
    return Time(DURATION, time1.nanoseconds - nanoseconds_of(time2, time1.type))


def _shift(name: str, sign: int, direction: str) -> None:
    @pure(name, doc=f"A new time that is {direction} by the duration.")
    def shifted(time: Time, duration: Time) -> Time:
        return Time(time.type, time.nanoseconds + sign * nanoseconds_of(duration, DURATION))

    @primitive(f"{name}!", doc=f"Makes the time {direction} by the duration, and returns it.")
    def shift_in_place(time: Time, duration: Time) -> Time:
        new = shifted(time, duration)
        time.second, time.nanosecond = new.second, new.nanosecond
        return time


_shift("add-duration", 1, "later")
_shift("subtract-duration", -1, "earlier")


def _conversion(source: Symbol, target: Symbol) -> None:
    name = f"{source.name}->{target.name}"

    @pure(name, name + "!", doc=f"A new {SCALES[target]} time for this {SCALES[source]} time.")
    def convert(time: Time) -> Time:
        return Time(target, rescale(nanoseconds_of(time, source), source, target))


for _source, _target in permutations(SCALES, 2):
    _conversion(_source, _target)
