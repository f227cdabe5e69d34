"""Runs programs and libraries. The reader and the compiler load only if the cache misses."""

from __future__ import annotations

import os
import sys

from interpreter.compiler.statements import global_key
from interpreter.compiler.unit import Unit
from interpreter.data.types import TYPE_CHECKING, Procedure, Value, symbol
from interpreter.libraries.cache import Cache
from interpreter.libraries.host import Host
from interpreter.libraries.library import Library
from interpreter.primitives.declare import DECLARED, Primitive
from interpreter.runtime import machine
from interpreter.runtime.namespace import SUPPORT, install
from interpreter.runtime.stack import HEADROOM, widen

if TYPE_CHECKING:
    from collections.abc import Sequence

    from interpreter.expander.scopes import TopLevel
    from interpreter.libraries.builder import Builder


def primitives_of(module: str) -> dict[str, Primitive]:
    if module not in sys.modules:
        __import__(module)
    return DECLARED[module]


class Evaluator:
    """One instance of each library, and the programs that share them."""

    current: Evaluator
    """The one whose code is running."""

    def __init__(
        self, host: Host, search_path: Sequence[str] = (), cache_folder: str | None = None
    ) -> None:
        self.host = host
        self.search_path = list(search_path)
        self.cache = Cache(cache_folder, host.packages)
        self.command_line = [""]
        self.namespace: dict[str, Value] = {**SUPPORT, "primitive": self._primitive}
        self.libraries: dict[str, Library] = {}
        self.texts: dict[str, bytes] = {}
        """The programs that have been read, by name, for error reports to quote."""
        self._interaction: Environment | None = None
        self._builder: Builder | None = None

    @property
    def builder(self) -> Builder:
        if not self._builder:
            from interpreter.libraries.builder import Builder

            self._builder = Builder(self)
        return self._builder

    def run_program(self, content: bytes, name: str, keep_open: bool = False) -> Value:
        """Runs a whole program. If kept open, it becomes the interaction environment."""
        key = self._cache_key(name) if os.path.isfile(name) and not keep_open else None
        self.texts[name] = content
        program = self._cached(key) if key else None
        if not program or program.sources[name] != content:
            forms = self.read(content, name)
            environment = self.program_environment(forms, keep_open)
            if environment.top.is_open:
                return environment.evaluate(forms)
            program = self.builder.program(forms, environment.top, {name: content})
            self._store(key, program)
        self.libraries[program.owner] = program
        return self.run(self.link(program.unit))

    def look_beside(self, path: str) -> None:
        """Makes a script's folder the first place to look for libraries."""
        folder = os.path.dirname(os.path.realpath(path) if os.path.islink(path) else path)
        self.search_path = [folder, *[other for other in self.search_path if other != folder]]

    def read(self, content: bytes, name: str) -> list[Value]:
        self.texts[name] = content
        return self.builder.read(content, name)

    def program_environment(self, forms: list[Value], keep_open: bool) -> Environment:
        environment = Environment(self, self.builder.program_toplevel(forms))
        environment.top.is_open |= keep_open
        if environment.top.is_open:
            self._interaction = environment
        return environment

    def run(self, procedure: Procedure, *arguments: Value) -> Value:
        outer = getattr(Evaluator, "current", self)
        Evaluator.current = self
        try:
            return machine.run(procedure, *arguments)
        finally:
            Evaluator.current = outer

    def environment(self, sees_defaults: bool) -> Environment:
        return Environment(self, self.builder.new_toplevel(sees_defaults, is_open=True))

    def interaction_environment(self) -> Environment:
        self._interaction = self._interaction or self.environment(sees_defaults=True)
        return self._interaction

    def library(self, name: str) -> Library:
        """The library with this written name, such as "(scheme base)"."""
        if name not in self.libraries:
            key = self._cache_key(name)
            library = self._cached(name) or self._cached(key)
            if not library:
                library = self.builder.library(name)
                self._store(key if library.sources else name, library)
            self.libraries[name] = library
        return self.libraries[name]

    def link(self, unit: Unit) -> Procedure:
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
        return install(unit, self.namespace)

    def _primitive(self, name: str, module: str) -> Value:
        if (key := global_key(name, module)) not in self.namespace:
            limit = widen(HEADROOM)  # An import must not be cut short by a full stack.
            try:
                self.namespace[key] = primitives_of(module)[name].load()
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

    def _cache_key(self, name: str) -> Value:
        """What a user's code means also depends on where its files are looked for."""
        is_relative = not all(os.path.isabs(path) for path in [name, *self.search_path])
        return name, self.search_path, is_relative and os.path.realpath(".")

    def _cached(self, key: Value) -> Library | None:
        return Library.unpack(*entry) if (entry := self.cache.load(key)) else None

    def _store(self, key: Value, library: Library) -> None:
        if key and "" not in library.sources:
            self.cache.store(key, library.sources, library.pack())


class Environment:
    """A top level, and the means to run code in it."""

    def __init__(self, evaluator: Evaluator, top: TopLevel) -> None:
        self.evaluator = evaluator
        self.top = top

    def add_imports(self, import_sets: Sequence[Value]) -> None:
        self.evaluator.builder.add_imports(self.top, import_sets)

    def define(self, name: str, value: Value) -> None:
        variable = self.top.define(symbol(name), may_use_import=False)
        variable.origin = None
        self.evaluator.namespace[global_key(name, variable.owner)] = value

    def compile(self, forms: list[Value]) -> Procedure:
        return self.evaluator.link(self.evaluator.builder.compile(forms, self.top))

    def evaluate(self, forms: list[Value]) -> Value:
        """In an open top level, each form runs before the next is looked at."""
        value = None
        for batch in [[form] for form in forms] if self.top.is_open else [forms]:
            value = self.evaluator.run(self.compile(batch))
        return value

    def __repr__(self) -> str:
        return "#<environment>"
