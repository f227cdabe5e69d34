"""ask, plain, plain-text and send-secret, with real programs and with recorded bytes."""

import random
import shutil
import sys
from pathlib import Path

import pytest
from support import command, failure, output, result, script

from interpreter.data.printer import write
from interpreter.data.types import String
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import SILENT, Input
from srfi205.dialogue.asking import Answer
from srfi205.dialogue.plain_search import Plain
from srfi205.dialogue.search import Literal, Search

LONG = "0123456789abcdefghij" * 7


def quoted(*texts):
    return " ".join(write(String(text)) for text in texts)


def spawn(words, prompt, term="xterm", size="6 20"):
    return f"""(define port (process-port (spawn-on-pty '({quoted(*words)}) {size}
        '(environment (("TERM" . "{term}") ("LC_ALL" . "C.UTF-8") ("HOME" . ".") ("INPUTRC" . "/dev/null")
                       ("PS1" . {quoted(BASH_PROMPT)}))))))
        (expect port 60 ((plain {quoted(prompt)})))"""


BASH_PROMPT = r"\[\e[32m\]lab\[\e[0m\]> "
BASH = spawn(["bash", "--norc"], "lab> ")


def check(start, prompt, exchanges):
    asks = " ".join(
        f"(write (ask port {quoted(line, prompt)} 60) out) (newline out)" for line in exchanges
    )
    result(
        f'{start} (define out (open-output-file "out")) {asks} (close-port out) (close-port port)'
    )
    assert Path("out").read_text().splitlines() == list(map(quoted, exchanges.values()))


@pytest.mark.parametrize("term", ["xterm", "vt100", "dumb"])
def test_bash(term):
    exchanges = {
        "ls -d --color=always /usr": "/usr",
        "": "",
        "true": "",
        "echo 0123456789": "0123456789",  # It just fills the row.
        f"echo {LONG}": LONG,
        "echo 012345678漢字漢字": "012345678漢字漢字",
        "echo 'lab> x'; sleep 0.3; echo 'y lab> '": "lab> x\ny lab> ",
        r"printf '\na\tb \n\n'": "\na\tb \n",
        r"printf '10%%\r100%%\n'": "100%",
        "printf abc": "abc",
        "stty -echo": "",
        "echo quiet": "quiet",
        ":": "",
        "echo 1; echo 2": "1\n2",
    }
    check(spawn(["bash", "--norc"], "lab> ", term), "lab> ", exchanges)


@pytest.mark.parametrize(
    ("words", "prompt", "exchanges"),
    [
        ([sys.executable, "-q"], ">>> ", {"1": "1", "x = 2": "", f"'{LONG}'": f"'{LONG}'", "len('>>> ')": "4", "print(x, end='')": "2"}),
        (["gdb", "-q", "-nx", "-ex", "set pagination off", "-ex", "set width 0"], "(gdb) ", {"p 6*7": "$1 = 42", f"echo {LONG}\\n": LONG, 'p sizeof("(gdb) ")': "$2 = 7"}),
        (["sqlite3"], "sqlite> ", {"select 1234;": "1234", f"select '{LONG}' union select 'sqlite> ';": f"{LONG}\nsqlite> "}),
        (["dash"], "lab\\[\\e[0m\\]> ", {f"echo {LONG}": LONG, "stty -echo": "", "echo a": "a", ":": ""}),
    ],
    ids=["python", "gdb", "sqlite3", "dash"],
)  # fmt: skip
def test_other_programs(words, prompt, exchanges):
    if not shutil.which(words[0]):
        pytest.skip(f"needs {words[0]}")
    prompt = r"\[\e[32m\]" * (words == ["dash"]) + prompt
    check(spawn(words, prompt), prompt, exchanges)


def in_pieces(data):
    """Whole, byte by byte, and cut at random."""
    chance = random.Random(data)
    yield [data]
    yield [data[n : n + 1] for n in range(len(data))]
    for _ in range(5):
        cuts = sorted(chance.sample(range(len(data)), min(3, len(data))))
        yield [data[start:stop] for start, stop in zip([0, *cuts], [*cuts, None], strict=True)]


def feed(matcher, reader, pieces):
    """What it finds, and whether that took silence. The rest is then added to the buffer."""
    pieces, found = iter(pieces), None
    for piece in pieces:
        seen = reader.held
        reader.buffer += piece
        if found := matcher.match(reader, seen, None):
            break
    needs_silence = not found
    found = found or matcher.match(reader, reader.held, SILENT)
    reader.buffer += b"".join(pieces)
    return found, needs_silence


