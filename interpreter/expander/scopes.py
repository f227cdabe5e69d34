"""What names mean: bindings, and the scopes that hold them."""

from __future__ import annotations

from collections import Counter
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Protocol

from interpreter.data.errors import Place
from interpreter.data.syntax import Alias, Name
from interpreter.data.types import Value, symbol

Exports = dict[str, tuple[str, str]]
"""For each visible name, the top level that defines it and its name there."""


@dataclass(eq=False, slots=True)
class Variable:
    name: str
    assigned: bool = False


@dataclass(eq=False, slots=True)
class Global:
    """A top-level variable."""

    name: str
    owner: str
    defined: bool = False
    assigned: bool = False
    origin: Global | None = None
    """The import of this name. It holds unless the top level defines the name, even later on."""
    inline: tuple[str, ...] = ()
    """For a primitive, Python expressions that are right or raise."""
    is_test: bool = False
    """Whether those expressions give a Python truth value."""

    @property
    def is_unbound(self) -> bool:
        """Whether it has neither a definition nor an import, so far."""
        return not (self.defined or self.origin)


@dataclass(frozen=True, slots=True)
class Keyword:
    """A form that the expander itself knows, or auxiliary syntax such as `else`."""

    name: str


class Macro:
    """A keyword whose uses are rewritten."""

    def rewrite(self, form: Value, scope: Scope) -> tuple[Value, int]:
        """The form that replaces this use, and how much work that was."""
        raise NotImplementedError


Binding = Variable | Global | Keyword | Macro


class Libraries(Protocol):
    """What the expander needs from the world outside the program."""

    features: list[str]

    def exists(self, name: Value) -> bool: ...
    def stands_for_defaults(self, name: Value) -> bool: ...
    def exports(self, name: Value, importer: TopLevel) -> Exports: ...
    def hides(self, source: tuple[str, str], name: Value) -> bool: ...
    def default_export(self, name: str) -> tuple[str, str] | None: ...
    def exporter(self, name: str) -> str | None: ...
    def may_give_way(self, name: str, top: TopLevel) -> bool: ...
    def gives_way(self, name: str, top: TopLevel) -> bool: ...
    def toplevel(self, owner: str) -> TopLevel: ...
    def define(self, form: Value) -> None: ...
    def include(self, path: str, place: Place | None, fold_case: bool) -> list[Value]: ...


class Scope:
    def __init__(self, parent: Scope) -> None:
        self.parent = parent
        self.top: TopLevel = parent.top
        self.bindings: dict[Name, Binding] = {}

    def bind(self, name: Name, binding: Binding) -> None:
        self.bindings[name] = binding
        self.top.local_names.add(name)

    def lookup(self, name: Name) -> Binding:
        scope = self
        while True:
            top = scope.top
            while scope is not top and name in top.local_names:
                if name in scope.bindings:
                    return scope.bindings[name]
                scope = scope.parent
            if name in top.bindings:
                return top.bindings[name]
            if not isinstance(name, Alias):
                return top.imported(name.name)
            scope, name = name.scope, name.original

    def unclaimed(self, name: Name) -> TopLevel | None:
        """The top level where a name is a default or unbound. None if the user has bound it."""
        binding, top = self.lookup(name), self.top
        while isinstance(name, Alias):
            top, name = name.scope.top, name.original
        if isinstance(binding, Variable) or name.name in top.imports:
            return None
        if isinstance(binding, Global):
            return None if binding.defined else top
        return top if name not in top.bindings and binding == top.imported(name.name) else None


