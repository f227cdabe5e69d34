"""Resuming a Python frame that an exception has unwound.

A frame's line number names the statement that it was executing. The rest of its function, from
that statement on, is compiled on first use into a function of the variables that it still needs.
"""

from __future__ import annotations

import marshal
from _operator import itemgetter

from interpreter.compiler.statements import TAIL_LINES, Unit, free_variables
from interpreter.data.errors import Place
from interpreter.data.types import TYPE_CHECKING, Value

if TYPE_CHECKING:
    from collections.abc import Callable

    from interpreter.compiler.statements import Block, Function, Statement

    # A statement's block and index, and the same for the statement around it.
    Position = tuple[Block, int, "Position | None"]

Source = tuple[str, Place | None]

_VALUE, _SAVED = "value", "saved"


class Resumption:
    """One way to go on: `resume(value, saved)`, where `saved` came from `save(variables)`."""

    __slots__ = ("resume", "save", "source")
    save: Callable[[Value], Value]

    def __init__(self, resume: Callable[[Value, Value], Value]) -> None:
        self.resume = resume
        self.source: Source = "", None


class Sites(dict[int, Resumption | None]):
    """For each line of a unit, how to go on once its call returns. None for a tail call."""

    def __init__(self, unit: Unit, namespace: dict[str, Value], top: object) -> None:
        self._top = top  # An environment's variables must last for as long as its code does.
        self._name = unit.name
        self._blueprint = unit.blueprint
        self._namespace = namespace
        self._sources: list[Source] = []
        self._positions: dict[int, Position] = {}
        self._retries: dict[tuple[int, bool], Resumption] = {}

    def __missing__(self, line: int) -> Resumption | None:
        block, index, outer = self._position(line)
        self[line] = None
        match block[index]:
            case "let", _, names, _:
                receive: Statement = "let", line, names, ("local", _VALUE)
                self[line] = self._resumption(line, _rest([receive, *block[index + 1 :]], outer), 0)
        return self[line]

    def retry(self, line: int, careful: bool) -> Resumption:
        """How to go on from the start of a statement that failed before it had any effect."""
        if (line, careful) not in self._retries:
            block, index, outer = self._position(line)
            rest = _rest(block[index:], outer)
            self._retries[line, careful] = self._resumption(line, rest, line if careful else 0)
        return self._retries[line, careful]

    def source(self, line: int) -> Source:
        """The procedure that a line is in, and the place of its call."""
        if not self._sources:
            self._position(line)
        return self._sources[line % TAIL_LINES]

    def _resumption(self, line: int, block: Block, careful_line: int) -> Resumption:
        names = tuple(name for name in free_variables(block) if name != _VALUE)

        def compile_and_resume(value: Value, saved: Value) -> Value:
            from interpreter.compiler.emit import emit

            restore: Statement = "let", line, names, ("local", _SAVED)
            name = f"careful {line}" if careful_line else "resume"
            function: Function = name, line, [_VALUE, _SAVED], None, [restore, *block]
            defined: dict[str, Value] = {}
            exec(emit(function, self._name, careful_line), self._namespace, defined)
            resumption.resume = defined[name]
            return resumption.resume(value, saved)

        resumption = Resumption(compile_and_resume)
        resumption.save = itemgetter(*names) if names else type
        resumption.source = self.source(line)
        return resumption

    def _position(self, line: int) -> Position:
        if not self._sources:
            functions, sources = marshal.loads(self._blueprint)
            self._index_functions(functions)
            self._sources = sources
        return self._positions[line]

    def _index_functions(self, functions: list[Function]) -> None:
        for _, line, _, _, body in functions:
            self._positions[line] = body, 0, None
            self._index(body, None)

    def _index(self, block: Block, outer: Position | None) -> None:
        for index, statement in enumerate(block):
            position = self._positions[statement[1]] = block, index, outer
            match statement:
                case "define", _, functions:
                    self._index_functions(functions)
                case "if", _, _, yes, no:
                    self._index(yes, position)
                    self._index(no, position)
                case "loop", _, body:
                    self._index(body, position)


def _rest(rest: Block, outer: Position | None) -> Block:
    """Adds to the rest of a block all that would run after it."""
    while outer:
        block, index, outer = outer
        match block[index]:
            case "loop", line, body:
                rest = _enter_midway(line, body, rest)
        rest = rest + block[index + 1 :]
    return rest


def _enter_midway(line: int, body: Block, first_turn: Block) -> Block:
    flag = f"midway {line}."
    first_turn = [("step", line, (flag,), ("literal", False)), *first_turn]
    choice: Statement = "if", line, ("local", flag), first_turn, body
    return [("let", line, (flag,), ("literal", True)), ("loop", line, [choice])]
