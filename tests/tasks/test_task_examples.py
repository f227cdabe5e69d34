"""The example and the recipe that rest on tasks and signals."""

import csv
import re
import signal
from pathlib import Path

from support import ROOT, TTYSCHEME, Terminal, command, script

BENCH_TEST = str(ROOT / "examples/bench-test.scm")


def results():
    with open("report.csv", newline="") as report:
        return [row["result"] for row in csv.DictReader(report)]


def test_a_simulated_bench():
    done = command(BENCH_TEST)
    assert (done.returncode, done.stderr, done.stdout.count("RAM")) == (1, "", 3)
    assert results() == ["PASS", "FAIL", "no verdict in time"]


def test_a_missing_or_unplugged_board_spoils_no_other(terminal):
    with Terminal() as good, Terminal() as unplugged:
        boards = [unplugged.name, "absent", good.name]
        terminal.start([*TTYSCHEME, BENCH_TEST, "--seconds", "60", *boards])
        for board in good, unplugged:
            board.expect("SELFTEST\r")
        unplugged.unplug()
        good.type(b"RAM\r\nPASS\r\n")
        assert terminal.finish() == 1
    assert [result == "PASS" for result in results()] == [False, False, True]


def test_the_logger_follows_a_rotation(terminal, second_terminal):
    source = re.search(r";; logger.scm.*?(?=```)", (ROOT / "docs/recipes.md").read_text(), re.S)[0]
    log = Path("device.log")
    terminal.start([*TTYSCHEME, script(source), second_terminal.name, log.name])
    for line in "one", "two":
        terminal.until(log.exists)
        second_terminal.type(f"{line}\r\n".encode())
        terminal.until(lambda: log.read_text())
        log.rename(line)
        terminal.child.send_signal(signal.SIGHUP)
    terminal.child.send_signal(signal.SIGTERM)
    assert terminal.finish() == -signal.SIGTERM
    assert [Path(name).read_text() for name in ("one", "two")] == ["one\n", "two\n"]
