"""A script shares its signals, its waits and its end with the Python code that it calls."""

import gzip
import os
import signal
import sys
from pathlib import Path

import pytest
from support import command, output, script

ENDING = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
ACTIVITIES = ["(sleep 600)", "(read-line)", "(let loop () (loop))"]


def using(python):
    """Source that imports this Python as `module`."""
    script(python, "module.py")
    return '(define module (python-import "module"))'


@pytest.mark.parametrize("activity", ACTIVITIES)
@pytest.mark.parametrize("number", ENDING)
def test_signals_are_heard_after_asyncio_has_handled_one(terminal, number, activity):
    module = using("""import asyncio, signal
async def main():
    asyncio.get_running_loop().add_signal_handler(signal.SIGUSR2, print)
asyncio.run(main())""")
    terminal.run(f"""{module}
        (dynamic-wind (lambda () #f) (lambda () (say 'ready) {activity}) (lambda () (say 'after)))""")
    terminal.expect("ready")
    terminal.child.send_signal(number)
    assert (terminal.finish(), terminal.text()) == (-number, "ready\nafter")


def test_children_and_resizes_are_heard_while_asyncio_handles_signals(terminal):
    module = using("""import asyncio, signal
loop = asyncio.new_event_loop()
loop.add_signal_handler(signal.SIGUSR2, print)""")
    terminal.run(f"""(read-key port 0) {module} (say (run-program '("sh" "-c" "sleep 0.1; exit 3")))
        (say (read-key)) (sleep 600)""")
    terminal.expect("3")
    terminal.until(terminal.is_idle)
    terminal.child.send_signal(signal.SIGWINCH)
    terminal.expect("resize")
    terminal.child.send_signal(signal.SIGTERM)
    assert terminal.finish() == -signal.SIGTERM


def test_a_signal_that_interrupts_no_wait_is_heard_while_asyncio_has_the_pipe(terminal):
    """One that comes just before the system call is like this one, which goes to another thread."""
    os.mkfifo("gate")
    module = using("""import asyncio, signal, threading
loop = asyncio.new_event_loop()
loop.add_signal_handler(signal.SIGUSR2, print)
def strike():
    open("gate").read()
    signal.raise_signal(signal.SIGTERM)
threading.Thread(target=strike).start()""")
    terminal.run(f"{module} (say 'ready) (sleep 600)")
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    Path("gate").write_text("")
    assert terminal.finish() == -signal.SIGTERM


@pytest.mark.parametrize("work", ["while True: pass", "time.sleep(600)"])
def test_terminating_a_worker_spares_the_script(work):
    module = using(f"""import multiprocessing, time
def work(started):
    started.set()
    {work}
def run():
    context = multiprocessing.get_context("fork")
    started = context.Event()
    worker = context.Process(target=work, args=[started])
    worker.start()
    started.wait()
    worker.terminate()
    worker.join()
    return worker.exitcode""")
    source = f'{module} (display "status ") (write (python-send module "run")) (sleep 0.3)'
    assert output(script(source)) == "status -15"


@pytest.mark.parametrize("wait", ["(read-line)", '(python-send (python-import "os") "read" 0 9)'])
@pytest.mark.parametrize("number", [*ENDING, signal.SIGUSR1])
def test_a_handler_set_in_python_takes_the_signal_over(terminal, number, wait):
    module = using(f"""import os, signal
signal.signal({number:d}, lambda *_: os.write(1, b"handled"))""")
    terminal.run(f"{module} (say 'ready) (with-rare-mode port (lambda () {wait})) (sleep 0.3)")
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    terminal.child.send_signal(number)
    terminal.expect("handled")
    terminal.press("\r")
    assert terminal.finish() == 0


def test_a_scheme_procedure_can_be_a_signals_handler(terminal):
    terminal.run(f"""(python-send (python-import "signal") "signal" {signal.SIGHUP:d} (lambda _ (say 'reloading)))
        (say 'ready) (say (read-line))""")
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    terminal.child.send_signal(signal.SIGHUP)
    terminal.expect("reloading")
    terminal.press("line\r")
    terminal.expect('"line"')
    assert terminal.finish() == 0


