"""Seeded properties of the reader, the expander and the primitives."""

import math
import random
import re
import struct
from contextlib import suppress
from itertools import filterfalse

import pytest
from support import evaluator, result

from interpreter.data.equivalence import equal
from interpreter.data.errors import SchemeError
from interpreter.data.numbers import ratio, rectangular
from interpreter.data.printer import write, write_shared
from interpreter.data.types import (
    FALSE,
    NIL,
    TRUE,
    Bytevector,
    String,
    Vector,
    char,
    make_list,
    symbol,
    unlist,
)
from interpreter.ports.input import Input
from interpreter.ports.matchers import Line
from interpreter.primitives.declare import primitives_of
from interpreter.reader.parser import read
from interpreter.runtime.calls import arities

ALPHABET = " \t\n\r\0\x1b\x7f\"\\|;#'`,.()[]+-/@019aeinfxλ\u00a0\u201c\u2028\ufeff😀"


def datum(chance, depth, made):
    def text():
        return "".join(chance.choices(ALPHABET, k=chance.randrange(5)))

    def real():
        bits = struct.unpack("d", chance.randbytes(8))[0]
        exact = ratio(chance.randrange(-(10**25), 10**25), chance.choice([1, 1, 7, 10**20]))
        return chance.choice([bits, exact, 0, 1, -1, -0.0, math.inf, math.nan])

    def items():
        return [datum(chance, depth - 1, made) for _ in range(chance.randrange(4))]

    atoms = [
        real,
        lambda: rectangular(real(), real()),
        lambda: String(text()),
        lambda: symbol(text()),
        lambda: char(chance.choice(ALPHABET)),
        lambda: Bytevector(bytearray(chance.randbytes(2))),
        lambda: chance.choice([TRUE, FALSE, NIL, *made]),
    ]
    compounds = [lambda: make_list(items(), datum(chance, 0, made)), lambda: Vector(items())]
    made.append(chance.choice(atoms + compounds * 4 * (depth > 0))())
    return made[-1]


def test_what_is_written_reads_back():
    chance = random.Random(205)
    for _ in range(1500):
        made = []
        value = datum(chance, 3, made)
        for vector in [each for each in made if type(each) is Vector][:1]:
            vector.items.append(chance.choice(made))  # Sometimes a cycle.
        for text in write(value), write_shared(value):
            source = Input(None, f"{text} rest".encode())
            assert equal(read(source), value), text
            assert source.read(Line()).text == " rest"


WORDS = """( ( ( ( ) ) ) ) ( ) . ' ` , ,@ #( #; #0= #0# " #\\ | x y 1 "s" ... _ else => quote lambda if
    set! begin define define-syntax syntax-rules let let* letrec let-syntax let-values do cond case
    guard define-record-type define-values cond-expand import define-library export parameterize
    case-lambda include car list or and"""


def scrambled(chance):
    words = chance.choices(WORDS.split(), k=chance.randrange(1, 14))
    return "(" + " ".join(words) + ")" * max(0, 1 + words.count("(") - words.count(")"))


def test_scrambled_programs_compile_or_raise_a_condition():
    chance = random.Random(7)
    builder = evaluator().builder
    compiled = 0
    for _ in range(3000):
        source = scrambled(chance)
        with suppress(SchemeError):
            builder.compile(
                builder.read(source.encode(), "<fuzz>"), builder.new_toplevel(True, False)
            )
            compiled += 1
    assert 30 < compiled < 2900


SAMPLES = """(list 0 1 -1 2 300 1.5 2.0 +nan.0 -inf.0 1/2 +i (expt 10 400) #t #f '() 'a #\\a "" (string #\\a #\\b)
    (let ((s (string #\\a))) (string-set! s 0 #\\b) s) (list 1 2) (cons 1 2) (list (list 'a 1)) (vector 1 2)
    (bytevector 1 2) (lambda x 1) (if #f #f) (eof-object) (open-input-string "a") (open-output-string)
    (make-hash-table) (guard (e (#t e)) (error "e")))"""
