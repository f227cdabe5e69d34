"""What the messages of RFC 2217 mean. A server answers each with the value that is now in use."""

from __future__ import annotations

from collections import Counter

from srfi205.serial.line import line_request
from srfi205.terminal import device, platform, settings
from srfi205.terminal.state import State

SPEED, SIZE, PARITY, STOP, CONTROL, _, MODEM, SUSPEND, RESUME, _, _, PURGE = range(1, 13)
_FROM_SERVER = 100

CHOICES: dict[str, tuple[int, dict[int, object]]] = {
    "size": (SIZE, {5: "5", 6: "6", 7: "7", 8: "8"}),
    "parity": (PARITY, {1: "N", 2: "O", 3: "E", 4: "M", 5: "S"}),
    "stop": (STOP, {1: "1", 2: "2", 3: "2"}),  # A UART gives 5-bit characters 1.5 in place of 2.
    "flow": (CONTROL, {1: "none", 2: "xon/xoff", 3: "rts/cts"}),
    "break": (CONTROL, {5: True, 6: False}),
    "dtr": (CONTROL, {8: True, 9: False}),
    "rts": (CONTROL, {11: True, 12: False}),
}
"""For each thing that a client can set, the command, and what each of its values means."""
SETTINGS = "speed", "size", "parity", "stop", "flow"
_INPUT_LINES = "cts", "dsr", "ri", "cd"
"""A report has a bit for each that has changed, and then a bit for each that is on."""

QUERIES = [bytes([SPEED, 0, 0, 0, 0]), *(bytes([code, 0]) for code in (SIZE, PARITY, CONTROL))]
LAST_QUERY = bytes([STOP, 0])
"""A server may pass over in silence what its device cannot do. Once it has answered this, no more
answers will come to what was sent before."""

_BLANK = State((0, 0, 0, 0), bytes(platform.CHARACTERS), (0, 0))
BASE = settings.changed(_BLANK, settings.parse_in_turn(["sane", "hupcl"]))
"""Supplies the settings that opening a line says nothing about."""

Values = dict[str, object]


def command(name: str, value: object) -> bytes:
    if name == "speed":
        assert isinstance(value, int)
        return bytes([SPEED]) + value.to_bytes(4)
    code, meanings = CHOICES[name]
    return bytes([code, next(number for number in meanings if meanings[number] == value)])


def state_of(values: Values) -> State:
    framing = "{size}{parity}{stop}".format_map(values)
    request = line_request(values["speed"], framing, values["flow"], [])
    return settings.changed(BASE, request)


def values_of(state: State) -> Values:
    on = settings.spell(settings.whole(state))
    parities = "SM" if "cmspar" in on else "EO"
    return {
        "speed": state.speeds[1],
        "size": next(size for size in "5678" if f"cs{size}" in on),
        "parity": parities["parodd" in on] if "parenb" in on else "N",
        "stop": "2" if "cstopb" in on else "1",
        "flow": "rts/cts" if "crtscts" in on else "xon/xoff" if "ixon" in on else "none",
    }


def require_carried(request: settings.Request, new: State) -> None:
    if refused := settings.refused(request, state_of(values_of(new))):
        error = device.refusal(refused, new, new)
        error.strerror = f"{error.strerror}; a network line has only speed, framing and flow"
        raise error


class Reports:
    """What the server has said so far."""

    def __init__(self) -> None:
        self.values: Values = {}
        self.changes: Counter[str] = Counter()
        self.is_suspended = False
        self.owed = 0
        """How many answers about the stop bits, as to LAST_QUERY, have yet to come."""

    def note(self, message: bytes) -> None:
        code, value = int.from_bytes(message[:1]) - _FROM_SERVER, int.from_bytes(message[1:5])
        if code == SPEED:
            self.values["speed"] = value
        elif code == STOP:
            self.owed = max(0, self.owed - 1)
        elif code in (SUSPEND, RESUME):
            self.is_suspended = code == SUSPEND
        elif code == MODEM:
            for bit, line in enumerate(_INPUT_LINES):
                self.changes[line] += value >> bit & 1
                self.values[line] = bool(value >> 4 + bit & 1)
        for name, (its_code, meanings) in CHOICES.items():
            if code == its_code and value in meanings:
                self.values[name] = meanings[value]