@pytest.mark.parametrize(("ending", "status"), [("", 0), ("(exit 3)", 3), ("(car 1)", 70)])
def test_a_script_ends_as_python_would_but_waits_for_no_thread(ending, status):
    module = using("""import atexit, threading, time
log = open("log", "w")
log.write("row")
atexit.register(print, "at exit")
threading.Thread(target=time.sleep, args=[600]).start()""")
    source = f"""{module} (define held (python-send (python-import "builtins") "open" "held" "w"))
        (python-send held "write" "row") (display "first ") {ending}"""
    done = command(script(source))
    assert (done.returncode, done.stdout) == (status, "first at exit\n")
    assert (Path("log").read_text(), Path("held").read_text()) == ("row", "row")


def test_a_compressed_file_that_python_left_open_is_whole():
    output("-e", """(define log (python-send (python-import "gzip") "open" "log.gz" "wt"))
        (python-send log "write" "row")""")  # fmt: skip
    assert gzip.decompress(Path("log.gz").read_bytes()) == b"row"


def test_a_scheme_procedure_can_run_at_exit():
    source = """(define log (open-output-file "log"))
        (python-send (python-import "atexit") "register" (lambda () (display "bye") (display "row" log)))"""
    assert (output("-e", source), Path("log").read_text()) == ("bye", "row")


def test_a_finalizer_that_fails_at_the_very_end_is_reported_as_python_would():
    module = using("""class Faulty:
    def __del__(self):
        raise ValueError("too late")
""")
    # Python empties `os` after our own modules.
    source = f"""{module} (python-set! (python-import "os") 'kept (python-send module 'Faulty))"""
    done = command(script(source))
    assert (done.returncode, done.stderr.splitlines()[-1]) == (0, "ValueError: too late")


def test_a_forked_copy_of_the_script_leaves_pythons_files_and_exit_functions_alone():
    module = using("""import atexit
log = open("log", "w")
log.write("row")
atexit.register(print, "at exit")""")
    source = f"""{module} (define line (open-serial-port (simulate-device (lambda (line) #f)) 9600))
        (expect line 60 ((eof-object)))"""
    assert (output(script(source)), Path("log").read_text()) == ("at exit\n", "row")


MESSENGER = """import threading
def on_message(callback):
    def listen():
        with open("messages") as messages:
            callback(messages.read())
    threading.Thread(target=listen).start()"""


@pytest.mark.parametrize(
    "wait",
    [
        "(sleep 600)",
        "(wait-for-event (list (make-timer 600)))",
        """(process-wait (spawn-on-pty '("sleep" "600")))""",
        """(run-program '("sleep" "600"))""",
        '(wait-for-serial-device "absent" 600)',
        """(define child (process-port (spawn-on-pty '("sh" "-c" "stty raw -echo; echo; sleep 600"))))
           (read-line child) (write-string (make-string 1000000 #\\x) child)""",
    ],
)
def test_a_thread_calls_back_during_a_wait_and_its_output_is_sent(terminal, wait):
    """The table in ports/test_mishaps.py has the readers."""
    os.mkfifo("messages")
    terminal.run(f"""{using(MESSENGER)} (define log (open-output-file "log"))
        (python-send module "on_message" (lambda (message) (display message log)))
        (say 'ready) {wait}""")
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    Path("messages").write_text("news")
    terminal.until(lambda: Path("log").read_text() == "news")


def test_a_callback_that_waits_disturbs_neither_the_scripts_read_nor_its_end(terminal):
    os.mkfifo("messages")
    terminal.run(f"""{using(MESSENGER)} (define setting (make-parameter 'top))
        (python-send module "on_message" (lambda (message) (say (setting)) (sleep 600)))
        (parameterize ((setting 'inner))
          (say 'ready)
          (let ((line (read-line))) (say (list line (setting)))))""")
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    Path("messages").write_text("news")
    terminal.expect("top")
    terminal.press("line\r")
    terminal.expect('("line" inner)')
    assert terminal.finish() == 0


