"""The one table of terminal settings, by the names that `stty` gives them."""

from __future__ import annotations

from _collections_abc import Iterable

from srfi205.terminal.constants import constant
from srfi205.terminal.errors import Argument, SettingError
from srfi205.terminal.platform import DISABLED, with_speeds
from srfi205.terminal.state import CONTROL, INPUT, LOCAL, OUTPUT, State

FLAGS = {
    CONTROL: "parenb parodd cmspar hupcl cstopb cread clocal crtscts",
    INPUT: "ignbrk brkint ignpar parmrk inpck istrip inlcr igncr icrnl ixon ixoff iuclc ixany "
    "imaxbel iutf8",
    OUTPUT: "opost olcuc ocrnl onlcr onocr onlret ofill ofdel",
    LOCAL: "isig icanon iexten echo echoe echok echonl noflsh xcase tostop echoprt echoctl echoke "
    "flusho extproc",
}
FIELDS = {
    (CONTROL, "CSIZE"): "cs5 cs6 cs7 cs8",
    (OUTPUT, "NLDLY"): "nl0 nl1",
    (OUTPUT, "CRDLY"): "cr0 cr1 cr2 cr3",
    (OUTPUT, "TABDLY"): "tab0 tab1 tab2 tab3",
    (OUTPUT, "BSDLY"): "bs0 bs1",
    (OUTPUT, "VTDLY"): "vt0 vt1",
    (OUTPUT, "FFDLY"): "ff0 ff1",
}
# What `sane` sets, as in GNU stty.
_SANE_SWITCHES = """cread no-ignbrk brkint no-inlcr no-igncr icrnl no-ixoff no-iuclc no-ixany
    imaxbel no-iutf8 opost no-olcuc no-ocrnl onlcr no-onocr no-onlret no-ofill no-ofdel isig icanon
    iexten echo echoe echok no-echonl no-noflsh no-xcase no-tostop no-echoprt echoctl echoke
    no-flusho no-extproc nl0 cr0 tab0 bs0 vt0 ff0"""
_CHARACTERS = (
    "intr=^C quit=^\\ erase=^? kill=^U eof=^D eol=undef eol2=undef swtch=undef start=^Q stop=^S "
    "susp=^Z dsusp=^Y rprnt=^R werase=^W lnext=^V discard=^O status=^T"
)
SANE_CHARACTERS = dict(entry.split("=") for entry in _CHARACTERS.split())
_SANE_COUNTS = {"min": 1, "time": 0}
_C_NAMES = {"rprnt": "VREPRINT", "swtch": "VSWTC"}


class Misspelt(SettingError):
    """An argument that is not written as `stty` takes it. `advice.py` may know what was meant."""


class Bits:
    """A flag, or a field of several bits, with the names of its values."""

    def __init__(self, word: int, mask: int, names: dict[int, str]) -> None:
        self.word = word
        self.mask = mask
        self.names = names

    def get(self, state: State) -> int:
        return state.flags[self.word] & self.mask

    def put(self, state: State, value: int) -> State:
        flags = list(state.flags)
        flags[self.word] = flags[self.word] & ~self.mask | value
        return State(tuple(flags), state.characters, state.speeds, state.discipline)

    def spell(self, value: int) -> Argument:
        return self.names.get(value) or self.names[max(self.names)]


class Count:
    """A setting that is written with its value: a number from 0 to `most`."""

    most = 255

    def __init__(self, name: str, index: int) -> None:
        self.name = name
        self.index = index

    def get(self, state: State) -> int:
        return state.characters[self.index]

    def put(self, state: State, value: int) -> State:
        characters = bytearray(state.characters)
        characters[self.index] = value
        return State(state.flags, bytes(characters), state.speeds, state.discipline)

    def spell(self, value: int) -> Argument:
        return self.name, value

    def parse(self, value: object) -> int:
        if type(value) is int and 0 <= value <= self.most:
            return value
        raise SettingError(f"expected an integer from 0 to {self.most} in", (self.name, value))


class Character(Count):
    def spell(self, value: int) -> Argument:
        if value == DISABLED:
            return self.name, "undef"
        return self.name, f"^{value ^ 0x40:c}" if value < 0x20 or value == 0x7F else chr(value)

    def parse(self, value: object) -> int:
        if value in ("^-", "undef"):
            return DISABLED
        if isinstance(value, str) and len(value) == 1 and ord(value) < 256:
            return ord(value)
        if isinstance(value, str) and len(value) == 2 and value.isascii() and value[0] == "^":
            return 0x7F if value == "^?" else ord(value[1]) & 0x1F
        raise SettingError('expected one character, "^C", "^-" or "undef" in', (self.name, value))


