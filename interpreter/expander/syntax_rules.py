"""The pattern language (R7RS 4.3.2)."""

from __future__ import annotations

from dataclasses import dataclass, field

from interpreter.data.equivalence import equal
from interpreter.data.errors import Place, SchemeError
from interpreter.data.printer import abbreviate
from interpreter.data.syntax import (
    Alias,
    Identifier,
    Name,
    SyntaxVector,
    name_of,
    place_of,
    syntax_list,
    to_datum,
)
from interpreter.data.types import NIL, Pair, Value, Vector, cons, unlist
from interpreter.expander.scopes import Macro, Scope, Variable, same_meaning
from interpreter.expander.shapes import elements, identifier, operands, syntax_error


class _Use:
    """One use of a macro."""

    def __init__(self, macro_scope: Scope, scope: Scope, place: Place | None) -> None:
        self.macro_scope = macro_scope
        self.scope = scope
        self.place = place
        self.matched: dict[object, Value] = {}
        self.renamed: dict[Name, Identifier] = {}
        self.work = 1


class _Part:
    """A piece of a pattern, which can match, or of a template, which can build."""

    def match(self, form: Value, use: _Use) -> bool:
        return True

    def build(self, use: _Use) -> Value:
        raise NotImplementedError


@dataclass(eq=False, repr=False)
class _Datum(_Part):
    value: Value

    def match(self, form: Value, use: _Use) -> bool:
        return equal(form, self.value)

    def build(self, use: _Use) -> Value:
        return self.value


@dataclass(eq=False, repr=False)
class _PatternVariable(_Part):
    key: object

    def match(self, form: Value, use: _Use) -> bool:
        use.matched[self.key] = form
        return True

    def build(self, use: _Use) -> Value:
        return use.matched[self.key]


@dataclass(eq=False, repr=False)
class _Literal(_Part):
    name: Name

    def match(self, form: Value, use: _Use) -> bool:
        if (name := name_of(form)) is None:
            return False
        if same_meaning(use.scope.lookup(name), use.macro_scope.lookup(self.name)):
            return True
        # A library's literal must not stop matching because scripts gain a default of that name.
        return name.name == self.name.name and bool(
            use.scope.unclaimed(name) and use.macro_scope.unclaimed(self.name)
        )

    def build(self, use: _Use) -> Value:
        if self.name not in use.renamed:
            use.renamed[self.name] = Identifier(Alias(self.name, use.macro_scope), use.place)
        return use.renamed[self.name]


@dataclass(eq=False, repr=False)
class _Vector(_Part):
    contents: _Part

    def match(self, form: Value, use: _Use) -> bool:
        return isinstance(form, Vector) and self.contents.match(syntax_list(form.items, None), use)

    def build(self, use: _Use) -> Value:
        return SyntaxVector(unlist(self.contents.build(use))[0])


@dataclass(eq=False, repr=False)
class _ListPattern(_Part):
    before: list[_Part]
    tail: _Part
    repeated: _Part | None = None
    variables: list[Name] = field(default_factory=list)
    after: list[_Part] = field(default_factory=list)

    def match(self, form: Value, use: _Use) -> bool:
        for part in self.before:
            if not (isinstance(form, Pair) and part.match(form.car, use)):
                return False
            form = form.cdr
        if self.repeated:
            items, form = unlist(form)
            count = len(items) - len(self.after)
            if count < 0:
                return False
            use.work += count
            columns: dict[object, list[Value]] = {name: [] for name in self.variables}
            for item in items[:count]:
                if not self.repeated.match(item, use):
                    return False
                for name, column in columns.items():
                    column.append(use.matched[name])
            use.matched.update(columns)
            for part, item in zip(self.after, items[count:], strict=True):
                if not part.match(item, use):
                    return False
        return self.tail.match(form, use)


_Ellipsis = dict[object, object]
"""For each key that an ellipsis binds, the key of the list that it steps through."""


@dataclass(eq=False, repr=False)
class _ListTemplate(_Part):
    parts: list[tuple[_Part, list[_Ellipsis]]]
    tail: _Part

    def build(self, use: _Use) -> Value:
        items: list[Value] = []
        for part, ellipses in self.parts:
            _repeat(part, ellipses, use, items)
        use.work += len(items)
        return syntax_list(items, use.place, self.tail.build(use))


def _repeat(part: _Part, ellipses: list[_Ellipsis], use: _Use, items: list[Value]) -> None:
    if not ellipses:
        items.append(part.build(use))
        return
    columns = [use.matched[source] for source in ellipses[0].values()]
    if len(set(map(len, columns))) > 1:
        message = "pattern variables under one ellipsis matched different numbers of forms"
        raise SchemeError(message, place=use.place)
    for row in zip(*columns, strict=True):
        use.matched.update(zip(ellipses[0], row, strict=True))
        _repeat(part, ellipses[1:], use, items)


