"""edit-line, from (ttyscheme screen)."""

import signal
import termios
from pathlib import Path

import pytest
from support import TTYSCHEME, failure, output, script

from interpreter.system.waiting import Deadline

PASTE_ON, PASTE_OFF = b"\x1b[?2004h", b"\x1b[?2004l"


def test_editing_with_history_and_completion(terminal):
    before = terminal.state()
    terminal.run("""
      (define (words text) (if (string-prefix? "set " text) '("speed" "parity") '("set" "send")))
      (let loop ()
        (let ((line (edit-line "> " '(history "past") (list 'completions words))))
          (say line)
          (unless (eof-object? line) (loop))))
      (say (edit-line "? " '(initial "96") '(completions ("9600"))))
      (say (edit-line "? " '(history ("old" "new"))))
      (say (read-line))
      (say (read-key))""")
    terminal.shows(">")
    for keys, line in [
        ("本語\x01日\r", "日本語"),
        ("set p\t\r", "set parity"),
        ("\x1b[A\x1b[A\r", "日本語"),
        ("\x1b[200~a\tb\x1b[201~\r", "a\\tb"),
    ]:
        terminal.press(keys)
        terminal.expect(f'"{line}"')
    terminal.press("s\t\t")
    terminal.expect("send")
    terminal.press("\t\t\r")
    terminal.expect('"send"')
    terminal.press("\x04\t\r\x1b[A\x1b[A\rtyped ahead\r")
    for line in "9600", "old", "typed ahead":
        terminal.expect(f'"{line}"')
    terminal.until(terminal.is_idle)
    termios.tcsetwinsize(terminal.terminal, (30, 100))
    terminal.expect("resize")
    assert (terminal.finish(), terminal.state()) == (0, before)
    assert '> set parity\n"set parity"' in terminal.text()
    assert Path("past").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("way_out", "status"),
    [
        ("\x03", -signal.SIGINT),
        ("\x1c", -signal.SIGQUIT),
        (signal.SIGTERM, -signal.SIGTERM),
        ("\t", 70),
    ],
)
def test_every_way_out(terminal, way_out, status):
    before = terminal.state()
    child = terminal.run("""(edit-line "> " (list 'completions (lambda (_) (error "no"))))""")
    terminal.shows(">")
    terminal.press("abc")
    terminal.shows("> abc")
    terminal.press(way_out) if isinstance(way_out, str) else child.send_signal(way_out)
    assert (terminal.finish(), terminal.state()) == (status, before)
    assert terminal.output.rindex(PASTE_OFF) > terminal.output.rindex(PASTE_ON)
    assert b"Warning" not in terminal.output
    terminal.text()
    assert not terminal.hides_cursor()


def test_a_hang_up_is_an_error_that_can_be_caught(terminal):
    with open("errors", "w") as errors:
        source = """(guard (e ((posix-error? e) (emergency-exit 7))) (edit-line "> "))"""
        command = ["sh", "-c", 'trap "" HUP; exec "$@"', "sh", *TTYSCHEME, script(source)]
        child = terminal.start(command, streams={2: errors.fileno()})
    terminal.shows(">")
    terminal.unplug()
    assert (child.wait(Deadline(60)), Path("errors").read_text()) == (7, "")


def test_ctrl_z_and_outer_scopes(terminal):
    terminal.shell()
    source = """(with-hidden-cursor (lambda () (write (edit-line "edit: ")) (read-key)))"""
    terminal.type(f"{TTYSCHEME[0]} {script(source)}\r".encode())
    terminal.shows("edit:")
    terminal.press("abc")
    terminal.shows("edit: abc")
    terminal.press("\x1a")
    terminal.expect("shell$ ")
    assert terminal.has("ICANON", "ECHO")
    terminal.press("fg\r")
    terminal.expect("edit: abc")
    terminal.press("d\r")
    terminal.expect("\x1b[?25l")
    terminal.expect('"abcd"')
    drawn = terminal.output[: terminal.output.index(b'"abcd"')]
    assert drawn.rindex(b"\x1b[?25l") > drawn.rindex(b"\x1b[?25h")


def test_off_a_terminal_it_reads_a_line():
    assert output(script('(write (edit-line "> "))'), stdin="one\ntwo\n") == '> "one"'


@pytest.mark.parametrize(
    "arguments",
    ["5", '"" \'(colour red)', '"" \'(history 5)', '"" \'(completions (a))', '"" \'(initial 5)'],
)
def test_bad_arguments(arguments):
    assert "edit-line: expected" in failure(f"(edit-line {arguments})")


def test_line_after_line_keeps_memory_flat():
    source = """(define port (open-file (simulate-device (answering ("PROMPT" "a\\n"))) binary-input/output 0))
        (define (objects-after count)
          (parameterize ((current-input-port port))
            (do ((left count (- left 1))) ((zero? left)) (edit-line "PROMPT")))
          (python-send (python-import "gc") "collect")
          (length (python->list (python-send (python-import "gc") "get_objects"))))
        (let* ((first (begin (objects-after 3) (objects-after 3))) (second (objects-after 30)))
          (write (- second first)))"""
    assert int(output(script(source), TERM="xterm")) < 300
