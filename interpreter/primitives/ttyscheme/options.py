"""A script's options and operands. It does without argparse, which is slow to import."""

from __future__ import annotations

import math
import os
from _collections_abc import Callable, Iterator

from interpreter.data.errors import Exit, SchemeError, expected
from interpreter.data.numbers import REALS
from interpreter.data.printer import display, escape, write
from interpreter.data.types import (
    FALSE,
    NIL,
    TRUE,
    Char,
    Pair,
    String,
    Symbol,
    Value,
    cons,
    make_list,
    symbol,
    unlist,
)
from interpreter.primitives.arguments import proper_list
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.output import put
from interpreter.runtime.host import Host
from interpreter.runtime.standard_ports import current_error

_MISUSE = 2
_WIDTH, _WIDEST_LABEL = 79, 28
_TYPES = "a type: string, integer, real, (integer low [high]), (real low [high]) or (one-of x ...)"


class _Misuse(Exception):
    """The fault of whoever ran the script, rather than of its author."""


def _integer(text: str) -> int:
    """A leading zero does not mean octal, as 0o does."""
    return int(text, 0 if text.lstrip("+-")[:2].lower() in ("0b", "0o", "0x") else 10)


def _real(text: str) -> float:
    try:
        return _integer(text)
    except ValueError:
        if not math.isfinite(number := float(text)):
            raise
        return number


_READERS: dict[str, tuple[str, Callable[[str], Value]]] = {
    "string": ("a string", String),
    "integer": ("an integer", _integer),
    "real": ("a number", _real),
}


class _Type:
    def __init__(self, declared: Value) -> None:
        head, *details = proper_list(declared) if type(declared) is Pair else [declared]
        name = head.name if type(head) is Symbol else ""
        self.choices: dict[str, Value] = {}
        self.bounds: list[Value] = []
        self.limits = ""
        """What the help says of the values, if the type narrows them."""
        most_bounds = 0 if name == "string" else 2
        if name == "one-of" and details:
            self.choices = {display(choice): choice for choice in details}
            self.description = self.limits = "one of " + ", ".join(self.choices)
            self._read: Callable[[str], Value] = self.choices.__getitem__
        elif name in _READERS and len(details) <= most_bounds and {*map(type, details)} <= REALS:
            noun, self._read = _READERS[name]
            self.bounds = details
            self.limits = ("", "from {} up", "from {} to {}")[len(details)].format(
                *map(write, details)
            )
            self.description = f"{noun} {self.limits}".rstrip()
        else:
            raise expected(_TYPES, declared)

    def read(self, text: str, label: str) -> Value:
        try:
            value = self._read(text)
            low, high = self.bounds[:1], self.bounds[1:]
            if not (low and value < low[0]) and not (high and value > high[0]):
                return value
        except (KeyError, ValueError):
            pass
        raise _Misuse(f"{label} must be {self.description}, not {write(String(text))}")


class _Clause:
    def __init__(self, clause: Value) -> None:
        head, names, *details = proper_list(clause)
        kind = display(head)
        if kind not in ("operand", "operands", "option", "options", "flag"):
            raise expected("operand, operands, option, options or flag", head)
        # What follows the name, and how many items that may be.
        shape, counts = ("help", (1,)) if kind == "flag" else ("type help [default]", (2, 3))
        self.is_operand = kind.startswith("operand")
        self.repeats = kind.endswith("s")
        self.variable, *letters = unlist(names)[0] or [names]
        if len(details) not in counts or type(self.variable) is not Symbol:
            raise expected(f"({kind} name {shape})", clause)
        if letters and (self.is_operand or len(letters) > 1 or not _is_letter(letters[0])):
            raise expected("a name, or for an option or a flag (name #\\letter)", names)
        self.type = None if kind == "flag" else _Type(details.pop(0))
        self.help = display(details.pop(0))
        self.is_required = self.is_operand and not details
        self.default = details[0] if details else NIL if self.repeats else FALSE
        name = self.variable.name.removesuffix("?")
        self.placeholder = name.upper()
        self.spellings = [f"-{letter.text}" for letter in letters]
        self.spellings += [] if self.is_operand else [f"--{name}"]
        self.given: list[Value] = []

    def take(self, text: str, label: str) -> None:
        self.given.append(self.type.read(text, label) if self.type else TRUE)

    @property
    def value(self) -> Value:
        if not self.given:
            return self.default
        return make_list(self.given) if self.repeats else self.given[-1]


def _is_letter(value: Value) -> bool:
    return type(value) is Char and value.text.isalpha()


def _by_spelling(clauses: list[_Clause]) -> dict[str, _Clause]:
    names = [name for clause in clauses for name in clause.spellings or [clause.placeholder]]
    if twice := [name for name in names if names.count(name) > 1]:
        raise SchemeError(f"{twice[0]} is declared twice")
    return {spelling: clause for clause in clauses for spelling in clause.spellings}


def _help_clause(clauses: list[_Clause]) -> _Clause:
    clause = _Clause(make_list([symbol("flag"), symbol("help"), String("show this help")]))
    if "-h" not in _by_spelling(clauses):
        clause.spellings.insert(0, "-h")
    return clause


# Reading the arguments


