"""Dialogues with a child. They count processor time, since the child's turn hides it otherwise."""

import re
import time
from functools import partial

import pexpect
from measure import PROCESSOR_CLOCK, best, row, scheme_seconds

LINE, LINES = "the quick brown fox jumps over the lazy dog 12345\n", 200_000

START = """
(define port (process-port (spawn-on-pty '("sh" "-c" "stty raw -echo; echo go; {command}"))))
(expect port 60 ("go\\n"))
"""
# The clauses of `expect`, and the same patterns for pexpect.
STRING = '("END 42;")', [b"END 42;"]
STRINGS = '("ERROR;") ("END 42;")', [b"ERROR;", b"END 42;"]
REGEXP = '((rx "END " ($ (+ num)) ";"))', [re.compile(rb"END ([0-9]+);")]


def exchanges(folder):
    """10,000 exchanges with a child, in processor time against pexpect without its pauses"""
    for title, patterns in {"one of two strings": STRINGS, "a regexp": REGEXP}.items():
        row(title, *_compare(folder, "exec cat", "END 42;", 10_000, *patterns))


def long_output(folder):
    """The end of 10 MB of log lines, in processor time against pexpect with a search window"""
    (folder / "long.txt").write_text(LINE * LINES + "END 42;")
    command = f"read go; exec cat {folder / 'long.txt'}"
    for title, patterns in {"a string": STRING, "a regexp": REGEXP}.items():
        row(title, *_compare(folder, command, "\n", 1, *patterns))


def _compare(folder, command, request, count, clauses, patterns):
    loop = f"""(do ((n 0 (+ n 1))) ((= n {count}))
        (write-string "{request}" port)
        (expect port 60 {clauses}))"""
    return best(
        partial(scheme_seconds, folder, START.format(command=command), loop, clock=PROCESSOR_CLOCK),
        partial(_pexpect_seconds, command, request.encode(), count, patterns),
        rounds=5,
    )


def _pexpect_seconds(command, request, count, patterns):
    """By default it pauses for 50 ms at each send, and has a regexp search all at each read."""
    arguments = ["-c", f"stty raw -echo; echo go; {command}"]
    with pexpect.spawn("sh", arguments, maxread=65536, timeout=60) as child:
        child.delaybeforesend = child.delayafterread = None
        child.expect_exact(b"go\n")
        if isinstance(patterns[0], bytes):
            wait = partial(child.expect_exact, patterns)
        else:
            wait = partial(child.expect_list, patterns, searchwindowsize=8192)
        start = time.process_time()
        for _ in range(count):
            child.send(request)
            wait()
        return time.process_time() - start
