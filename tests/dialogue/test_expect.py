"""expect and simulated devices, from (ttyscheme dialogue)."""

import random
import re
from pathlib import Path

import pytest
from support import command, failure, is_alive, output, result, script

from interpreter.data.types import symbol
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import Input
from interpreter.primitives.srfi.regexps import Regexp
from srfi205.dialogue import search
from srfi205.dialogue.expressions import Expression
from srfi205.dialogue.search import Literal, Search

TEXT = "(define (text string) (open-input-string string))"
RAW_CAT = """(define child (spawn-on-pty '("sh" "-c" "stty raw -echo; echo go; exec cat")))
    (define port (process-port child)) (expect port 60 ("go\\n"))"""


def on_bytes(data, source):
    Path("input").write_bytes(data)
    return result(f'(define port (open-file "input" binary-input 0)) {source}')


@pytest.mark.parametrize(
    ("clauses", "shown"),
    [
        ('("two" 2) ("one" 1)', '(1 "zero " " two")'),
        ('("on" 1) ("one" 2)', '(1 "zero " "e two")'),
        ('("one" 1) ("on" 2)', '(1 "zero " " two")'),
        ('((rx "o" any) 1) ((rx "o" any) 2)', '(1 "zer" "one two")'),
        ("(#\\o => list)", '((#\\o) "zer" " one two")'),
        ("(#u8(32))", '(#u8(32) "zero" "one two")'),
        ('("one" (define x 1) (+ x 1))', '(2 "zero " " two")'),
        ('((rx " " ($ (+ alpha))) => regexp-match->list)', '((" one" "one") "zero" " two")'),
        ('(\'(: bow "t") 1) (else 2)', '(1 "zero one " "wo")'),
        ("(char-set:whitespace 1)", '(1 "zero" "one two")'),
        ("((char-set #\\w #\\n) 1)", '(1 "zero o" "e two")'),
        ('((rx "two" eol) 1)', '(1 "zero one " #<eof>)'),
        ('((eof-object) 1) ("two" 2)', '(2 "zero one " #<eof>)'),
        ('("three" 1) ((eof-object) 2) (else 3)', '(2 "zero one two" #<eof>)'),
    ],
)
def test_which_clause_runs_and_what_is_left(clauses, shown):
    source = f"""(define port (open-input-string "zero one two"))
        (let* ((value (expect port 0 {clauses})) (before (expect-before port)))
          (list value before (read-line port)))"""
    assert result(source) == shown


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('(expect (text "") 1 (5 1))', "expect: expected a regular expression, the eof object"),
        ('(expect (text "") 1 ("" 1))', "that is not empty"),
        ('(expect (text "") -1 ("a" 1))', "expect: expected a number of seconds or #f"),
        ('(expect (current-output-port) 1 ("a" 1))', "expect: expected an open input port"),
        ('(expect (text ""))', "expected (expect port seconds (pattern body ...) ...)"),
        ('(expect (text "") 1 ("a" 1))', "nothing came"),
        ('(expect (text "x\\x1b;") 1 ("a" 1) (#\\b 2) (else 3))', 'the input ended while waiting for "a" or #\\b from'),
        ('(expect (text "x\\x1b;") 1 ("a" 1))', 'the last that came was "x\\x1b;"'),
        ("(simulate-device 5)", "simulate-device: expected a procedure"),
        ('(unplug-device "/dev/null")', "expected the path of a simulated device"),
    ],
)  # fmt: skip
def test_errors(source, message):
    assert message in failure(TEXT + source)


def test_bodies_are_in_tail_position():
    source = """(define port (open-input-string (make-string 20000 #\\a)))
        (define (count n) (expect port 0 (#\\a (count (+ n 1))) ((eof-object) n))) (count 0)"""
    assert result(source) == "20000"


