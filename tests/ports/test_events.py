"""wait-for-event, from (ttyscheme events)."""

import json
import os
import signal
import termios

import pytest
from support import TTYSCHEME, failure, result, script

HELPERS = """
(define (brief event) (if (event? event) (list (event-type event) (event-value event)) event))
(define (all-events . sources)
  (let ((event (wait-for-event sources)))
    (if (eof-object? event) '() (cons (brief event) (apply all-events sources)))))
"""
SHOW_EVENTS = """
(display "ready") (newline)
(let loop ()
  (let ((event (wait-for-event sources)))
    (say (brief event))
    (unless (eqv? (event-value event) #\\q) (loop))))
"""


def bytes_port(text):
    return f"(open-input-string (utf8->string #u8({' '.join(map(str, text.encode()))})))"


def shell(command):
    return f'(spawn-on-pty (list "sh" "-c" {json.dumps(command)}))'


def watch(terminal, device):
    sources = f'(define sources (list (key-source) (open-serial-port "{device.name}" 9600)))'
    child = terminal.run(HELPERS + sources + SHOW_EVENTS)
    terminal.expect("ready")
    terminal.until(terminal.is_idle)
    return child


KEYS = {
    "aé\x1b[1;5C\x1b": "(key #\\a) (key #\\é) (key ctrl-right) (key escape)",
    "\x1b[200~a\rb\x1b[201~": '(paste "a\\nb")',
    "\x1b[5;5R\x1b[Ix": "(key #\\x)",
    "\x1b[<0;1;1M\x1b[<34;1;1M\x1b[<1;1;1m": "(mouse left-press) (mouse right-drag) (mouse middle-release)",
    "\x1b[<81;1;1M\x1b[<35;1;1M\x1b[M#!!": "(mouse ctrl-wheel-down) (mouse move) (mouse release)",
}


@pytest.mark.parametrize(("text", "events"), KEYS.items())
def test_keys(text, events):
    got = result(f"{HELPERS} (drop-right (all-events (key-source {bytes_port(text)})) 1)")
    assert got == f"({events})"


def test_the_mouse_counts_from_zero():
    source = f"(define e (wait-for-event (list (key-source {bytes_port(chr(27) + '[<0;300;7M')}))))"
    assert result(source + "(list (mouse-row e) (mouse-column e))") == "(6 299)"


def test_lines_and_one_disconnection():
    source = HELPERS + r'(all-events (open-input-string "a\r\n\nb\rc"))'
    assert result(source) == (
        '((line "a") (line "") (line "b") (line "c") (disconnect ' + result("(eof-object)") + "))"
    )


@pytest.mark.parametrize(
    ("line", "pieces"),
    [
        ("x" * 65536, "(line 65536)"),
        ("x" * 65537, "(overflow 65536) (overflow 1)"),
        ("日" * 50_000, "(overflow 21845) (overflow 21845) (overflow 6310)"),
    ],
    ids=["at the limit", "past it", "wide"],
)
def test_a_line_past_the_limit_comes_in_pieces(line, pieces):
    source = f"""{HELPERS}
      (map (lambda (event) (list (car event) (string-length (cadr event))))
           (drop-right (all-events (open-input-file "{script(line + chr(10) + "ok", "text")}")) 1))"""
    assert result(source) == f"({pieces} (line 2))"


def test_a_flood_does_not_starve_the_others():
    source = r"""(define sources (list (open-input-string (make-string 99 #\newline))
                                       (key-source (open-input-string "abc"))
                                       (make-timer 1e-6)))
                 (list-tabulate 6 (lambda (_) (event-type (wait-for-event sources))))"""
    assert result(source) == "(line key timer line key timer)"


def test_timers_count_missed_periods_and_a_wait_can_time_out():
    source = """(define timer (make-timer 0.001)) (sleep 0.01)
      (define event (wait-for-event (list (make-timer 1e12) timer)))
      (list (eq? (event-source event) timer) (>= (event-value event) 10)
            (event-type (wait-for-event (list timer))) (wait-for-event (list (make-timer 99)) 0.01))"""
    assert result(source) == "(#t #t timer #f)"


CHILDREN = {
    "echo a; printf b; exit 3": '(line "a") (line "b") (exit 3)',
    "exec <&- >&- 2>&-; sleep 0.05; exit 4": "(exit 4)",
    "trap '' HUP; exec 3<&0; cat <&3 & echo a": '(line "a") (exit 0)',
    "kill -9 $$": "(exit 137)",
}


@pytest.mark.parametrize("has_pidfd", [True, False])
@pytest.mark.parametrize(("command", "events"), CHILDREN.items())
def test_a_child_gives_its_lines_and_then_its_end(command, events, has_pidfd, monkeypatch):
    if not has_pidfd:
        monkeypatch.delattr(os, "pidfd_open", raising=False)
    source = f"""{HELPERS} (define child {shell(command)}) (define events (all-events child))
                 (close-port (process-port child)) events"""
    assert result(source) == f"({events})"