@dataclass(eq=False)
class TopLevel(Scope):
    """The scope of a library, a program or an environment."""

    owner: str
    libraries: Libraries
    sees_defaults: bool = False
    """Whether the everyday libraries are visible without an import."""
    is_open: bool = False
    """Whether more definitions may come after the present code has been compiled."""
    borrows_defaults: bool = False
    """Whether the everyday libraries stand behind its imports, for (ttyscheme) or for `eval`."""
    is_bundled: bool = False
    """Whether it is part of the implementation, and so may import primitives."""
    imports: Exports = field(default_factory=dict)
    requires: list[str] = field(default_factory=list)
    """Imported libraries that must run before the next unit, whether or not it uses them."""
    evaluations: Counter[Global | None] = field(default_factory=Counter)
    """Uses of `eval` and its kin. Those under a variable do not count if it gets a definition."""
    bindings: dict[Name, Binding] = field(default_factory=dict)
    mentions: list[Name] = field(default_factory=list)
    """The names that got a place among the bindings by being used."""
    hidden_names: int = 0
    """How many variables macros have introduced."""
    local_names: set[Name] = field(default_factory=set)
    """Every name ever bound in an inner scope. The others need no search through them."""

    def __post_init__(self) -> None:
        self.top = self

    @property
    def evaluates(self) -> bool:
        """Whether its code can reach the interaction environment."""
        uses = self.evaluations.items()
        return any(count and not (variable and variable.defined) for variable, count in uses)

    def bind(self, name: Name, binding: Binding) -> None:
        self.bindings[name] = binding

    def source(self, name: str) -> tuple[str, str] | None:
        """Where the import or the default with this name is defined."""
        if name not in self.imports and (self.sees_defaults or self.borrows_defaults):
            return self.libraries.default_export(name)
        return self.imports.get(name)

    def may_assign(self, name: str) -> bool:
        """Whether `set!` may give it a variable of its own in place of one from a library."""
        is_lent = self.borrows_defaults and (self.is_open or name not in self.imports)
        return self.sees_defaults or is_lent

    def imported(self, name: str) -> Binding:
        """The meaning of a name that this top level has not bound itself."""
        source = self.source(name)
        origin = source and self.libraries.toplevel(source[0]).bindings[symbol(source[1])]
        if isinstance(origin, (Keyword, Macro)) and (
            name in self.imports or not self.libraries.gives_way(name, self)
        ):
            return origin
        variable = Global(name, self.owner, origin=origin if isinstance(origin, Global) else None)
        self.bindings[symbol(name)] = variable
        self.mentions.append(symbol(name))
        return variable

    def define(self, name: Name, may_use_import: bool) -> Global:
        """The variable that a definition of this name assigns."""
        if may_use_import and not isinstance(name, Alias):
            self.lookup(name)
        variable = self.bindings.get(name)
        if not isinstance(variable, Global):
            self.hidden_names += isinstance(name, Alias)
            unique = f"{name.name} {self.hidden_names}" if isinstance(name, Alias) else name.name
            variable = self.bindings[name] = Global(unique, self.owner)
        variable.assigned |= variable.defined
        variable.defined = True
        return variable

    def defined_names(self) -> set[str]:
        """Of its own variables."""
        return {b.name for b in self.bindings.values() if isinstance(b, Global) and b.defined}

    def trial_copy(self) -> TopLevel:
        """One in which definitions can be expanded without a trace."""
        bindings = {n: copy(b) if isinstance(b, Global) else b for n, b in self.bindings.items()}
        trial = replace(self, bindings=bindings, imports=dict(self.imports))
        trial.requires, trial.mentions, trial.evaluations = [], [], Counter()
        return trial

    def forget_mentions(self) -> None:
        """Names that were used but not defined are looked up afresh from now on."""
        while self.mentions:
            binding = self.bindings.get(name := self.mentions.pop())
            if isinstance(binding, Global) and not binding.defined:
                del self.bindings[name]

    def add_imports(self, exports: Exports) -> None:
        self.imports.update(exports)
        for name in exports if self.bindings else ():
            self.bindings.pop(symbol(name), None)


def same_meaning(a: Binding, b: Binding) -> bool:
    """R7RS 4.3.2: the same binding, or the same name and no binding."""
    if isinstance(a, Global) and isinstance(b, Global):
        a, b = (g.origin if g.origin and not g.defined else g for g in (a, b))
        return a is b or (a.name == b.name and not a.defined and not b.defined)
    return a == b
