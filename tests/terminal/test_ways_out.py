"""However a program ends or stops, its terminal is as it was."""

import fcntl
import os
import random
import signal
import subprocess
import sys
import termios
import time
from pathlib import Path

import pytest
from support import PATIENCE, TTYSCHEME, Terminal, script

import srfi205

ENDING = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
STRESS_RUNS = int(os.environ.get("STRESS_RUNS", "40"))


def in_modes(body, after="(note 'after)"):
    return f"""(define (note x) (call-with-output-file (symbol->string x) values))
        (dynamic-wind values
          (lambda () (without-echo port (lambda () (with-raw-mode port (lambda ()
            (with-alternate-screen (lambda () (with-hidden-cursor (lambda () (say 'ready) {body}))))) 1 0))))
          (lambda () {after}))"""


def is_restored(terminal, before):
    seen = terminal.state(), terminal.hides_cursor(), terminal.screen.normal
    return seen == (before, False, None)


@pytest.mark.parametrize(
    ("body", "status", "runs_after"),
    [
        ("1", 0, True),
        ("(car 1)", 70, True),
        ("(exit 3)", 3, True),
        ("(emergency-exit 4)", 4, False),
        ("(dynamic-wind values exit (lambda () (car 1)))", 70, True),
        ("(dynamic-wind values (lambda () (car 1)) (lambda () (car 2)))", 70, True),
        (
            "(call/cc (lambda (k) (dynamic-wind values (lambda () (exit 5)) (lambda () (k 1)))))",
            70,
            True,
        ),
        ("(let f () (+ 1 (f)))", 70, True),
    ],
)
def test_ways_out(terminal, body, status, runs_after):
    terminal.stty("erase", "^H", "ixany", "2400")
    before = terminal.state()
    terminal.run(in_modes(body))
    assert (terminal.finish(), Path("after").exists()) == (status, runs_after)
    assert is_restored(terminal, before)


def test_the_report_comes_after_the_terminal_is_restored(terminal):
    terminal.run(in_modes("(car 1)"))
    terminal.finish()
    assert terminal.text().startswith("script.scm:4:")
    assert b"got 1\r\n" in terminal.output


def test_an_after_thunk_that_fails_on_a_signal_is_reported(terminal):
    terminal.run(
        in_modes("(dynamic-wind values (lambda () (say 'in) (read-char)) (lambda () (car 1)))")
    )
    terminal.expect("in")
    terminal.child.send_signal(signal.SIGTERM)
    assert (terminal.finish(), Path("after").exists()) == (-signal.SIGTERM, True)
    assert "an after-thunk failed: car: expected a pair, got 1" in terminal.text()


def test_a_broken_pipe(terminal):
    before = terminal.state()
    reading, writing = os.pipe()
    os.close(reading)
    terminal.run(
        in_modes("(let loop () (say 1) (loop))", "(say 2) (note 'after)"), streams={1: writing}
    )
    os.close(writing)
    assert (terminal.finish(), terminal.state(), terminal.output) == (-signal.SIGPIPE, before, b"")
    assert Path("after").exists()


BUSY = {
    "reading": "(read-char)",
    "sleeping": "(sleep 1000)",
    "looping": "(let loop () (loop))",
    "tail-calling": "((lambda (f) (f f)) (lambda (f) (f f)))",
    "switching": "(let loop () (with-cooked-mode port values) (loop))",
    "waiting for a child": '(run-program \'("sleep" "1000"))',
}


@pytest.mark.parametrize("number", [*ENDING, signal.SIGQUIT])
@pytest.mark.parametrize("activity", BUSY)
def test_signals(terminal, number, activity):
    before = terminal.state()
    terminal.run(in_modes(f"(guard (e (#t (note 'swallowed))) {BUSY[activity]})"))
    terminal.expect("ready")
    terminal.child.send_signal(number)
    assert terminal.finish() == -number
    assert is_restored(terminal, before)
    assert (Path("after").exists(), Path("swallowed").exists()) == (number in ENDING, False)


