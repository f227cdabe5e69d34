"""What a script has written is in its file whenever it waits, and an error belongs to its port."""

import os
import random
import re
import signal
import time
from pathlib import Path

import pytest
from support import TTYSCHEME, Terminal, command, output, script

CHILD = """(spawn-on-pty '("sleep" "600"))"""
WAITS = {
    "sleep": "(sleep 600)",
    "read-line": "(read-line)",
    "read-key": "(read-key port 600)",
    "read-password": '(read-password "")',
    "expect": f'(expect (process-port {CHILD}) 600 ("never"))',
    "wait-for-input": "(wait-for-input (list port) 600)",
    "events": f"(wait-for-event (list (key-source) {CHILD} (make-timer 600)))",
    "process-wait": f"(process-wait {CHILD})",
    "process-wait with a limit": f"(process-wait {CHILD} 600)",
    "run-program": """(run-program '("sleep" "600"))""",
    "run-program on strings": """(run-program '("sleep" "600") (open-input-string "") (open-output-string))""",
    "interact": f"(interact (process-port {CHILD}))",
    "a write": "(write-bytevector (make-bytevector 1000000 0) (open-serial-port (simulate-device (lambda (line) (sleep 600))) 9600))",
}
NAMING = """(define (attempt thunk)
  (guard (e ((posix-error? e) (posix-error-name e))) (thunk) 'fine))"""
FULL = '(define full (open-output-file "/dev/full")) (write-string "row" full)'


def content(name):
    return Path(name).read_text() if Path(name).exists() else ""


def in_shell(line, source):
    """Runs a line of shell in which "$@" is the script."""
    return command(line, "sh", *TTYSCHEME, script(source), program=["sh", "-c"])


@pytest.fixture
def stalled():
    """The reading end of a full FIFO named `stalled`."""
    os.mkfifo("stalled")
    with open(os.open("stalled", os.O_RDWR | os.O_NONBLOCK), "r+b", buffering=0) as fifo:
        while fifo.write(bytes(4096)):
            pass
        yield fifo


@pytest.mark.parametrize("wait", WAITS)
def test_a_wait_sends_all_output_and_then_sleeps_soundly(terminal, wait):
    with open("standard", "w") as standard:
        terminal.run(
            f"""(define log (open-output-file "log")) (define raw (open-binary-output-file "raw"))
            (define (rows) (display "row") (display "row" log) (write-u8 65 raw))
            (rows) {WAITS[wait]}""",
            streams={1: standard.fileno()},
        )
    terminal.until(lambda: list(map(content, ["standard", "log", "raw"])) == ["row", "row", "A"])
    assert terminal.sleeps_soundly()


@pytest.mark.parametrize(
    "wait",
    [
        '(wait-for-serial-device "absent" 600)',
        """(open-serial-port "absent" 9600 '(open-timeout 600))""",
        '(open-input-file "fifo")',
        """(call-with-pty '("sleep" "600") pty-wait '(timeout 600))""",
        '(python-send (python-import "time") "sleep" 600)',
    ],
)
def test_other_waits_send_output_too(terminal, wait):
    os.mkfifo("fifo")
    terminal.run(f'(define log (open-output-file "log")) (display "row" log) {wait}')
    terminal.until(lambda: content("log") == "row")


@pytest.mark.parametrize(
    "step", ["", "(read-line in)", '(read-until "\\n" in 5)', '(expect in 5 ("\\n"))']
)
def test_a_loop_that_never_waits_keeps_its_buffering(step):
    script("line\n" * 1000, "input")
    source = f"""(define in (open-input-file "input")) (define log (open-output-file "log"))
        (do ((i 0 (+ i 1))) ((= i 1000)) {step} (write-string "row" log))
        (display (file-info:size (file-info "log" #t)))"""
    assert output("-e", source) == "0"
    assert content("log") == "row" * 1000


@pytest.mark.parametrize("joined", ['"$@" > log 2>&1', '"$@" 2>&1 | cat > log'])
def test_output_and_errors_in_one_file_keep_their_order(joined):
    in_shell(
        joined,
        """(display "1") (display "2" (current-error-port)) (display "3")
        (run-program '("sh" "-c" "printf 4 >&2")) (display "5") (error "six")""",
    )
    assert re.match("12345.*six", content("log"), re.DOTALL)


@pytest.mark.parametrize("into", ["a file", "a pipe"])
def test_sigterm_drops_no_record_and_doubles_none(into):
    source = """(define written 0)
        (dynamic-wind
          values
          (lambda ()
            (display "ready" (current-error-port))
            (let loop ()
              (write-string (string-append (number->string written) (make-string 3000 #\\space)))
              (set! written (+ written 1))
              (when (odd? written) (flush-output-port))
              (loop)))
          (lambda () (with-output-to-file "count" (lambda () (write written)))))"""
    chance = random.Random(18)
    for _ in range(8):
        with Terminal() as terminal, Terminal() as copier, open("log", "w") as log:
            reading, writing = os.pipe()
            copier.start(["cat"], streams={0: reading, 1: log.fileno()})
            terminal.run(source, streams={1: writing if into == "a pipe" else log.fileno()})
            os.close(reading)
            os.close(writing)
            terminal.expect("ready")
            time.sleep(chance.uniform(0, 0.02))  # The random moment.
            terminal.child.send_signal(signal.SIGTERM)
            assert (terminal.finish(), copier.finish()) == (-signal.SIGTERM, 0)
        records, count = list(map(int, content("log").split())), int(content("count"))
        assert records in (list(range(count)), list(range(count + 1)))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGQUIT, signal.SIGUSR1])
