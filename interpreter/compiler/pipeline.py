"""Runs the compiler's passes in order."""

from __future__ import annotations

import marshal
import os

from interpreter.compiler.emit import emit
from interpreter.compiler.line_tables import shortened
from interpreter.compiler.loops import Loops
from interpreter.compiler.lower import Lowering
from interpreter.compiler.simplify import Simplifier
from interpreter.compiler.statements import Unit, global_key
from interpreter.expander.core import Node
from interpreter.expander.scopes import TopLevel


def compile_unit(program: Node, top: TopLevel) -> Unit:
    simplifier = Simplifier(top)
    lowering = lower(simplifier.simplify(program), top, is_disposable=top.is_open)
    shadows = []
    for variable, origin in simplifier.shadows.items():
        lowering.globals.add((origin.name, origin.owner))
        shadows.append(
            (global_key(variable.name, top.owner), global_key(origin.name, origin.owner))
        )
        if variable.defined or variable.assigned:
            variable.origin, variable.defined = None, True
    # One at a time, since Python takes time quadratic in the globals that one module assigns.
    code = [shortened(emit(function, lowering.unit)) for function in lowering.functions]
    blueprint = marshal.dumps((lowering.functions, lowering.lines))
    uses = [("", library) for library in top.requires] + sorted(lowering.globals)
    top.requires = []
    main, _, parts, _, _ = lowering.functions[-1]
    return Unit(lowering.unit, code, main, parts, lowering.constants, uses, shadows, blueprint)


def lower(simplified: Node, top: TopLevel, is_disposable: bool) -> Lowering:
    loops = Loops(simplified, globals_may_change=top.is_open)
    return Lowering(simplified, f"<scheme {os.urandom(8).hex()}>", loops, is_disposable)
