"""The way that programs are run on macOS and the BSDs, tried beside the way for Linux."""

import os
import signal
import sys

import pytest
from support import PATIENCE, TTYSCHEME

from srfi205.conformance import catalogue, runner
from srfi205.harness.pseudoterminal import PseudoTerminal
from srfi205.process import census
from srfi205.terminal import constants
from srfi205.terminal.errors import TerminalError

CASES = {case.name: case for case in catalogue.load(catalogue.BUNDLED)}


@pytest.fixture(params=[False, True], ids=["alone", "led"])
def pty(request):
    with PseudoTerminal(timeout=PATIENCE) as pty:
        pty.needs_leader = request.param
        yield pty


@pytest.mark.parametrize(
    ("keys", "number", "status"),
    [
        (b"7\n", None, 7),
        (b"\x03", None, -signal.SIGINT),
        (b"\x1a7\n", None, 7),  # Ctrl-Z does not stop an orphaned group.
        (b"", signal.SIGTERM, -signal.SIGTERM),
        (b"", signal.SIGKILL, -signal.SIGKILL),
    ],
)
def test_statuses_and_signals(pty, keys, number, status):
    child = pty.start(["sh", "-c", "echo ready >/dev/tty; read status; exit $status"])
    assert pty.wait_for(lambda: b"ready" in pty.output and pty.is_idle())
    assert os.tcgetpgrp(pty.controller) == child.pid
    pty.type(keys)
    if number:
        os.killpg(child.pid, number)
    assert pty.wait_for(pty.has_ended)
    assert pty.exit_code == status


def test_a_program_that_is_missing(pty):
    with pytest.raises(TerminalError, match="cannot run no-such-program: No such file"):
        pty.start(["no-such-program"])


def test_the_leader_outlives_the_program_but_not_the_terminal():
    with PseudoTerminal(timeout=PATIENCE) as pty:
        pty.needs_leader = True
        child = pty.start(["true"])
        assert pty.wait_for(pty.has_ended)
        assert pty.wait_for(lambda: census.from_ps(child.leader.pid) == {child.leader.pid: "S"})
    assert census.from_ps(child.leader.pid) == {}


def test_ps_agrees_with_proc(pty):
    child = pty.start([sys.executable, "-c", "print('ready'); input()"])
    assert pty.wait_for(lambda: pty.output and pty.is_idle())
    assert census.from_ps(os.getsid(child.pid)) == pty.processes()


@pytest.mark.parametrize(
    "name",
    [
        name
        for name, case in CASES.items()
        if any(step[0] in ("signal", "ends") for step in case.steps)
    ],
)
def test_cases_about_signals_and_endings_pass_under_a_leader(name, monkeypatch):
    monkeypatch.setattr(PseudoTerminal, "needs_leader", True)
    result = runner.run(CASES[name], [*TTYSCHEME, "{}"], PATIENCE)
    assert result.verdict == "passed", result


def test_a_case_is_skipped_where_its_flag_is_missing(monkeypatch):
    constant = constants.constant
    monkeypatch.setattr(
        constants, "constant", lambda name: None if name == "IUCLC" else constant(name)
    )

    def run(setting):
        case = catalogue.Case("mine", "", "", "", steps=[["settings", setting]])
        return runner.run(case, [*TTYSCHEME, "{}"], PATIENCE)

    assert (run("IUCLC").verdict, run("IUCLC").case.skip) == (
        "skipped",
        "This system has no IUCLC.",
    )
    assert run("-IUCLC").verdict == "passed"
