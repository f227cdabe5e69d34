"""Prints each figure of docs/performance.md as a ratio from this one run.

Give the names of some sections to run only those: calls programs start modes serial memory scaling
"""

import math
import shutil
import sys
import tempfile
import time
from pathlib import Path
from timeit import timeit

from measure import TTYSCHEME, best, row, run, scheme_seconds
from sizes import memory, scaling
from terminals import modes, serial

HERE = Path(__file__).parent
GUILE = ["guile", "--no-auto-compile", "--r7rs"]


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def tak(x, y, z):
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) if y < x else z


DEFINITIONS = """
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (tak x y z) (if (< y x) (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y)) z))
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


def programs(folder):
    """Whole programs, start-up included, against Guile's interpreter"""
    if not shutil.which("guile"):
        print("  guile is not installed")
        return
    ratios = []
    for path in sorted(HERE.glob("programs/*.scm")):
        commands = [*TTYSCHEME, path], [*GUILE, path]
        ours, theirs = (run(command).output for command in commands)
        if ours != theirs:
            sys.exit(f"{path.name}: ttyscheme printed {ours}, and Guile {theirs}")
        times = best(
            *(lambda command=command: run(command).seconds for command in commands), rounds=3
        )
        ratios.append(row(path.stem, *times))
    print(f"  {'geometric mean':52}{math.prod(ratios) ** (1 / len(ratios)):6.2f}x")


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


SECTIONS = {f.__name__: f for f in (calls, programs, start, modes, serial, memory, scaling)}

if __name__ == "__main__":
    print(f"Python {sys.version.split()[0]}. Each ratio is ttyscheme's time over the other's.")
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or SECTIONS:
            print(f"\n{SECTIONS[name].__doc__}")
            SECTIONS[name](Path(scratch))