# Any object will do for these, and they end the process.
EXITS = {"exit", "emergency-exit", "test-exit", "usage-error"}
# With some of the samples, these would wait, count for ever, start a program, open a device or a socket
# or change this process.
RISKY = re.compile(
    "sleep|read-password|wait-for-.*|fd->port|run-program|spawn-on-pty|open-serial-port"
    "|list-tabulate|.*unfold.*|edit-line|with-user-terminal|interact|simulate-device|call-with-pty"
    "|nice|set-umask!|set-current-directory!|.*-environment-variable!|create-.*"
    "|open-tcp-port|tcp-listen"
)
UNFIT = "(list 'a #\\a +i (cons 1 2) (vector 1 2) (eof-object))"
PYTHON_WORDS = re.compile(
    "(?<!error )(?<!state )(?<!eof )object|operand|'int'|NoneType|Error|indices|argument must|math "
)


def default_procedures():
    exporters = evaluator().builder.exporters
    defaults = set(evaluator().host.defaults)
    return sorted(name for name in exporters if defaults & set(exporters[name]))


def call_with_samples(names, samples, at_least, imports=""):
    """Calls each procedure in many ways, and says how many of the names were procedures."""

    def evaluate(source):
        return environment.evaluate(own.read(source.encode(), "<test>"))

    own = evaluator.__wrapped__()  # The calls set parameters, which other tests must not see.
    environment = own.environment(sees_defaults=True)
    make_samples = evaluate(f"(lambda () {samples})")
    attempt = evaluate("""(lambda (f . x) (guard (e (#t e))
        (parameterize ((current-input-port (open-input-string ""))) (apply f x) #f)))""")
    evaluate(imports)
    called = 0
    for name in names:
        try:
            procedure = environment.evaluate([symbol(name)])
        except SchemeError:  # A keyword.
            continue
        called += callable(procedure)
        chance = random.Random(name)
        for least, most in arities(procedure) if callable(procedure) else ():
            values = unlist(own.run(make_samples))[0]
            counts = range(max(least, at_least), 1 + (least + 2 if most is None else most))
            for count in chance.choices(counts, k=40) if counts else ():
                outcome = own.run(attempt, procedure, *chance.choices(values, k=count))
                if isinstance(outcome, SchemeError) and name != "error" and "python" not in name:
                    assert not PYTHON_WORDS.search(outcome.message), (name, str(outcome))
    return called


def test_ill_typed_arguments_give_results_or_conditions(capfd):
    names = [name for name in default_procedures() if name not in EXITS]
    assert call_with_samples(filterfalse(RISKY.fullmatch, names), SAMPLES, 0) > 500
    assert call_with_samples(filter(RISKY.fullmatch, names), UNFIT, 1) > 10


@pytest.mark.parametrize(
    "library",
    [
        "scsh tty",
        "gauche termios",
        "gauche base",
        "ncurses extra",
        "posix tty",
        "chibi stty",
        "guile",
    ],
)
def test_ill_typed_arguments_in_the_earlier_interfaces(library):
    names = evaluator().library(f"({library})").exports
    assert call_with_samples(names, UNFIT, 1, f"(import ({library}))") >= 5


def inline_primitives():
    for name in default_procedures():
        owner, original = evaluator().builder.default_export(name)
        if "." in owner and primitives_of(owner)[original].inline:
            yield name, primitives_of(owner)[original]


@pytest.mark.parametrize("count", [1, 2, 3])
def test_inline_code_agrees_with_the_checked_primitive(count, monkeypatch):
    def outcome(procedure, picks):
        samples = unlist(evaluator().run(make_samples))[0]
        arguments = [samples[pick] for pick in picks]
        try:
            return write(make_list([evaluator().run(procedure, *arguments), *arguments]))
        except SchemeError as error:
            return error.who

    def evaluate(source):
        return evaluator().run_program(source.encode(), "<test>")

    make_samples = evaluate(f"(lambda () {SAMPLES})")
    size = int(result(f"(length {SAMPLES})"))
    chance = random.Random(count)
    names = " ".join("abc"[:count])
    compared = 0
    for name, declaration in inline_primitives():
        as_value, inline = evaluate(name), evaluate(f"(lambda ({names}) ({name} {names}))")
        with monkeypatch.context() as patch:
            patch.setattr(declaration, "inline", "")
            checked = declaration.load(evaluator().host, evaluator())
        if not any(low <= count <= (high or 9) for low, high in arities(checked)):
            continue
        singles = [[k] * count for k in range(size)]
        for picks in singles + [
            chance.choices(range(size), k=count) for _ in range(60 * (count > 1))
        ]:
            expected = outcome(checked, picks)
            assert outcome(inline, picks) == outcome(as_value, picks) == expected, (name, picks)
            compared += 1
    assert compared > 1000
