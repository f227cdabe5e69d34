"""The compiled libraries and programs that one evaluator has: in memory, or else in the cache."""

from __future__ import annotations

import os
from _collections_abc import Sequence

from interpreter.compiler.statements import Unit
from interpreter.data.flat import flatten, unflatten
from interpreter.data.types import Value
from interpreter.loader.cache import Cache, Sources
from interpreter.runtime.host import Host


def current_folder() -> str:
    try:
        return os.getcwd()
    except OSError:  # It has been deleted.
        return ""


class Library:
    """A compiled library or program."""

    def __init__(
        self,
        owner: str,
        unit: Unit,
        sources: Sources,
        exports: dict[str, tuple[str, str]],
        interface: bytes,
        evaluates: bool,
    ) -> None:
        self.owner = owner
        self.unit = unit
        self.sources = sources
        self.exports = exports
        self.interface = interface
        """The pickled top level, for compiling other code and for hints in error reports."""
        self.evaluates = evaluates
        """Whether it can reach the top level of the program that imports it."""
        self.has_run = False


class Shelf:
    def __init__(self, host: Host, search_path: Sequence[str], cache_folder: str | None) -> None:
        self.host = host
        self._folders = list(search_path)
        self.home = ""
        """If set, the folder that relative ones are in, wherever the program goes later."""
        self.cache = Cache(cache_folder, host.packages)
        self.caches_users_code = True
        self.libraries: dict[str, Library] = {}
        """By owner, which for a library in a file is its written name, such as "(scheme base)"."""

    @property
    def search_path(self) -> list[str]:
        if not self.home or self.home == current_folder():
            return self._folders
        return [os.path.join(self.home, folder) for folder in self._folders]

    def look_beside(self, path: str) -> None:
        """Makes a script's folder the first place to look for libraries."""
        folder = os.path.dirname(os.path.realpath(path) if os.path.islink(path) else path)
        if self.home and self.home != current_folder():
            folder = os.path.join(current_folder(), folder)
        self._folders = [folder, *[other for other in self._folders if other != folder]]

    def find(self, owner: str) -> Library | None:
        """The library, unless it has to be built."""
        if owner not in self.libraries and (
            library := self.cached(owner) or self.cached(self.key(owner))
        ):
            self.libraries[owner] = library
        return self.libraries.get(owner)

    def key(self, name: str) -> Value:
        """What a user's code means also depends on where its files are looked for."""
        is_relative = not all(os.path.isabs(path) for path in [name, *self.search_path])
        key = name, self.search_path, is_relative and current_folder()
        return key if self.caches_users_code else None

    def cached(self, key: Value) -> Library | None:
        if not (entry := self.cache.load(key)):
            return None
        sources, (owner, unit, *others) = entry
        unit["constants"] = unflatten(unit["constants"])
        return Library(owner, Unit(**unit), sources, *others)

    def cached_program(self, keys: list[Value], sources: Sources) -> list[Library] | None:
        """All the parts of a program, if they were compiled together and from these sources."""
        parts = list(filter(None, map(self.cached, keys)))
        is_whole = len(parts) == len(keys) and len({part.owner for part in parts}) == 1
        return parts if is_whole and sources.items() <= parts[0].sources.items() else None

    def keep(self, library: Library, key: Value) -> None:
        """With a key, it is cached too, if it can be."""
        self.libraries[library.owner] = library
        if key and "" not in library.sources:
            unit = vars(library.unit) | {"constants": flatten(library.unit.constants)}
            packed = library.owner, unit, library.exports, library.interface, library.evaluates
            self.cache.store(key, library.sources, packed)
