"""Builds data from tokens, with lark."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

import lark
from lark import Lark, Transformer, UnexpectedToken

from interpreter.data.errors import IncompleteError, Place, ReadError
from interpreter.data.syntax import Identifier, SyntaxVector, syntax_list, to_datum
from interpreter.data.types import EOF, Bytevector, Pair, Symbol, Value, Vector, symbol
from interpreter.ports.input import Input
from interpreter.reader.scanner import Scanner

VERSION = f"lark {lark.__version__}"
MAX_NESTING = 200_000

_ABBREVIATIONS = {"'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote-splicing"}
_OPENERS = {"OPEN", "VECTOR", "BYTEVECTOR"}


def read(source: Input) -> Value:
    """The next datum on a port, or the eof object."""
    scanner = Scanner(source, "")
    try:
        return to_datum(scanner.parse.run(lambda: _parse(scanner)))
    except ReadError as error:
        # A port does not count its lines, so the place would be relative to this call.
        error.place = None
        raise


def read_program(text: str, name: str, fold_case: bool = False) -> list[Value]:
    """All the data in a text, as syntax."""
    scanner = Scanner(Input(None, text.encode(errors="surrogateescape")), name)
    scanner.source.fold_case = fold_case
    forms = []
    while (form := _parse(scanner)) is not EOF:
        forms.append(form)
    return forms


class _Token(NamedTuple):
    type: str
    value: Any
    place: Place


class _Label:
    """Stands for a labelled datum until all of that datum has been read."""

    datum: Value


class _Builder(Transformer[Any, Value]):
    def atom(self, parts: list[Value]) -> Value:
        _, value, place = parts[0]
        return Identifier(value, place) if type(value) is Symbol else value

    def dotted_list(self, parts: list[Value]) -> Value:
        return syntax_list(parts[1:-3], parts[0].place, parts[-2])

    def vector(self, parts: list[Value]) -> Value:
        return SyntaxVector(parts[1:-1])

    def bytevector(self, parts: list[Value]) -> Value:
        if not all(type(item) is int and 0 <= item < 256 for item in parts[1:-1]):
            raise ReadError("a bytevector holds only integers from 0 to 255", place=parts[0].place)
        return Bytevector(bytearray(parts[1:-1]))

    def abbreviation(self, parts: list[Value]) -> Value:
        (_, text, place), datum = parts
        return syntax_list([Identifier(symbol(_ABBREVIATIONS[text]), place), datum], place)

    def labelled(self, parts: list[Value]) -> Value:
        (_, label, place), datum = parts
        if datum is label:
            raise ReadError("a datum label cannot stand only for itself", place=place)
        label.datum = datum
        return datum

    def last(self, parts: list[Value]) -> Value:
        return parts[-1]

    close = dot = last

    def list(self, parts: list[Value]) -> Value:
        return syntax_list(parts[1:-1], parts[0].place)


_parser: Lark | None = None


def prepare(saved: bytes | None = None) -> Lark:
    """Makes the parser. Its tables take longer to build than most scripts take to read."""
    global _parser
    if _parser is None and saved:
        _parser = Lark.load(io.BytesIO(saved))
    if _parser is None:
        options = {"start": "datum", "parser": "lalr", "transformer": _Builder()}
        _parser = Lark.open("grammar.lark", __file__, **options)
    return _parser


def save() -> bytes:
    """What `prepare` can start from, with this version of lark."""
    prepare().save(file := io.BytesIO())
    return file.getvalue()


def _parse(scanner: Scanner) -> Value:
    labels: dict[str, _Label] = {}
    parser: Any = prepare().parse_interactive("")
    try:
        for token in _one_datum(scanner, labels):
            parser.feed_token(token)
    except EOFError:
        return EOF
    except UnexpectedToken:
        what = repr(token.value) if token.type in ("DOT", "CLOSE") else "second datum after a dot"
        raise ReadError(f"unexpected {what}", place=token.place) from None
    datum = parser.feed_eof()
    return _tie_labels(datum) if labels else datum


def _one_datum(scanner: Scanner, labels: dict[str, _Label]) -> Iterator[_Token]:
    """The tokens of the next datum. Lark would look one ahead, which a port cannot give back."""
    unclosed: list[_Token] = []
    prefixes: list[_Token] = []
    for kind, value, place in scanner.tokens():
        if kind == "LABEL":
            number, value = value[1:-1], _Label()
            labels[number] = value
        elif kind == "REFERENCE":
            if value[1:-1] not in labels:
                raise ReadError(f"undefined datum label: {value}", place=place)
            kind, value = "ATOM", labels[value[1:-1]]
        yield (token := _Token(kind, value, place))
        if kind in _OPENERS:
            unclosed.append(token)
            if len(unclosed) > MAX_NESTING:
                raise ReadError(f"data nested more than {MAX_NESTING:,} deep", place=place)
        elif kind == "CLOSE":
            _, opening, (_, line, column) = unclosed.pop()
            if (opening == "[") != (value == "]"):
                message = f"'{value}' does not match the '{opening}' at {line}:{column}"
                raise ReadError(message, place=place)
        elif kind != "ATOM" and not unclosed:
            prefixes.append(token)
        if kind in ("ATOM", "CLOSE") and not unclosed:
            while prefixes and prefixes[-1].type != "DATUM_COMMENT":
                prefixes.pop()
            if not prefixes:
                return
            prefixes.pop()
    if unclosed:
        raise IncompleteError(f"this '{unclosed[-1].value}' is never closed", place=unclosed[-1][2])
    if prefixes:
        raise IncompleteError("a datum must follow this", place=prefixes[-1].place)
    raise EOFError


def _tie_labels(datum: Value) -> Value:
    seen = set()
    work = []

    def tie(part: Value) -> Value:
        while type(part) is _Label:
            part = part.datum
        if isinstance(part, (Pair, Vector)) and part not in seen:
            seen.add(part)
            work.append(part)
        return part

    datum = tie(datum)
    while work:
        part = work.pop()
        if isinstance(part, Pair):
            part.car, part.cdr = tie(part.car), tie(part.cdr)
        else:
            part.items = [tie(item) for item in part.items]
    return datum
