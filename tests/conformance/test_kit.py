"""The conformance kit passes ttyscheme, and catches implementations that are wrong."""

import os
import re
import shlex
import signal
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import PATIENCE, ROOT, TTYSCHEME, command, evaluator, is_alive, output, script

from srfi205.conformance import catalogue, runner, survey
from srfi205.conformance.steps import Trial

KIT = [str(Path(TTYSCHEME[0]).with_name("srfi205-conformance"))]
CASES = {case.name: case for case in catalogue.load(catalogue.BUNDLED)}


@pytest.mark.parametrize("name", CASES)
def test_ttyscheme_conforms(name):
    case = CASES[name]
    result = runner.run(case, [*TTYSCHEME, "{}"], 60)
    assert result.verdict == (
        "skipped" if case.skip else "departs" if case.departure else "passed"
    ), result


def wrong(name, definition):
    """A command for an implementation that is ttyscheme's but for one procedure."""
    exports = " ".join(evaluator().library("(srfi 205)").exports)
    imports = f"(scheme base) (rename (srfi 205) ({name} right))"
    script(
        f"(define-library (wrong) (import {imports}) (export {exports}) (begin {definition}))",
        "wrong.sld",
    )
    script(
        f'sed "s/(srfi 205)/(wrong)/" "$1" > "$1.scm" && exec {TTYSCHEME[0]} -I . "$1.scm"',
        "wrong.sh",
    )
    return "sh wrong.sh {}"


NO_RESTORE = "(let* ((s (stty p 'state-object 'no-echo 'no-echoe 'no-echok)) (r (proc p))) (stty p (list 'state-object s)) r)"
FAULTS = [
    ("with-raw-mode", "(p proc min time) (right p proc time min)", "raw/flags"),
    ("with-raw-mode", "(p proc min time) (with-rare-mode p proc)", "raw/no-special-characters"),
    ("with-rare-mode", "(p proc) (with-raw-mode p proc 1 0)", "rare/flags"),
    ("with-cooked-mode", "(p proc) (proc p)", "cooked/from-the-bottom"),
    ("with-cooked-mode", '(p proc) (error "no")', "cooked/istrip"),
    ("without-echo", f"(p proc) {NO_RESTORE}", "no-echo/escape"),
    ("without-echo", f"(p proc) {NO_RESTORE}", "no-echo/re-entry"),
    ("stty", "(p . all) (for-each (lambda (one) (right p one)) all)", "stty/all-or-nothing"),
    ("stty", "(p . all) (unless (pair? (car all)) (apply right p all))", "stty/intr"),
    ("get-possible-terminal-attributes", "() (cons 'bogus (right))", "attributes/acceptable"),
    ("terminal-dimensions", "(p) (reverse (right p))", "dimensions/height-first"),
    ("terminal-file-name", '(p) "/dev/tty"', "file-name/path"),
    ("terminal-flow-control", "(p action) #f", "flow/output"),
    ("terminal-wait", "(p) (terminal-discard p discard-output)", "wait/returns"),
    ("terminal-discard", "(p queue) #f", "discard/input"),
    ("terminal-discard", "(p queue) (right p discard-both)", "discard/output"),
    ("terminal-send-break", "(p long) (write-u8 0) (flush-output-port)", "break/returns"),
    ("posix-error?", "(x) (error-object? x)", "errors/predicate"),
    ("posix-error-name", "(e) (posix-error-number e)", "errors/name"),
    ("posix-error-message", '(e) ""', "errors/message"),
]


@pytest.mark.parametrize(("name", "definition", "case"), FAULTS, ids=[fault[2] for fault in FAULTS])
def test_a_fault_is_caught(name, definition, case):
    implementation = wrong(name, f"(define {name} (lambda {definition}))")
    done = command(
        "--command",
        implementation,
        "--timeout",
        "3",
        case,
        "stty/echo" if name != "stty" else "errors/name",
        program=KIT,
    )
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "1 passed, 1 failed, 0 skipped")
    assert re.search(
        rf"FAILED +{case} .*\n +procedure: {re.escape(name)}\n.*\n +step: .*\n +problem: +\w.*\.\n",
        done.stdout,
    )


