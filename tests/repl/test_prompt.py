"""The REPL on a terminal, seen through a terminal emulator."""

import re
import signal
import stat
from pathlib import Path

import pytest
from support import TTYSCHEME, script

from interpreter.system.waiting import Deadline
from srfi205.conformance import catalogue

HISTORY = Path("state/ttyscheme/history")


class Prompt:
    def __init__(self, terminal, *arguments, **environment):
        self.terminal = terminal
        self.before = terminal.state()
        terminal.start([*TTYSCHEME, *arguments], environment)
        self.wait()

    def wait(self):
        terminal = self.terminal
        terminal.until(
            lambda: (
                terminal.text().endswith("\n>")
                and terminal.is_idle()
                and terminal.has("-ECHO", "OPOST")
            )
        )

    def enter(self, keys, expected):
        self.terminal.press(keys)
        self.terminal.shows(expected)
        self.wait()


@pytest.fixture
def prompt(terminal):
    return Prompt(terminal)


def test_enter_indents_until_the_form_is_complete(prompt):
    lines = [
        "> (define (f x)",
        "    (if (odd? x)",
        '        "a',
        '  b"',
        "        0))",
        "> (f 1)",
        '$1 = "a\\nb"',
    ]
    prompt.enter('(define (f x)\r(if (odd? x)\r"a\rb"\r0))\r(f 1)\r', "\n".join(lines))


def test_pasting_several_forms(prompt):
    prompt.enter("\x1b[200~(define a 1)\r(+ a 1)\r(* $1 3)\x1b[201~\r", "$1 = 2\n$2 = 6")


def test_completion_knows_new_definitions(prompt):
    prompt.enter("(define walrus-tusk 7)\r", "tusk 7)\n>")
    prompt.terminal.press("walr\t")
    prompt.terminal.shows("> walrus-tusk")
    prompt.enter("\r", "$1 = 7")


@pytest.mark.parametrize(
    ("typed", "completed"),
    [(",backt", ",backtrace"), (",doc vector-fil", ",doc vector-fill!"), ("`(,vector-fil", "`(,vector-fill!")],
)  # fmt: skip
def test_completion_tells_a_command_from_a_name(prompt, typed, completed):
    prompt.terminal.press(f"{typed}\t")
    prompt.terminal.shows(f"> {completed}")


@pytest.mark.parametrize(("no_color", "colour"), [("", "green"), ("1", "default")])
def test_highlighting_and_matching(terminal, no_color, colour):
    Prompt(terminal, NO_COLOR=no_color)
    terminal.press('(f "s")')
    row = terminal.screen.buffer[1]
    terminal.until(lambda: '"s")' in terminal.text() and row[2].style.reverse)
    assert row[6].style.fg == colour


def test_history_is_private_searchable_and_holds_no_program_input(terminal, second_terminal):
    first = Prompt(terminal)
    terminal.press('(string-length (read-password "pw"))\r')
    terminal.shows("\npw")
    first.enter("hunter2\r", "$1 = 7")
    first.enter("(* 6\r7)\r", "$2 = 42")
    terminal.press("\x04")
    assert (terminal.finish(), terminal.state()) == (0, first.before)
    assert (stat.S_IMODE(HISTORY.stat().st_mode), "hunter2" in HISTORY.read_text()) == (
        0o600,
        False,
    )
    second = Prompt(second_terminal)
    second_terminal.press("\x12* 6")
    second_terminal.shows("7)")
    second.enter("\r\r", "$1 = 42")


def test_history_of_format_1_opens(terminal):
    script("\n# 2026-01-01 00:00:00.000000\n+(list 1\n+  'é)\n", HISTORY)
    prompt = Prompt(terminal)
    terminal.press("\x1b[A")
    terminal.shows("'é)")
    prompt.enter("\r", "$1 = (1 é)")


def test_history_that_cannot_be_saved(terminal):
    Prompt(terminal, XDG_STATE_HOME="/dev/null").enter("1\r", "$1 = 1")


@pytest.mark.parametrize(
    "busy",
    ["(let loop () (loop))", "(read-line)", "(with-rare-mode (current-input-port) read-char)"],
)
def test_ctrl_c_keeps_the_definitions(prompt, busy):
    prompt.terminal.press(f'(define x 5) (display "go\\n") (guard (e (#t 0)) {busy})\r')
    prompt.terminal.shows("\ngo")
    prompt.terminal.type(b"\x03")
    prompt.terminal.shows("interrupted")
    prompt.wait()
    prompt.enter("(half typed\x03x\r", "$1 = 5")