@pytest.mark.parametrize(
    "printing",
    [
        '(let loop () (print "row") (loop))',
        '(print "row" (python-keywords "flush" #t)) (sleep 600)',
        '(print "row")',
        '(python-send (python-import "atexit") "register" print "row")',
    ],
)
def test_printing_to_a_closed_pipe_is_a_silent_sigpipe(terminal, printing):
    reading, writing = os.pipe()
    os.close(reading)
    terminal.run(
        f'(define print (python-ref (python-import "builtins") "print")) {printing}',
        streams={1: writing},
    )
    os.close(writing)
    assert (terminal.finish(), terminal.output) == (-signal.SIGPIPE, b"")


def test_another_broken_pipe_is_still_pythons_to_catch():
    module = using("""import os
def write():
    reading, writing = os.pipe()
    os.close(reading)
    os.write(writing, b"row")""")
    source = (
        f'{module} (guard (e (#t (display (python-error-type e)))) (python-send module "write"))'
    )
    assert output(script(source)) == "BrokenPipeError"


def test_the_report_of_a_threads_error_keeps_to_the_margin_in_raw_mode(terminal):
    terminal.run("""(define timer (python-send (python-import "threading") 'Timer 0 (lambda () (car 1))))
        (with-raw-mode port (lambda () (python-send timer 'start) (python-send timer 'join)) 1 0)""")
    assert terminal.finish() == 0
    assert terminal.output.count(b"\r\n") == terminal.output.count(b"\n") > 1


def test_a_file_that_python_cannot_finish_fails_the_script():
    module = using('log = open("/dev/full", "w")\nlog.write("row")')
    done = command(script(module))
    assert done.returncode == 120
    assert done.stderr.startswith("ttyscheme: Python could not write /dev/full: ")
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize("number", ENDING)
def test_a_signal_that_strikes_a_finalizer_is_not_lost(terminal, number):
    module = using(f"""import signal
class Struck:
    def __del__(self):
        signal.raise_signal({number})
def strike():
    Struck()""")
    terminal.run(f"{module} (python-send module 'strike) (sleep 600)")
    assert (terminal.finish(), terminal.text()) == (-number, "")


def test_a_child_that_python_has_reaped_does_not_pass_for_a_success():
    source = """(define child (spawn-on-pty '("sh" "-c" "exit 3")))
        (python-send (python-import "os") 'wait) (process-wait child)"""
    assert output("-p", source) == "255\n"


def test_a_threads_program_is_ended_once_with_the_script(terminal):
    terminal.run("""(define (job) (say (run-program '("sh" "-c" "echo ready; exec sleep 600"))))
        (define thread (python-send (python-import "threading") 'Thread python-none job))
        (python-send thread 'start) (sleep 600)""")
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    terminal.child.send_signal(signal.SIGTERM)
    assert terminal.finish() == -signal.SIGTERM
    assert terminal.text() in ("ready", "ready\n129")


HOST = """import signal, srfi205, sys, threading
heard = []
def work():
    heard.append(srfi205.Scheme().eval(sys.argv[1]))
{}
print(heard, signal.getsignal(signal.SIGCHLD) == signal.SIG_DFL, signal.pthread_sigmask(0, []))"""


@pytest.mark.parametrize(
    ("python", "is_typed", "heard"),
    [
        ("work()", True, "[7]"),
        ("try: work()\nexcept KeyboardInterrupt: heard.append('ours')", False, "['ours']"),
        ("signal.signal(2, lambda n, _: heard.append(n)); work()", True, "[7]"),
        ("signal.signal(2, lambda n, _: heard.append(n)); work()", False, "[2, 0]"),
        ("signal.signal(2, lambda n, _: heard.append(n)); t = threading.Thread(target=work); t.start(); t.join()", True, "[2, 7]"),
    ],
)  # fmt: skip
def test_a_host_keeps_its_handlers_around_a_program(terminal, python, is_typed, heard):
    source = """(run-program '("sh" "-c" "trap 'exit 7' INT; echo ready; read line"))"""
    terminal.start([sys.executable, script(HOST.format(python), "host.py"), source])
    terminal.expect("ready")
    terminal.press("\x03" if is_typed else "")
    if not is_typed:
        terminal.child.send_signal(signal.SIGINT)
        terminal.type(b"\n" if "lambda" in python else b"")
    terminal.expect(f"{heard} True set()")
