"""Terminal states as values that can be taken apart and put together."""

from __future__ import annotations

import termios

from interpreter.data.errors import expected
from interpreter.data.types import Bytevector, MultipleValues, Symbol, Value, make_list
from interpreter.primitives.arguments import kind
from interpreter.primitives.declare import constant, pure
from srfi205.primitives.arguments import from_setting, to_setting
from srfi205.terminal import constants, platform, settings
from srfi205.terminal.state import State

Flags = int

kind(
    "Flags",
    "an integer of at most 32 bits",
    lambda x: type(x) is int and -(2**32) < x < 2**32,
    lambda x: x % 2**32,
)
constant(__name__, "%standard-speeds", make_list(list(constants.SPEED_CODES)), "")


@pure("%make-state")
def make_state(
    who: Symbol,
    iflag: Flags,
    oflag: Flags,
    cflag: Flags,
    lflag: Flags,
    cc: Bytevector,
    ispeed: Value,
    ospeed: Value,
) -> State:
    if len(cc.octets) != termios.NCCS:
        raise expected(f"{termios.NCCS} control characters", len(cc.octets))
    state = State((iflag, oflag, cflag, lflag), bytes(cc.octets[: platform.CHARACTERS]), (0, 0))
    return platform.with_speeds(state, settings.ISPEED.parse(ispeed), settings.OSPEED.parse(ospeed))


@pure("%state-fields")
def state_fields(who: Symbol, state: State) -> MultipleValues:
    """The arguments of %make-state."""
    characters = Bytevector(bytearray(state.characters.ljust(termios.NCCS, b"\0")))
    return MultipleValues((*state.flags, characters, *state.speeds))


@pure("%state-settings")
def state_settings(state: State) -> list[Value]:
    """As (stty port 'get) gives them."""
    return [from_setting(setting) for setting in settings.spell(settings.whole(state))]


@pure("%state-with")
def state_with(who: Symbol, state: State, changes: list[Value]) -> State:
    return settings.changed(state, settings.parse_in_turn(map(to_setting, changes)))


@pure("%speed->code")
def speed_to_code(speed: int) -> int:
    return int(constants.SPEED_CODES.get(speed, speed))


@pure("%code->speed")
def code_to_speed(who: Symbol, code: int) -> int:
    return constants.speed_of(code)


@pure("%speed-in-flags")
def speed_in_flags(who: Symbol, cflag: Flags) -> int | None:
    return platform.speed_in_flags(cflag)