@pytest.mark.parametrize("number", [signal.SIGUSR1, signal.SIGPWR, signal.SIGRTMIN + 1])
def test_other_fatal_signals(terminal, number):
    before = terminal.state()
    terminal.run(in_modes("(read-char)"))
    terminal.expect("ready")
    terminal.child.send_signal(number)
    assert terminal.finish() == -number
    assert is_restored(terminal, before)


def test_a_second_signal_cuts_the_after_thunks_short(terminal):
    before = terminal.state()
    terminal.run(in_modes("(dynamic-wind values read-char (lambda () (say 'stuck) (sleep 1000)))"))
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    terminal.child.send_signal(signal.SIGTERM)
    terminal.expect("stuck")
    terminal.child.send_signal(signal.SIGTERM)
    assert (terminal.finish(), Path("after").exists()) == (-signal.SIGTERM, False)
    assert is_restored(terminal, before)


def test_a_blocked_write_can_be_interrupted(terminal):
    before = terminal.state()
    terminal.run(
        "(with-raw-mode port (lambda () (say 'ready) (read-char) (dynamic-wind values (lambda () (say 1)) (lambda () (say 2)))) 1 0)"
    )
    terminal.expect("ready")
    termios.tcflow(terminal.terminal, termios.TCOOFF)
    terminal.press("k")
    terminal.until(terminal.is_idle)
    terminal.child.send_signal(signal.SIGTERM)
    assert (terminal.finish(), terminal.state()) == (-signal.SIGTERM, before)


def test_an_ignored_signal_stays_ignored(terminal):
    source = (
        "(with-rare-mode (current-input-port) (lambda () (display 'ready) (write (read-char))))"
    )
    terminal.start(["sh", "-c", 'trap "" HUP; exec "$@"', "sh", *TTYSCHEME, script(source)])
    terminal.expect("ready")
    terminal.child.send_signal(signal.SIGHUP)
    terminal.press("k")
    assert terminal.finish() == 0


def test_signals_at_random_moments():
    source = """(define (deep n) (if (= n 0) (call/cc values) (list (deep (- n 1)))))
        (define (spin n again) (if (> n 0) (again (- n 1) again)))
        (say 'ready)
        (let loop ()
          (with-raw-mode port (lambda ()
            (stty port 'tostop)
            (with-hidden-cursor (lambda () (with-cooked-mode port (lambda () (deep 20)))))
            (guard (e (#t (spin 40 spin))) (without-echo port car))) 0 1)
          (loop))"""
    chance = random.Random(4)
    for run in range(STRESS_RUNS):
        numbers = chance.choices([*ENDING, signal.SIGQUIT], k=chance.choice([1, 1, 2, 3]))
        with Terminal() as terminal:
            before = terminal.state()
            terminal.run(source)
            terminal.expect("ready")
            time.sleep(chance.uniform(0, 0.05))  # The random moment; nothing is being waited for.
            for number in [signal.SIGCONT, signal.SIGTSTP, *numbers]:
                terminal.child.send_signal(number)
                time.sleep(chance.uniform(0, 0.001))
            assert -terminal.finish() in numbers, run
            assert is_restored(terminal, before), (
                run,
                numbers,
                terminal.state(),
                terminal.output[-60:],
            )


@pytest.mark.parametrize(
    "wait", ["os.read, os.pipe()[0], 1", "os.write, os.pipe()[1], bytes(2**20)", "time.sleep, 1000"]
)
def test_a_signal_just_before_a_wait_ends_the_wait(wait):
    """`starmap` makes both calls with no Python between them, so no handler runs there."""
    source = f"""import itertools, operator, os, signal, time
from interpreter.system import signals
signals.listen()
signals.set_handler(signal.SIGTERM, os._exit)
list(itertools.starmap(operator.call, [(os.killpg, os.getpid(), signal.SIGTERM), ({wait})]))
"""
    done = subprocess.run([sys.executable, "-c", source], timeout=PATIENCE, start_new_session=True)
    assert done.returncode == signal.SIGTERM


