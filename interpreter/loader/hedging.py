"""A user's procedure wins over a built-in macro of its name, even if it is defined after its use.

In a whole program, `foresight` finds such a definition. In an open top level it may come at any
time, from `load`, the REPL or Python. So each use is expanded both ways, and chooses when it runs.
"""

from __future__ import annotations

from interpreter.compiler.statements import global_key
from interpreter.data.errors import SchemeError
from interpreter.data.syntax import Alias, Name
from interpreter.data.types import FALSE, Value
from interpreter.expander.core import Call, Constant, If, Inline, Node, Reference
from interpreter.expander.expand import Expander
from interpreter.expander.scopes import Binding, Global, Keyword, Macro, Scope, TopLevel, Variable
from interpreter.expander.shapes import identifier

_EITHER = Keyword("a macro or a procedure")
_RAISE = Global("raise", "interpreter.primitives.r7rs.exceptions", defined=True)


class Hedger(Expander):
    def __init__(self) -> None:
        super().__init__()
        self.expressions = self.expressions | {_EITHER.name: Hedger._either}
        self._meanings: dict[str, Binding] = {}
        """What the uses around the present form take their names to mean."""
        self._unbound: list[tuple[Global, Scope]] = []
        self._first: Value = None

    def toplevel(self, forms: list[Value], top: TopLevel) -> Node:
        self._first = forms[0] if forms else None
        return super().toplevel(forms, top)

    def head(self, form: Value, name: Name, scope: Scope) -> Binding:
        macro = scope.lookup(name)
        if not (isinstance(macro, Macro) and _rival(name, scope)):
            return macro
        if form is self._first:  # Nothing can be defined before it runs.
            self._meanings[name.name] = macro
        if meaning := self._meanings.get(name.name):
            return meaning
        return macro if self._defines_names(form, macro, scope) else _EITHER

    def variable(self, name: Name, form: Value, scope: Scope) -> Variable | Global:
        if rival := _rival(name, scope):
            return rival
        variable = super().variable(name, form, scope)
        if isinstance(variable, Global) and variable.is_unbound:
            self._unbound.append((variable, scope))
        return variable

    def _defines_names(self, form: Value, macro: Macro, scope: Scope) -> bool:
        """Later code depends on those, so such a use cannot be left undecided."""
        try:
            self.scan([macro.rewrite(form, scope)[0]], trial := Scope(scope))
        except SchemeError:
            return False
        return not all(isinstance(n, Alias) and n.scope.top.is_bundled for n in trial.bindings)

    def _either(self, form: Value, scope: Scope) -> Node:
        name = identifier(form.car, form)
        rival = _rival(name, scope)
        assert rival
        use, unbound_in_use = self._reading(form, scope.lookup(name), scope)
        call, unbound_in_call = self._reading(form, rival, scope)
        if isinstance(call, SchemeError) or _calls_constant(call):
            if isinstance(use, SchemeError):
                raise use
            return use
        test = _ask("callable(globals().get(a))", rival)
        if isinstance(use, SchemeError):
            return If(test, call, Call(Reference(_RAISE), [Constant(use)], use.place))
        # (cut + 1 <>) goes on meaning the macro, since no procedure could be given <>.
        for variable, where in unbound_in_call.items():
            if variable not in unbound_in_use and where.parent is scope:
                test = If(test, _ask("a in globals()", variable), Constant(FALSE))
        return If(test, call, use)

    def _reading(
        self, form: Value, meaning: Binding, scope: Scope
    ) -> tuple[Node | SchemeError, dict[Global, Scope]]:
        """The form under one meaning of its head, and the unbound variables that it then uses."""
        meanings, depth, start = self._meanings, self.depth, len(self._unbound)
        self._meanings = meanings | {identifier(form.car, form).name: meaning}
        try:
            return self.body([form], scope, form), dict(self._unbound[start:])
        except SchemeError as error:
            error.place = error.place or self.place
            return error.with_traceback(None), {}
        finally:
            self._meanings, self.depth = meanings, depth


def _ask(template: str, variable: Global) -> Node:
    """A test of the namespace, at run time."""
    return Inline(template, [Constant(global_key(variable.name, variable.owner))], is_test=True)


def _rival(name: Name, scope: Scope) -> Global | None:
    """The variable that may yet take the place of a built-in macro."""
    top = scope.top
    is_macro = isinstance(scope.lookup(name), Macro)
    if is_macro and top.libraries.may_give_way(name.name, top) and scope.unclaimed(name) is top:
        return Global(name.name, top.owner)
    return None


def _calls_constant(call: Node) -> bool:
    """A clause such as ("OK" 'done) is no operand."""
    operands = call.operands if isinstance(call, Call) else []
    return any(isinstance(each, Call) and isinstance(each.operator, Constant) for each in operands)
