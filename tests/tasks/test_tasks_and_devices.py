"""Tasks where they meet ports, children, terminals and signals."""

import os
import random
import signal
import socket
import time

import pytest
from support import Terminal, command, failure, output, result, script

STRESS_RUNS = int(os.environ.get("STRESS_RUNS", "25"))
ENDING = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]

PRELUDE = """
(define (hang) (sleep 1000))
(define (finally thunk after) (dynamic-wind values thunk after))
(define (message e) (error-object-message e))
"""


def on_line(terminal, source):
    return f'{PRELUDE} (define line (open-serial-port "{terminal.name}" 9600)) {source}'


READS = [
    "(read-string 9 line)",
    "(read-bytevector 9 line)",
    "(read-line line)",
    "(read line)",
    "(json-read line)",
    '(read-until ";" line)',
    '(expect line #f (";"))',
    "(wait-for-event (list line))",
]
OTHER_WAITS = [
    "(hang)",
    "(read-char line)",
    "(read-key line)",
    "(write-bytevector (make-bytevector 1000000 0) line)",
    '(run-program \'("sleep" "1000"))',
    '(process-wait (spawn-on-pty \'("sleep" "1000")))',
    '(create-fifo "pipe") (open-input-file "pipe")',
    '(open-serial-port "absent" 9600 \'(open-timeout 1000))',
    "(send-serial-break line 1000)",
]


@pytest.mark.parametrize("wait", [*READS, *OTHER_WAITS])
def test_every_wait_lets_the_others_run_and_can_be_cancelled(wait, terminal):
    source = f"(write (first-of (lambda () {wait}) (lambda () (sleep 0.05) 'other)))"
    assert output(script(on_line(terminal, source))) == "other"


@pytest.mark.parametrize("wait", ['(edit-line "> ")', "(interact line)", '(read-password "> ")'])
def test_so_does_a_wait_for_the_user(wait, terminal, second_terminal):
    before = terminal.state()
    source = f"(say (first-of (lambda () {wait}) (lambda () (read-char other))))"
    with Terminal() as third:
        other = f'(define other (open-serial-port "{third.name}" 9600))'
        terminal.run(other + on_line(second_terminal, source))
        terminal.until(lambda: not terminal.has("ECHO") and terminal.is_idle())
        third.type(b"x")
        terminal.expect("#\\x")
        assert (terminal.finish(), terminal.state()) == (0, before)


@pytest.mark.parametrize("read", READS)
def test_a_cancelled_read_loses_nothing(read):
    source = f"""(define line (open-serial-port (simulate-device (answering ("?" "\\"ab"))) 9600))
        (write-string "?" line) (peek-char line)
        (with-deadline 0.05 (lambda () {read}) (lambda () (write (read-string 3 line))))"""
    assert output(script(source)) == '"\\"ab"'


@pytest.mark.parametrize("read", ["(read-char line)", "(peek-u8 line)", *READS])
@pytest.mark.parametrize("received", ["", "(peek-char line)"])
def test_two_readers_get_an_error(read, received, terminal):
    terminal.stty("raw")
    terminal.type(b"ab " if received else b"")
    source = f"{received} (together (lambda () (read-line line)) (lambda () {read}))"
    assert "another task or thread is already reading" in failure(on_line(terminal, source))


def test_closing_a_port_ends_another_tasks_read(terminal):
    source = "(together (lambda () (read-line line)) (lambda () (close-port line)))"
    assert "was closed while it was being read" in failure(on_line(terminal, source))


def test_two_writers_are_not_mixed_while_a_third_task_reads():
    source = """(define cat (process-port (spawn-on-pty '("sh" "-c" "stty raw -echo; echo; exec cat"))))
        (read-line cat)
        (define (writer char) (lambda () (write-string (make-string 200000 char) cat)))
        (string=? (car (together (lambda () (read-string 400000 cat)) (writer #\\a) (writer #\\b)))
                  (string-append (make-string 200000 #\\a) (make-string 200000 #\\b)))"""
    assert result(source) == "#t"