def test_so_it_does_in_a_python_program_that_has_no_watcher():
    """A signal that another thread takes does not interrupt the wait either."""
    source = """import os, signal, threading
from interpreter.system import signals, waiting
signals.set_handler(signal.SIGTERM, os._exit)
threading.Timer(0.2, lambda: signal.pthread_kill(threading.get_ident(), signal.SIGTERM)).start()
waiting.sleep(None)
"""
    done = subprocess.run([sys.executable, "-c", source], timeout=PATIENCE)
    assert done.returncode == signal.SIGTERM


def test_no_signal_is_dropped_when_the_stack_is_full():
    """With a stack this short, a handler often finds no room."""
    source = """import os, signal, sys, threading
from interpreter.runtime import machine
from interpreter.system import signals
import srfi205
scheme, handled = srfi205.Scheme(), threading.Semaphore(0)
spin = scheme.eval("(define go (vector #t)) (define (f g) (if (vector-ref go 0) (g g))) (lambda () (f f))")
def send():
    for _ in range(300):
        os.kill(os.getpid(), signal.SIGUSR1)
        os.read(reading, 1)
    os._exit(0)
reading, writing = os.pipe()
signals.listen()
signals.set_handler(signal.SIGUSR1, lambda _: os.write(writing, b"."))
machine.STACK_FRAMES = 25
sys.setswitchinterval(0.0002)
threading.Timer(0.1, send).start()
spin()
"""
    assert subprocess.run([sys.executable, "-c", source], timeout=60).returncode == 0


class Job:
    """A script under a shell with job control."""

    def __init__(self, terminal, source, suffix=""):
        self.terminal = terminal
        terminal.shell()
        self.before = terminal.state()
        path = script(
            "(define port (current-input-port)) (define (say x) (write x) (newline))" + source
        )
        terminal.type(f"{TTYSCHEME[0]} {path} {suffix}\r".encode())

    def command(self, line):
        self.terminal.press(line + "\r")

    def is_stopped(self):
        return "T" in self.terminal.processes().values()


def test_suspend_and_resume(terminal):
    job = Job(
        terminal,
        in_modes("(stty port 'ixany) (say (read-char))")
        .replace("with-raw-mode", "with-rare-mode")
        .replace(" 1 0)", ")"),
    )
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    inside = terminal.state()
    for _ in range(2):
        terminal.press("\x1a")
        terminal.expect("shell$ ")
        assert is_restored(terminal, job.before)
        job.command("fg")
        terminal.until(lambda: terminal.state() == inside)
        terminal.until(terminal.hides_cursor)
    terminal.press("k")
    terminal.expect("#\\k")
    terminal.expect("shell$ ")
    assert is_restored(terminal, job.before)


def test_the_mode_is_set_again_after_sigstop(terminal):
    terminal.run("(with-raw-mode port (lambda () (say 'ready) (read-char)) 1 0)")
    terminal.expect("ready")
    inside = terminal.state()
    terminal.child.send_signal(signal.SIGSTOP)
    terminal.until(lambda: "T" in terminal.processes().values())
    terminal.stty("sane")
    terminal.child.send_signal(signal.SIGCONT)
    terminal.until(lambda: terminal.state() == inside)


def test_a_refused_change_is_not_set_after_a_stop(terminal):
    terminal.run("""(with-rare-mode port (lambda ()
        (guard (e (#t (say 'refused))) (stty port 'ixany 'parenb)) (read-char)))""")
    terminal.expect("refused")
    inside = terminal.state()
    terminal.stty("sane")
    terminal.child.send_signal(signal.SIGCONT)
    terminal.until(lambda: terminal.state() == inside)


def test_a_job_started_in_the_background_waits_for_the_terminal(terminal):
    job = Job(terminal, "(with-raw-mode port (lambda () (say 'ready) (read-char)) 1 0)", "&")
    terminal.until(job.is_stopped)
    assert terminal.state() == job.before
    job.command("stty erase x; fg")
    terminal.expect("ready")
    terminal.press("k")
    terminal.expect("shell$ ")
    assert terminal.has("ICANON", "VERASE=120")


