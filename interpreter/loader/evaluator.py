"""Runs programs and libraries. The reader and the compiler load only if the cache misses."""

from __future__ import annotations

import os
import sys

from interpreter.compiler.statements import Unit, global_key
from interpreter.data.types import TYPE_CHECKING, Procedure, Value, make_list, symbol
from interpreter.loader.shelf import Library, Shelf
from interpreter.primitives.declare import primitives_of
from interpreter.runtime import machine, standard_ports
from interpreter.runtime.host import Host
from interpreter.runtime.namespace import SUPPORT, forget, install
from interpreter.system.stack import HEADROOM, widen

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from interpreter.expander.scopes import TopLevel
    from interpreter.loader.builder import Builder
    from interpreter.loader.cache import Sources


class Evaluator:
    """One instance of each library, and the programs that share them."""

    def __init__(
        self, host: Host, search_path: Sequence[str] = (), cache_folder: str | None = None
    ) -> None:
        self.host = host
        self.shelf = Shelf(host, search_path, cache_folder)
        self.stdin = standard_ports.standard_input(host)
        self._standard_ports = standard_ports.bindings(self.stdin)
        self.namespace: dict[str, Value] = {**SUPPORT, "primitive": self._primitive}
        self.texts: dict[str, bytes] = {}
        """The programs that have been read, by name, for error reports to quote."""
        self._interaction: Environment | None = None
        self._builder: Builder | None = None

    @property
    def builder(self) -> Builder:
        if not self._builder:
            from interpreter.loader.builder import Builder

            self._builder = Builder(self.shelf)
        return self._builder

    @builder.setter
    def builder(self, builder: Builder) -> None:
        self._builder = builder

    def run_program(self, content: bytes, name: str, keep_open: bool = False) -> Value:
        """Runs a whole program. If kept open, it becomes the interaction environment."""
        key = self.shelf.key(name) if os.path.isfile(name) else None
        [value] = self.run_parts({name: content}, key, keep_open, {name: content})
        return value

    def run_parts(
        self, parts: dict[str, bytes], key: Value, keep_open: bool, sources: Sources
    ) -> Iterator[Value]:
        """Runs the named texts as one program, and gives the value of each in turn.

        With a key, it is cached while the sources and the files that it uses stay the same.
        """
        self.texts |= parts
        keys = [key and (key, index) for index in range(len(parts))]
        programs = self.shelf.cached_program(keys, sources) if key and not keep_open else None
        if not programs:
            texts = [self.read(content, name) for name, content in parts.items()]
            if keep_open or not (programs := self.builder.program(texts, sources)):
                yield from self._run_form_by_form(texts, keep_open)
                return
            for program, its_key in zip(programs, keys, strict=True):
                self.shelf.keep(program, its_key)
        for program in programs:
            self.shelf.libraries[program.owner] = program
            yield self.run(self.link(program.unit))

    def _run_form_by_form(self, texts: list[list[Value]], keep_open: bool) -> Iterator[Value]:
        from interpreter.expander.shapes import spellings_in

        forms = [form for text in texts for form in text]
        program = Environment(self, self.builder.program_toplevel(forms, is_open=True))
        self._interaction = Environment(self, program.top, lends_defaults=True)
        # Programs that name these have always had the REPL's continuations, and may rely on them.
        is_like_repl = keep_open or spellings_in(forms) & {"load", "interaction-environment"}
        yield from map(program.evaluate if is_like_repl else program.evaluate_as_one, texts)

    def read(self, content: bytes, name: str) -> list[Value]:
        self.texts[name] = content
        return self.builder.read(content, name)

    def run(self, procedure: Procedure, *arguments: Value) -> Value:
        return machine.run(procedure, arguments, self._standard_ports)

    def environment(self, sees_defaults: bool) -> Environment:
        from weakref import finalize

        top = self.builder.new_toplevel(sees_defaults, is_open=True)
        if not sees_defaults:  # The interaction environment lasts as long as the namespace.
            finalize(top, forget, top.owner, self.namespace).atexit = False
        return Environment(self, top)

    def interaction_environment(self) -> Environment:
        self._interaction = self._interaction or self.environment(sees_defaults=True)
        return self._interaction

    def library(self, name: str) -> Library:
        """The library with this written name, such as "(scheme base)"."""
        return self.shelf.find(name) or self.builder.library(name)

    def link(self, unit: Unit, top: TopLevel | None = None) -> Procedure:
        """Provides all that a unit uses, running libraries on first use. Returns its main."""
        for name, owner in unit.uses:
            key = global_key(name, owner)
            if owner.startswith("("):
                self._instantiate(self.library(owner))
            elif key in self.namespace or owner.startswith("<"):
                continue
            elif owner == "'":
                self.namespace[key] = symbol(name)
            else:
                self._primitive(name, owner)
        return install(unit, self.namespace, top)

    def _primitive(self, name: str, module: str) -> Value:
        if (key := global_key(name, module)) not in self.namespace:
            limit = widen(HEADROOM)  # An import must not be cut short by a full stack.
            try:
                self.namespace[key] = primitives_of(module)[name].load(self.host, self)
            finally:
                sys.setrecursionlimit(limit)
        return self.namespace[key]

    def _instantiate(self, library: Library) -> None:
        if not library.has_run:
            library.has_run = True
            try:
                self.run(self.link(library.unit))
            except BaseException:
                library.has_run = False
                raise


class Environment:
    """A top level, and the means to run code in it."""

    def __init__(self, evaluator: Evaluator, top: TopLevel, lends_defaults: bool = False) -> None:
        self.evaluator = evaluator
        self.top = top
        self._lends_defaults = lends_defaults
        """Whether code that comes this way also sees the defaults that the top level lacks."""

    def define(self, name: str, value: Value) -> None:
        variable = self.top.define(symbol(name), may_use_import=False)
        variable.origin = None
        self.evaluator.namespace[global_key(name, variable.owner)] = value

    def compile(self, forms: list[Value]) -> Procedure:
        top, borrowed = self.top, self.top.borrows_defaults
        top.borrows_defaults |= self._lends_defaults
        try:
            return self.evaluator.link(self.evaluator.builder.compile(forms, top), top)
        finally:
            if self._lends_defaults:
                top.borrows_defaults = borrowed

    def evaluate(self, forms: list[Value]) -> Value:
        """Each form runs before the next is looked at."""
        self.evaluator.builder.foresee(forms, self.top)
        value = None
        for form in forms:
            value = self.evaluator.run(self.compile([form]))
        return value

    def evaluate_as_one(self, forms: list[Value]) -> Value:
        """Likewise, but the continuation of a form goes on to the later ones."""
        from functools import cache

        def step(form: Value) -> Value:
            """A form that compiles this one when it is first reached, and calls the result."""
            return make_list([make_list([cache(lambda: self.compile([form]))])])

        self.evaluator.builder.foresee(forms, self.top)
        return self.evaluator.run(self.compile([step(form) for form in forms]))

    def __repr__(self) -> str:
        return "#<environment>"