@pytest.mark.parametrize(
    "flood",
    [
        '(expect yes #f ("never"))',
        "(let loop () (read-line yes) (loop))",
        "(let loop () (wait-for-event (list yes)) (loop))",
        '(let ((zeros (open-binary-input-file "/dev/zero"))) (let loop () (read-u8 zeros) (loop)))',
        "(let loop () (write-string (make-string 1000 #\\a) sink) (loop))",
    ],
)
def test_a_flood_starves_nobody(flood):
    source = f"""(define yes (process-port (spawn-on-pty '("yes"))))
        (define sink (process-port (spawn-on-pty '("sh" "-c" "stty raw -echo; echo; exec cat >/dev/null"))))
        (read-line sink)
        (write (with-deadline 0.05 (lambda () {flood}) (lambda () 'stopped)))"""
    assert output(script(source)) == "stopped"


def test_devices_are_started_and_questioned_at_once():
    source = """(define (device n) (simulate-device (answering ("?" (format "~a;" n)))))
        (write (map-together
          (lambda (n)
            (let ((port (open-serial-port (device n) 9600)))
              (write-string "?" port)
              (expect port 60 (";" (expect-before port)))))
          '(1 2 3)))"""
    assert output(script(source)) == '("1" "2" "3")'


def test_programs_run_at_once():
    source = """(create-fifo "pipe")
        (define (sh text) (lambda () (run-program (list "sh" "-c" text))))
        (write (together (sh "read x <pipe; exit $x") (sh "echo 4 >pipe; exit 5")))"""
    assert output(script(source)) == "(4 5)"


SHOW_MASK = "['grep', 'SigBlk', '/proc/self/status']"


def beside_a_child(child, python):
    """Source that runs the Python once another task is running the shell command."""
    script(f"import os, subprocess, threading, time\ndef act(): {python}", "module.py")
    return f"""(define module (python-import "module"))
        (together (lambda () (exit (run-program '("sh" "-c" "{child}"))))
                  (lambda () (python-send module "act")))"""


@pytest.mark.parametrize(
    "start",
    [
        f"subprocess.run({SHOW_MASK})",
        f"os.waitpid(os.posix_spawnp('grep', {SHOW_MASK}, os.environ), 0)",
        f"t = threading.Thread(target=subprocess.run, args=[{SHOW_MASK}]); t.start(); t.join()",
    ],
)
def test_pythons_children_have_no_signals_blocked_while_a_program_runs(start):
    assert output(script(beside_a_child("sleep 0.1", start))) == f"SigBlk:\t{0:016}\n"


@pytest.mark.parametrize("is_typed", [True, False])
def test_an_interrupt_during_a_python_call_goes_where_it_would_have(is_typed, terminal):
    mode = "isig" if is_typed else "-isig"
    child = f"stty {mode}; trap 'exit 7' INT; echo ready; read line"
    os.mkfifo("gate")
    terminal.run(beside_a_child(child, "open('gate').read()"))
    with open("gate", "w"):
        terminal.expect("ready")
        terminal.press("\x03" if is_typed else "")
        if is_typed:
            terminal.expect("^C")
        else:
            terminal.child.send_signal(signal.SIGINT)
    assert terminal.finish() == (7 if is_typed else -signal.SIGINT)


TRAPPING = """(run-program '("sh" "-c" "trap 'exit 7' INT; echo ready; read line"))"""


@pytest.mark.parametrize("form", ["(exit {})", "(together (lambda () (exit {})) (lambda () (sleep 600)))"])  # fmt: skip
def test_an_interrupt_from_kill_is_the_scripts_though_it_could_have_been_typed(form, terminal):
    terminal.run(form.format(TRAPPING))
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    terminal.child.send_signal(signal.SIGINT)
    assert terminal.finish() == -signal.SIGINT


@pytest.mark.parametrize("key", [("\x03", signal.SIGINT), ("\x1c", signal.SIGQUIT)])
def test_a_key_that_kills_one_of_two_programs_ends_the_script(key, terminal):
    terminal.run("""(map-together (lambda (line) (run-program (list "sh" "-c" line)))
        '("trap '' INT QUIT; echo ready; exec sleep 600" "ulimit -c 0; echo ready; exec sleep 600"))""")
    terminal.expect("ready")
    terminal.expect("ready")
    terminal.press(key[0])
    assert terminal.finish() == -key[1]