def test_a_job_sent_to_the_background_leaves_the_terminal_alone(terminal):
    job = Job(
        terminal,
        "(with-rare-mode port (lambda () (say 'ready) (let loop () (say 'tick) (sleep 0.02) (loop))))",
    )
    terminal.expect("ready")
    terminal.press("\x1a")
    terminal.expect("shell$ ")
    job.command("stty erase x; echo set$?; bg")
    terminal.expect("set0")
    terminal.expect("tick")
    assert terminal.has("ICANON", "ECHO")
    job.command("kill %1; wait %1; echo status $?")
    terminal.expect("status 143")
    assert terminal.has("ICANON", "VERASE=120")


def test_a_running_job_gets_its_modes_back_though_bash_sends_no_signal(terminal):
    terminal.start(["bash", "--norc", "--noediting", "-i"], {"PS1": "shell$ ", "HISTFILE": ""})
    source = "(with-rare-mode (current-input-port) (lambda () (display 'ready) (sleep #f)))"
    terminal.type(f"{TTYSCHEME[0]} {script(source)}\r".encode())
    terminal.expect("ready")
    for keys in "\x1a", "bg\r":
        terminal.press(keys)
        terminal.expect("shell$ ")
    terminal.press("fg\r")
    terminal.until(lambda: terminal.has("-ICANON"))


def test_a_vanished_device_hides_nothing(terminal, second_terminal):
    before = terminal.state()
    terminal.run(f"""(define device (open-serial-port "{second_terminal.name}" 9600 '(timeout 100)))
        (with-raw-mode port (lambda () (with-raw-mode device (lambda () (say 'ready) (read-u8 device)) 1 0)) 1 0)""")
    terminal.expect("ready")
    second_terminal.unplug()
    assert (terminal.finish(), terminal.state()) == (70, before)
    assert "read-u8: Input/output error" in terminal.text()
    assert "after-thunk" not in terminal.text()


def is_exclusive(terminal):
    return fcntl.ioctl(terminal.terminal, 0x80045440, bytes(4)) != bytes(4)  # TIOCGEXCL


@pytest.mark.parametrize("ending", [signal.SIGQUIT, signal.SIGUSR2, signal.SIGIO, "emergency-exit"])
@pytest.mark.parametrize("host", ["command", "python"])
def test_every_way_out_lets_others_have_a_serial_line(terminal, second_terminal, host, ending):
    opening = f'(define line (open-serial-port "{second_terminal.name}" 9600))'
    rest = "(display 'ready) (read-line) (emergency-exit 0)"
    if host == "command":
        terminal.run(opening + rest)
    else:  # The handlers must outlast the mode that installed them.
        source = f"""import srfi205
scheme = srfi205.Scheme()
with srfi205.without_echo():
    scheme.eval({opening!r})
scheme.eval({rest!r})"""
        terminal.start([sys.executable, "-c", source])
    terminal.expect("ready")
    assert is_exclusive(second_terminal)
    if ending == "emergency-exit":
        terminal.press("\n")
    else:
        terminal.child.send_signal(ending)
    assert terminal.finish() == (0 if ending == "emergency-exit" else -ending)
    assert not is_exclusive(second_terminal)


def test_a_dropped_port_lets_others_have_its_line(second_terminal):
    scheme = srfi205.Scheme()
    scheme.eval(f'(define line (open-serial-port "{second_terminal.name}" 9600))')
    assert is_exclusive(second_terminal)
    scheme.eval("(set! line #f)")
    assert not is_exclusive(second_terminal)


def test_a_forked_child_leaves_its_parents_line_exclusive(terminal, second_terminal):
    source = f"""(define line (open-serial-port "{second_terminal.name}" 9600))
        (wait (fork (lambda () (close-port line)))) (say 'ready) (read-line)"""
    terminal.run(source, "(import (scheme base) (scheme write) (ttyscheme serial) (scsh tty))")
    terminal.expect("ready")
    assert is_exclusive(second_terminal)
