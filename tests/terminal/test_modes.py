import random

import pytest
from support import evaluator

from srfi205.harness import inspection
from srfi205.terminal import platform, scopes

MODES = {
    "(with-raw-mode port (lambda () {}) 1 0)": "-ICANON -ISIG -ECHO -OPOST",
    "(with-rare-mode port (lambda () {}))": "-ICANON ISIG -ECHO",
    "(with-cooked-mode port (lambda () {}))": "ICANON ISIG ECHO OPOST",
    "(without-echo port (lambda () {}))": "-ECHO",
}
DETOURS = [
    "(call/cc (lambda (k) (fluid escape k {})))",
    "(guard (e ((number? e) #f)) {})",
    "(guard (e ((string? e) #f)) {})",
    "(begin (stty port 'no-echoctl 'tostop) {})",
]
ENDS = ["(escape #f)", "(raise 1)", "(call/cc remember)", "(revisit)", "(revisit)"]
PRELUDE = """
(define escape values) (define saved '()) (define fuel 6)
(define-syntax fluid (syntax-rules () ((_ v x body) (let ((old v)) (dynamic-wind (lambda () (set! v x)) (lambda () body) (lambda () (set! v old)))))))
(define (remember k) (set! saved (cons k saved)))
(define (revisit) (when (and (pair? saved) (> fuel 0)) (set! fuel (- fuel 1)) ((list-ref saved (modulo fuel (length saved))) #f)))
"""


def nest(chance, depth, expected):
    """Code that checks at each point that the terminal is in the mode of its place in the text."""
    check = f'(check "{" ".join(inspection.spell(*item) for item in expected.items())}")'
    steps = []
    for _ in range(chance.randint(1, 3)):
        if depth == 0 or chance.random() < 0.2:
            step = chance.choice(ENDS)
        elif chance.random() < 0.6:
            mode, changes = chance.choice(list(MODES.items()))
            inside = expected | dict(map(inspection.parse, changes.split()))
            step = mode.format(nest(chance, depth - 1, inside))
        else:
            step = chance.choice(DETOURS[: 4 if expected else 3]).format(
                nest(chance, depth - 1, expected)
            )
        steps += step, check
    return f"(begin {check} {' '.join(steps)})"


def test_any_nesting_ends_in_the_starting_state(terminal):
    start = platform.get_state(terminal.terminal)
    environment = evaluator().environment(sees_defaults=True)
    verdicts = []
    environment.define("check", lambda text: verdicts.append(terminal.has(*text.text.split())))
    for seed in range(60):
        source = f"{terminal.port} {PRELUDE} (guard (e ((number? e) #f)) {nest(random.Random(seed), 3, {})})"
        environment.evaluate(evaluator().read(source.encode(), "<nest>"))
        assert (platform.get_state(terminal.terminal), scopes.active) == (start, []), seed
    assert all(verdicts)
    assert len(verdicts) > 300


def test_proc_gets_ports_on_the_same_terminal(terminal):
    source = f"""(without-echo (open-input-file "{terminal.name}")
        (lambda (in out) (write (read-line in) out) (close-port out) (terminal-file-name in)))"""
    terminal.type(b"line\r")
    assert terminal.result(source) == f'"{terminal.name}"'
    terminal.expect('"line"')


def test_closing_the_port_inside_a_mode(terminal):
    before = terminal.state()
    terminal.result("(with-raw-mode port close-port 1 0)")
    assert terminal.state() == before


def test_each_device_has_its_own_stack(terminal, second_terminal):
    second_terminal.stty("erase", "x")
    source = f"""(define other (open-input-file "{second_terminal.name}"))
        (with-raw-mode port (lambda () (with-cooked-mode other (lambda () (car (cddddr (stty other 'get)))))) 1 0)"""
    assert terminal.result(source) == '(erase "x")'


def test_dev_tty_shares_the_stack_of_its_terminal(terminal):
    terminal.run("""(with-raw-mode port (lambda ()
        (with-cooked-mode (open-input-file "/dev/tty") (lambda (p) (say (member '(min 1) (stty p 'get)))))) 0 5)""")
    terminal.expect("((min 1) (time 0)")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            "(with-raw-mode port values 256 0)",
            "with-raw-mode: expected an integer from 0 to 255 in (min 256)",
        ),
        ("(with-raw-mode port 5 1 0)", "with-raw-mode: expected a procedure, got 5"),
        ("(with-rare-mode port (lambda (a b c d) 1))", "at most three arguments"),
        ("(terminal-discard port 99)", "expected one of terminal/discard-input"),
    ],
)
def test_bad_arguments(terminal, call, message):
    before = terminal.state()
    assert message in terminal.failure(call)
    assert terminal.state() == before
