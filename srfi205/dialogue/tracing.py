"""TTYSCHEME_TRACE, which asks for a transcript of every serial port and child."""

from __future__ import annotations

import os

from interpreter.data.errors import FileError, expected
from interpreter.data.types import String
from interpreter.ports.descriptors import Descriptor

_FILE, _FORMAT = "TTYSCHEME_TRACE", "TTYSCHEME_TRACE_FORMAT"

_path = os.environ.get(_FILE)
try:
    _path = _path and os.path.abspath(_path)  # A script may move before it opens a port.
except OSError:  # The folder has been deleted, which opening the file will report.
    pass


def trace(descriptor: Descriptor, name: str) -> None:
    if not _path:
        return
    from srfi205.dialogue import transcript

    if (format := os.environ.get(_FORMAT) or "text") not in transcript.FORMATS:
        raise expected(f"text or hex in {_FORMAT}", String(format))
    try:
        log = transcript.open_log(_path)
    except FileError as error:
        error.message = f"cannot open the file in {_FILE}: {error.message}"
        raise
    descriptor.observers += (transcript.Transcript(name, log, format, descriptor.fd),)
