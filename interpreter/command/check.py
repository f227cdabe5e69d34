"""`ttyscheme --check`: the faults that can be found in a program without running it."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from types import FunctionType, SimpleNamespace

from interpreter.command.tolerant_expander import Knowledge, TolerantExpander, words_in
from interpreter.compiler.pipeline import compile_unit
from interpreter.compiler.simplify import Simplifier
from interpreter.compiler.statements import Unit
from interpreter.data.errors import Place, ReadError, SchemeError
from interpreter.data.printer import escape
from interpreter.data.types import Value, unlist
from interpreter.documentation.names import describe, is_built_in
from interpreter.expander.core import UNSPECIFIED, Node, Reference
from interpreter.expander.expand import procedures
from interpreter.expander.scopes import Global, TopLevel, Variable
from interpreter.expander.shapes import head_spelling
from interpreter.loader.builder import Builder, room_to_nest
from interpreter.loader.evaluator import Evaluator
from interpreter.outcome.hints import slips
from interpreter.ports.input import read_all, read_whole
from interpreter.reader.parser import read_program
from interpreter.reader.source import decode
from interpreter.runtime.calls import accepts, arities, arity_error

_MOST_READ_ERRORS = 20
Arities = list[tuple[int, int | None]]


def check(path: str, evaluator: Evaluator) -> dict[object, str]:
    """A line for each fault in a file, and in what it includes, loads or imports of the user's.

    Its key is the same whichever file has led to it.
    """
    evaluator.shelf.caches_users_code = False
    name = "<stdin>" if path == "-" else path
    try:
        evaluator.texts[name] = read_all(0) if path == "-" else read_whole(path)
        forms, errors, skipped = _read(decode(evaluator.texts[name], name), name)
    except SchemeError as error:
        forms, errors, skipped = [], [error], set()
    for form in forms:
        if head_spelling(form) == "define-library" and (parts := unlist(form.cdr)[0]):
            # The libraries that a/b.sld imports are beside the folder a.
            up = [os.pardir] * (len(unlist(parts[0])[0]) - 1)
            evaluator.shelf.look_beside(os.path.normpath(os.path.join(path, "..", *up, "file")))
    knowledge: dict[str, Knowledge] = defaultdict(Knowledge, {"": Knowledge(skipped)})
    for _ in range(2):  # A second pass knows the later definitions, which may mend a fault.
        evaluator.shelf.libraries.clear()
        evaluator.builder = builder = _Builder(evaluator, knowledge)
        builder.compile(forms, builder.program_toplevel(forms, is_open=False))
        if not (faults := [*errors, *builder.faults()]):
            break
    found = sorted({(fault.place or (name, 1, 1), str(fault)) for fault in faults})
    return {
        (os.path.realpath(file), line, column, text): escape(f"{file}:{line}:{column}: {text}")
        for (file, line, column), text in found
    }


def _read(text: str, name: str) -> tuple[list[Value], list[SchemeError], set[str]]:
    """The forms, the errors, and the words that were skipped.

    After an error it goes on at the next line that starts with a parenthesis.
    """
    errors: list[SchemeError] = []
    skipped: set[str] = set()
    while len(errors) < _MOST_READ_ERRORS:
        try:
            return read_program(text, name), errors, skipped
        except ReadError as error:
            errors.append(error)
            lines, number = text.split("\n"), error.place[1] if error.place else 1
            starts = [index for index, line in enumerate(lines) if line.startswith("(")]
            start = max((index for index in starts if index < number), default=0)
            end = min((index for index in starts if index >= number), default=len(lines))
            skipped |= words_in(" ".join(lines[start:end]))
            text = "\n".join([*lines[:start], *[""] * (end - start), *lines[end:]])
    return [], errors, skipped


def _meanings(variable: Variable | Global) -> list[Variable | Global]:
    """Until a definition has run, the import of its name holds."""
    if not isinstance(variable, Global):
        return [variable]
    imported = [variable.origin] if variable.origin else []
    return [variable, *imported] if variable.defined else [*imported]


def _arities(value: Node) -> Arities:
    counts = [(len(each.parameters), each.rest) for each in procedures(value)]
    return [(count, None if rest else count) for count, rest in counts]


class _Builder(Builder):
    """Checks a user's code in place of compiling it."""

    def __init__(self, evaluator: Evaluator, knowledge: dict[str, Knowledge]) -> None:
        super().__init__(evaluator.shelf)
        self._evaluator = evaluator
        self._knowledge = knowledge
        self._expanders: list[TolerantExpander] = []
        self._arities: dict[Variable | Global, Arities] = {}

    def _known(self, top: TopLevel) -> Knowledge:
        """By a library's name, since the rest of an owner differs between the passes."""
        return self._knowledge[top.owner.rpartition(")")[0]]

    def gives_way(self, name: str, top: TopLevel) -> bool:
        return name in self._known(top).defined and self.may_give_way(name, top)

    def compile(self, forms: list[Value], top: TopLevel) -> Unit:
        if top.is_bundled:
            return super().compile(forms, top)
        self._expanders.append(expander := TolerantExpander(top, self, self._known(top)))
        with room_to_nest():
            expander.check(forms)
        return super().compile([], top)

    def faults(self) -> Iterator[SchemeError]:
        for expander in self._expanders:
            for variable, value in expander.values.items():
                self._arities[variable] = _arities(value)
        for expander in self._expanders:
            yield from expander.errors
            for node in expander.assignments:
                try:
                    Simplifier(expander.top).simplify(replace(node, value=UNSPECIFIED))
                except SchemeError as error:
                    yield error
            if not expander.known.loads:
                yield from self._unbound(expander)
            yield from self._miscounted(expander)

    def _unbound(self, expander: TolerantExpander) -> Iterator[SchemeError]:
        """Each name at its first use."""
        first: dict[tuple[str, str], Place | None] = {}
        for variable, place in expander.unbound:
            if place not in expander.meant_to_fail:
                first.setdefault((variable.name, variable.owner), place)
        for (name, owner), place in first.items():
            known = self._known(top := self.toplevel(owner))
            if name in known.defined or name in known.excused:
                continue
            if library := self.exporter(name):
                advice = [f"add (import {library})"]
            elif known.may_lack(name):
                continue
            else:
                advice = slips(name, place, top, self._evaluator)
            yield SchemeError("; ".join([f"unbound variable: {name}", *advice]), place=place)

    def _miscounted(self, expander: TolerantExpander) -> Iterator[SchemeError]:
        for call in expander.calls:
            name, ways = "", [_arities(call.operator)]
            if isinstance(call.operator, Reference):
                variable = call.operator.variable
                if variable.assigned or (isinstance(variable, Global) and expander.known.loads):
                    continue
                name, ways = variable.name, [self._arities_of(each) for each in _meanings(variable)]
            if ways and all(ways) and call.place not in expander.meant_to_fail:
                stand_ins = [SimpleNamespace(arities=way, __name__=name) for way in ways]
                if not any(accepts(each, len(call.operands)) for each in stand_ins):
                    error = arity_error(stand_ins[0], len(call.operands))
                    error.place = call.place
                    yield error

    def _arities_of(self, variable: Variable | Global) -> Arities:
        """None are given if it is not known to be one procedure."""
        if variable not in self._arities and isinstance(variable, Global):
            self._arities[variable] = []
            if is_built_in(variable.owner, self._evaluator):
                self._arities[variable] = self._built_in_arities(variable)
        return [] if variable.assigned else self._arities.get(variable, [])

    def _built_in_arities(self, variable: Global) -> Arities:
        evaluator = self._evaluator
        unit = compile_unit(Reference(variable), self.new_toplevel(False, is_open=False))
        if not callable(value := evaluator.run(evaluator.link(unit))):
            return []
        # One with defaults counts its further arguments itself, and its help lists them.
        keys = value.__code__.co_names if isinstance(value, FunctionType) else ()
        has_defaults = any(key.startswith("%too-many ") for key in keys)
        entry = has_defaults and describe(variable.name, (variable.owner, variable.name), evaluator)
        return [(arities(value)[0][0], entry.shape.count(" "))] if entry else arities(value)