@pytest.mark.parametrize(
    "beside",
    [
        "(let loop () (sleep 0) (loop))",
        """(python-send (python-send (python-import "threading") 'Timer 600 list) 'start) (sleep 600)""",
        """(python-send (python-import "time") 'sleep 600)""",
    ],
)
def test_kill_is_heard_beside_a_program_though_the_sender_is_unknown(beside, terminal):
    terminal.run(
        f"""(together (lambda () (run-program '("sleep" "600"))) (lambda () (say 'ready) {beside}))"""
    )
    terminal.expect("ready")
    terminal.child.send_signal(signal.SIGINT)
    assert terminal.finish() == -signal.SIGINT


def test_a_python_handler_that_passes_a_signal_on_is_called_once():
    python = (
        "import signal; old = signal.signal(signal.SIGCHLD, lambda *a: (print('heard'), old(*a)))"
    )
    source = beside_a_child("sleep 0.1", python).replace("(exit ", "(list ")
    assert output(script(f"""{source} (run-program '("sleep" "0.1"))""")) == "heard\nheard\n"


def test_a_child_keeps_its_interrupt_while_python_has_a_thread(terminal):
    script("import threading\nthreading.Timer(600, print).start()", "module.py")
    terminal.run(f'(python-import "module") (exit {TRAPPING})')
    terminal.expect("ready")
    terminal.press("\x03")
    assert terminal.finish() == 7


def test_a_task_that_computes_beside_a_program_can_be_interrupted(terminal):
    terminal.run("""(together (lambda () (run-program '("sleep" "600")))
                              (lambda () (say 'ready) (let spin () (spin))))""")
    terminal.expect("ready")

    def ends_at_a_key():
        terminal.type(b"\x03")
        return terminal.wait_for(terminal.has_ended, 0.2)

    terminal.until(ends_at_a_key)
    assert terminal.finish() == -signal.SIGINT


def test_a_device_that_is_forked_beside_a_program_hears_its_own_signals():
    source = """(define (device line)
          (write (run-program '("sh" "-c" "exit 3")) line) (newline line) (flush-output-port line))
        (first-of (lambda () (run-program '("sleep" "600")))
                  (lambda () (read-line (open-serial-port (simulate-device device) 9600))))"""
    assert output("-p", source) == '"3"\n'


def test_an_opening_that_fails_on_its_thread_fails_in_its_task():
    with socket.socket(socket.AF_UNIX) as unopenable:
        unopenable.bind("socket")
        source = """(together (lambda () (guard (e (#t (posix-error-name e))) (open-input-file "socket"))))"""
        assert output("-p", source) == "(ENXIO)\n"


def test_a_cancelled_opening_of_a_pipe_loses_no_writer_and_piles_up_nothing():
    source = """(create-fifo "pipe")
        (define (open) (with-deadline 0.001 (lambda () (open-input-file "pipe")) values))
        (define (descriptors) (length (directory-files "/dev/fd")))
        (open) (define before (descriptors)) (open) (open) (write (- (descriptors) before))
        (write (run-program '("sh" "-c" "exec >pipe; sleep 0.1; echo kept")))
        (write (read-line (open-input-file "pipe")))"""
    assert output(script(source)) == '00"kept"'


@pytest.mark.parametrize(
    "wait", ["(read-key)", "(event-value (wait-for-event (list (key-source))))"]
)
@pytest.mark.parametrize(
    "other",
    ["""(run-program '("true"))""", "(simulate-device values)", "(with-rare-mode port values)"],
)
def test_a_key_needs_no_enter_whatever_another_task_does(wait, other, terminal):
    before = terminal.state()
    terminal.run(f"""{PRELUDE}
        (say (first-of (lambda () {wait}) (lambda () (sleep 0.05) {other} (say 'ready) (hang))))""")
    terminal.expect("ready")
    terminal.press("q")
    terminal.expect("#\\q")
    assert (terminal.finish(), terminal.state()) == (0, before)


