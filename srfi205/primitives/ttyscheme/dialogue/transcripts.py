"""Starting and stopping the transcript of a port."""

from __future__ import annotations

from interpreter.data.errors import expected
from interpreter.data.types import String, Value
from interpreter.ports.port import Port
from interpreter.primitives.arguments import one_of
from interpreter.primitives.declare import primitive
from srfi205.dialogue.transcript import FORMATS, Transcript, open_log, reopen_logs

TextOrHex = str

one_of("TextOrHex", "the symbol text or hex", FORMATS)


@primitive("start-transcript")
def start_transcript(port: Port, log: Value, format: TextOrHex = "text") -> None:
    """Logs all that the port reads and writes, as text or hex, to a port or to a named file."""
    if not (descriptor := port.descriptor):
        raise expected("an open port on a device, a child, a pipe or a file", port)
    if type(log) is String:
        log = open_log(log.text)
    elif not (type(log) is Port and log.output and log.descriptor is not descriptor):
        raise expected("a file name or another open output port", log)
    stop_transcript(port)
    port.transcript = Transcript(port.name, log, format, descriptor.fd)
    descriptor.observers += (port.transcript,)


@primitive("reopen-transcripts")
def reopen_transcripts() -> None:
    """Opens the file of each transcript again by its name, as after logrotate has moved it."""
    reopen_logs()


@primitive("stop-transcript")
def stop_transcript(port: Port) -> None:
    """Ends the port's transcript, if it has one."""
    if port.output:
        port.output.flush()  # What was written until now belongs on this side of the change.
    if transcript := port.transcript:
        port.transcript = None
        if descriptor := port.descriptor:
            descriptor.observers = tuple(o for o in descriptor.observers if o is not transcript)
        transcript.finish()
