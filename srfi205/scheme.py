"""Scheme from Python, with the terminal libraries."""

from __future__ import annotations

from interpreter.api import Interpreter
from srfi205.host import TerminalHost


class Scheme(Interpreter):
    """An `interpreter.Interpreter` that sees all that a ttyscheme script does."""

    _host = TerminalHost