def test_text_patterns_among_invalid_bytes():
    source = """(let* ((match (expect port 0 ((rx "é=" ($ (* (~ ";"))) ";")) (#u8(254) 'marker)))
                       (before (expect-before-bytes port)))
        (list (regexp-match-submatch match 1) before (read-bytevector 9 port)))"""
    data = b"\xff\xe2\x82" + "é=€".encode() + b"\x80;\xfe\x00"
    assert on_bytes(data, source) == '("€\ufffd" #u8(255 226 130) #u8(254 0))'


@pytest.mark.parametrize("padding", [8190, 16385, 16394, 65533])
def test_no_match_is_cut_short_by_a_window_or_by_a_read_of_a_file(padding):
    source = '(regexp-match-submatch (expect port 0 ((rx (+ num))) ("23" #f)) 0)'
    assert (
        on_bytes(("€" * (padding // 3)).encode() + b"1234567890 " + b"x" * 20000, source)
        == '"1234567890"'
    )


@pytest.mark.parametrize(
    ("sre", "matched"),
    [
        ("(+ alpha) num", "aab1"),
        ("($ (* (~ space))) num", "aab1"),
        ("(-> word (+ alpha)) eow", "xé"),
        ('($ (+ alpha)) "1" (backref 1)', "b1b"),
    ],
)
def test_expressions_that_start_with_a_run(sre, matched):
    source = f"(regexp-match-submatch (expect port 0 ((rx {sre}))) 0)"
    assert on_bytes("xé aab1b".encode(), source) == f'"{matched}"'


def test_a_match_at_the_end_of_a_long_run():
    source = "(expect port 60 ((rx (+ alpha) num punct) (read-u8 port)))"
    assert on_bytes(b"x" * 1_000_000 + b"1;\x07", source) == "7"


def test_anchors_do_not_match_where_a_window_starts():
    source = """(expect port 0 ((rx bos "a") 1) ((rx bol "a") 2) ((rx bow "a") 3) ((rx "a" eos) 4) ((eof-object) 5))"""
    assert on_bytes(b"b" + b"a" * 70000 + b".", source) == "5"


def test_the_search_finds_the_same_however_the_bytes_are_split():
    chance = random.Random(1)
    digits = (symbol(":"), "é", (symbol("+"), symbol("num")), symbol("eol"))
    patterns = [Expression(Regexp(digits)), Literal("€€1".encode())]
    oracle = re.compile("é[0-9]+(?=\n)|€€1".encode())
    parts = ["é".encode(), "€".encode(), b"1", b"2", b"\n", b"\xe2", b"\x80"]
    for _ in range(300):
        data = b"".join(chance.choices(parts, k=60)) + b"."
        matcher, reader, match = Search(patterns), Input(Descriptor(2)), None
        reader.source.is_file = False
        while (seen := reader.held) < len(data) and not match:
            reader.buffer += data[seen : seen + chance.randint(1, 3)]
            match = matcher.match(reader, seen, None)
        wanted = oracle.search(data)
        assert (match and (len(match[1][2]), match[0])) == (wanted and wanted.span()), data


def test_a_time_out_consumes_nothing_even_half_a_character():
    source = """(define (send . bytes) (write-bytevector (apply bytevector bytes) port) (wait-for-input (list port)))
        (define (try seconds) (expect port seconds ((rx "T" any) => regexp-match->list) (else 'late)))
        (send 84 226 130)
        (let* ((first (try 0.05)) (second (try 0))) (send 172) (list first second (try 60)))"""
    assert result(RAW_CAT + source) == '(late late ("T€"))'


def test_a_search_starts_afresh_after_another_read():
    source = """(define (try) (expect port 0.05 ("b" 'found) (else 'late)))
        (write-string "aaaaaaaa" port) (peek-char port) (try) (read-string 8 port)
        (write-string "baaaaaaa" port) (peek-char port) (try)"""
    assert result(RAW_CAT + source) == "found"


def test_two_ports_that_await_the_same_patterns_keep_their_own_places():
    source = f"""{RAW_CAT} (define first port) {RAW_CAT}
        (define (try port) (expect port 0.05 ("b" 'found) (else 'late)))
        (define (send text port) (write-string text port) (peek-char port))
        (send "a" first) (try first)
        (send "aaaaaaaa" port) (try port)
        (write-string "baaaaaaaaaaa" first)
        (expect first 60 ("b" (expect-before first)))"""
    assert result(source, form_by_form=True) == '"a"'


def test_a_flood_from_a_child_that_then_ends_is_whole():
    source = """(define port (process-port (spawn-on-pty '("sh" "-c" "stty raw; seq 100000"))))
        (expect port 60 ((rx "never" num) #f) ((eof-object) (expect-before port)))"""
    assert result(source) == '"' + "".join(f"{n}\\n" for n in range(1, 100_001)) + '"'


@pytest.mark.parametrize(
    "pattern", ['(rx "x" (* any) "!")', '(plain "x!")', '(plain `(: ,(char-set #\\x) "!"))']
)
def test_a_search_that_is_out_of_time_goes_on_where_it_was(pattern, monkeypatch):
    monkeypatch.setattr(search, "_OVERTIME", 0.002)
    source = f"""(define port (open-input-string (string-append (make-string 300000 #\\newline) "x!.")))
        (let poll ()
          (expect port 0 ({pattern} (list (string-length (expect-before port)) (read-char port)))
                         (else (poll))))"""
    assert result(source) == "(300000 #\\.)"


@pytest.mark.parametrize(
    "call", ['(expect port 0.1 ((plain "OK")))', '(expect port 0.1 ((rx "OK" (* any) "> ") "OK"))', '(ask port "" "> " 0.1)']
)  # fmt: skip
def test_a_reply_that_came_in_time_is_found_however_late_we_look(call):
    source = f"""(define (compute seconds)
          (let ((end (+ (current-second) seconds))) (let loop () (if (< (current-second) end) (loop)))))
        (car (together (lambda () {call})
                       (lambda () (sleep 0.01) (write-string "OK\\r\\n> " port) (compute 0.5))))"""
    assert result(RAW_CAT + source) == '"OK"'


@pytest.mark.parametrize("part", ['(? "a")', '(?? "a")', '(or alpha "a" "aa")'])
def test_a_deadline_stops_a_search_through_many_choices(part):
    source = f"""(expect (open-input-string (make-string 60 #\\a)) 0 ((rx {part * 40} num)) (else 'late))"""
    assert result(source) == "late"


def test_a_match_at_the_start_waits_for_no_slow_pattern():
    source = """(expect (open-input-string (make-string 60 #\\a)) 0 ("a") ((rx (* (* "a")) num)) (else 'late))"""
    assert result(source) == '"a"'


def test_a_search_starts_afresh_if_another_task_discards_its_input():
    source = """(write-string "aaaaaaaa" port) (peek-char port)
        (together (lambda () (expect port 60 ("b" (expect-before port))))
                  (lambda () (terminal-discard port terminal/discard-input) (write-string "baaaaaaaa" port) #t))"""
    assert result(RAW_CAT + source) == '("" #t)'


def test_a_pattern_may_be_a_string_that_has_been_changed():
    source = """(define wanted (string #\\o #\\n #\\e)) (string-set! wanted 0 #\\t)
        (expect (open-input-string "one tne") 0 (wanted) ((eof-object)))"""
    assert result(source) == '"tne"'


def test_the_error_of_a_time_out():
    source = """(write-string "Login incorrect" port) (expect port 60 ("Login "))
        (guard (e (#t (list (posix-error-name e) (error-object-message e) (read-string 2 port))))
          (expect port 0.05 ("$ " 1) ((rx "#" space) 2)))"""
    shown = result(RAW_CAT + source)
    assert shown.startswith(
        r'(ETIMEDOUT "expect: the time ran out after 0.05 s while waiting for \"$ \" or #<regexp'
    )
    assert shown.endswith(r'from sh; the last that came was \"incorrect\"" "in")')


def test_a_flood_meets_the_deadline_or_the_limit():
    source = """(define port (process-port (spawn-on-pty '("yes"))))
        (let ((outcome (expect port 0.05 ("n" 1) (else 'late)))) (close-port port) outcome)"""
    assert result(source) == "late"
    source = """(expect (open-input-file "/dev/zero") #f ((rx (+ any) "!") 1) (else 2))"""
    assert "expect: more than 32 MiB came while waiting for" in failure(source)


def test_a_simulated_device_answers_and_can_be_opened_again():
    source = """(define path (simulate-device
          (answering ("AT\\r" "OK\\r\\n") ("quiet" #f) (#u8(255) #u8(0 10))
                     ((rx "ADD " ($ (+ num)) "\\r")
                      => (lambda (m) (format "~a\\n" (+ 1 (string->number (regexp-match-submatch m 1)))))))))
        (define (ask request)
          (call-with-port (open-serial-port path 9600)
            (lambda (port)
              (simulate-device read-char) ; It must not keep this line locked.
              (write-bytevector request port)
              (expect port 60 (#\\newline (write (expect-before-bytes port)))))))
        (for-each ask (list (string->utf8 "quiet noise AT\\r") #u8(255) (string->utf8 "ADD 41\\r")))"""
    assert output(script(source)) == "#u8(79 75 13)#u8(0)#u8(52 50)"


def test_a_device_that_goes_away_is_an_end_after_its_last_words():
    source = """(define (open procedure) (open-serial-port (simulate-device procedure) 9600))
        (define port (open (lambda (line) (write-string "bye" line))))
        (expect port 60 ((eof-object) (display (expect-before port))))
        (define path (simulate-device read-char))
        (define other (open-serial-port path 9600))
        (unplug-device path) (unplug-device path)
        (guard (e (#t (display (posix-error-name e)))) (expect other 60 ("a" 1)))"""
    assert output(script(source)) == "byeEIO"


def test_a_device_reports_its_own_error_and_runs_none_of_the_scripts_clean_up():
    source = """(dynamic-wind (lambda () #f)
        (lambda ()
          (define port (open-serial-port (simulate-device (answering ("a" 5))) 9600))
          (write-char #\\a port)
          (expect port 60 ((eof-object))))
        (lambda () (display "after")))"""
    done = command(script(source))
    assert (done.returncode, done.stdout) == (0, "after")
    assert "answering: expected a reply" in done.stderr


def test_a_device_ends_with_a_script_that_is_killed(terminal):
    terminal.run("""(define path (simulate-device (lambda (line) (run-program '("sh" "-c" "echo device $PPID.")) (sleep #f))))
        (read-line) (run-program '("sh" "-c" "kill -9 $PPID"))""")
    terminal.expect(".\r\n")
    pid = re.search(rb"device (\d+)", terminal.output)[1].decode()
    terminal.press("\r")
    terminal.until(lambda: not is_alive(pid))


def test_devices_that_end_by_themselves_leave_no_zombies():
    """A new device often gets the path of one that has not quite ended."""
    source = """(define (children)
          (string-split (call-with-input-file (format "/proc/self/task/~a/children" (pid)) read-line)))
        (do ((count 0 (+ count 1))) ((= count 60))
          (call-with-port (open-serial-port (simulate-device (lambda (line) (read-char line) (newline line))) 9600)
            (lambda (port) (newline port) (read-line port))))
        (define kept (simulate-device read-char))
        (let again ((tries 200))
          (unplug-device (simulate-device read-char))
          (when (and (pair? (cdr (children))) (positive? tries)) (again (- tries 1))))
        (write (length (children)))"""
    assert output(script(source)) == "1"
