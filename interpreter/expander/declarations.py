"""Imports, libraries, features and included files (R7RS 4.1.7, 4.2.1, 5.2 and 5.6)."""

from __future__ import annotations

from interpreter.data.errors import SchemeError
from interpreter.data.syntax import place_of, to_datum
from interpreter.data.types import Pair, String, Value, symbol
from interpreter.expander.scopes import Exports, Global, Scope, TopLevel
from interpreter.expander.shapes import (
    elements,
    head_spelling,
    identifier,
    operands,
    spelling,
    syntax_error,
)


def import_into(top: TopLevel, form: Value) -> None:
    for spec in operands(form, "(import import-set ...)", 1):
        try:
            exports = dict(imports_of(spec, top))
            for name in exports.keys() & top.imports.keys():
                if top.libraries.hides(top.imports[name], to_datum(spec)):
                    del exports[name]
            top.add_imports(exports)
        except SchemeError as error:
            error.place = error.place or place_of(spec) or place_of(form)
            raise


def imports_of(spec: Value, top: TopLevel) -> Exports:
    """The names of a whole (ttyscheme) are looked up on use, so that no others are loaded."""
    if not top.libraries.stands_for_defaults(to_datum(spec)):
        return import_set(spec, top)
    top.borrows_defaults = True
    top.forget_mentions()
    return {}


def import_set(spec: Value, top: TopLevel) -> Exports:
    parts = elements(spec)
    operation = head_spelling(spec)
    if operation not in ("only", "except", "prefix", "rename") or not (
        parts[1:] and isinstance(parts[1], Pair)
    ):
        return top.libraries.exports(to_datum(spec), top)
    exports = import_set(parts[1], top)

    def exported(form: Value) -> str:
        if (name := identifier(form, spec).name) not in exports:
            raise syntax_error("the import set does not export", form, spec)
        return name

    if operation == "prefix":
        prefix = identifier(operands(spec, "(prefix import-set prefix)", 2, 2)[1], spec).name
        return {prefix + name: source for name, source in exports.items()}
    if operation == "rename":
        renames = {exported(old): new for old, new in (_renaming(p, spec) for p in parts[2:])}
        kept = {name: source for name, source in exports.items() if name not in renames}
        return kept | {new: exports[old] for old, new in renames.items()}
    named = set(map(exported, parts[2:]))
    return {name: exports[name] for name in exports if (name in named) == (operation == "only")}


def _renaming(form: Value, context: Value) -> tuple[Value, str]:
    parts = elements(form, context)
    if len(parts) != 2:
        raise syntax_error("expected an old name and a new name, got", form, context)
    return parts[0], identifier(parts[1], context).name


def include(form: Value, scope: Scope, fold_case: bool = False) -> list[Value]:
    forms = []
    for path in operands(form, "(include file ...)", 1):
        if not isinstance(path, String):
            raise syntax_error("expected a file name, got", path, form)
        forms += scope.top.libraries.include(path.text, place_of(form), fold_case)
    return forms


def cond_expand(form: Value, scope: Scope) -> list[Value]:
    usage = "(cond-expand (requirement form ...) ...)"
    for clause in operands(form, usage, 0):
        if not (parts := elements(clause, form)):
            raise syntax_error(f"expected {usage}, got", form)
        if spelling(parts[0]) == "else" or _holds(parts[0], scope.top):
            return parts[1:]
    return []


def _holds(requirement: Value, top: TopLevel) -> bool:
    if feature := spelling(requirement):
        return feature in top.libraries.features
    match head_spelling(requirement), elements(requirement)[1:]:
        case "and", parts:
            return False not in [_holds(part, top) for part in parts]
        case "or", parts:
            return True in [_holds(part, top) for part in parts]
        case "not", [part]:
            return not _holds(part, top)
        case "library", [name]:
            return top.libraries.exists(to_datum(name))
    raise syntax_error("expected a feature requirement, got", requirement)


class LibraryDefinition:
    """A `define-library` form, with its imports made and the rest sorted by kind."""

    def __init__(self, form: Value, top: TopLevel) -> None:
        self.exports: dict[str, Value] = {}
        """For each external name, the identifier within the library."""
        self.body: list[Value] = []
        declarations = operands(form, "(define-library (name ...) declaration ...)", 1)[1:]
        # An atom has no place of its own, so each goes with that of the form around it.
        work = [(each, place_of(form)) for each in reversed(declarations)]
        while work:
            declaration, outer = work.pop()
            place = place_of(declaration) or outer
            try:
                work += [(each, place) for each in reversed(self._sort(declaration, top))]
            except SchemeError as error:
                error.place = error.place or place
                raise

    def _sort(self, declaration: Value, top: TopLevel) -> list[Value]:
        """Files one declaration, or returns those that it stands for."""
        match head_spelling(declaration):
            case "import":
                import_into(top, declaration)
            case "export":
                for spec in elements(declaration)[1:]:
                    if head_spelling(spec) == "rename":
                        internal, external = _renaming(spec.cdr, spec)
                    else:
                        internal, external = spec, identifier(spec, declaration).name
                    self.exports[external] = internal
            case "alias-of" if top.is_bundled:  # Imports a library, and exports all of it.
                import_into(top, declaration)
                self.exports |= {name: symbol(name) for name in top.imports}
            case "begin":
                self.body += elements(declaration)[1:]
            case "include" | "include-ci" as keyword:
                self.body += include(declaration, top, keyword == "include-ci")
            case "include-library-declarations":
                return include(declaration, top)
            case "cond-expand":
                return cond_expand(declaration, top)
            case _:
                raise syntax_error("expected a library declaration, got", declaration)
        return []

    def resolve_exports(self, top: TopLevel) -> Exports:
        """Where each export is defined, now that the body has been expanded."""
        exports = {}
        for external, internal in self.exports.items():
            name = identifier(internal, None).name
            binding = top.bindings.get(symbol(name))
            if binding and (not isinstance(binding, Global) or binding.defined):
                exports[external] = top.owner, name
            elif source := top.source(name):
                exports[external] = source
            else:
                raise syntax_error("the library exports a name that it does not define:", internal)
        return exports
