"""Takes source files through the reader, the expander and the compiler."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from weakref import WeakKeyDictionary, WeakValueDictionary

from interpreter.compiler.pipeline import compile_unit
from interpreter.compiler.statements import Unit
from interpreter.data.errors import Place, SchemeError
from interpreter.data.printer import write
from interpreter.data.syntax import to_datum
from interpreter.data.types import String, Symbol, Value, symbol
from interpreter.expander.declarations import LibraryDefinition, imports_of
from interpreter.expander.expand import KEYWORDS, MAX_NESTING, Expander
from interpreter.expander.scopes import Exports, Global, Keyword, TopLevel
from interpreter.expander.shapes import head_spelling, operands
from interpreter.loader import finder, interface
from interpreter.loader.cache import Sources, read_file
from interpreter.loader.foresight import Foresight
from interpreter.loader.hedging import Hedger
from interpreter.loader.shelf import Library, Shelf
from interpreter.ports.input import read_whole
from interpreter.primitives.declare import primitives_of
from interpreter.reader import parser
from interpreter.reader.source import decode
from interpreter.system.stack import widen

_KEYWORDS = "keywords"
"""The owner of the expander's own forms, which (primitives "keywords") imports."""
_DECLARATIONS = {name: (_KEYWORDS, name) for name in ("import", "define-library")}
_OWN = " of the user"
"""Ends the owner of a user's library that has the name of a built-in one."""
DEFAULTS = "(ttyscheme)"
"""The library of all that a script with no import sees. It has no file."""
_GROWING = "(srfi 170)", "(ttyscheme "
_UNCACHEABLE: Sources = {"": None}


