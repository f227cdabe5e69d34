"""Whole files, and the rows of a CSV file (RFC 4180)."""

from __future__ import annotations

import os
import re
from sys import maxsize

from interpreter.data.numbers import Rational, to_float
from interpreter.data.printer import display
from interpreter.data.types import EOF, Bytevector, String, Value
from interpreter.ports.descriptors import Descriptor, open_fd
from interpreter.ports.input import Input, Matcher
from interpreter.ports.matchers import Bytes, Characters
from interpreter.ports.port import Port
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.output import put

# In East Asia a spreadsheet takes the full-width signs too.
_FORMULA = re.compile(r"[\t\r]|\s*[-+=@\uff0d\uff0b\uff1d\uff20]")
_NEGATIVE_NUMBER = re.compile(r"-([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
# In some countries a spreadsheet splits rows at semicolons.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def _contents(path: str, matcher: Matcher, empty: Value) -> Value:
    reader = Input(Descriptor(open_fd(path, os.O_RDONLY), is_owned=True))
    port = Port(path, reader)
    try:
        return empty if (contents := reader.read(matcher)) is EOF else contents
    finally:
        port.close()


@primitive("file->bytevector")
def file_to_bytevector(path: str) -> Value:
    """All the bytes of the file."""
    return _contents(path, Bytes(maxsize), Bytevector(bytearray()))


@primitive("file->string")
def file_to_string(path: str) -> Value:
    """All the text of the file, as read-string would read it."""
    return _contents(path, Characters(maxsize), String(""))


def _cell(field: Value) -> str:
    # A spreadsheet would take 1/2 for a date.
    text = display(to_float(field) if type(field) is Rational else field)
    if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


@primitive("write-csv-row")
def write_csv_row(fields: list[Value], port: Port | None = None) -> None:
    """Writes a list as one line of CSV. Each field is as display shows it, with ratios in decimal.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.
    """
    cells = [_cell(field) for field in fields]
    # A blank line would be a row with no field at all.
    put('""\n' if cells == [""] else ",".join(cells) + "\n", port)
