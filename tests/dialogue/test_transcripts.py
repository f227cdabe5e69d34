"""Transcripts of ports, and the passwords that they leave out."""

import random
import re
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from support import TTYSCHEME, command, failure, output, result, script

from interpreter.data import secrets
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from srfi205.dialogue.transcript import Transcript

RAW_CAT = """(define port (process-port (spawn-on-pty '("sh" "-c" "stty raw -echo; echo go; exec cat"))))
    (expect port 60 ("go\\n"))"""


def entries(text):
    return [line.split(maxsplit=2)[2] for line in text.splitlines()]


def joined(text, direction):
    return " ".join(entry[2:] for entry in entries(text) if entry[0] == direction)


def test_times_names_directions_and_text():
    result(
        RAW_CAT
        + """(start-transcript port "log")
        (write-bytevector #u8(65 13 255 254 195 169 27) port) (read-bytevector 7 port)
        (stop-transcript port) (write-char #\\z port) (read-char port)"""
    )
    log = Path("log").read_text()
    assert entries(log) == [r'> "A\r" ff fe "é\x1b;"', r'< "A\r" ff fe "é\x1b;"']
    moment, name, _ = log.split(maxsplit=2)
    assert abs(datetime.fromisoformat(moment) - datetime.now(UTC)) < timedelta(minutes=5)
    assert (name, Path("log").stat().st_mode & 0o777) == ("sh", 0o600)


def test_it_sees_what_is_taken_in_while_a_write_waits():
    content = random.Random(0).randbytes(300_000)
    Path("content").write_bytes(content)
    result(
        RAW_CAT
        + """(define log (open-output-file "log"))
        (start-transcript port log 'hex)
        (write-bytevector (read-bytevector 300000 (open-binary-input-file "content")) port)
        (read-bytevector 300000 port)"""
    )
    log = Path("log").read_text()
    assert bytes.fromhex(joined(log, ">")) == bytes.fromhex(joined(log, "<")) == content


def test_the_variable_traces_serial_ports_and_children():
    name = script("""(define line (open-serial-port (simulate-device (answering ("a" "b"))) 9600))
        (write-char #\\a line) (read-char line)
        (process-wait (spawn-on-pty '("printf" "c")))
        (read-char (process-port (spawn-on-pty '("printf" "d"))))""")
    output(name, TTYSCHEME_TRACE="log", TTYSCHEME_TRACE_FORMAT="hex")
    log = Path("log").read_text()
    assert re.search(r"/dev/\S+ > 61\n.* /dev/\S+ < 62\n(.*\n)?.* printf\[\d+\] < 64\n", log)
    assert (
        "cannot open the file in TTYSCHEME_TRACE" in command(name, TTYSCHEME_TRACE="no/log").stderr
    )


@pytest.mark.parametrize("ending", ["", "\n"])
def test_a_log_is_added_to_on_a_new_line(ending):
    Path("log").write_text('then stdout > "a"' + ending)
    output("-e", '(start-transcript (current-output-port) "log") (display "b")')
    assert entries(Path("log").read_text()) == ['> "a"', '> "b"']


def test_a_log_that_fails_costs_the_script_nothing():
    source = (
        RAW_CAT
        + """(start-transcript port "/dev/full") (write-string "ok\\n" port) (display (read-line port))"""
    )
    done = command(script(source))
    assert (done.returncode, done.stdout, done.stderr.count("is losing lines")) == (0, "ok", 1)


def test_a_failure_is_reported_on_a_line_of_its_own_in_raw_mode(terminal):
    terminal.run("""(start-transcript (current-output-port) "/dev/full")
        (with-raw-mode port (lambda () (display "a") (flush-output-port) (display "b")) 1 0)""")
    assert terminal.finish() == 0
    assert terminal.output.endswith(b'No space left on device: "/dev/full"\r\nb')