def test_two_tasks_cannot_have_different_modes(terminal):
    before = terminal.state()
    source = """(together (lambda () (with-raw-mode port hang 1 0))
                          (lambda () (sleep 0.01) (with-rare-mode port hang)))"""
    assert "another task has" in terminal.failure(PRELUDE + source)
    assert terminal.state() == before


def test_a_task_may_change_the_mode_that_it_was_started_in(terminal):
    source = """(with-raw-mode port (lambda ()
        (together (lambda () (with-cooked-mode port (lambda () 'cooked))))) 1 0)"""
    assert terminal.result(source) == "(cooked)"


def test_a_shared_mode_lasts_until_the_last_task_leaves(terminal):
    before = terminal.state()
    terminal.run("""(define (scoped thunk)
          (lambda () (with-rare-mode port (lambda () (with-hidden-cursor thunk)))))
        (define entered (make-channel))
        (together (lambda () ((scoped (lambda () (channel-receive entered)))) (say 'left))
                  (scoped (lambda () (channel-send entered #t) (read-char))))
        (say 'done) (read-line)""")
    for word, is_inside in ("left", True), ("done", False):
        terminal.shows(word)
        assert (terminal.state() != before, terminal.hides_cursor()) == (is_inside, is_inside)
        terminal.press("\r")
    assert terminal.finish() == 0


def test_a_mode_that_is_left_while_another_task_runs_a_program_stays_left(terminal):
    before = terminal.state()
    terminal.run("""(define started (make-channel))
        (first-of (lambda () (with-rare-mode port (lambda () (channel-receive started))))
                  (lambda () (sleep 0.01) (channel-send started #t) (run-program '("sleep" "1000"))))""")
    assert (terminal.finish(), terminal.state()) == (0, before)


@pytest.mark.parametrize("number", ENDING)
def test_a_signal_runs_the_after_thunks_of_every_task(number, terminal):
    before = terminal.state()
    terminal.run(f"""{PRELUDE}
        (define (device name body) (lambda () (finally body (lambda () (sleep 0.01) (say name)))))
        (together (device 'a hang)
                  (device 'b (lambda () (with-raw-mode port hang 1 0)))
                  (device 'c (lambda () (sleep 0.05) (say 'ready) (let spin () (spin)))))""")
    terminal.expect("ready")
    terminal.child.send_signal(number)
    assert (terminal.finish(), terminal.state()) == (-number, before)
    assert sorted(terminal.output.split()) == [b"a", b"b", b"c", b"ready"]


def test_a_second_signal_cuts_the_after_thunks_short(terminal):
    terminal.run(f"""{PRELUDE}
        (define (stubborn) (finally hang (lambda () (say 'leaving) (hang))))
        (together stubborn stubborn (lambda () (say 'ready)))""")
    for word in "ready", "leaving":
        terminal.expect(word)
        terminal.press("\x03")
    assert terminal.finish() == -signal.SIGINT


def test_signals_and_cancellations_at_random_moments():
    source = f"""{PRELUDE}
        (define (deep n) (if (= n 0) (call/cc values) (list (deep (- n 1)))))
        (define (in-modes)
          (with-raw-mode port (lambda () (with-hidden-cursor (lambda () (deep 20) (sleep 0.0003)))) 1 0))
        (define (for-ever thunk) (lambda () (let loop () (thunk) (loop))))
        (define c (make-channel))
        (together
          (lambda () (finally (lambda () (sleep 0) (say 'ready) (hang)) (lambda () (say 'off))))
          (for-ever (lambda () (first-of in-modes (lambda () (sleep 0.0002)))))
          (for-ever (lambda () (with-deadline 0.0005 (for-ever in-modes) values)))
          (for-ever (lambda () (guard (e ((pair? e) e)) (together hang (lambda () (raise (deep 9)))))))
          (for-ever (lambda () (channel-send c 1)))
          (for-ever (lambda () (wait-for-event (list c)))))"""
    chance = random.Random(5)
    for run in range(STRESS_RUNS):
        numbers = chance.choices(ENDING, k=chance.choice([1, 1, 1, 2]))
        with Terminal() as terminal:
            before = terminal.state()
            terminal.run(source)
            terminal.expect("ready")
            time.sleep(chance.uniform(0, 0.05))  # The random moment; nothing is being waited for.
            for number in numbers:
                terminal.child.send_signal(number)
                time.sleep(chance.uniform(0, 0.001))
            assert -terminal.finish() in numbers, (run, terminal.text())
            assert len(numbers) > 1 or "off" in terminal.text(), (run, terminal.text())
            assert (terminal.state(), terminal.hides_cursor()) == (before, False), run


