"""Timing for the benchmarks."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

TTYSCHEME = [Path(sys.executable).with_name("ttyscheme")]
WALL_CLOCK = "(/ (current-jiffy) (jiffies-per-second))"
PROCESSOR_CLOCK = """(let ((now (current-time time-process)))
    (+ (time-second now) (/ (time-nanosecond now) 1e9)))"""


class Result(NamedTuple):
    output: bytes
    seconds: float
    megabytes: float


def run(command, stdin=subprocess.DEVNULL, exit_code=0):
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        output, errors = child.stdout.read(), child.stderr.read()
        _, status, usage = os.wait4(child.pid, 0)
        if os.waitstatus_to_exitcode(status) != exit_code:
            sys.exit(f"{command} failed:\n{errors.decode()}")
    return Result(output, time.perf_counter() - start, usage.ru_maxrss / 1024)


def scheme_seconds(folder, definitions, expression, stdin=subprocess.DEVNULL, clock=WALL_CLOCK):
    """How long an expression takes, by the program's own clock."""
    script = folder / "timed.scm"
    script.write_text(
        f"{definitions} (let ((start {clock})) {expression} (display (inexact (- {clock} start))))"
    )
    return float(run([*TTYSCHEME, script], stdin).output)


def best(*measures, rounds):
    """The least result of each measure. They take turns, so that noise falls on all alike."""
    results = [[measure() for measure in measures] for _ in range(rounds)]
    return [min(column) for column in zip(*results, strict=True)]


def row(title, ours, theirs):
    print(f"  {title:52}{ours / theirs:6.2f}x   {ours * 1000:8.1f} ms {theirs * 1000:8.1f} ms")
    return ours / theirs
