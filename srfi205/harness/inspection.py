"""A terminal's settings by their C names, straight from `termios`.

This shares no table with the implementation in `srfi205.terminal`, which the kit must be able to
find at fault. A setting is written ECHO, -ECHO, CS8, VMIN=1 or OSPEED=9600.
"""

from __future__ import annotations

import termios
from typing import Any

from srfi205.terminal import constants, platform

_FLAGS = [
    "BRKINT ICRNL IGNBRK IGNCR IGNPAR IMAXBEL INLCR INPCK ISTRIP IUCLC IUTF8 IXANY IXOFF IXON "
    "PARMRK",
    "OCRNL OFDEL OFILL OLCUC ONLCR ONLRET ONOCR OPOST",
    "CLOCAL CMSPAR CREAD CRTSCTS CSTOPB HUPCL PARENB PARODD",
    "ECHO ECHOCTL ECHOE ECHOK ECHOKE ECHONL ECHOPRT ICANON IEXTEN ISIG NOFLSH TOSTOP XCASE",
]
_WORDS = {name: word for word, names in enumerate(_FLAGS) for name in names.split()}
_SIZES = ["CS5", "CS6", "CS7", "CS8"]
_CELLS = """VDISCARD VEOF VEOL VEOL2 VERASE VINTR VKILL VLNEXT VMIN VQUIT VREPRINT VSTART VSTOP
    VSUSP VTIME VWERASE"""
_SPEEDS = ["ISPEED", "OSPEED"]

NAMES = {*_WORDS, *_SIZES, *_CELLS.split(), *_SPEEDS}


def parse(setting: str) -> tuple[str, int]:
    name, _, value = setting.lstrip("-").partition("=")
    if name not in NAMES:
        raise ValueError(f"unknown setting {setting}")
    return name, platform.DISABLED if value == "off" else int(value or setting[0] != "-")


def is_switch(name: str) -> bool:
    return name in _WORDS or name in _SIZES


def spell(name: str, value: int) -> str:
    return "-" * (not value) + name if is_switch(name) else f"{name}={value}"


def describe(name: str, value: int) -> str:
    """A setting's value, for a sentence."""
    if is_switch(name):
        return "on" if value else "off"
    is_character = name not in ("VMIN", "VTIME", *_SPEEDS)
    return "disabled" if is_character and value == platform.DISABLED else str(value)


def is_missing(name: str) -> bool:
    """Whether this is a flag that the system lacks, as macOS lacks IUCLC."""
    return name in _WORDS and not constants.constant(name)


def observe(fd: int) -> dict[str, int]:
    attributes: Any = termios.tcgetattr(fd)
    seen = {}
    for name, word in _WORDS.items():
        if mask := constants.constant(name):
            seen[name] = int(bool(attributes[word] & mask))
    for name in _SIZES:
        seen[name] = int(attributes[2] & termios.CSIZE == constants.constant(name))
    for name in _CELLS.split():
        cell = attributes[6][getattr(termios, name)]
        seen[name] = cell if isinstance(cell, int) else cell[0]
    # Only Linux's own call tells the two speeds apart.
    return seen | dict(zip(_SPEEDS, platform.get_state(fd).speeds, strict=True))


def arrange(fd: int, settings: list[str]) -> None:
    attributes: Any = termios.tcgetattr(fd)
    speed = None
    for name, value in map(parse, settings):
        if name in _WORDS:
            mask = constants.constant(name) or 0
            attributes[_WORDS[name]] = attributes[_WORDS[name]] & ~mask | mask * bool(value)
        elif name in _SIZES:
            if value:
                attributes[2] = attributes[2] & ~termios.CSIZE | getattr(termios, name)
        elif name in _SPEEDS:
            speed = value
        else:
            attributes[6][getattr(termios, name)] = bytes([value])
    termios.tcsetattr(fd, termios.TCSANOW, attributes)
    if speed is not None:  # The codes for speeds depend on the C library's version.
        platform.set_state(fd, platform.with_speeds(platform.get_state(fd), speed, speed))


def differences(before: dict[str, int], after: dict[str, int]) -> list[str]:
    return [spell(name, value) for name, value in after.items() if before.get(name) != value]
