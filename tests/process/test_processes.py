"""(ttyscheme process)."""

import signal
import sys
from pathlib import Path

import pytest
from support import TTYSCHEME, failure, output, result, script

SCSH = """(import (scheme base) (scheme write) (scheme file) (scheme process-context)
    (srfi 205) (ttyscheme process) (scsh tty))"""


def test_running_programs():
    source = """(define out (open-output-string))
        (define status (run-program '("sh" "-c" "cat; echo \\"$0\\" >&2; exit 3" "$(a b)") (open-input-string "in") out out))
        (list status (get-output-string out) (run-program '("sh" "-c" "kill $$")))"""
    assert result(source) == '(3 "in$(a b)\\n" 143)'
    assert (
        failure('(run-program \'("no-such-program"))')
        == "run-program: cannot run no-such-program: No such file or directory"
    )
    assert "expected a list" in failure('(run-program "ls -l")')


def test_a_folder_and_an_environment(monkeypatch):
    Path("inner").mkdir()
    monkeypatch.setenv("KEPT", "kept")
    monkeypatch.setenv("GONE", "here")
    source = """(define command '("sh" "-c" "echo ${PWD##*/} $KEPT ${GONE-gone} $NEW; stty size 2>/dev/null"))
        (define options '((folder "inner") (environment (("NEW" . "$(new)") ("GONE" . #f)))))
        (define (shown child) (read-string 99 (process-port child)))
        (define out (open-output-string))
        (apply run-program command (open-input-string "") out options)
        (list (get-output-string out) (shown (apply spawn-on-pty command 5 options)))"""
    assert result(source) == r'("inner kept gone $(new)\n" "inner kept gone $(new)\r\n5 80\r\n")'


@pytest.mark.parametrize("procedure", ["run-program", "spawn-on-pty"])
@pytest.mark.parametrize(
    ("option", "message"),
    [
        ('(folder "absent")', "cannot run true in the folder absent: No such file or directory"),
        ("(folder 5)", "expected a string"),
        ('(cwd "/")', "expected (folder path)"),
        ('(environment (("A=B" . "c")))', "expected a pair of a variable's name and a string"),
        ('(environment (("A" "c")))', "expected a pair of a variable's name and a string"),
    ],
)
def test_bad_options(procedure, option, message):
    assert f"{procedure}: {message}" in failure(f"""({procedure} '("true") '{option})""")


def test_resizing_a_child():
    source = """(define child (spawn-on-pty '("sh" "-c" "trap 'stty size; exit' WINCH; echo go; while :; do sleep 0.05; done")))
        (read-until "\\n" (process-port child) 60)
        (process-resize! child 7 99)
        (read-until "\\r" (process-port child) 60)"""
    assert result(source) == '"7 99"'
    assert "from 0 to 65535" in failure("""(process-resize! (spawn-on-pty '("true")) 1 65536)""")


def test_a_child_goes_on_where_we_stopped_reading():
    Path("lines").write_text("one\ntwo\n")
    assert (
        output(
            "-e", '(with-input-from-file "lines" (lambda () (read-line) (run-program \'("cat"))))'
        )
        == "two\n"
    )


@pytest.mark.parametrize(("trap", "status"), [("trap 'exit 7' INT;", 7), ("", -signal.SIGINT)])
def test_ctrl_c_is_the_childs_unless_it_dies_of_it(terminal, trap, status):
    terminal.run(f"""(exit (run-program '("sh" "-c" "{trap} echo ready; read line")))""")
    terminal.expect("ready")
    terminal.press("\x03")
    assert terminal.finish() == status


def test_talking_to_a_program_on_a_pseudo_terminal():
    source = """(define child (spawn-on-pty '("sh" "-c" "stty size </dev/tty; read x; seq 30000; exit $x") 10 40))
        (define port (process-port child))
        (let* ((size (read-line port)) (early (process-wait child 0.01)))
          (write-string "5\\n" port)
          (list size early (process-wait child) (string-length (read-until "end" port)) (read-char port)))"""
    assert result(source) == '("10 40" #f 5 198897 #<eof>)'


@pytest.mark.parametrize("attempt", range(8))
def test_one_interrupt_ends_a_loop_of_short_programs(terminal, attempt):
    terminal.run(
        f"""(do ((n 0 (+ n 1))) (#f) (run-program '("true")) (if (= n {attempt}) (say 'ready)))"""
    )
    terminal.expect("ready")
    terminal.type(b"\x03")
    assert terminal.finish() == -signal.SIGINT


def python_running(source, setup):
    """A command that runs a script after some Python."""
    program = f"import signal; {setup}; from srfi205.__main__ import main; main()"
    return [sys.executable, "-c", program, script(source)]


