"""Children lose no output and no status, and hold nothing of the script's."""

import os
import resource
import select
from pathlib import Path

import pytest
from support import TTYSCHEME, output, script

CAPTURE = """(define (capture line input)
  (let* ((out (open-output-string))
         (status (run-program (list "sh" "-c" line) (open-input-string input) out out)))
    (list status (get-output-string out))))"""


def limited(limit, source):
    return output(f'ulimit {limit}; "$@"', "sh", *TTYSCHEME, "-p", source, program=["sh", "-c"])


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("echo one; echo two >/dev/stderr; echo three", r"one\ntwo\nthree\n"),
        ("echo one >/dev/stdout; echo two >/dev/stdout", r"one\ntwo\n"),
        ("cat /dev/stdin; cat /dev/stdin", "input"),
        ("echo one; sleep 600 & echo $! > job", r"one\n"),
    ],
)
def test_a_string_port_gets_all_of_a_childs_output(terminal, line, text):
    terminal.run(f'{CAPTURE} (say (capture "{line}" "input"))')
    assert (terminal.finish(), terminal.text()) == (0, f'(0 "{text}")')


@pytest.mark.parametrize(
    ("line", "length"), [("cat", 300_000), ("tee /dev/stderr", 600_000), ("head -c 5", 5), ("", 0)]
)
def test_strings_of_any_size_pass_whatever_the_limit_on_files(line, length):
    source = f"""{CAPTURE} (define got (capture "{line}" (make-string 300000 #\\x)))
        (list (car got) (string-length (cadr got)))"""
    assert limited("-f 1", source) == f"(0 {length})\n"


@pytest.mark.parametrize(
    "opening",
    [
        '(open-output-file "fifo")',
        '(open-file "fifo" binary-output 0)',
        "(current-output-port)",
    ],
)
def test_a_simulated_device_holds_none_of_the_scripts_pipes(terminal, opening):
    os.mkfifo("fifo")
    with open(os.open("fifo", os.O_RDONLY | os.O_NONBLOCK), "rb", buffering=0) as fifo:
        with open("fifo", "w") as standard:
            terminal.run(
                f"""(define pipe {opening}) (simulate-device (answering ("a" "b"))) (close-port pipe)
                (display "closed" (current-error-port)) (sleep 600)""",
                streams={1: standard.fileno()} if "current" in opening else {},
            )
        terminal.expect("closed")
        terminal.until(lambda: select.select([fifo], [], [], 0)[0])
        assert (fifo.read(1), terminal.has_ended()) == (b"", False)


def test_a_simulated_device_does_not_repeat_pending_output():
    source = """(define log (open-output-file "log")) (display "row" log) (display "row")
        (define line (open-serial-port (simulate-device (answering ("a" (sleep 0.01) "b"))) 9600))
        (write-char #\\a line) (read-char line)"""
    assert (output("-e", source), Path("log").read_text()) == ("row", "row")


@pytest.mark.parametrize(
    "asking", ["(process-wait child)", "(event-value (wait-for-event (list child)))"]
)
@pytest.mark.parametrize("which", ["-1", "(process-id child)"])
def test_a_status_survives_sys_waitpid(which, asking):
    source = f"""(use gauche.termios) (define child (spawn-on-pty '("sh" "-c" "exit 3")))
        (define-values (pid status) (sys-waitpid {which}))
        (list (= pid (process-id child)) (sys-wait-exit-status status) {asking})"""
    assert output("-p", source) == "(#t 3 3)\n"


def test_waiting_for_one_child_leaves_the_status_of_another():
    source = """(use gauche.termios)
        (define-values (pid fd) (sys-forkpty-and-exec "sh" '("sh" "-c" "exit 4")))
        (read-char (open-input-fd-port fd))
        (define child (spawn-on-pty '("sh" "-c" "exit 3")))
        (define statuses (list (run-program '("false")) (process-wait child)))
        (define-values (ended status) (sys-waitpid -1))
        (list statuses (= ended pid) (sys-wait-exit-status status))"""
    assert output("-p", source) == "((1 3) #t 4)\n"


def test_interact_ends_with_its_child_though_a_job_holds_the_terminal(terminal):
    script("trap '' HUP; sleep 600 & read line; echo last words; exit 3", "child.sh")
    terminal.run("""(define child (spawn-on-pty '("sh" "child.sh")))
        (say (interact (process-port child))) (say (process-wait child))""")
    terminal.until(lambda: terminal.has("-ICANON"))
    terminal.press("\r")
    terminal.expect("last words\r\ndisconnect\r\n3")


@pytest.mark.skipif(resource.getrlimit(resource.RLIMIT_NOFILE)[1] < 2048, reason="too few files")
@pytest.mark.parametrize(
    "source",
    [
        """(call-with-pty '("sh" "-c" "read line; echo $line; exit 3")
          (lambda (pty) (pty-type pty "hi\\r") (and (pty-shows? pty "hi") (pty-wait pty))))""",
        """(process-wait (spawn-on-pty '("sh" "-c" "echo hi; exit 3")) 60)""",
        """(event-value (wait-for-event (list (spawn-on-pty '("sh" "-c" "exit 3")))))""",
        f'{CAPTURE} (car (capture "cat; exit 3" "hi"))',
        """(define line (open-serial-port (simulate-device (answering ("a" "b"))) 9600))
        (write-char #\\a line) (expect line 60 ("b" 3))""",
    ],
    ids=["call-with-pty", "process-wait", "events", "run-program", "simulate-device"],
)
def test_children_with_1100_files_open(source):
    files = '(define files (list-tabulate 1100 (lambda (i) (open-input-file "/dev/null"))))'
    assert limited("-n 2048", files + source) == "3\n"


def test_children_leave_no_descriptor_behind():
    source = f"""{CAPTURE}
        (do ((i 0 (+ i 1))) ((= i 60) 'done)
          (capture "cat" "hi")
          (let ((child (spawn-on-pty '("true"))))
            (process-wait child)
            (close-port (process-port child))))"""
    assert limited("-n 40", source) == "done\n"