def test_half_a_line_or_key_stays_for_other_reads(terminal):
    terminal.stty("raw", "-echo")
    terminal.type(b"T=2")
    source = (
        "(wait-for-input (list port)) (list (wait-for-event (list port) 0.01) (read-string 3 port))"
    )
    assert terminal.result(source) == '(#f "T=2")'
    terminal.type(b"\x1b[1;")
    source = """(wait-for-input (list port))
      (list (wait-for-event (list (key-source port)) 0.01) (read-string 4 port))"""
    assert terminal.result(source) == '(#f "\\x1b;[1;")'


@pytest.mark.skipif(not os.path.exists("/proc/self/status"), reason="it needs /proc")
def test_a_keyboard_and_a_device(terminal, second_terminal):
    before = terminal.state()
    watch(terminal, second_terminal)
    second_terminal.type(b"T=")
    terminal.press("\x1b")
    terminal.expect("(key escape)")
    assert terminal.sleeps_soundly()

    second_terminal.type(b"21\r")
    terminal.expect('(line "T=21")')
    second_terminal.type(b"\nnext\r\n")
    terminal.expect("\n")
    terminal.expect('(line "next")')
    termios.tcsetwinsize(terminal.terminal, (30, 100))
    terminal.expect("(resize (30 100))")
    second_terminal.unplug()
    terminal.expect("(disconnect ")
    terminal.press("q")
    assert (terminal.finish(), terminal.state()) == (0, before)
    assert terminal.output.count(b"disconnect") == 1
    assert b'(line "")' not in terminal.output


def test_a_return_from_ctrl_z_is_a_resize(terminal):
    terminal.shell()
    source = "(define (say x) (write x) (newline)) (define sources (list (key-source)))"
    terminal.type(f"{TTYSCHEME[0]} {script(HELPERS + source + SHOW_EVENTS)}\r".encode())
    terminal.expect("ready")
    terminal.until(lambda: not terminal.has("ICANON"))
    terminal.press("\x1a")
    terminal.expect("shell$ ")
    assert terminal.has("ICANON")
    terminal.press("fg\r")
    terminal.expect("(resize (24 80))")
    terminal.press("q")
    terminal.expect("(key #\\q)")


def test_a_signal_ends_the_wait(terminal, second_terminal):
    before = terminal.state()
    watch(terminal, second_terminal).send_signal(signal.SIGTERM)
    assert (terminal.finish(), terminal.state()) == (-signal.SIGTERM, before)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (
            "(wait-for-event '(5))",
            "expected a key source, an input port, a process, a timer, a signal source or a channel, got 5",
        ),
        ("(wait-for-event (list (open-output-string)))", "expected an open textual input port"),
        ("(make-timer 0)", "expected a number of seconds"),
        ("(make-timer +nan.0)", "expected a number of seconds"),
        ("(mouse-row (wait-for-event (list (make-timer 1e-6))))", "got #<event timer"),
    ],
)
def test_bad_arguments(source, message):
    assert message in failure(source)


def test_what_a_child_leaves_running_cannot_put_off_its_end():
    command = "trap '' HUP; yes $(printf %01000d 0) & read go"
    source = f"""{HELPERS} (define child {shell(command)})
      (wait-for-event (list child))
      (newline (process-port child))
      (define events (all-events child))
      (close-port (process-port child))
      (last events)"""
    assert result(source) == "(exit 0)"


def test_a_long_paste_is_one_event_among_those_of_a_timer(terminal):
    terminal.run("""(define sources (list (key-source) (make-timer 0.001)))
      (wait-for-event sources 0)
      (say 'ready)
      (let loop ()
        (let ((event (wait-for-event sources)))
          (case (event-type event)
            ((paste) (say (string-length (event-value event))))
            ((timer) (loop)))))""")
    terminal.expect("ready")
    terminal.type(b"\x1b[200~" + b"x" * 50_000 + b"\x1b[201~")
    terminal.expect("50000")


def test_a_port_that_has_ended_may_be_closed_and_stay_in_the_list():
    source = """(define port (open-input-string "last"))
        (define timer (make-timer 0.001))
        (all-events port) (close-port port)
        (event-type (wait-for-event (list port timer)))"""
    assert result(HELPERS + source) == "timer"
    assert "expected an open textual input port" in failure(
        '(define port (open-input-string "")) (close-port port) (wait-for-event (list port))'
    )


def test_a_line_is_whole_after_another_read_has_skipped_a_long_one():
    source = """(define port (open-input-string (string-append (make-string 70000 #\\a) "\\nnext\\n")))
        (wait-for-event (list port)) (read-line port) (brief (wait-for-event (list port)))"""
    assert result(HELPERS + source) == '(line "next")'
