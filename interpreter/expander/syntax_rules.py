"""The pattern language (R7RS 4.3.2).

`SyntaxRules` reads each pattern and template once, into parts. A `_Use` matches and builds them.
"""

from __future__ import annotations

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

_Part = tuple[Value, ...]
"""A piece of a pattern or of a template. Its first element names its kind."""

_Ellipsis = dict[object, object]
"""For each key that an ellipsis binds, the key of the list that it steps through."""


class _Use:
    """One use of a macro."""

    def __init__(self, macro_scope: Scope, scope: Scope, place: Place | None) -> None:
        self.macro_scope = macro_scope
        self.scope = scope
        self.place = place
        self.matched: dict[object, Value] = {}
        self.renamed: dict[Name, Identifier] = {}
        self.work = 1

    def match(self, pattern: _Part, form: Value) -> bool:
        match pattern:
            case "variable", key:
                self.matched[key] = form
            case "list", parts, tail:
                for part in parts:
                    if not (isinstance(form, Pair) and self.match(part, form.car)):
                        return False
                    form = form.cdr
                return self.match(tail, form)
            case "datum", value:
                return equal(form, value)
            case "repetition", part, variables, after, tail:
                turns = range(len(unlist(form)[0]) - len(after))
                self.work += len(turns)
                columns: dict[object, list[Value]] = {name: [] for name in variables}
                for _ in turns:
                    if not self.match(part, form.car):
                        return False
                    for name, column in columns.items():
                        column.append(self.matched[name])
                    form = form.cdr
                self.matched.update(columns)
                return self.match(("list", after, tail), form)
            case "name", literal:
                return self._is_literal(form, literal)
            case "vector", items:
                return isinstance(form, Vector) and self.match(items, syntax_list(form.items, None))
        return True

    def _is_literal(self, form: Value, literal: Name) -> bool:
        if (name := name_of(form)) is None:
            return False
        if same_meaning(self.scope.lookup(name), self.macro_scope.lookup(literal)):
            return True
        # A library's literal must not stop matching because scripts gain a default of that name.
        return name.name == literal.name and bool(
            self.scope.unclaimed(name) and self.macro_scope.unclaimed(literal)
        )

    def build(self, template: _Part) -> Value:
        match template:
            case "variable", key:
                return self.matched[key]
            case "datum", value:
                return value
            case "list", parts, tail:
                items: list[Value] = []
                for part, ellipses in parts:
                    self._repeat(part, ellipses, items)
                self.work += len(items)
                return syntax_list(items, self.place, self.build(tail))
            case "name", name:
                if name not in self.renamed:
                    self.renamed[name] = Identifier(Alias(name, self.macro_scope), self.place)
                return self.renamed[name]
            case "vector", contents:
                return SyntaxVector(unlist(self.build(contents))[0])

    def _repeat(self, part: _Part, ellipses: list[_Ellipsis], items: list[Value]) -> None:
        if not ellipses:
            items.append(self.build(part))
            return
        columns = [self.matched[source] for source in ellipses[0].values()]
        if len(set(map(len, columns))) > 1:
            message = "pattern variables under one ellipsis matched different numbers of forms"
            raise SchemeError(message, place=self.place)
        for row in zip(*columns, strict=True):
            self.matched.update(zip(ellipses[0], row, strict=True))
            self._repeat(part, ellipses[1:], items)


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
            if use.match(pattern, form.cdr):
                return use.build(template), use.work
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
            return "vector", self._pattern(syntax_list(form.items, None), depths, depth)
        if isinstance(form, Pair):
            return self._list_pattern(form, depths, depth)
        if (name := name_of(form)) is None:
            return "datum", form
        if name in self.literals:
            return "name", name
        if self._is("...", form):
            raise syntax_error("this ellipsis is out of place in a pattern:", form)
        if self._is("_", form):
            return ("anything",)
        if name in depths:
            raise syntax_error("a pattern variable appears twice:", form)
        depths[name] = depth
        return "variable", name

    def _list_pattern(self, form: Value, depths: dict[Name, int], depth: int) -> _Part:
        items, tail = unlist(form)
        end = self._pattern(tail, depths, depth)
        repeated = (index for index, item in enumerate(items[1:]) if self._is("...", item))
        index = next(repeated, len(items))
        before = [self._pattern(item, depths, depth) for item in items[:index]]
        if index < len(items):
            known = len(depths)
            part = self._pattern(items[index], depths, depth + 1)
            variables = list(depths)[known:]
            after = [self._pattern(item, depths, depth) for item in items[index + 2 :]]
            end = "repetition", part, variables, after, end
        return "list", before, end

    def _template(
        self, form: Value, depths: dict[Name, int], outer: list[_Ellipsis], escaped: bool
    ) -> _Part:
        if isinstance(form, Vector):
            return "vector", self._template(syntax_list(form.items, None), depths, outer, escaped)
        if isinstance(form, Pair):
            return self._list_template(form, depths, outer, escaped)
        if (name := name_of(form)) is None:
            return "datum", form
        if not escaped and self._is("...", form):
            raise syntax_error("this ellipsis is out of place in a template:", form)
        if name not in depths:
            return "name", name
        first = len(outer) - depths[name]
        if first < 0:
            raise syntax_error("too few ellipses follow the pattern variable", form)
        key: object = name
        for ellipsis in outer[first:]:
            ellipsis[key, first] = key
            key = key, first
        return "variable", key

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
        return "list", parts, self._template(tail, depths, outer, escaped)