SIGNALLING = """(define (send name) (run-program (list "kill" name (number->string (pid)))))
    (define (next source) (let ((event (wait-for-event (list source) 0))) (and event (event-value event))))
"""


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        (
            """(define s (signal-source 'SIGHUP 'SIGTERM 'SIGINT))
            (for-each send '("-TERM" "-HUP" "-INT" "-HUP"))
            (do ((n 0 (+ n 1))) ((= n 5)) (display (next s)))""",
            "SIGTERMSIGHUPSIGINTSIGHUP#f",
        ),
        (
            """(define a (signal-source 'SIGUSR1)) (define b (signal-source 'SIGUSR1 'SIGUSR2))
            (send "-USR1") (send "-USR2") (display (map next (list a a b b)))""",
            "(SIGUSR1 #f SIGUSR1 SIGUSR2)",
        ),
        (
            """(signal-source 'SIGHUP) (send "-HUP")
            (display (next (signal-source 'SIGHUP))) (display (next (signal-source 'SIGHUP)))""",
            "SIGHUP#f",
        ),
        (
            """(define s (signal-source 'SIGTERM))
            (write (car (together (lambda () (wait-for-event (list s))) (lambda () (send "-TERM")))))""",
            "#<event signal SIGTERM>",
        ),
        (
            """(signal-source 'SIGTERM) (write (run-program '("sh" "-c" "kill $$")))""",
            "143",
        ),
    ],
)
def test_signals_as_events(source, printed):
    assert output(script(SIGNALLING + source)) == printed


def test_tasks_that_share_a_source_get_a_signal_each():
    source = """(define s (signal-source 'SIGUSR1))
        (define (next) (event-value (wait-for-event (list s))))
        (define (kill) (python-send (python-import "signal") "raise_signal" (python-ref (python-import "signal") "SIGUSR1")))
        (write (together next next (lambda () (sleep 0.05) (kill) (kill) 'sent)))"""
    assert output(script(source)) == "(SIGUSR1 SIGUSR1 sent)"


@pytest.mark.parametrize(
    "kept",
    [
        "(signal-source 'SIGHUP)",
        '(open-input-file "/dev/null")',
        '(open-output-file "log")',
        """(let ((child (spawn-on-pty '("cat")))) (process-wait child 0) child)""",
    ],
)
def test_what_only_python_holds_lets_the_script_end_quietly(kept):
    # Python empties `os` after our own modules.
    source = f"""(python-set! (python-import "os") 'kept {kept}) (display 'end)"""
    assert output(script(source)) == "end"


def test_a_signal_event_leaves_the_terminals_mode_alone(terminal):
    terminal.run("""(define s (signal-source 'SIGUSR1))
        (with-rare-mode port (lambda () (say 'ready) (say (wait-for-event (list s))) (read-char)))""")
    terminal.expect("ready")
    terminal.child.send_signal(signal.SIGUSR1)
    terminal.expect("#<event signal SIGUSR1>")
    assert not terminal.has("ICANON")
    terminal.child.send_signal(signal.SIGTERM)
    assert (terminal.finish(), terminal.has("ICANON")) == (-signal.SIGTERM, True)


@pytest.mark.parametrize("name", ["SIGKILL", "SIGSEGV", "SIGURG", "HUP"])
def test_signals_that_cannot_be_events(name):
    done = command("-e", f"(signal-source '{name})")
    assert (done.returncode, name in done.stderr.splitlines()[0]) == (70, True)
