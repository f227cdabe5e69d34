"""What `--pty` and the test kit share as commands."""

from __future__ import annotations

import argparse
import signal
import sys

# -P keeps a folder called srfi205 or interpreter in the current one from being imported instead.
TTYSCHEME = [sys.executable, "-P", "-m", "srfi205"]
ENDING_SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP


def seconds(text: str) -> float:
    if not 0 < float(text) < 1e8:
        raise argparse.ArgumentTypeError("must be a positive number of seconds")
    return float(text)


def exit_on_signals() -> None:
    """Unwinding ends the program under test, which dying at once would leave behind."""

    def leave(number: int, _: object) -> None:
        for each in ENDING_SIGNALS:  # A second Ctrl-C must not cut the clean-up short.
            signal.signal(each, lambda *_: None)
        sys.exit(128 + number)

    for number in ENDING_SIGNALS:
        signal.signal(number, leave)