def test_code_gets_the_ordinary_terminal_and_errors_return_to_the_prompt(prompt):
    prompt.enter("(with-raw-mode (current-input-port) car 1 0)\r", "car: expected a pair")
    prompt.enter('(run-program \'("stty" "-g"))\r', "$1 = 0")
    assert prompt.before.strip() in prompt.terminal.text().replace("\n", "")


def test_neither_side_steals_keys(prompt):
    prompt.enter("(read-line)\rfor the program\r(+ 1 2)\r", "$2 = 3")
    assert '$1 = "for the program"' in prompt.terminal.text()


def test_the_srfis_examples_work_at_the_prompt(prompt):
    terminal = prompt.terminal
    prompt.enter("(define port (current-input-port))\r", "port))\n>")
    prompt.enter(
        '(define (<spawn-shell-process> . ports) (apply run-program \'("sh") ports))\r',
        "ports))\n>",
    )
    keys = ["a\x03", "\r", "exit\r", "12345678\r"]
    examples = [case for case in catalogue.load(catalogue.BUNDLED) if case.example]
    for number, case in enumerate(examples):
        terminal.press(f"(list {case.example.strip()})\r".replace("\n", "\r"))
        if number < len(keys):
            terminal.until(lambda: terminal.is_idle() and not terminal.has("-ISIG", "OPOST"))
            terminal.press(keys[number])
        printed = {"example/6": f'"{terminal.name}"'}.get(
            case.name, case.printed.replace("unspecified", "#<unspecified>")
        )
        terminal.shows(f"${number + 1} = ({printed})")
        prompt.wait()


def test_output_with_no_newline_is_not_overwritten(prompt):
    prompt.enter('(display "abc")\r', "\nabc\n>")


def test_suspend_and_resume(terminal):
    terminal.shell()
    before = terminal.state()
    terminal.type(TTYSCHEME[0].encode() + b"\r")
    terminal.shows("leave.\n>")
    terminal.press("(+ 1\x1a")
    terminal.expect("shell$ ")
    assert terminal.state() == before
    terminal.press("fg\r")
    terminal.until(lambda: terminal.has("-ICANON"))
    terminal.press(" 2)\r")
    terminal.shows("$1 = 3")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT])
def test_signals_at_the_prompt(prompt, number):
    prompt.terminal.child.send_signal(number)
    assert (prompt.terminal.finish(), prompt.terminal.state()) == (-number, prompt.before)


def test_a_terminal_that_goes_away(prompt):
    prompt.terminal.unplug()
    assert prompt.terminal.child.wait(Deadline(60)) in (0, -signal.SIGHUP)


def test_a_dumb_terminal_gets_no_escapes(terminal):
    terminal.start(TTYSCHEME, {"TERM": "dumb"})
    terminal.expect("> ")
    for keys in "(+ 1\r", "2) (display 'a)\r", "\x04":
        terminal.press(keys)
    assert terminal.finish() == 0
    assert re.search(
        rb"\n> \(\+ 1\r\n2\) \(display 'a\)\r\n\$1 = 3\r\na\r\n> \r\n$", terminal.output
    )


@pytest.mark.parametrize("term", ["xterm", "dumb"])
@pytest.mark.parametrize("settings", ["'no-opost", "'no-onlcr 'ocrnl 'olcuc"])
def test_output_stays_straight_whatever_a_program_has_left(terminal, term, settings):
    terminal.start(TTYSCHEME, {"TERM": term})
    for keys, expected in [
        ("", "Ctrl-D to leave.\n>"),
        (f"(stty (current-input-port) {settings})\r", ")\n>"),
        ("(values 'a 'b)\r", "\n$1 = a\n$2 = b\n>"),
        (",doc car\r", "\n(car pair)\n  The"),
        ("(car 0)\r", "got 0\n  1 | (car 0)\n    | ^\n>"),
        ('(display "1\\n2\\n")\r', "\n1\n 2\n"),  # The program still has its own settings.
    ]:
        terminal.press(keys)
        terminal.shows(expected)
    terminal.until(lambda: terminal.text().endswith("\n>"))
    terminal.press("\x04")
    assert (terminal.finish(), terminal.has("OPOST", "ONLCR")) == (0, False)