@pytest.mark.parametrize("is_typed", [True, False])
@pytest.mark.parametrize("setup", ["pass", "del signal.sigwaitinfo, signal.sigtimedwait"])
def test_an_interrupt_that_was_not_typed_is_the_scripts(terminal, setup, is_typed):
    mode = "isig" if is_typed else "-isig"
    child = f"stty {mode}; trap 'exit 7' INT; echo ready; read line"
    terminal.start(python_running(f"""(exit (run-program '("sh" "-c" "{child}")))""", setup))
    terminal.expect("ready")
    terminal.press("\x03" if is_typed else "")
    if not is_typed:
        terminal.child.send_signal(signal.SIGINT)
    assert terminal.finish() == (7 if is_typed else -signal.SIGINT)


@pytest.mark.parametrize(
    "wait",
    [
        """(run-program '("sh" "-c" "sleep 0.1; exit 3"))""",
        """(process-wait (spawn-on-pty '("sh" "-c" "exit 3")))""",
        "(status:exit-val (wait (fork (lambda () (exit 3)))))",
    ],
)
def test_a_status_survives_an_ignored_sigchld(wait):
    setup = "signal.signal(signal.SIGCHLD, signal.SIG_IGN)"
    assert output(program=python_running(f"{SCSH} (write {wait})", setup)) == "3"


FAR_ENDS = {
    "spawn-on-pty": """(define in (process-port (spawn-on-pty '("sh" "-c" "CHILD"))))
        (define out in)""",
    "scsh": f"""{SCSH} (define-values (child in out name)
        (fork-pty-session (lambda () (run-program '("sh" "-c" "CHILD")))))""",
    "gauche": """(use gauche.termios)
        (define-values (pid fd) (sys-forkpty-and-exec "sh" '("sh" "-c" "CHILD")))
        (define in (open-input-fd-port fd)) (define out (open-output-fd-port fd))""",
}
LINES = """(define (lines n) (apply string-append (make-list n "a line of 20 bytes.\\n")))"""


@pytest.mark.parametrize("interface", FAR_ENDS)
def test_a_long_write_takes_in_the_childs_output(interface):
    start = FAR_ENDS[interface].replace("CHILD", "stty -echo -opost; echo ready; cat")
    source = f"""{start} {LINES} (read-line in) (write-string (lines 10000) out)
        (write (string=? (read-string 200000 in) (lines 10000)))"""
    assert output("-e", source) == "#t"


def test_a_long_write_to_a_terminal_that_echoes():
    source = f"""{LINES} (define child (spawn-on-pty '("tee" "copy")))
        (write-string (string-append (lines 10000) "\\x4;") (process-port child))
        (process-wait child)"""
    assert (result(source), Path("copy").read_text()) == ("0", "a line of 20 bytes.\n" * 10000)


def test_a_long_write_to_a_child_that_has_ended_fails():
    source = f"""{LINES} (write-string (lines 10000) (process-port (spawn-on-pty '("true"))))"""
    assert "nothing has the terminal of true open" in failure(source)


def test_scshs_wait_takes_in_the_childs_output():
    start = FAR_ENDS["scsh"].replace("CHILD", "seq 30000")
    assert output("-e", f"{start} (write (wait child)) (write (read-line in))") == '0"1"'


def test_erasing_takes_a_whole_character():
    source = """(define child (spawn-on-pty '("sh" "-c" "head -n 1 >line")))
        (write-string "aé\\x7f;b\\n" (process-port child)) (process-wait child)"""
    assert (result(source), Path("line").read_bytes()) == ("0", b"ab\n")


def test_a_far_end_waits_for_the_terminal_to_be_opened():
    source = f"""{SCSH} (define-values (far-end name) (open-pty))
        (write (char-ready? far-end))
        (fork (lambda () (sleep 0.05) (call-with-output-file name (lambda (p) (write 'hi p)))))
        (write (read-line far-end)) (write (read-char far-end))"""
    assert output("-e", source) == '#f"hi"#<eof>'


@pytest.mark.parametrize(
    ("child", "lasts"), [("stty raw", True), ("stty raw; kill -KILL $$", False)]
)
def test_a_childs_change_lasts_unless_it_is_killed(terminal, child, lasts):
    before = terminal.state()
    terminal.run(f"""(run-program '("sh" "-c" "{child}"))""")
    assert (terminal.finish(), terminal.state() != before) == (0, lasts)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGUSR1])
def test_a_signal_ends_the_child_and_undoes_its_change(terminal, number):
    before = terminal.state()
    terminal.run("""(run-program '("sh" "-c" "stty raw; echo ready; read line"))""")
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    terminal.child.send_signal(number)
    assert (terminal.finish(), terminal.state(), terminal.processes()) == (-number, before, {})