class Builder:
    """Also the expander's view of the world: see `expander.scopes.Libraries`."""

    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf
        self._host = shelf.host
        self.features = list(shelf.host.features)
        self.toplevels: WeakValueDictionary[str, TopLevel] = WeakValueDictionary()
        self._lasting: list[TopLevel] = []
        """All of the top levels but those of environments, which a program may make without end."""
        self._defined: dict[str, str] = {}
        """The owners of the libraries that programs have defined in line, by name."""
        self._includers: dict[str, tuple[str, ...]] = {}
        """For each included file, those that led to it."""
        self._coming: WeakKeyDictionary[TopLevel, Foresight] = WeakKeyDictionary()
        self._building: list[str] = []
        self._sources: Sources = {}
        """What the code now being compiled depends on."""
        if entry := shelf.cache.load(parser.VERSION):
            parser.prepare(entry[1])
        else:
            shelf.cache.store(parser.VERSION, {}, parser.save())

    # Programs

    def read(self, content: bytes, name: str, fold_case: bool = False) -> list[Value]:
        return parser.read_program(decode(content, name), name, fold_case)

    def new_toplevel(self, sees_defaults: bool, is_open: bool) -> TopLevel:
        owner = f"<{os.urandom(8).hex()}>"
        top = TopLevel(owner, self, sees_defaults, is_open, imports=dict(_DECLARATIONS))
        return self.toplevels.setdefault(owner, top)

    def program_toplevel(self, forms: list[Value], is_open: bool) -> TopLevel:
        imports = any(head_spelling(form) == "import" for form in forms)
        top = self.new_toplevel(not imports, is_open)
        top.imports["cond-expand"] = _KEYWORDS, "cond-expand"
        return self._keep(top)

    def _keep(self, top: TopLevel) -> TopLevel:
        self.toplevels[top.owner] = top
        self._lasting.append(top)
        return top

    def program(self, parts: list[list[Value]], sources: Sources) -> list[Library] | None:
        """The parts of a program, compiled in turn in one top level.

        None if it can reach that top level through `load` or `eval`. It may then define macros
        while it runs, so it has to be compiled form by form.
        """
        forms = [form for part in parts for form in part]
        top = self.program_toplevel(forms, is_open=False)
        self.foresee(forms, top)
        try:
            with self._recording(sources), room_to_nest():
                expanded = [Expander().toplevel(part, top) for part in parts]
                if top.evaluates:
                    return None
                units = [compile_unit(part, top) for part in expanded]
        except SchemeError:
            if self._evaluates(forms):  # The cause may be a definition that is yet to be loaded.
                return None
            raise
        return [_package(top, unit, sources, {}) for unit in units]

    def _evaluates(self, forms: list[Value]) -> bool:
        """Whether a program with a syntax error can reach its own top level."""
        top = self.program_toplevel(forms, is_open=True)
        with room_to_nest():
            for form in forms:
                with suppress(SchemeError):
                    Hedger().toplevel([form], top)
        return top.evaluates

    def foresee(self, forms: list[Value], top: TopLevel) -> None:
        """Says which forms are about to be expanded, for `gives_way`."""
        self._coming[top] = Foresight(forms)

    def compile(self, forms: list[Value], top: TopLevel) -> Unit:
        expander = Hedger() if top.is_open else Expander()
        try:
            with room_to_nest():
                return compile_unit(expander.toplevel(forms, top), top)
        finally:
            if top.is_open:
                top.forget_mentions()
                top.evaluations.clear()

    def add_imports(self, top: TopLevel, import_sets: Sequence[Value]) -> None:
        for import_set in import_sets:
            top.add_imports(imports_of(import_set, top))

    # Libraries

    def library(self, name: str) -> Library:
        if not (library := self._shelf.find(name)):
            library = self._build(name)
            self._shelf.keep(library, self._shelf.key(name) if library.sources else name)
        return library

    def _build(self, owner: str) -> Library:
        if owner in self._building:
            cycle = " -> ".join([*self._building[self._building.index(owner) :], owner])
            raise SchemeError(f"libraries import each other in a cycle: {cycle.replace(_OWN, '')}")
        name = owner.removesuffix(_OWN)
        self._building.append(owner)
        try:
            with self._recording({}) as sources:
                if not (path := self.find(name, built_in=name == owner)):
                    raise SchemeError(self._not_found(name))
                for form in self.include(path, None, fold_case=False):
                    if head_spelling(form) == "define-library" and self._name_of(form) == name:
                        return self._library(form, owner, sources, self._host.is_bundled(path))
                raise SchemeError(f"this file does not define {name}", place=(path, 1, 1))
        finally:
            self._building.pop()

    def define(self, form: Value) -> None:
        name = self._name_of(form)
        owner = f"{name} {len(self._shelf.libraries)}"
        self._sources.update(_UNCACHEABLE)
        self._shelf.libraries[owner] = self._library(form, owner, _UNCACHEABLE, False)
        self._defined[name] = owner

    def _name_of(self, form: Value) -> str:
        name = operands(form, "(define-library (name ...) declaration ...)", 1)[0]
        return finder.library_name(to_datum(name))

    def _library(self, form: Value, owner: str, sources: Sources, is_bundled: bool) -> Library:
        top = self._keep(TopLevel(owner, self, is_bundled=is_bundled))
        definition = LibraryDefinition(form, top)
        self.foresee(definition.body, top)
        unit = self.compile(definition.body, top)
        return _package(top, unit, sources, definition.resolve_exports(top))

    def _owner_for_user(self, name: str) -> str:
        """A user's library and a built-in one may have the same name, and both be in use."""
        if name in self._defined:
            return self._defined[name]
        is_built_in = any(map(os.path.isfile, finder.candidates(name, self._host.folders)))
        if is_built_in and name not in self._host.reserved and self.find(name, built_in=False):
            return name + _OWN
        return name

    def find(self, name: str, built_in: bool = True) -> str | None:
        folders = self._host.folders * built_in + self._shelf.search_path
        for path in finder.candidates(name, folders):
            if os.path.isfile(path):
                return path
            self._depend(path, None)
        return None

    def _not_found(self, name: str) -> str:
        places = ", ".join(finder.candidates(name, self._shelf.search_path))
        return f"no library {name}: it is not built in" + f", nor at {places}" * bool(places)

    @contextmanager
    def _recording(self, sources: Sources) -> Iterator[Sources]:
        outer, self._sources = self._sources, sources
        try:
            yield sources
        finally:
            self._sources = outer

    def _depend(self, path: str, content: bytes | None) -> None:
        if not self._host.is_bundled(path):
            self._sources[path] = content

    @cached_property
    def exporters(self) -> dict[str, list[str]]:
        """For each name, the bundled libraries that export it."""
        if entry := self._shelf.cache.load("exporters"):
            return dict(entry[1])
        index = finder.index_exports(self._host.folders)
        self._shelf.cache.store("exporters", {}, index)
        return index

    def visible_names(self, top: TopLevel) -> list[str]:
        names = set(top.imports)
        for name, binding in top.bindings.items():
            if isinstance(name, Symbol) and (not isinstance(binding, Global) or binding.defined):
                names.add(name.name)
        if top.sees_defaults or top.borrows_defaults:
            names.update(filter(self.default_library, self.exporters))
        return sorted(names)

    # What the expander asks

    def exists(self, name: Value) -> bool:
        written = finder.library_name(name)
        if written in self._defined:
            return True
        if path := self.find(written):
            self._depend(path, read_file(path))
        return path is not None or written == DEFAULTS

    def stands_for_defaults(self, name: Value) -> bool:
        return write(name) == DEFAULTS and self._has_defaults_library()

    def _has_defaults_library(self) -> bool:
        """A user's library of that name takes its place."""
        return DEFAULTS not in self._defined and not self.find(DEFAULTS)

    def exports(self, name: Value, importer: TopLevel) -> Exports:
        if importer.is_bundled and head_spelling(name) == "primitives":
            owner = name.cdr.car.text
            return {key.name: (owner, key.name) for key in self.toplevel(owner).bindings}
        if self.stands_for_defaults(name):
            return {each: found for each in self.exporters if (found := self.default_export(each))}
        owner = finder.library_name(name)
        if not importer.is_bundled:
            if owner.startswith(finder.INTERNAL):
                raise SchemeError(f"{owner} is private to the implementation")
            owner = self._owner_for_user(owner)
        library = self.library(owner)
        if library.sources:
            self._sources.update(library.sources)
            importer.requires.append(owner)
            importer.evaluations[None] += library.evaluates
        return library.exports

    def hides(self, source: tuple[str, str], name: Value) -> bool:
        """Whether a name imported from this source stays, although this library exports it too.

        Our own libraries gain names, which must not displace those that a user has imported.
        """
        if DEFAULTS in write(name) and self._has_defaults_library():
            return True
        is_users = source[0].startswith("(") and bool(self.library(source[0]).sources)
        return is_users and write(name).startswith(_GROWING)

    def default_export(self, name: str) -> tuple[str, str] | None:
        library = self.default_library(name)
        return self.library(library).exports[name] if library else None

    def may_give_way(self, name: str, top: TopLevel) -> bool:
        """Whether a default macro yields to a user's own procedure, even above its definition."""
        lasting = self._host.reserved if top.sees_defaults else ["(scheme base)"]
        return self.default_library(name) not in lasting

    def gives_way(self, name: str, top: TopLevel) -> bool:
        coming = self._coming.get(top)
        return bool(coming and self.may_give_way(name, top) and coming.defines(name, top))

    def default_library(self, name: str) -> str | None:
        exporters = self.exporters.get(name, ())
        return next((each for each in self._host.defaults if each in exporters), None)

    def exporter(self, name: str) -> str | None:
        """The built-in library to import for a name."""
        return self.default_library(name) or next(iter(self.exporters.get(name, ())), None)

    def toplevel(self, owner: str) -> TopLevel:
        if owner not in self.toplevels and owner.startswith(("(", "<")):
            saved = self.library(owner).interface
            if owner not in self.toplevels:  # Building it has not made one.
                self._keep(interface.load(saved, self))
        if owner not in self.toplevels:
            _bind_primitives(self._keep(TopLevel(owner, self)))
        return self.toplevels[owner]

    def include(self, path: str, place: Place | None, fold_case: bool) -> list[Value]:
        path = self._beside(place[0], path) if place else path
        chain = self._includers.get(place[0], (os.path.realpath(place[0]),)) if place else ()
        if (real := os.path.realpath(path)) in chain:
            raise SchemeError("this file includes itself:", String(path), place=place)
        self._includers[path] = (*chain, real)
        content = read_whole(path)
        self._depend(path, content)
        return self.read(content, path, fold_case)

    def _beside(self, includer: str, name: str) -> str:
        """If the includer is a symbolic link, the file may be beside the link or its target."""
        path = os.path.join(os.path.dirname(includer), name)
        if os.path.exists(path) or not os.path.islink(includer):
            return path
        self._depend(path, None)
        folder = os.path.dirname(os.path.realpath(includer))
        if folder not in self._shelf.search_path:  # The cache would miss a change of the link.
            self._sources.update(_UNCACHEABLE)
        return os.path.join(folder, name)


def _package(top: TopLevel, unit: Unit, sources: Sources, exports: Exports) -> Library:
    try:
        saved = b"" if "" in sources else interface.save(top)
    except RecursionError:  # A macro too deeply nested to pickle.
        saved, sources = b"", sources | _UNCACHEABLE
    return Library(top.owner, unit, sources, exports, saved, top.evaluates)


def _bind_primitives(top: TopLevel) -> None:
    if top.owner == _KEYWORDS:
        top.bindings.update({symbol(name): Keyword(name) for name in KEYWORDS})
        return
    for name, primitive in primitives_of(top.owner).items():
        inline = tuple(primitive.inline.split("; ")) if primitive.inline else ()
        variable = Global(name, top.owner, defined=True, inline=inline, is_test=primitive.is_test)
        top.bind(symbol(name), variable)


@contextmanager
def room_to_nest() -> Iterator[None]:
    """Enough stack to walk the deepest form."""
    limit = widen(10 * MAX_NESTING)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