def test_every_procedure_has_a_fault():
    assert {fault[0] for fault in FAULTS} == {case.procedure for case in CASES.values()}


@pytest.mark.parametrize(
    ("program", "steps", "problem"),
    [
        ("(stty port 'no-echo)", [["changed", "-ECHO -ECHOE -ECHOK"]], "ECHOE and ECHOK are still on."),
        ("(stty port 'no-isig)", [["changed", "TOSTOP"]], "ISIG is off, but should be on; TOSTOP is still off."),
        ("(stty port '(intr \"^-\"))", [["restored"]], "The terminal is not as it was at first: VINTR is disabled, but should be 3."),
        ("", [["settings", "VMIN=0"]], "VMIN is still 1, but should be 0."),
        ("", [["resume"], ["report", "1"]], "The program should report 1, but it reached its end."),
        ("", [["resume"], ["silent", "30"]], "The program should wait 30 s, but it reported done."),
        ("", [["events", "input discarded"]], "The terminal should have discarded the input, but it discarded nothing."),
        ("", [["resume"], ["ends"], ["signal", "SIGTERM"]], "The program ended before it could be sent SIGTERM."),
    ],
)  # fmt: skip
def test_a_failure_is_a_sentence(program, steps, problem):
    case = catalogue.Case(
        "mine", "", "", "", program=f"{program} (pause)", steps=[["pause"], *steps]
    )
    assert runner.run(case, [*TTYSCHEME, "{}"], PATIENCE).problem == problem


def test_what_comes_before_the_case_is_not_its_output():
    banner = ["sh", "-c", 'echo banner; exec "$@"', "sh", *TTYSCHEME, "{}"]
    case = catalogue.Case("mine", "", "", "", steps=[["no-output", "banner"]])
    assert runner.run(case, banner, PATIENCE).verdict == "passed"


def test_silence_is_judged_by_the_program_and_not_by_a_kit_that_is_held_up(monkeypatch):
    def held_up(trial: "object", seconds: "float"):
        trial.pty.wait_for(trial.pty.has_ended)
        step_silent(trial, seconds)

    step_silent = Trial.step_silent
    monkeypatch.setattr(Trial, "step_silent", held_up)
    result = runner.run(CASES["raw/returns-after-time-min-0"], [*TTYSCHEME, "{}"], PATIENCE)
    assert result.verdict == "passed", result


@pytest.mark.parametrize(("jobs", "seconds"), [(1, "0.1"), (3, "0.3")])
def test_a_program_that_is_still_computing_gets_its_share_of_time(jobs, seconds):
    busy = ["sh", "-c", "while :; do :; done"]
    result = runner.run(CASES["raw/flags"], busy, 0.1, jobs)
    assert result.problem.endswith(f"nothing within {seconds} s.")


def test_a_missing_library_is_reported_once():
    script(
        f'sed "s/(srfi 205)/(absent)/" "$1" > "$1.scm"; exec {TTYSCHEME[0]} "$1.scm"', "lacks.sh"
    )
    for form in ("table", "tap"):
        done = command("--command", "sh lacks.sh {}", "--format", form, program=KIT)
        assert (done.returncode, done.stdout.count("cannot import (srfi 205)")) == (1, 1)
        assert (done.stdout.count("output ended with"), "(absent)" in done.stdout) == (1, True)
        assert form == "tap" or len(done.stdout.splitlines()) < 15


def test_a_command_that_runs_no_scheme_is_reported_once():
    done = command("--command", "false {}", program=KIT)
    assert (done.returncode, len(done.stdout.splitlines())) == (1, 4)
    assert done.stdout.startswith("The command cannot run an R7RS program")


def test_the_first_check_knows_every_procedure_that_a_case_is_about():
    assert {case.procedure for case in CASES.values()} <= set(survey.NAMES)