@pytest.mark.parametrize(
    ("line", "prompt", "came", "answer", "needs_silence"),
    [
        ("ver", "> ", "ver\r\n1.0\r\n> ", "1.0", False),
        ("ver", "> ", "version 1.0\r\n> ", "version 1.0", False),
        ("ver", "> ", "\r\nunknown: ver\r\n> ", "unknown: ver", False),
        ("ver", "> ", "unknown: ver\n> ", "unknown: ver", False),
        ("ver", "> ", "ver\n\ra\n\rb\n\r> ", "a\nb", False),
        ("ver", "> ", "ver\r\r\né漢\r\r\n> ", "é漢", False),
        ("ver", "> ", "> ", "", True),
        ("ver", "> ", "\r\n> ver\r\n1.0\r\n> ", "1.0", False),
        ("ver", "> ", "ver\r\nlog:> ver\r\n> ", "log:> ver", False),
        ("ver", "\n> ", "ver\r\n> ", "", False),
        ("ver", "\n> ", "ver\r\na\r\n\r\n> ", "a\n", False),
        ("ver", "\n", "ver\r\n1.0\r\nmore\r\n", "1.0", False),
        ("ver", "\n", "\r\n1.0\r\n", "1.0", False),
        ("load", "> ", "loading 10%\rloading 100%\r\n> ", "loading 100%", False),
        ("load", "> ", "load\r\nwait...\r       \r> ", "", False),
        ("load", "> ", "load\r\na 1\r\nb 1\r\n\x1b[2Aa 2\r\nb 2\r\n> ", "a 2\nb 2", False),
        ("AT", "OK", "\r\nAT\r\r\n+C: 1\r\nOK\r\n", "+C: 1", False),
        ("> x", "> ", "> x\r\ny\r\n> ", "y", True),
        ("crc32", "=> ", "crc32\r\ncrc ==> 1f\r\n=> ", "crc ==> 1f", False),
        ("ls", "$ ", "ls\r\na\r\nme$ ", "a\nme", True),
        ("loady", "Ready", "loady\r\n## Ready for it\r\nC", "## ", True),
        ("ls", "[r]# ", "ls\r\n\x1b]0;[r]# \x07a\r\n[\x1b[1mr\x1b[m]# \x1b[K", "a", False),
        ("echo abcdef", "> ", "echo ab \rcdef\r\nabcdef\r\n> ", "abcdef", False),
        ("echo abcdef", "> ", "echo ab\r\ncdef\r\nabcdef\r\n> ", "abcdef", False),
        ("echo abcdef", "> ", "\r<cdef  \b\b\r\nabcdef\r\n> ", "abcdef", False),
        ("ab", "> ", "\r> a\x1b[0K\r\x1b[3C\r> ab\x1b[0K\r\x1b[4C\r\nc\r\n\r> \x1b[0K", "c", False),
        ("12", ">>> ", "\x1b[4D>>> 1\x1b[5D>>> 12\x1b[6D\n\r12\r\n\x1b[1A\n>>> \x1b[4D\x1b[4C", "12", False),
    ],
)  # fmt: skip
def test_however_the_bytes_are_split(line, prompt, came, answer, needs_silence):
    for pieces in in_pieces(b"0m" + came.encode()):
        reader = Input(Descriptor(-1), b"stale\r\n> \x1b[")
        matcher = Answer(reader, line, Search([Literal(prompt.encode())]), b"")
        found, took_silence = feed(matcher, reader, pieces)
        assert (found and found[1][0], took_silence) == (answer, needs_silence), pieces


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ('(ask port "echo a" (rx bol (+ alpha) "> ") 60)', '"a"'),
        ('(ask port "echo a\\n" (plain "lab> "))', '"a"'),
        ('(ask port "echo a" #u8(108 97 98 62))', '"a"'),
        ('(ask port "echo a; exit" (eof-object) 60)', '"a\\nexit"'),
        ('(ask port "echo a,b" #\\, 60) (read-line port)', '"b"'),
        ('(write-string "echo $((6*7))\\r" port) (expect port 60 ((rx "42" (look-ahead (* any) "> ")))) (ask port "echo a" "lab> " 60)', '"a"'),
        ('(string-length (ask port "seq 20000" "lab> " 60))', "108893"),
    ],
)  # fmt: skip
def test_prompts_and_what_is_left(source, shown):
    assert result(BASH + source) == shown


