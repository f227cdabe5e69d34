"""The kinds of argument that several libraries share."""

from __future__ import annotations

from interpreter.data.types import FALSE, Char, String
from interpreter.primitives.arguments import KINDS, kind

Text = str
Positive = int
Limit = int
"""An index, or #f for none."""

kind("Text", "a string or a character", lambda x: type(x) in (String, Char), lambda x: x.text)
kind("Positive", "a positive exact integer", lambda x: type(x) is int and x > 0)
KINDS["Limit"] = lambda value: None if value is FALSE else KINDS["Index"](value)