def _split(arguments: list[str], options: dict[str, _Clause]) -> Iterator[tuple[str, str | None]]:
    """Each option's spelling with its value, if it has one. An operand's spelling is empty."""
    rest = iter(arguments)
    for word in rest:
        if word == "--":
            yield from (("", operand) for operand in rest)
        elif word.startswith("--"):
            spelling, equals, text = word.partition("=")
            takes_next = spelling in options and options[spelling].type and not equals
            yield spelling, next(rest, None) if takes_next else text if equals else None
        elif word.startswith("-") and word[1:2].isalpha():
            for after, letter in enumerate(word[1:], 2):
                if (spelling := f"-{letter}") in options and options[spelling].type:
                    yield spelling, word[after:] or next(rest, None)
                    break
                yield spelling, None
        else:  # A negative number is an operand too, and so is a lone hyphen.
            yield "", word


def _take_option(spelling: str, text: str | None, options: dict[str, _Clause]) -> None:
    if spelling not in options:
        from difflib import get_close_matches

        near = get_close_matches(spelling, options, n=1, cutoff=0.7)
        hint = f"; did you mean {near[0]}?" if near else ""
        raise _Misuse(f"unknown option {spelling}{hint}")
    clause = options[spelling]
    if (text is None) != (clause.type is None):
        raise _Misuse(f"{spelling} {'needs a' if clause.type else 'takes no'} value")
    clause.take(text or "", spelling)


def _take_operands(texts: list[str], operands: list[_Clause]) -> None:
    """The required ones get one each. What is spare goes to the others, from the left."""
    required = [operand for operand in operands if operand.is_required]
    spare = len(texts) - len(required)
    if spare < 0:
        raise _Misuse("missing " + " ".join(each.placeholder for each in required[spare:]))
    rest = iter(texts)
    for operand in operands:
        extra = spare if operand.repeats else min(spare, int(not operand.is_required))
        spare -= extra
        for _ in range(operand.is_required + extra):
            operand.take(next(rest), operand.placeholder)
    if spare:
        raise _Misuse(f"unexpected operand {write(String(next(rest)))}")


# What the script says


def _program(host: Host) -> str:
    return os.path.basename(host.command_line[0]) or "ttyscheme"


def _usage(host: Host, clauses: list[_Clause]) -> str:
    words = ["Usage:", _program(host), "[OPTION...]"]
    for clause in clauses:
        if clause.is_operand:
            word = clause.placeholder + "..." * clause.repeats
            words.append(word if clause.is_required else f"[{word}]")
    return " ".join(words)


def _label(clause: _Clause) -> str:
    return " ".join([", ".join(clause.spellings), clause.placeholder * bool(clause.type)]).strip()


def _explanation(clause: _Clause) -> str:
    notes = [clause.type.limits] if clause.type and clause.type.limits else []
    if clause.repeats and not clause.is_operand:
        notes.append("may be repeated")
    if clause.default is not FALSE and (default := display(clause.default)) not in ("", "()"):
        notes.append(f"default: {default}")
    return clause.help + f" ({'; '.join(notes)})" * bool(notes)


def _help(usage: str, summary: str, clauses: list[_Clause]) -> str:
    from textwrap import wrap

    column = min(max(len(_label(clause)) for clause in clauses), _WIDEST_LABEL) + 4
    lines = [usage, summary]
    for heading, is_operand in ("Operands:", True), ("Options:", False):
        section = [clause for clause in clauses if clause.is_operand == is_operand]
        lines += ["", heading] if section else []
        for clause in section:
            label = f"  {_label(clause)}  "
            if len(label) > column:
                lines.append(label)
                label = ""
            for line in wrap(_explanation(clause), _WIDTH - column) or [""]:
                lines.append(label.ljust(column) + line)
                label = ""
    return "".join(line.rstrip() + "\n" for line in lines)


def _refuse(host: Host, *lines: str) -> Exit:
    program = _program(host)
    lines = f"{program}: {lines[0]}", *lines[1:], f"Try '{program} --help'."
    put("".join(escape(line) + "\n" for line in lines), current_error.parameter())
    return Exit(_MISUSE)


@primitive("%define-options")
def define_options(host: Host, summary: str, declared: list[Value]) -> list[Value]:
    """An association list of each variable and its value."""
    clauses = [_Clause(clause) for clause in declared]
    clauses.append(help_flag := _help_clause(clauses))
    options = _by_spelling(clauses)
    words = list(_split(host.command_line[1:], options))
    if any(spelling in help_flag.spellings for spelling, _ in words):
        put(_help(_usage(host, clauses), summary, clauses), None)
        raise Exit(0)
    try:
        for spelling, text in words:
            if spelling:
                _take_option(spelling, text, options)
        texts = [text or "" for spelling, text in words if not spelling]
        _take_operands(texts, [clause for clause in clauses if clause.is_operand])
    except _Misuse as misuse:
        raise _refuse(host, str(misuse), _usage(host, clauses)) from None
    return [cons(clause.variable, clause.value) for clause in clauses]


@primitive("usage-error")
def usage_error(host: Host, message: str, *irritants: Value) -> None:
    """Tells whoever ran the script that they misused it, and exits with status 2."""
    raise _refuse(host, " ".join([message, *map(write, irritants)]))