def own_cases(*programs):
    cases = (
        f'[[case]]\nname = "{number}"\nprogram = """{program}"""\nsteps = [["report", "1"]]\n'
        for number, program in enumerate(programs)
    )
    return script('section = "s"\nprocedure = "p"\nclaim = "c"\n' + "".join(cases), "mine.toml")


def test_cases_run_side_by_side_and_keep_their_order():
    """The first cannot end until the third has started, which is after the second has ended."""
    os.mkfifo("meeting")
    path = own_cases(
        '(read-char (open-input-file "meeting")) (report 1)',
        "(report 1)",
        '(call-with-output-file "meeting" newline) (report 1)',
    )
    tap = output("--cases", path, "--jobs", "2", "--format", "tap", "--timeout", "60", program=KIT)
    assert tap.splitlines()[2:] == ["ok 1 - 0", "ok 2 - 1", "ok 3 - 2"]


HANG = 'setsid sleep 1000 & echo $! $$ $PPID >> pids; trap "" HUP INT TERM; exec sleep 1000'


def started():
    return Path("pids").read_text().split() if os.path.exists("pids") else []


def test_a_hanging_implementation_leaves_no_process(terminal):
    done = command(
        "--command", f"sh -c '{HANG}' {{}}", "--timeout", "0.5", "raw/flags", program=KIT
    )
    assert (done.returncode, "nothing within" in " ".join(done.stdout.split())) == (1, True)
    terminal.until(lambda: started() and not any(map(is_alive, started())))


@pytest.mark.parametrize("number", [None, signal.SIGTERM, signal.SIGKILL], ids=str)
def test_an_interrupted_kit_leaves_no_process(terminal, number):
    script(f'grep -q open-output-string "$1" && exec {TTYSCHEME[0]} "$1"; {HANG}', "hang.sh")
    kit = terminal.start(
        [*KIT, "--command", "sh hang.sh {}", "--jobs", "3", "--timeout", "99", "raw"]
    )
    terminal.until(lambda: len(started()) == 9)
    if number:
        os.kill(kit.pid, number)
    else:
        terminal.type(b"\x03")
    assert terminal.finish() == {None: 130, signal.SIGTERM: 143, signal.SIGKILL: -9}[number]
    terminal.until(lambda: not any(map(is_alive, started())))


def test_reports_escape_whatever_is_printed():
    noise = r"import os; os.write(1, b'\x00\x1b[2J]]><&\xff\nok 9 # SKIP\n'); os.abort()"
    arguments = [
        "--command",
        shlex.join([sys.executable, "-c", noise, "{}"]),
        "raw/flags",
        "break/duration",
    ]
    tap = command(*arguments, "--format", "tap", program=KIT).stdout
    assert re.findall("^(?:not )?ok.*", tap, re.MULTILINE) == [
        "not ok 1 - raw/flags",
        "ok 2 - break/duration # SKIP A pseudo-terminal cannot carry a break.",
    ]
    assert tap.replace("\n", "").isprintable()
    suite = ElementTree.fromstring(command(*arguments, "--format", "junit", program=KIT).stdout)
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["2", "1", "1"]
    assert "]]><&" in suite.find("*/failure").text
    assert "SIGABRT" in suite.find("*/failure").get("message")


def test_the_sample_case_in_the_manual_is_in_the_kit():
    page = (ROOT / "docs/conformance.md").read_text("utf-8")
    [case] = catalogue.load(Path(script(re.findall("(?s)```toml(.*?)```", page)[0], "sample.toml")))
    assert case == CASES[case.name]


def test_rulings_are_off_for_other_implementations():
    assert " ruling " in output("--list", program=KIT)
    assert " ruling " not in output("--list", "--command", "other {}", program=KIT)


def test_the_demo():
    text = output("--format", "examples", program=KIT)
    assert '=> "12345678"' in text
    assert text.endswith("10 passed (2 with an erratum), 0 failed, 0 skipped\n")


