"""An expander that goes on past errors, and notes what would fail when the code runs."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from interpreter.data.errors import Place, SchemeError
from interpreter.data.printer import write
from interpreter.data.syntax import Name, place_of, syntax_list, to_datum
from interpreter.data.types import Pair, String, Value, symbol, unlist
from interpreter.expander.core import (
    UNSPECIFIED,
    Assignment,
    Call,
    Constant,
    Lambda,
    Node,
    Reference,
)
from interpreter.expander.expand import MAX_NESTING, MAX_WORK, Expander, Pending
from interpreter.expander.scopes import Binding, Global, Scope, TopLevel, Variable
from interpreter.expander.shapes import head_spelling, parts_of, spellings_in
from interpreter.loader.builder import Builder
from interpreter.loader.cache import read_file

_AUXILIARY = "else", "=>", "unquote", "unquote-splicing"


@dataclass
class Knowledge:
    """What a whole program or library shows, and its first forms do not."""

    excused: set[str] = field(default_factory=set)
    """The names that it may define in text that has an error, or through `eval`."""
    defined: set[str] = field(default_factory=set)
    loads: set[Place | None] = field(default_factory=set)
    """Its uses of `load` whose file is not known. They may define any name."""
    lacks_library: bool = False
    """Whether an import or an `include` has failed that could have given it any name."""
    lost: set[str] = field(default_factory=set)
    """The names that it may have lost through a fault in a library."""

    def may_lack(self, name: str) -> bool:
        return self.lacks_library or name in self.lost


def words_in(text: str) -> set[str]:
    """Of a text that cannot be read."""
    return set(re.findall(r"[^\s()\[\];|]+", text))


class TolerantExpander(Expander):
    def __init__(self, top: TopLevel, builder: Builder, known: Knowledge) -> None:
        super().__init__()
        self.top, self._builder, self.known = top, builder, known
        self.errors: list[SchemeError] = []
        self.unbound: list[tuple[Global, Place | None]] = []
        """The uses of names that had no definition at the time."""
        self.calls: list[Call] = []
        self.assignments: list[Assignment] = []
        self.values: dict[Variable | Global, Node] = {}
        self.meant_to_fail: set[Place | None] = set()
        self._quoted: list[Value] = []
        self._loaded: set[str] = set()

    def check(self, forms: list[Value]) -> None:
        for form in forms:
            # Each import set is taken alone, so that one that fails does not hide the others.
            specs = unlist(form.cdr)[0] if head_spelling(form) == "import" else []
            for each in [syntax_list([form.car, spec], place_of(form)) for spec in specs] or [form]:
                try:
                    self.toplevel([each], self.top)
                except SchemeError as error:
                    self.errors.append(error)
                    self.depth = 0
        self.known.defined |= self.top.defined_names()
        if "load" in self.known.defined:
            self.known.loads.clear()
        if self.top.evaluates:
            self.known.excused |= spellings_in(self._quoted)

    def _attempt(self, expand: Callable[[], Value], otherwise: Value) -> Value:
        depth = self.depth
        try:
            return expand()
        except SchemeError as error:
            if self.work > MAX_WORK or self.depth > MAX_NESTING:
                raise  # All that is left of the top-level form would fail in the same way.
            error.place, self.depth = error.place or self.place, depth
            self.errors.append(error)
            return otherwise

    def scan_next(self, work: list[Value], scope: Scope) -> list[Pending]:
        form = work[-1]
        if (pending := self._attempt(partial(super().scan_next, work, scope), None)) is None:
            keyword = head_spelling(form) or ""
            if keyword == "import" and (words := self._words_of_library(form)):
                self.known.lost |= words | spellings_in([form])
            elif keyword in ("import", "include", "include-ci"):
                self.known.lacks_library = True
            if keyword.startswith("define"):
                self.known.excused |= spellings_in([form])
            return [(None, lambda: UNSPECIFIED)]
        return [(variable, partial(self._value, variable, expand)) for variable, expand in pending]

    def _words_of_library(self, form: Value) -> set[str]:
        """Any name that an import could give is among these. There are none if that is unsure."""
        specs = unlist(form.cdr)[0]
        name: Value = specs[0] if len(specs) == 1 else None
        while head_spelling(name) in ("only", "except", "rename") and isinstance(name.cdr, Pair):
            name = name.cdr.car
        path = head_spelling(name) and self._builder.find(write(to_datum(name)), built_in=False)
        content = path and read_file(path)
        words = words_in(content.decode(errors="replace")) if content else set()
        is_whole = "define-library" in words and "include-library-declarations" not in words
        return words if is_whole else set()

    def _value(self, variable: Variable | Global | None, expand: Callable[[], Node]) -> Node:
        node: Node = self._attempt(expand, UNSPECIFIED)
        if variable:
            self.values[variable] = node
        return node

    def expression(self, form: Value, scope: Scope) -> Node:
        node: Node = self._attempt(lambda: Expander.expression(self, form, scope), UNSPECIFIED)
        match node:
            case Reference(Global(origin=Global("load", "(scheme load)"), defined=False), place):
                self.known.loads.add(place)
            case Call(Reference(_, place), [Constant(String() as path)]) if (
                place in self.known.loads
            ):
                self._load(path.text, place)
            case Constant(value):
                self._quoted.append(value)
            case Call(Lambda(parameters), operands) if len(parameters) == len(operands):
                self.values.update(zip(parameters, operands, strict=True))  # As in a `let`.
            case Call():
                self.calls.append(node)
            case Assignment():
                self.assignments.append(node)
        return node

    def _load(self, path: str, place: Place | None) -> None:
        if os.path.isfile(path):
            self.known.loads.discard(place)
            if path not in self._loaded:
                self._loaded.add(path)
                borrowed, self.top.borrows_defaults = self.top.borrows_defaults, True
                self.check(self._attempt(lambda: self._builder.include(path, None, False), []))
                self.top.borrows_defaults = borrowed

    def arguments(self, operator: Node, call: Value, scope: Scope) -> list[Node]:
        known = self.known
        match operator:
            case Reference(Global(name, defined=False, origin=None)) if name not in known.defined:
                may_exist = known.loads or known.may_lack(name) or name in known.excused
                if may_exist and not self._builder.exporter(name):
                    # It may be a macro, whose operands need not be expressions, and may be defined.
                    if name in known.lost:
                        known.lost |= spellings_in([call])
                    return []
        return super().arguments(operator, call, scope)

    def variable(self, name: Name, form: Value, scope: Scope) -> Variable | Global:
        variable = super().variable(name, form, scope)
        if isinstance(variable, Global) and variable.is_unbound:
            self.unbound.append((variable, place_of(form) or self.place))
        return variable

    def head(self, form: Value, name: Name, scope: Scope) -> Binding:
        """A macro that lacks its import is noted, and then imported, so that it makes sense."""
        if name.name == "test-error":
            self.meant_to_fail.update(map(place_of, parts_of([form])))
        binding = scope.lookup(name)
        if not (isinstance(binding, Global) and binding.is_unbound):
            return binding
        library = self._builder.exporter(binding.name)
        if library and binding.name not in self.known.defined:
            owner, original = source = self._builder.library(library).exports[binding.name]
            if not isinstance(self._builder.toplevel(owner).bindings[symbol(original)], Global):
                self.unbound.append((binding, place_of(form.car) or self.place))
                top = self._builder.toplevel(binding.owner)
                lacking = [each for each in _AUXILIARY if top.unclaimed(symbol(each))]
                top.add_imports({n: ("keywords", n) for n in lacking} | {binding.name: source})
        return scope.lookup(name)
