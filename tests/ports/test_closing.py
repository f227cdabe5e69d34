"""A port that is closed or dropped gives back its descriptor, however the port was made."""

import gc
import os

import pytest
from support import result, script

IMPORTS = "(import (scheme base) (scheme file) (srfi 170) (ttyscheme serial) (guile) (scsh tty))"


def open_descriptors():
    gc.collect()
    return len(os.listdir("/proc/self/fd"))


@pytest.mark.parametrize(
    "port",
    [
        '(open-input-file "a")',
        '(open-binary-output-file "a")',
        '(open-file "a" binary-input/output 0)',
        '(open-serial-port "TERMINAL" 9600)',
        '(call-with-input-file "a" (lambda (p) (fd->port (fileno p) textual-input)))',
        '(call-with-input-file "a" (lambda (p) (fdopen (fileno p) "r")))',
        '(call-with-input-file "a" dup->inport)',
        '(call-with-output-file "a" dup->outport)',
        "(call-with-values open-pty (lambda (port name) port))",
    ],
)
def test_no_descriptor_is_left_open(terminal, port):
    script("text", "a")
    port = port.replace("TERMINAL", terminal.name)
    result(f"{IMPORTS} (close-port {port})")  # The first use may open something that lasts.
    before = open_descriptors()
    result(f"{IMPORTS} (define kept {port}) (close-port kept)")
    assert open_descriptors() == before
    assert result(f"{IMPORTS} (port? {port})") == "#t"
    assert open_descriptors() == before