@pytest.mark.parametrize("start", ["exec bash --norc", "sleep 0.3; echo hello; exec dash"])
def test_the_first_prompt_need_not_be_awaited(start):
    source = f"""(define port (process-port (spawn-on-pty '("sh" "-c" "export PS1='lab> '; {start}"))))
        (list (ask port "echo a" "lab> " 60) (ask port "echo b" "lab> " 60))"""
    assert result(source) == '("a" "b")'


def test_a_device_that_ends_lines_with_return_alone():
    source = r"""(define device (simulate-device (answering ("ATZ\r" "ATZ\rELM327\rv1.5\r>"))))
        (write (ask (open-serial-port device 9600 '(line-ending cr)) "ATZ" ">" 60))"""
    assert output(script(source)) == r'"ELM327\nv1.5"'


def test_a_device_that_takes_nothing_cannot_hold_up_ask(terminal):
    source = f"""(define line (open-serial-port "{terminal.name}" 9600))
        (ask line (make-string 1000000 #\\x) "> " 0.1)"""
    assert "ask: the write timed out after" in failure(source)


def test_pacing_takes_none_of_the_time():
    source = """(define device (simulate-device (answering ("\\r" "OK\\r\\n> "))))
        (write (ask (open-serial-port device 9600 '(byte-pause 0.1)) (make-string 25 #\\x) "> " 2))"""
    assert output(script(source)) == '"OK"'


def test_tasks_ask_side_by_side():
    """The first shell cannot answer until the second has been asked."""
    source = f"""{BASH} (define first port) {BASH.replace("port (", "second (", 1).replace("expect port", "expect second")}
        (create-fifo "fifo")
        (write (together (lambda () (ask first "cat fifo" "lab> " 60))
                         (lambda () (ask second "echo a >fifo" "lab> " 60))))"""
    assert output(script(source)) == '("a" "")'


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("""(ask port "echo 'lab> '; read" "lab> " 0.5)""", 'ask: the time ran out after 0.5 s while waiting for "lab> " from bash; '),
        ('(set-port-timeout! port 0.01) (ask port "read" "lab> ")', "the time ran out after 0.01 s"),
        ('(ask port "exit" "lab> " 60)', 'ask: the input ended while waiting for "lab> " from bash; the last that came was "'),
        ('(ask port "a\\nb" "lab> ")', "ask: expected a single line"),
        ('(ask port "a" "\\r")', "ask: expected a pattern that a person could see"),
        ('(ask port "a" 5)', "ask: expected a regular expression"),
        ('(ask (open-input-string "") "a" "b")', "ask: expected an open port that reads and writes"),
        ("(plain (vector))", "plain: expected a regular expression"),
        ('(expect port 0 ((plain "x")))', 'waiting for #<plain "x"> from bash'),
    ],
)  # fmt: skip
def test_errors(source, message):
    assert message in failure(BASH + source)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("\x1b[1;31mred\x1b[0m \x1b]0;title\x07\x00\x07\r\n", "red \n"),
        ("a\r\r\nb\n\rc\nd\te ", "a\nb\nc\nd\te "),
        ("abcdef\rXY", "XYcdef"),
        ("abcdef\rXY\x1b[K\n", "XY\n"),
        ("abcdef\rXY    \r\nabc\b \b", "XY\nab"),
        ("abc\x1b[2Kd\nabc\x1b[2D\x1b[1K\n", "   d\n  c\n"),
        ("at \x1b7 5%\x1b850%\nabcd\r\x1b[2X\nold\n\x1b[Fnew\n", "at 50%\n  cd\nnew\n"),
        ("abc\x1b[2G\x1b[P\x1b[@X\x1b[3Cd", "aXc  d"),
        ("漢字\b\bab e\u0301\bo", "漢ab o"),
        ("a\nb\nc\x1b[9A\rX", "X\nb\nc"),
        ("a\nb\nc\x1b[A\r\x1b[JX", "a\nX"),
        ("a\r\n> ab \r\x1b[A\x1b[3C\x1b[Kb\r\nc", "a\n> ab\nc"),
        ("\x1b[H\x1b[2Ja\x1b[2;1Hb\x1b[", "a\nb"),
        ("\x1b[99999999999Cx", " " * 1000 + "x"),
        ("a\x1b]²\ab\x1bk①\x1b\\c", "abc"),
    ],
)
def test_plain_text(text, plain):
    assert result(f"(plain-text {quoted(text)})") == quoted(plain)