def test_a_signal_keeps_the_lines_that_a_transcript_holds_back(terminal, number):
    terminal.run("""(read-password "Password: ")
        (define line (process-port (spawn-on-pty '("sleep" "600"))))
        (start-transcript line "log") (write-string "a hunt" line) (say 'ready) (sleep 600)""")
    terminal.expect("Password: ")
    terminal.press("hunter2\r")
    terminal.expect("ready")
    terminal.child.send_signal(number)
    assert terminal.finish() == -number
    assert '> "a hunt"\n' in content("log")


def test_a_transcript_starts_a_new_line_after_a_torn_one():
    source = """(define resource (python-import "resource"))
        (define (room bytes)
          (python-send resource "setrlimit" (python-ref resource "RLIMIT_FSIZE") (vector bytes 100000)))
        (define line (process-port (spawn-on-pty '("sleep" "600"))))
        (start-transcript line "log") (write-string "first" line)
        (room (+ (file-info:size (file-info "log" #t)) 10)) (write-string "torn" line)
        (room 100000) (write-string "last" line)"""
    assert command("-e", source).returncode == 0
    assert re.fullmatch(r'[-\d]{10}T\S+ \S+ > "last"', content("log").splitlines()[-1])


def test_a_dropped_port_is_flushed_and_closed():
    source = """(do ((i 0 (+ i 1))) ((= i 500))
        (write i (open-output-file (string-append "file" (number->string i)))))"""
    done = in_shell('ulimit -n 64; "$@"', source)
    assert (done.returncode, done.stderr) == (0, "")
    assert all(content(f"file{i}") == str(i) for i in range(500))


BYSTANDERS = [
    "(sleep 0.01)",
    """(run-program '("touch" "ran")) (delete-file "ran")""",
    """(process-wait (spawn-on-pty '("true")))""",
    "(simulate-device (lambda (line) #f))",
    "(wait-for-event (list (make-timer 0.01)))",
    '(python-send (python-import "os") "getpid")',
]


@pytest.mark.parametrize("bystander", BYSTANDERS)
def test_a_full_disk_is_reported_at_exit_and_blames_no_other_call(bystander):
    done = command("-e", f'{FULL} {bystander} (display "went on")')
    assert (done.stdout, done.returncode != 0) == ("went on", True)
    assert done.stderr.count("/dev/full") == done.stderr.count("No space left") == 1


@pytest.mark.parametrize(
    "use", ['(write-string "more" full)', "(flush-output-port full)", "(close-port full)"]
)
def test_a_full_disk_is_reported_by_the_next_use_of_its_port(use):
    done = command("-e", f'{FULL} (sleep 0.01) (display "went on") {use} (display " too far")')
    assert (done.stdout, done.returncode) == ("went on", 70)
    assert "/dev/full" in done.stderr
    assert use[1:].split()[0] in done.stderr


@pytest.mark.parametrize("ending", ["", "(exit)", "(exit 0)", "(set! full #f) (sleep 0.01)"])
def test_lost_output_fails_every_ending(ending):
    done = command("-e", f"{FULL} (sleep 0.01) {ending}")
    assert (done.returncode != 0, "/dev/full" in done.stderr) == (True, True)


def test_an_error_that_the_script_has_handled_is_not_reported_again():
    source = f"{NAMING} {FULL} (sleep 0.01) (attempt (lambda () (close-port full)))"
    assert output("-p", source) == "ENOSPC\n"


def test_a_full_disk_does_not_hold_up_other_files(terminal):
    terminal.run(f"""(define before (open-output-file "before")) (display "row" before) {FULL}
        (define after (open-output-file "after")) (display "row" after) (sleep 600)""")
    terminal.until(lambda: content("before") == content("after") == "row")
    assert terminal.sleeps_soundly()


@pytest.mark.parametrize("patience", ["#f", "600", "0"])
@pytest.mark.parametrize("bystander", BYSTANDERS[:3])
def test_a_stalled_port_holds_up_no_other_call(terminal, stalled, patience, bystander):
    terminal.run(f"""(define slow (open-output-file "stalled")) (set-port-write-timeout! slow {patience})
        (write-string "row" slow) {bystander} (say 'went-on) (sleep 600)""")
    terminal.expect("went-on")


def test_a_stalled_port_gets_its_output_as_soon_as_it_has_room(terminal, stalled):
    terminal.run("""(define slow (open-output-file "stalled")) (write-string "row" slow)
        (say 'ready) (sleep 600)""")
    terminal.expect("ready")
    assert terminal.sleeps_soundly()
    terminal.until(lambda: (stalled.read(1 << 20) or b"").endswith(b"row"))


def test_characters_written_one_by_one_all_arrive():
    text = "aé\n" * 30_000  # More than a buffer holds.
    script(text, "input")
    source = """(string-for-each write-char (file->string "input")) (display "end")"""
    assert output("-e", source) == f"{text}end"


def test_each_file_that_fails_at_the_end_is_named():
    os.symlink("/dev/full", "first")
    os.symlink("/dev/full", "second")
    source = """(define ports (map open-output-file '("first" "second")))
        (for-each (lambda (port) (display "row" port)) ports)"""
    done = command("-e", source)
    assert (done.returncode, '"first"' in done.stderr, '"second"' in done.stderr) == (
        70,
        True,
        True,
    )
