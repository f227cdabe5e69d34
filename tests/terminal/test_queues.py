"""Each name for a queue or a flow, judged by what the kernel tells the far end."""

from termios import TIOCPKT_FLUSHREAD, TIOCPKT_FLUSHWRITE, TIOCPKT_START, TIOCPKT_STOP

import pytest
from support import result

IMPORTS = "(import (scheme base) (srfi 170) (srfi 205) (scsh tty) (gauche termios))"
BOTH = TIOCPKT_FLUSHREAD | TIOCPKT_FLUSHWRITE


@pytest.mark.parametrize(
    ("source", "events"),
    [
        ("(terminal-discard port terminal/discard-input)", TIOCPKT_FLUSHREAD),
        ("(terminal-discard port terminal/discard-output)", TIOCPKT_FLUSHWRITE),
        ("(terminal-discard port terminal/discard-both)", BOTH),
        ("(terminal-discard port discard-input)", TIOCPKT_FLUSHREAD),
        ("(terminal-discard port discard-output)", TIOCPKT_FLUSHWRITE),
        ("(terminal-discard port discard-both)", BOTH),
        ("(flush-tty/input port)", TIOCPKT_FLUSHREAD),
        ("(flush-tty/output port)", TIOCPKT_FLUSHWRITE),
        ("(set-tty-info/flush port (tty-info port))", TIOCPKT_FLUSHREAD),
        ("(sys-tcflush port TCOFLUSH)", TIOCPKT_FLUSHWRITE),
        ("(terminal-flow-control port terminal/stop-output)", TIOCPKT_STOP),
        ("(stop-tty-output port)", TIOCPKT_STOP),
        ("(sys-tcflow port TCOOFF)", TIOCPKT_STOP),
        ("(stop-tty-output port) (start-tty-output port)", TIOCPKT_START),
        (
            "(stop-tty-output port) (terminal-flow-control port terminal/start-output)",
            TIOCPKT_START,
        ),
    ],
)
def test_events(terminal, source, events):
    result(IMPORTS + terminal.port + source)
    terminal.until(lambda: terminal.events)
    assert terminal.events == events


def test_asking_the_far_end_to_stop_and_start(terminal):
    terminal.result("(terminal-flow-control port terminal/stop-input)")
    terminal.result("(terminal-flow-control port terminal/start-input)")
    terminal.expect("\x13\x11")
