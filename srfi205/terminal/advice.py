"""Help with `stty`: a summary of its arguments, and what to write for one that it does not take."""

from __future__ import annotations

import difflib
import re
from typing import NamedTuple

from srfi205.terminal import settings, stty
from srfi205.terminal.errors import Argument
from srfi205.terminal.state import CONTROL, INPUT, LOCAL, OUTPUT


class Language(NamedTuple):
    """How Scheme or Python writes things."""

    word: str
    pair: str
    mode: str
    size: str

    def spell(self, argument: Argument) -> str:
        if isinstance(argument, str):
            return self.word.format(argument)
        name, value = argument
        if isinstance(value, str):
            value = '"' + re.sub(r'(["\\])', r"\\\1", value) + '"'
        return self.pair.format(name, value)


SCHEME = Language("'{}", "'({} {})", "with-{}-mode", "terminal-dimensions")
PYTHON = Language('"{}"', '("{}", {})', "{}_mode", "os.get_terminal_size")

_MODES = {
    "raw": "raw",
    "no-cooked": "raw",
    "cooked": "cooked",
    "no-raw": "cooked",
    "no-cbreak": "cooked",
    "cbreak": "rare",
    "rare": "rare",
}
# The other names and the combinations of stty(1), in its own notation.
_COMBINATIONS = {
    "evenp parity": "parenb -parodd cs7",
    "oddp": "parenb parodd cs7",
    "-evenp -parity -oddp": "-parenb cs8",
    "pass8": "-parenb -istrip cs8",
    "-pass8": "parenb istrip cs7",
    "litout": "-parenb -istrip -opost cs8",
    "-litout": "parenb istrip opost cs7",
    "nl": "-icrnl -onlcr",
    "-nl": "icrnl -inlcr -igncr onlcr -ocrnl -onlret",
    "lcase": "xcase iuclc olcuc",
    "-lcase": "-xcase -iuclc -olcuc",
    "crt": "echoe echoctl echoke",
    "dec": "echoe echoctl echoke -ixany intr=^C erase=^? kill=^U",
    "ek": "erase=^? kill=^U",
    "tabs": "tab0",
    "-tabs": "tab3",
    "decctlq": "-ixany",
    "-decctlq": "ixany",
    "-drain": "now",
    "-a --all all everything": "get",
    "-g --save": "state-object",
}
_SYNONYMS = {
    "crterase": "echoe",
    "crtkill": "echoke",
    "ctlecho": "echoctl",
    "prterase": "echoprt",
    "tandem": "ixoff",
    "reprint": "rprnt",
    "baud": "speed",
    "baudrate": "speed",
}
_PARITIES = {"even": "parenb -parodd", "odd": "parenb parodd", "none": "-parenb"}
_SIZES = "size", "rows", "cols", "columns"
_SPEEDS = "speed", "ispeed", "ospeed"
_SLOWEST = 50
_LONGEST = 200
"""Longer text is no slip of the pen, and is not searched for settings."""


def advise(argument: object, language: Language) -> str:
    """What to write in place of a word, a number, or a name with a value. It may be empty."""
    match argument:
        case int() if argument >= _SLOWEST:
            return f"write {language.spell(('speed', argument))}"
        case int():
            return f"a value goes with its name, as in {language.spell(('min', 1))}"
        case list():
            return "each setting is an argument of its own, and apply passes a list of them"
        case str(name), _ if _plain(name) in _SIZES:
            return advise(name, language)
        case str(name), value if len(name) <= _LONGEST:
            return _advise_on_pair(name, value, language)
        case str() if len(argument) <= _LONGEST:
            return _advise_on_text(argument, language)
    return ""


