"""Prints each figure of docs/performance.md as a ratio from this one run.

Give the names of some of the SECTIONS to run only those.
"""

import math
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path
from timeit import timeit

from dialogues import exchanges, long_output
from events import latency
from libraries import json_text, sorting
from measure import TTYSCHEME, best, row, run, scheme_seconds
from sizes import memory, scaling
from soak import soak
from tasks import tasks
from terminals import modes, serial
from text import regexps

HERE = Path(__file__).parent
GUILE = ["guile", "--no-auto-compile", "--r7rs"]


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def tak(x, y, z):
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) if y < x else z


DEFINITIONS = """
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (tak x y z) (if (< y x) (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y)) z))
(define (ack m n)
  (cond ((= m 0) (+ n 1)) ((= n 0) (ack (- m 1) 1)) (else (ack (- m 1) (ack m (- n 1))))))
"""


def calls(folder):
    """Calls, against the same functions in plain Python"""
    for call, function in {
        "(fib 30)": lambda: fib(30),
        "(tak 24 16 8)": lambda: tak(24, 16, 8),
    }.items():

        def python(function=function):
            return timeit(function, number=1)

        row(
            call,
            *best(lambda call=call: scheme_seconds(folder, DEFINITIONS, call), python, rounds=7),
        )


def _against_guile(paths, input_path=os.devnull):
    if not shutil.which("guile"):
        print("  guile is not installed")
        return []

    def once(command):
        with open(input_path) as stdin:
            return run(command, stdin)

    ratios = []
    for path in sorted(paths):
        commands = [*TTYSCHEME, path], [*GUILE, path]
        ours, theirs = (once(command).output for command in commands)
        if ours != theirs:
            sys.exit(f"{path.name}: ttyscheme printed {ours[:80]}, and Guile {theirs[:80]}")
        measures = (lambda command=command: once(command).seconds for command in commands)
        ratios.append(row(path.stem, *best(*measures, rounds=3)))
    return ratios


def programs(folder):
    """Whole programs, start-up included, against Guile's interpreter"""
    if ratios := _against_guile(HERE.glob("programs/*.scm")):
        print(f"  {'geometric mean':52}{math.prod(ratios) ** (1 / len(ratios)):6.2f}x")


def corners(folder):
    """Text, data, errors and continuation-passing style, against Guile's interpreter"""
    data = folder / "data"
    lines = (f'(reading {n} (sensor-{n % 7} "room {n % 13}") {n / 8} ok)\n' for n in range(40_000))
    data.write_text("".join(lines))
    _against_guile(HERE.glob("corners/*.scm"), data)


def depth(folder):
    """(ack 3 10) against (ack 3 9), for each call made"""

    def per_call(n):
        count = (128 * 4**n - 120 * 2**n + 9 * n + 37) // 3
        return lambda: scheme_seconds(folder, DEFINITIONS, f"(ack 3 {n})") / count * 1e6

    row("a million calls", *best(per_call(10), per_call(9), rounds=3))


def start(folder):
    """Start-up, against python -c pass"""

    def python():
        return run([sys.executable, "-c", "pass"]).seconds

    small = folder / "small.scm"
    small.write_text("(import (scheme base) (srfi 205)) (terminal? (current-input-port))")
    row(
        "warm, importing (srfi 205)",
        *best(lambda: run([*TTYSCHEME, small]).seconds, python, rounds=30),
    )

    again = [*TTYSCHEME, "-p", "(map + '(1 2) '(3 4))"]
    row("the same -p a second time", *best(lambda: run(again).seconds, python, rounds=30))

    # Real code: the definitions of the first programs, without the work that they then do.
    lines = ["(import (scheme base) (scheme char) (scheme cxr) (scheme inexact) (srfi 205))"]
    for path in sorted(HERE.glob("programs/*.scm")):
        for paragraph in path.read_text().split("\n\n"):
            if paragraph.startswith("(define (") and len(lines) < 200:
                lines += [*paragraph.splitlines(), ""]
    new = folder / "new.scm"

    def first_run():
        new.write_text("\n".join([*lines, f"; {time.time_ns()}"]))
        return run([*TTYSCHEME, new]).seconds

    row(f"first run of a new script of {len(lines)} lines", *best(first_run, python, rounds=15))


SECTIONS = {
    section.__name__: section
    for section in (
        *(calls, programs, corners, depth, start),
        *(sorting, regexps, json_text),
        *(modes, serial, exchanges, long_output, latency, tasks),
        *(soak, memory, scaling),
    )
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(SECTIONS):
        sys.exit(f"the sections are: {' '.join(SECTIONS)}")
    print(f"Python {sys.version.split()[0]}. Each ratio is ttyscheme's time over the other's.")
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or SECTIONS:
            print(f"\n{SECTIONS[name].__doc__}")
            SECTIONS[name](Path(scratch))