@pytest.mark.parametrize(
    ("clauses", "shown"),
    [
        ('((plain "[radio]# "))', r'("[radio]# " "é 5%\r9%\r\n\x1b;[1m" "rest")'),
        ('((plain (rx bol "[" ($ (+ alpha)) "]")) => regexp-match->list)', r'(("[radio]" "radio") "é 5%\r9%\r\n\x1b;[1m" "\x1b;[m# rest")'),
        ('((plain "]# ") 1) ("rest" 2)', r'(1 "é 5%\r9%\r\n\x1b;[1m[radio" "rest")'),
        ('((plain "# r") 1) ("\\x1b;[m" 2)', r'(2 "é 5%\r9%\r\n\x1b;[1m[radio]" "# rest")'),
        ('("# " 1) ((plain "# r") 2)', r'(1 "é 5%\r9%\r\n\x1b;[1m[radio]\x1b;[m" "rest")'),
        ('((plain "5%") 1)', '(1 "é " "")'),
        ('((plain (rx "st" eol)) 1)', r'(1 "é 5%\r9%\r\n\x1b;[1m[radio]\x1b;[m# re" #<eof>)'),
        ('((plain "1m") 1) ((plain (eof-object)) 2)', r'(2 "é 5%\r9%\r\n\x1b;[1m[radio]\x1b;[m# rest" #<eof>)'),
    ],
)  # fmt: skip
def test_plain_patterns(clauses, shown):
    source = rf"""(define port (open-input-string "é 5%\r9%\r\n\x1b;[1m[radio]\x1b;[m# rest"))
        (let* ((value (expect port 60 {clauses})) (before (expect-before port)))
          (list value before (read-line port)))"""
    assert result(source) == shown


def test_a_plain_pattern_however_the_bytes_are_split():
    before = b"\xff\xe6 noise\r\n" * 20 + b"\x1b]0;\xc3\xa9> \x07\x1b[1m"
    search = Search([Plain(Literal("é> ".encode()), "")])
    for pieces in in_pieces(before + "é\x1b[mX\b> \r\x1b[Kgone".encode()):
        reader = Input(Descriptor(-1))
        (stop, (_, _, skipped)), _ = feed(search.start(search, reader), reader, pieces)
        assert (skipped, reader.buffer[stop:]) == (before, b"\r\x1b[Kgone")


SLOW_TO_HIDE = """(define port (process-port (spawn-on-pty (list "{}" "-c"
    "import getpass, time; print('Password:', flush=True); time.sleep(0.1); print(getpass.getpass('')[::-1])"))))
    (expect port 60 ("Password:"))"""


def test_a_secret_waits_until_echo_is_off_and_stays_hidden():
    source = f"""{SLOW_TO_HIDE.format(sys.executable)} (start-transcript port "log")
        (define secret (string-append "hunter" "2"))
        (send-secret port secret 60) (expect port 60 ((eof-object)))
        (display (plain-text (expect-before port)))
        (expect (open-input-string (string-append "it is " secret)) 0 ("x"))"""
    done = command(script(source))
    assert done.stdout.split() == ["2retnuh"]
    assert "it is " in done.stderr.splitlines()[0]
    assert "hunter2" not in done.stderr + Path("log").read_text()
    assert '> [password] "\\r"' in Path("log").read_text()


def test_a_secret_is_not_sent_to_a_child_that_would_echo_it():
    source = """(define (try command seconds)
          (let ((port (process-port (spawn-on-pty command))))
            (guard (e (#t (display (error-object-message e)) (newline) port))
              (send-secret port "hunter2" seconds))))
        (write (ask (try '("cat") 0.05) "next" "\\n" 60))
        (try '("true") 60)"""
    late, ended = output(script(source)).splitlines()
    assert "the time ran out after 0.05 s before cat turned echo off" in late
    assert ended.startswith('"next"')
    assert "the child ended before true turned echo off, so the secret was not sent" in ended


def test_a_secret_on_a_serial_line():
    source = """(define port (open-serial-port (simulate-device (answering ("hunter2\\r" "in;"))) 9600))
        (send-secret port "hunter2") (display (expect port 60 ("in;")))"""
    assert output(script(source)) == "in;"


def test_a_login_over_the_network():
    source = r"""(define listener (tcp-listen 0))
        (define port (open-tcp-port "127.0.0.1" (tcp-listener-port listener)))
        (define console (answering ("root\r" "root\r\nPassword: ") ("hunter2\r" "\r\n# ")
                                   ("id\r" "id\r\nuid=0\r\n# ")))
        (write (first-of (lambda () (console (tcp-accept listener)))
                         (lambda ()
                           (ask port "root" "Password: " 60)
                           (send-secret port "hunter2")
                           (expect port 60 ("# "))
                           (ask port "id" "# " 60))))"""
    assert output(script(source)) == '"uid=0"'