def _advise_on_text(text: str, language: Language) -> str:
    """The text may be a whole command line of stty(1), such as "9600 -echo min 1"."""
    words = text.replace("=", " ").split()[::-1]
    meant: list[Argument] = []
    while words:
        word = words.pop()
        name = _plain(word)
        if name in _MODES:
            return f"use {language.mode.format(_MODES[name])}, which also puts the settings back"
        if name in _SIZES:
            return f"the size is not a setting here, and {language.size} gives it"
        if re.fullmatch("b?[0-9]+", name):
            meant.append(("speed", int(name.removeprefix("b"))))
        elif combination := _combination(word):
            meant += combination
        elif not (known := _nearest(name)):
            return ""
        elif known.removeprefix("no-") in (*settings.VALUED, "speed"):
            meant.append(_with_value(known, words.pop() if words else None))
        else:
            meant.append(known)
    return f"write {' '.join(map(language.spell, meant))}" if meant else ""


def _advise_on_pair(name: str, value: object, language: Language) -> str:
    if name == "not" and isinstance(value, str):  # As chibi-scheme has it.
        return advise(f"-{value}", language)
    if name == "parity" and isinstance(value, str) and value in _PARITIES:
        return advise(_PARITIES[value], language)
    known = _nearest(_plain(name))
    if known in (*settings.VALUED, "speed") and isinstance(value, int | str):
        return f"write {language.spell((known, value))}"
    if known in settings.SWITCHES and f"no-{known}" in settings.SWITCHES:
        on, off = language.spell(known), language.spell(f"no-{known}")
        return f"a flag takes no value: write {on} or {off}"
    return ""


def _plain(word: str) -> str:
    """-ECHO is no-echo, and +echo is echo."""
    name = word.lower().replace("_", "-")
    name = re.sub("^(-|no-?(?!flsh))", "no-", name.removeprefix("+"))
    positive = name.removeprefix("no-")
    return name.removesuffix(positive) + _SYNONYMS.get(positive, positive)


def _combination(word: str) -> list[Argument]:
    spellings = {word, _plain(word).replace("no-", "-", 1)}
    meant: list[Argument] = []
    for names, meaning in _COMBINATIONS.items():
        if spellings & set(names.split()):
            for part in meaning.split():
                name, _, value = part.partition("=")
                meant.append((name, value) if value else _plain(name))
    return meant


def _nearest(name: str) -> str:
    """A guess never turns a flag on that was meant to be off."""
    is_off = name.startswith("no-")
    positive = name.removeprefix("no-")
    if is_off and positive in settings.SANE_CHARACTERS:
        return name
    known = [*settings.SWITCHES, *settings.VALUED, *stty.OWN_WORDS, "speed"]
    choices = [each.removeprefix("no-") for each in known if each.startswith("no-") == is_off]
    # Two letters that are swapped count for less with difflib than they do with people.
    nearest = [each for each in choices if each == positive]
    nearest += [each for each in choices if sorted(each) == sorted(positive)]
    nearest += difflib.get_close_matches(positive, choices, n=1, cutoff=0.75)
    return "no-" * is_off + nearest[0] if nearest else ""


def _with_value(name: str, text: str | None) -> Argument:
    if name.startswith("no-"):
        return name.removeprefix("no-"), "undef"
    if name in settings.SANE_CHARACTERS:
        return name, text or settings.SANE_CHARACTERS[name]
    if text and text.isdecimal():
        return name, int(text)
    return name, 9600 if name in _SPEEDS else 1


def summary() -> dict[str, str]:
    """Paragraphs by their titles. They are the same on every system."""
    kinds = {"Control": CONTROL, "Input": INPUT, "Output": OUTPUT, "Local": LOCAL}
    return {
        "Flags": "'echo turns a flag on, and 'no-echo turns it off. They mean what they do in "
        "stty(1), and not every system has them all.",
        **{f"{kind} flags": settings.FLAGS[word] for kind, word in kinds.items()},
        "Character sizes and delays": " ".join(settings.FIELDS.values()),
        """Special characters, as in '(intr "^C") or '(intr "undef")""": " ".join(
            settings.SANE_CHARACTERS
        ),
        "Numbers, as in '(speed 9600)": f"{' '.join(_SPEEDS)} min time",
        "When to change": "'now changes them at once. 'drain, the default, first waits until the "
        "output is sent. 'flush waits too, and also discards the unread input.",
        "Alone": "'get returns a list of the settings, and 'sane sets the usual ones.",
        "Saving": "'state-object returns the state before the change, and "
        "(list 'state-object state) restores it.",
    }