class Speed(Count):
    most = 2**32 - 1

    def get(self, state: State) -> int:
        return state.speeds[self.index]

    def put(self, state: State, value: int) -> State:
        ispeed, ospeed = state.speeds
        if self is ISPEED:
            return with_speeds(state, value, ospeed)
        return with_speeds(state, 0 if ispeed == ospeed else ispeed, value)


Setting = Bits | Count
"""One part of a terminal's state. Its values are integers."""
Request = dict[Setting, int]

ISPEED, OSPEED = Speed("ispeed", 0), Speed("ospeed", 1)
SWITCHES: dict[str, tuple[Setting, int]] = {}
"""The arguments that are a bare name."""
VALUED: dict[str, Count] = {"ispeed": ISPEED, "ospeed": OSPEED}
"""The arguments that are a name and a value."""
SANE: Request = {}
ABSENT: set[str] = set()
"""The names that this system lacks."""


def _add_bits(word: int, mask: int | None, values: dict[str, int | None]) -> None:
    if mask is not None:
        bits = Bits(word, mask, {code: name for name, code in values.items() if code is not None})
        SWITCHES.update({name: (bits, code) for code, name in bits.names.items()})
    ABSENT.update(name for name in values if name not in SWITCHES)


def _fill_tables() -> None:
    for word, names in FLAGS.items():
        for name in names.split():
            mask = constant(name.upper())
            _add_bits(word, mask, {name: mask, f"no-{name}": 0})
    for (word, field), names in FIELDS.items():
        _add_bits(word, constant(field), {name: constant(name.upper()) for name in names.split()})
    SWITCHES["hup"], SWITCHES["no-hup"] = SWITCHES["hupcl"], SWITCHES["no-hupcl"]
    SANE.update(SWITCHES[name] for name in _SANE_SWITCHES.split() if name in SWITCHES)
    for name, sane in (SANE_CHARACTERS | _SANE_COUNTS).items():
        if (index := constant(_C_NAMES.get(name, f"V{name.upper()}"))) is not None:
            setting = VALUED[name] = (Count if name in _SANE_COUNTS else Character)(name, index)
            SANE[setting] = setting.parse(sane)
        else:
            ABSENT.add(name)


_fill_tables()
SETTINGS: list[Setting] = [*VALUED.values(), *dict(SWITCHES.values())]


def parse(arguments: Iterable[object]) -> Request:
    request: Request = {}
    sources: dict[Setting, object] = {}
    for argument in arguments:
        for setting, value in _meaning(argument, Misspelt):
            if request.setdefault(setting, value) != value:
                raise SettingError("these settings exclude each other:", sources[setting], argument)
            sources[setting] = argument
    return request


def parse_in_turn(arguments: Iterable[object]) -> Request:
    """As stty(1) takes them: a later one overrides an earlier one."""
    request: Request = {}
    for argument in arguments:
        request.update(SANE if argument == "sane" else _meaning(argument, SettingError))
    return request


def _meaning(argument: object, error: type[SettingError]) -> list[tuple[Setting, int]]:
    match argument:
        case str() if argument in SWITCHES:
            return [SWITCHES[argument]]
        case str() if argument in VALUED or argument == "speed":
            raise error("this setting needs a value:", argument)
        case str(name), value if name in VALUED:
            return [(VALUED[name], VALUED[name].parse(value))]
        case "speed", value:
            speed = Speed("speed", 0).parse(value)
            return [(OSPEED, speed), (ISPEED, speed)]
        case str(name) if name in ABSENT and (name.startswith("no-") or name.endswith("0")):
            return []  # Such as no-xcase or cr0, which ask for nothing.
        case str(name), "undef" | "^-" if name in ABSENT and name in SANE_CHARACTERS:
            return []
        case str(name) | (str(name), _) if name in ABSENT:
            raise SettingError("this system does not have the setting", argument)
    raise error("unknown setting:", argument)


def changed(state: State, request: Request) -> State:
    # The input speed goes last, or setting the output speed could drag it along.
    for setting in sorted(request, key=lambda setting: setting is ISPEED):
        state = setting.put(state, request[setting])
    return state


def refused(request: Request, state: State) -> Request:
    """The part of a request that a state does not meet."""
    return {setting: value for setting, value in request.items() if not _has(state, setting, value)}


def _has(state: State, setting: Setting, value: int) -> bool:
    if not isinstance(setting, Speed):
        return setting.get(state) == value
    # A driver reports the speed that its clock can make. Within 2% a line still works.
    wanted = value or (state.speeds[1] if setting is ISPEED else 0)
    return abs(setting.get(state) - wanted) * 50 <= wanted


def whole(state: State) -> Request:
    return {setting: setting.get(state) for setting in SETTINGS}


def spell(request: Request) -> list[Argument]:
    return [setting.spell(value) for setting, value in request.items()]