class SyntaxRules(Macro):
    def __init__(self, form: Value, scope: Scope) -> None:
        parts = operands(form, "(syntax-rules (literal ...) (pattern template) ...)", 1)
        self.scope = scope
        self.ellipsis = name_of(parts.pop(0)) if name_of(parts[0]) and parts[1:] else None
        self.literals = {identifier(literal, form) for literal in elements(parts[0], form)}
        self.shapes: list[str] = []
        self.rules = [self._rule(rule, form) for rule in parts[1:]]

    def rewrite(self, form: Value, scope: Scope) -> tuple[Value, int]:
        use = _Use(self.scope, scope, place_of(form))
        for pattern, template in self.rules:
            if pattern.match(form.cdr, use):
                return template.build(use), use.work
        keyword = abbreviate(to_datum(form.car))
        shapes = [shape.replace("_", keyword, 1) for shape in self.shapes]
        if 0 < len(shapes) <= 3:
            raise syntax_error(f"expected {' or '.join(shapes)}, got", form)
        raise syntax_error(f"no rule of {keyword} matches", form)

    def _rule(self, rule: Value, context: Value) -> tuple[_Part, _Part]:
        parts = elements(rule, context)
        if len(parts) != 2 or not isinstance(parts[0], Pair):
            raise syntax_error("expected ((keyword pattern ...) template), got", rule, context)
        self.shapes.append("(_" + abbreviate(cons(0, to_datum(parts[0].cdr)))[2:])
        depths: dict[Name, int] = {}
        pattern = self._pattern(parts[0].cdr, depths, 0)
        return pattern, self._template(parts[1], depths, [], escaped=False)

    def _is(self, spelling: str, form: Value) -> bool:
        """Whether a form is the ellipsis or the underscore of these rules."""
        name = name_of(form)
        if name is None or name in self.literals:
            return False
        if self.ellipsis and spelling == "...":
            return name is self.ellipsis
        return name.name == spelling and not isinstance(self.scope.lookup(name), Variable)

    def _pattern(self, form: Value, depths: dict[Name, int], depth: int) -> _Part:
        if isinstance(form, Vector):
            return _Vector(self._pattern(syntax_list(form.items, None), depths, depth))
        if isinstance(form, Pair):
            return self._list_pattern(form, depths, depth)
        if (name := name_of(form)) is None:
            return _Datum(form)
        if name in self.literals:
            return _Literal(name)
        if self._is("...", form):
            raise syntax_error("this ellipsis is out of place in a pattern:", form)
        if self._is("_", form):
            return _Part()
        if name in depths:
            raise syntax_error("a pattern variable appears twice:", form)
        depths[name] = depth
        return _PatternVariable(name)

    def _list_pattern(self, form: Value, depths: dict[Name, int], depth: int) -> _Part:
        items, tail = unlist(form)
        pattern = _ListPattern([], self._pattern(tail, depths, depth))
        items.reverse()
        while items:
            item = items.pop()
            if items and self._is("...", items[-1]) and not pattern.repeated:
                items.pop()
                known = len(depths)
                pattern.repeated = self._pattern(item, depths, depth + 1)
                pattern.variables = list(depths)[known:]
            else:
                side = pattern.after if pattern.repeated else pattern.before
                side.append(self._pattern(item, depths, depth))
        return pattern

    def _template(
        self, form: Value, depths: dict[Name, int], outer: list[_Ellipsis], escaped: bool
    ) -> _Part:
        if isinstance(form, Vector):
            return _Vector(self._template(syntax_list(form.items, None), depths, outer, escaped))
        if isinstance(form, Pair):
            return self._list_template(form, depths, outer, escaped)
        if (name := name_of(form)) is None:
            return _Datum(form)
        if not escaped and self._is("...", form):
            raise syntax_error("this ellipsis is out of place in a template:", form)
        if name not in depths:
            return _Literal(name)
        first = len(outer) - depths[name]
        if first < 0:
            raise syntax_error("too few ellipses follow the pattern variable", form)
        key: object = name
        for ellipsis in outer[first:]:
            ellipsis[key, first] = key
            key = key, first
        return _PatternVariable(key)

    def _list_template(
        self, form: Value, depths: dict[Name, int], outer: list[_Ellipsis], escaped: bool
    ) -> _Part:
        items, tail = unlist(form)
        if not escaped and len(items) == 2 and tail is NIL and self._is("...", items[0]):
            return self._template(items[1], depths, outer, escaped=True)
        parts = []
        items.reverse()
        while items:
            item = items.pop()
            ellipses: list[_Ellipsis] = []
            while items and not escaped and self._is("...", items[-1]):
                items.pop()
                ellipses.append({})
            parts.append((self._template(item, depths, outer + ellipses, escaped), ellipses))
            if not all(ellipses):
                raise syntax_error("too many ellipses follow", item, form)
        return _ListTemplate(parts, self._template(tail, depths, outer, escaped))