@pytest.mark.parametrize(
    "run",
    [
        """(run-program '("stty" "sane"))""",
        """(let ((out (open-output-string)))
             (run-program '("sh" "-c" "stty sane </dev/tty") (open-input-string "") out out))""",
        """(run-program '("dash" "-ic" "stty sane; kill -KILL $$"))""",
        "(wait (fork (lambda () (stty port 'sane))))",
    ],
)
def test_the_mode_is_in_force_after_a_child(terminal, run):
    source = f"""(with-raw-mode port (lambda ()
        (let ((inside (stty port 'get))) {run} (exit (equal? inside (stty port 'get))))) 1 0)"""
    terminal.run(source, SCSH)
    assert terminal.finish() == 0


@pytest.mark.parametrize(
    ("child", "alternate"),
    [("true", "\x1b[?1047h"), ("stty raw; read line", "\x1b[?1049h\x1b[H")],
    ids=["plain", "full-screen"],
)
def test_screen_scopes_are_in_force_after_a_child(terminal, child, alternate):
    terminal.run(f"""(with-alternate-screen (lambda () (with-hidden-cursor (lambda ()
        (with-bracketed-paste (lambda ()
          (run-program '("sh" "-c" "printf ready; {child}; sleep 0.1")) (display 'after)))))))""")
    terminal.expect("ready")
    if child != "true":
        terminal.press("\n")
    terminal.finish()
    assert f"{alternate}\x1b[?25l\x1b[?2004hafter".encode() in terminal.output


EDITOR = """import os, signal, sys, termios
mode = termios.tcgetattr(0)
mode[3] &= ~(termios.ICANON | termios.ECHO)
mode[6][termios.VMIN], mode[6][termios.VTIME] = 1, 0
def set_mode(*_):
    try:
        termios.tcsetattr(0, termios.TCSANOW, mode)
    except termios.error:  # It was stopped in the background, and has been woken again.
        pass
if sys.argv[1] == "sets-again":
    signal.signal(signal.SIGCONT, set_mode)
set_mode()
print("editing", flush=True)
os.read(0, 1)
"""


@pytest.mark.parametrize("editor", ["sets-again", "knows-nothing"])
def test_the_terminal_is_the_childs_after_a_stop(terminal, editor):
    terminal.shell()
    before = terminal.state()
    source = f"""(define port (current-input-port))
        (with-raw-mode port (lambda () (with-cooked-mode port (lambda ()
          (run-program '("{sys.executable}" "{script(EDITOR, "editor.py")}" "{editor}"))))
          (display "back") (read-char)) 1 0)"""
    terminal.press(f"{TTYSCHEME[0]} {script(source)}\r")
    terminal.expect("editing")
    editors = terminal.state()
    for resume in "fg", "bg; sleep 0.2; fg":
        terminal.press("\x1a")
        terminal.expect("shell$ ")
        assert terminal.state() == before
        terminal.press(resume + "\r")
        terminal.until(lambda: terminal.state() == editors)
        assert not terminal.wait_for(lambda: terminal.state() != editors, 0.25)
    terminal.press("q")
    terminal.expect("back")
    assert terminal.has("-ICANON", "-ISIG")
    terminal.press("k")
    terminal.expect("shell$ ")
    assert terminal.state() == before


def test_screen_scopes_come_back_after_a_stop_while_a_plain_child_runs(terminal):
    terminal.shell()
    source = """(with-hidden-cursor (lambda () (run-program '("sh" "-c" "echo ready; read x"))))"""
    terminal.press(f"{TTYSCHEME[0]} {script(source)}\r")
    terminal.expect("ready")
    terminal.press("\x1a")
    terminal.expect("shell$ ")
    assert not terminal.hides_cursor()
    terminal.press("fg\r")
    terminal.until(terminal.hides_cursor)


STOPS_ALONE = {
    "shell": ["dash", "-i", "-c", "kill -STOP $$; echo awake; read line; exit 3"],
    "editor": ["sh", "-c", "kill -TSTP $$; echo awake; read line; exit 3"],
}


def running(child):
    words = " ".join(f'"{word}"' for word in STOPS_ALONE[child])
    return f"""(define port (current-input-port))
        (with-raw-mode port (lambda () (with-cooked-mode port (lambda ()
          (format #t "status ~a~%" (run-program '({words})))))) 1 0)"""


@pytest.mark.parametrize("resume", ["fg", "bg; sleep 0.2; fg"])
@pytest.mark.parametrize("child", STOPS_ALONE)
def test_the_script_stops_with_a_child_that_stops_alone(terminal, child, resume):
    terminal.shell()
    before = terminal.state()
    terminal.press(f"{TTYSCHEME[0]} {script(running(child))}\r")
    terminal.expect("Stopped")
    terminal.expect("shell$ ")
    assert terminal.state() == before
    terminal.press(resume + "\r")
    terminal.expect("awake")
    terminal.press("\r")
    terminal.expect("status 3")
    terminal.expect("shell$ ")
    assert terminal.state() == before
