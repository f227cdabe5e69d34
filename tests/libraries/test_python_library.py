"""(ttyscheme python)."""

import gc
import signal
import sqlite3
import sys
from contextlib import closing

import pytest
from support import ROOT, TTYSCHEME, command, failure, output, result, script

from interpreter import Interpreter, SchemeError

# Python 3.12 has a limit of its own on calls through C, which comes before ours.
TOO_DEEP = "maximum recursion depth" if sys.version_info[:2] == (3, 12) else "more than 1,000 deep"

PRELUDE = """
(define py (python-import "builtins"))
(define (python source) (python-send py "eval" source (python-dict)))
(define (send module . call) (apply python-send (python-import module) call))
(define (message thunk) (guard (e (#t (error-object-message e))) (thunk)))
(define (thread thunk) (send "threading" "Thread" (python-keywords 'target thunk 'daemon #t)))
"""
# A context manager that says how it was left.
MANAGER = """
class Manager:
    def __enter__(self):
        return 7
    def __exit__(self, kind, exception, traceback):
        print("left", kind and kind.__name__)
        return kind is KeyError
"""
WITH = '(define (manager) (send "manager" "Manager"))'


@pytest.fixture(scope="module")
def written():
    scheme = Interpreter()
    scheme.eval(PRELUDE)
    return lambda source: scheme.eval(f'(format "~s" (let () {source}))')


@pytest.mark.parametrize(
    ("source", "value"),
    [
        (
            '(python-call (python-ref (python-import "zlib") "crc32") (string->utf8 "123456789"))',
            "3421780262",
        ),
        ('((python-ref (python-import \'os) \'path.join) "a" "b")', '"a/b"'),
        ("(python-send py 'sorted '(1 3 2) (python-keywords 'key - \"reverse\" #t))", "(1 2 3)"),
        ('(python-str (send "datetime" "date.fromordinal" 1))', '"0001-01-01"'),
        ('(python-ref (python-ref py "int") "__name__")', '"int"'),
        (
            '(define o (send "types" "SimpleNamespace")) (python-set! o "a" o) (python-set! o "a.b" 1/2) (list (python-ref o "b") (eq? o (python-ref o "a")) o)',
            "(1/2 #t #<python SimpleNamespace>)",
        ),
        (
            '(define d (python-dict "a" 1 2 #(3))) (python-item-set! d "b" #f) (python-item-delete! d "a") (list (python-item d 2) (python-contains? d "a") (python-dict->alist d))',
            '(#(3) #f ((2 . #(3)) ("b" . #f)))',
        ),
        (
            """(send "json" "dumps" (alist->python-dict '(("a" 1) ("b" . 2) ("a" . 3))))""",
            r'"{\"a\": [1], \"b\": 2}"',
        ),
        (
            "(define l (scheme->python '(1))) (python-send l 'append 2) (list l (python->scheme l))",
            "(#<python list> (1 2))",
        ),
        ('(python-ref (python-send/raw (python-import "time") "gmtime" 0) "tm_year")', "1970"),
        (
            "(list (python-call/raw values 1) (python-item/raw '(\"\") 0) (python-ref/raw 1 'real))",
            "(#<python int> #<python str> #<python int>)",
        ),
        ('(map python-object? (list py (python "len") car 1))', "(#t #t #f #f)"),
        ('(map python-none? (list (python "None") python-none #f))', "(#t #t #f)"),
        ('((python "sorted") #(1 2) (python-keywords "reverse" #t))', "(2 1)"),
        ('(python->list (python "range(3)"))', "(0 1 2)"),
        (
            '(call/cc (lambda (k) (python-for-each (lambda (n) (if (> n 2) (k n))) (send "itertools" "count"))))',
            "3",
        ),
        (
            "(guard (e ((python-error? e 'LookupError) (list (python-error-type e) (error-object-message e) (python-ref (python-error-exception e) 'args)))) (python-item (python-dict) 1))",
            '("KeyError" "python-item: KeyError: 1" #(1))',
        ),
        (
            '(guard (e (#t (map (lambda (type) (python-error? e type)) (list (python "ValueError") "json.decoder.JSONDecodeError" "OSError")))) (send "json" "loads" ""))',
            "(#t #t #f)",
        ),
        (
            '(guard (e (#t e)) (python-call (python "lambda f: f()") (lambda () (raise \'up))))',
            "up",
        ),
        ("(define p (make-parameter 1)) (parameterize ((p 2)) (python-call (lambda () (p))))", "2"),
        (
            '(define later (python-send py "map" (lambda (x) (* x x)) #(2 3))) (python->list later)',
            "(4 9)",
        ),
        (
            '(let deep ((n 6000)) (if (= n 0) 0 (+ (python-send py "len" "a") (deep (- n 1)))))',
            "6000",
        ),
        (
            '(call-with-values (lambda () (python-with ((a (send "contextlib" "nullcontext" 1)) (b (send "contextlib" "nullcontext" a))) (values a b))) list)',
            "(1 1)",
        ),
    ],
)
def test_values(written, source, value):
    assert written(source) == value


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(python-ref py 5)", "python-ref: expected a name"),
        ("(python-call 5)", "python-call: TypeError: 'int' object is not callable"),
        ("(python-keywords 'a)", "there is no value after a"),
        ("(alist->python-dict '(1))", "expected a pair"),
        ("(python-for-each car 1)", "not iterable"),
        (
            "(python-with ((x 1)) x)",
            "python-with: TypeError: 'int' object is not a context manager",
        ),
        ('(python "next(iter(()))")', "python-send: StopIteration$"),
        ('(python "(_ for _ in ()).throw(GeneratorExit)")', "GeneratorExit"),
        ("(call/cc (lambda (k) (python-call (lambda () (k 1)))))", "cannot be reached"),
        ("((python-call (lambda () (call/cc values))) 1)", "cannot be reached"),
        (
            '((python-with (((send "contextlib" "nullcontext"))) (call/cc values)) 1)',
            "cannot go back",
        ),
        ("(define (f) (python-call f)) (f)", TOO_DEEP),
        ('(python-import "not_installed")', f"'not_installed'.* {sys.executable} -m pip install"),
    ],
)
def test_errors(written, source, message):
    with pytest.raises(SchemeError, match=message):
        written(source)