def test_two_transcripts_may_lead_to_each_other():
    done = command(
        "-e",
        """(start-transcript (current-output-port) (current-error-port))
        (start-transcript (current-error-port) (current-output-port)) (display "once")""",
    )
    assert (done.stdout, entries(done.stderr)) == ("once", ['> "once"'])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ('(open-input-string "") "log"', "expected an open port on a device"),
        ("port port", "expected a file name or another open output port"),
        ('port "log" \'octal', "expected the symbol text or hex"),
    ],
)
def test_errors(arguments, message):
    assert message in failure(
        f'(define port (open-output-file "file")) (start-transcript {arguments})'
    )


def test_a_password_stays_out_though_it_is_sent_echoed_and_reported(terminal):
    source = """(define password (read-password "Password: "))
        (string-for-each (lambda (c) (write-char c port) (read-char port)) password)
        (write-string (string-append "is " password "!hu") port)
        (expect port 60 ("is")) (expect port 0.1 ("never"))"""
    terminal.run(RAW_CAT + source, environment={"TTYSCHEME_TRACE": "log"})
    terminal.expect("Password: ")
    terminal.press("hunter2\r")
    assert terminal.finish() == 70
    assert b'the last that came was " *******!hu"' in terminal.output
    log = Path("log").read_text()
    assert joined(log, ">") == '[password] "is " [password] "!hu"'
    assert joined(log, "<") == r'"go\n" [password] "is " [password] "!hu"'


@pytest.fixture
def log(monkeypatch):
    monkeypatch.setattr(secrets, "known", {b"abac", b"cd"})
    return Port("log", output=Output(None))


def test_passwords_are_hidden_however_they_are_split_and_nothing_else_is(log):
    chance = random.Random(2)
    for _ in range(300):
        data = bytes(chance.choices(b"aabbcd.", k=40))
        hidden = {i for m in re.finditer(b"(?=(abac|cd))", data) for i in range(*m.span(1))}
        transcript, start = Transcript("name", log, "hex"), 0
        while piece := data[start : start + chance.randint(1, 4)]:
            transcript(">", piece)
            transcript("<", piece)
            start += len(piece)
        transcript("closed", b"")
        for direction in "<>":
            shown = joined(log.collected.decode(), direction).replace("[password]", "")
            assert bytes.fromhex(shown) == bytes(b for i, b in enumerate(data) if i not in hidden)
        log.collected.clear()


def test_the_start_of_a_password_holds_up_few_lines(log):
    transcript = Transcript("name", log, "text")
    transcript(">", b"ab")
    for _ in range(1000):
        transcript("<", b".")
    assert entries(log.collected.decode()).count('< "."') > 900
    transcript(">", b"ac")
    assert joined(log.collected.decode(), ">") == "[password]"


def test_reopening_follows_the_name_from_any_folder():
    source = """(start-transcript port "own") (write-string "a" port)
        (rename-file "own" "own.1") (rename-file "traced" "traced.1") (write-string "b" port)
        (set-current-directory! "/") (reopen-transcripts) (write-string "c" port)"""
    output(script(RAW_CAT + source), TTYSCHEME_TRACE="traced")
    for name in ("own", "traced"):
        assert joined(Path(f"{name}.1").read_text(), ">") == '"a" "b"'
        assert joined(Path(name).read_text(), ">") == '"c"'
        assert Path(name).stat().st_mode & 0o777 == 0o600


def test_a_log_that_cannot_be_reopened_loses_nothing():
    source = """(create-directory "logs") (start-transcript port "logs/own")
        (rename-file "logs" "moved") (rename-file "traced" "traced.1")
        (guard (e ((file-error? e) (write-string "c" port))) (reopen-transcripts))"""
    output(script(RAW_CAT + source), TTYSCHEME_TRACE="traced")
    assert [joined(Path(name).read_text(), ">") for name in ("moved/own", "traced")] == ['"c"'] * 2


def test_a_relative_trace_in_a_deleted_folder():
    line = 'mkdir gone; cd gone; rmdir ../gone; exec "$@"'
    done = command("-e", RAW_CAT, program=["sh", "-c", line, "sh", *TTYSCHEME], TTYSCHEME_TRACE="t")
    assert 'cannot open the file in TTYSCHEME_TRACE: No such file or directory: "t"' in done.stderr
