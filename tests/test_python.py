"""The interface for Python programs."""

import errno
import functools
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from unittest.mock import MagicMock

import pytest
from support import output, script

import srfi205
from interpreter import Interpreter, SchemeError, char, symbol


@pytest.fixture
def scheme():
    return srfi205.Scheme()


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("#t", True),
        ("1", 1),
        ("1/2", Fraction(1, 2)),
        ("1.0+2.0i", 1 + 2j),
        ('"s"', "s"),
        ("'(a (#\\b) ())", [symbol("a"), [char("b")], []]),
        ("#(1 #u8(2))", (1, b"\2")),
        ("(if #f #f)", None),
    ],
)
def test_values_go_both_ways(scheme, source, value):
    assert scheme.eval(source) == value
    assert type(scheme.eval(source)) is type(value)
    scheme["x"] = value
    assert scheme.eval(f"(equal? x {source})") is True


def test_other_values_pass_unchanged(scheme):
    scheme["thing"] = thing = {1, 2}
    scheme["pair"] = scheme.eval("(define p (cons 1 2)) p")
    assert scheme.eval("(list thing (eq? p pair))") == [thing, True]
    with pytest.raises(SchemeError, match="expected a number"):
        scheme.eval("(- thing thing)")
    with pytest.raises(SchemeError, match="circular"):
        scheme.eval("'#0=(#0#)")


def test_functions_go_both_ways(scheme):
    scheme["twice"] = lambda function, x=1: function(function(x))
    assert scheme.eval("(twice (lambda (x) (* x 3)))") == 9
    assert scheme["map"](str.upper, ["a"]) == ["A"]
    with pytest.raises(SchemeError, match="twice: expected 1 to 2 arguments, got 0"):
        scheme.eval("(twice)")


class Proxy:
    def __call__(self):
        return 1

    def __getattr__(self, name):
        raise ConnectionError

    def __len__(self):
        return 0


@pytest.mark.parametrize("thing", [len, dict, Proxy(), MagicMock(), {}], ids=range(5))
def test_an_object_keeps_its_identity(scheme, thing):
    scheme["a"] = scheme["b"] = thing
    assert scheme["a"] is thing
    assert scheme.eval("(eq? a b)") is True


def test_a_procedure_keeps_its_identity_but_a_decorator_counts(scheme):
    car = scheme["car"]
    assert (car is scheme["car"], car.__name__) == (True, "car")
    scheme["same"], scheme["decorated"] = car, functools.wraps(car)(lambda: car([5]))
    assert scheme.eval("(list (eq? same car) (decorated))") == [True, 5]


def test_in_says_whether_a_variable_has_a_value(scheme):
    scheme.eval("(define loop '#0=(#0#)) (define (f) later)")
    names = ["car", "loop", "later", "if", "", 0]
    assert [name for name in names if name in scheme] == ["car", "loop"]


@pytest.mark.parametrize(
    "misuse",
    [list, lambda s: s[0], lambda s: s.__setitem__(0, 1), lambda s: s.eval(b"1"), symbol, char],
)
def test_misuse_is_a_type_error(scheme, misuse):
    with pytest.raises(TypeError):
        misuse(scheme)


def test_an_exception_that_cannot_be_printed(scheme):
    class Unprintable(Exception):
        __str__ = None

    scheme["fail"] = MagicMock(side_effect=Unprintable)
    with pytest.raises(SchemeError, match="fail: Unprintable") as caught:
        scheme.eval("(fail)")
    assert type(caught.value.__cause__) is Unprintable


def test_errors_cross_the_boundary(scheme):
    scheme["call"] = lambda thunk: thunk()
    scheme["parse"] = int
    assert "ValueError" in scheme.eval('(guard (e (#t (error-object-message e))) (parse "x"))')
    assert scheme.eval("(guard (e (#t e)) (call (lambda () (raise 7))))") == 7
    with pytest.raises(SchemeError, match="cannot be reached") as caught:
        scheme.eval("(call/cc (lambda (k) (call (lambda () (k 1)))))")
    with pytest.raises(SchemeError) as caught:
        scheme.eval("\n (car 1)", "mine")
    assert (str(caught.value), caught.value.place) == (
        "car: expected a pair, got 1",
        ("mine", 2, 2),
    )
    with pytest.raises(SystemExit, match="3"):
        scheme.eval("(exit 3)")


def test_interpreters_are_separate(scheme):
    script(
        "(define-library (a) (import (scheme base)) (export x) (begin (define x 1)))", "lib/a.sld"
    )
    plain = Interpreter(["lib"], cache=True)
    assert plain.load(script("(import (a)) x")) == 1
    assert Interpreter("lib").eval("(import (a)) x") == 1
    for other, name in (scheme, "x"), (plain, "stty"):
        with pytest.raises(SchemeError, match="unbound"):
            other[name]


def test_threads_take_turns(scheme):
    count = scheme.eval("(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) f")
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(count, [20000] * 6)) == [20000] * 6


def test_importing_and_evaluating_change_nothing():
    source = """
import gc, signal, sys
def settings():
    handlers = [signal.getsignal(number) for number in signal.valid_signals()]
    return handlers, gc.get_threshold(), sys.getrecursionlimit(), sys.get_int_max_str_digits()
before = settings()
import interpreter, srfi205
with_modes = srfi205.raw_mode, "interpreter.data" in sys.modules
print(1, end="")
srfi205.Scheme().eval("(display 2)")
print(3, before == settings(), with_modes[1])
"""
    assert output("-c", source, program=[sys.executable], PYTHONUNBUFFERED="") == "123 True False\n"


def test_modes_are_context_managers(terminal):
    before, handler = terminal.state(), signal.getsignal(signal.SIGTERM)
    with pytest.raises(ZeroDivisionError), srfi205.raw_mode(terminal.terminal, min=0, time=2):
        with srfi205.cooked_mode(terminal.terminal), srfi205.without_echo(terminal.terminal):
            assert terminal.has("ICANON", "-ECHO")
        with srfi205.rare_mode(terminal.terminal):
            assert terminal.has("-ICANON", "ISIG")
        assert terminal.has("-ISIG", "VMIN=0", "VTIME=2")
        raise ZeroDivisionError
    assert (terminal.state(), signal.getsignal(signal.SIGTERM)) == (before, handler)


def test_stty(terminal):
    fd, before = terminal.terminal, terminal.state()
    saved = srfi205.stty(fd, "state-object", "no-echo", ("intr", "^A"))
    assert terminal.has("-ECHO", "VINTR=1")
    assert ("intr", "^A") in srfi205.stty(fd, "get")
    srfi205.stty(fd, ("state-object", saved))
    with pytest.raises(srfi205.TerminalError) as caught:
        srfi205.stty(fd, "tostop", "parenb")
    assert (caught.value.errno, caught.value.refused) == (errno.EINVAL, ["parenb"])
    with pytest.raises(srfi205.SettingError):
        srfi205.stty(fd, "tostop", ("min", True))
    assert terminal.state() == before


def test_a_python_program_is_restored_on_sigterm(terminal):
    before = terminal.state()
    source = "import srfi205\nwith srfi205.raw_mode():\n    input('ready')"
    terminal.start([sys.executable, "-c", source])
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    terminal.child.send_signal(signal.SIGTERM)
    assert (terminal.finish(), terminal.state()) == (-signal.SIGTERM, before)