def test_a_caught_exception_frees_its_objects_at_once(written):
    source = """
        (define weak (send "weakref" "WeakSet"))
        (do ((i 0 (+ i 1))) ((= i 20))
          (let ((manager (send "contextlib" "nullcontext")))
            (python-send weak "add" manager)
            (guard (e (#t #f)) (python-with ((manager)) (python-send py "int" manager)))))
        (python-send py "len" weak)"""
    gc.disable()
    try:
        assert int(written(source)) <= 2
    finally:
        gc.enable()


def test_a_missing_module_under_pipx(written, monkeypatch, tmp_path):
    script("{}", "venvs/ttyscheme/pipx_metadata.json")
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "venvs/ttyscheme"))
    with pytest.raises(SchemeError, match="pipx inject ttyscheme PACKAGE"):
        written('(python-import "not_installed")')


def test_with_is_left_on_every_way_out():
    script(MANAGER, "folder/manager.py")
    source = """
        (python-with ((x (manager))) (display x))
        (call/cc (lambda (k) (python-with (((manager))) (k 1))))
        (python-with (((manager))) (python "{}[1]"))
        (guard (e (#t (display e))) (guard (e (#f 1)) (python-with (((manager))) (raise 'x))))
        (guard (e (#t #f)) (python-with (((manager))) (python "1/0")))
        (python-with (((manager))) (python-call (lambda () (exit 3))))"""
    done = command(script(PRELUDE + WITH + source, "folder/script.scm"))
    ways = "7left None\nleft None\nleft KeyError\nleft Raised\nxleft ZeroDivisionError\n"
    assert (done.returncode, done.stdout, done.stderr) == (3, ways + "left SystemExit\n", "")


def test_output_to_a_file_keeps_its_order_and_python_may_exit():
    source = script(PRELUDE + '(display 1) (python "print(2)") (display 3) (send "sys" "exit" 4)')
    shell = ["sh", "-c", '"$@" >out; echo $?; cat out', "sh", *TTYSCHEME]
    assert output(source, program=shell, PYTHONUNBUFFERED="") == "4\n12\n3"