def test_a_case_stands_alone(terminal):
    terminal.start([*TTYSCHEME, script(output("--show", "dimensions", program=KIT))])
    assert (terminal.finish(), terminal.text()) == (0, "(24 80)\npaused\n(24 80)\ndone")


OWN = (
    'section = "s"\n[[case]]\nname = "mine"\nprocedure = "p"\nclaim = "c"\nprogram = "(report 1)"\n'
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_cases_of_ones_own(encoding):
    path = script((OWN + 'steps = [["report", "1"]]').encode(encoding), "mine.toml")
    assert "1 passed" in output("--cases", path, program=KIT)


@pytest.mark.parametrize("given", ["CS8", "CS5", "-CS7", "ECHOCTL=2"])
def test_a_given_setting_changes_no_other(given):
    steps = [["pause"], ["settings", "CS8 -ECHOPRT VINTR=3 VEOL2=off"], ["resume"]]
    case = catalogue.Case("mine", "", "", "", program="(pause)", steps=steps, given=[given])
    assert runner.run(case, [*TTYSCHEME, "{}"], PATIENCE).problem == ""


@pytest.mark.parametrize("given", ["CS7", "PARENB", "VMIN=300", "VINTR=-1", "OSPEED=-1"])
def test_a_given_setting_that_cannot_be_made_is_explained(given):
    script(f'{OWN}given = ["{given}"]\nsteps = [["report", "1"]]', "mine.toml")
    done = command("--cases", "mine.toml", program=KIT)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert done.stderr.endswith(f"mine: a pseudo-terminal cannot take {given}\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (OWN.replace('section = "s"', ""), "mine: section is missing"),
        (OWN + "stpes = []", "mine: there is no key called stpes"),
        (OWN + "steps = 1", "mine: steps must be an array of arrays of strings"),
        (OWN + "each = 1", "each must be an array of strings"),
        ("case = 1", "each case must start with [[case]]"),
        (OWN.encode("utf-16-le"), "this looks like UTF-16 with no byte-order mark"),
        (b"# caf\xe9", "this is not UTF-8"),
        ("a = " + "1" * 5000, "a value is too long"),
        ("a = " + "[" * 5000, "a value is too long or too deeply nested"),
    ],
    ids=range(9),
)
def test_a_bad_file_of_cases_is_explained(content, message):
    with pytest.raises(catalogue.CaseError) as caught:
        catalogue.load(Path(script(content, "mine.toml")))
    assert str(caught.value).startswith(f"mine.toml: {message}")


@pytest.mark.parametrize(
    ("arguments", "steps", "message"),
    [
        (["--command", "guile"], "", "needs {}"),
        (["--command", "'open {}"], "", "No closing quotation"),
        (["--command", "no-such-scheme {}"], "", "cannot run no-such-scheme"),
        (["--jobs", "0"], "", "from 1 to 64"),
        (["nosuch"], "", "matches nosuch"),
        (["--cases", "mine.toml"], "steps = [", "mine.toml"),
        (["--cases", "mine.toml"], 'steps = [["jump"]]', "mine: jump: there is no such step"),
        (["--cases", "mine.toml"], 'steps = [["settings", "ECKO"]]', "unknown setting ECKO"),
        (["--cases", "mine.toml"], 'steps = [["queued", "many"]]', "mine: queued"),
        (["--cases", "mine.toml"], "steps = [[]]", "mine"),
        (["--cases", "mine.toml"], 'steps = [["resize", "70000", "1"]]', "the size 70000 by 1"),
        (["--cases", "mine.toml"], 'steps = [["resize", "1", "-1"]]', "the size 1 by -1"),
        (["--cases", "mine.toml"], 'size = 1\nsteps = [["pause"]]', "mine"),
    ],
)
def test_misuse(arguments, steps, message):
    script(OWN + steps, "mine.toml")
    done = command(*arguments, program=KIT)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr
