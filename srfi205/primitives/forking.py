"""Forked copies of the script, for simulated devices and for the earlier interfaces."""

from __future__ import annotations

import os
from typing import NoReturn

from interpreter.data.errors import Exit, SchemeError, Signalled
from interpreter.data.types import Procedure, Symbol
from interpreter.loader.evaluator import Evaluator
from interpreter.outcome.ending import end_process
from interpreter.ports.output import flush_all, make_way
from interpreter.primitives.declare import primitive
from interpreter.system import exits, signals
from srfi205.process import children
from srfi205.terminal import scopes
from srfi205.terminal.errors import system_call


@primitive("%fork")
def fork(who: Symbol) -> int:
    if not (pid := fork_script()):
        signals.listen()
    else:
        children.Child(pid, is_kept=True)
    return pid


def fork_script() -> int:
    make_way()
    scopes.stop_lingering()
    children.keep_statuses()
    return int(system_call("fork", os.fork))


@primitive("%finish-child")
def finish_child(evaluator: Evaluator, thunk: Procedure) -> NoReturn:
    """Runs the thunk as all of a program, beyond the reach of its parent's handlers and winds."""
    ending = None
    try:
        try:
            evaluator.run(thunk)
        finally:
            flush_all()
    except (SchemeError, Exit, Signalled) as caught:
        ending = caught
    exits.run(exits.TERMINALS)
    end_process(ending, evaluator)