def test_callbacks_in_other_threads_keep_their_own_dynamic_state():
    source = """
        (define p (make-parameter 'outside))
        (define (work n)
          (let ((before (p)))
            (parameterize ((p n))
              (guard (e (#t (list before e (p))))
                (send "time" "sleep" 0.001)
                (let deep ((k 6000)) (if (= k 0) (raise (p)) (+ 1 (deep (- k 1)))))))))
        (parameterize ((p 'main))
          (python-with ((pool (send "concurrent.futures" "ThreadPoolExecutor" 4)))
            (write (python->list (python-send pool "map" work (iota 12)))))
          (write (p)))
        (define failing (thread (lambda () (car 1))))
        (python-send failing "start")
        (python-send failing "join")"""
    done = command(script(PRELUDE + source))
    assert done.stdout == "(" + " ".join(f"(outside {n} {n})" for n in range(12)) + ")main"
    assert done.stderr.startswith("script.scm:19:44: car: expected a pair, got 1\n")


@pytest.mark.parametrize(
    "wait",
    [
        '(say \'ready) (send "time" "sleep" 1000)',
        "(python-send (thread (lambda () (say 'ready) (sleep 1000))) 'start) (send 'time 'sleep 1000)",
    ],
)
def test_ctrl_c_in_a_long_call_restores_the_terminal(terminal, wait):
    script(MANAGER, "manager.py")
    before = terminal.state()
    terminal.run(
        PRELUDE + WITH + f"(with-rare-mode port (lambda _ (python-with (((manager))) {wait})))"
    )
    terminal.expect("ready")
    assert terminal.has("-ICANON")
    terminal.press("\x03")
    assert (terminal.finish(), terminal.state()) == (-signal.SIGINT, before)
    terminal.expect("left Signalled")


def test_the_sqlite_example(terminal, second_terminal):
    example = str(ROOT / "examples/sqlite-logger.scm")
    terminal.start([*TTYSCHEME, example, second_terminal.name, "log.db", "-n", "4"])
    terminal.expect("Logging")
    second_terminal.type(b"t=21\r\nnoise\r\nt=22\r\n'); drop=1/2\r\n\x1b[2J=1\r\n")
    terminal.shows("t: 2 readings, mean 21.5")
    assert terminal.finish() == 0
    with closing(sqlite3.connect("log.db")) as db:
        rows = db.execute("select name, value from readings").fetchall()
    assert rows == [("t", 21), ("t", 22), ("'); drop", 0.5), ("\x1b[2J", 1)]
    assert b"\x1b" not in terminal.output


NESTING = """
(define (nest wrap n) (do ((n n (- n 1)) (x 0 (wrap x))) ((= n 0) x)))
(define (round-trip x) (python->scheme (scheme->python x)))
(define (beneath calls thunk) (if (= calls 0) (thunk) (car (list (beneath (- calls 1) thunk)))))
"""


@pytest.mark.parametrize("wrap", ["list", "vector", "(lambda (x) (list 1 x #(2) '()))"])
def test_how_deep_a_value_may_nest_does_not_depend_on_the_stack(wrap):
    source = f"""(define x (nest {wrap} 9999))
        (map (lambda (calls) (beneath calls (lambda () (equal? x (round-trip x))))) '(0 980))"""
    assert result(NESTING + source) == "(#t #t)"


def test_a_value_may_share_parts_but_not_contain_itself_or_nest_without_limit():
    assert result(NESTING + "(round-trip '(#0=(1) #0# #(#0#)))") == "((1) (1) #((1)))"
    assert "10,000 deep at most" in failure(NESTING + "(round-trip (nest vector 10001))")
    assert "circular" in failure(NESTING + "(round-trip '#0=(1 #(2 #0#)))")
    own_item = """(define x (scheme->python '())) (python-send x "append" x) (python->scheme x)"""
    assert "circular" in failure(own_item)


def test_eval_and_exec_share_variables_that_are_not_those_of_the_bridge():
    source = """(define py (python-import "builtins"))
        (python-send py "exec" "import math\\ndef area(r): return math.floor(math.pi * r * r)")
        (list ((python-ref py "eval") "area(10)")
              (python-send py "eval" "'Bridge' in globals() or 'arguments' in dir()")
              (python-send py "eval" "area" (python-dict "area" 1)))"""
    assert result(source) == "(314 #f 1)"
