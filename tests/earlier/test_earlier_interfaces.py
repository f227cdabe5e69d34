"""The interfaces of scsh, Gauche, guile-ncurses, Standard ML and chibi-scheme."""

import signal
import termios

import pytest
from support import TTYSCHEME, failure, output, result, script

BASE = "(import (scheme base) (scheme file) (scheme write) (srfi 151) (srfi 170) (ttyscheme process) {})"
SCSH, SML, CHIBI = (BASE.format(name) for name in ("(scsh tty)", "(posix tty)", "(chibi stty)"))
GAUCHE, GUILE = "(use gauche.termios)", "(use-modules (ncurses extra))"

# Each turns echo off, makes ^A the interrupt character, sets MIN to 3 and the speed to 19200.
CHANGES = {
    SCSH: """(define info (copy-tty-info (tty-info (tty-file-name port))))
        (set-tty-info:local-flags info (bitwise-and (tty-info:local-flags info) (bitwise-not ttyl/echo)))
        (string-set! (tty-info:control-chars info) ttychar/interrupt #\\x01)
        (set-tty-info:min info 3) (set-tty-info:input-speed info 'exta) (set-tty-info:output-speed info 19200)
        (set-tty-info/drain (tty-file-name port) info)""",
    GAUCHE: """(define term (sys-tcgetattr (port-file-number port))) (define cc (slot-ref term 'cc))
        (set! (~ term'lflag) (logand (ref term'lflag) (lognot ECHO)))
        (u8vector-set! cc VINTR 1) (set! (~ cc VMIN) 3) (slot-set! term 'cc cc)
        (sys-cfsetispeed term B19200) (sys-cfsetospeed term B19200) (sys-tcsetattr port TCSAFLUSH term)""",
    GUILE: """(define term (tcgetattr (fileno port)))
        (termios-flag-clear! term 'ECHO) (termios-vintr-set! term #\\x01) (termios-vmin-set! term 3)
        (termios-ispeed-set! term 20000) (termios-ospeed-set! term 19200) (tcsetattr! port TCSANOW term)""",
    SML: """(define-values (i o c l cc ispeed ospeed) (fieldsOf (TC.getattr port)))
        (define new (termios i o c (L.clear L.echo l) (V.update cc `((,V.intr . #\\x01) (,V.min #\\x03))) b19200 ospeed))
        (TC.setattr port TC.sadrain (CF.setospeed new b19200))""",
    CHIBI: "(stty port '(not echo) 'intr #\\x01 '(min 3 speed 19200))",
}


@pytest.mark.parametrize("imports", CHANGES, ids=["scsh", "gauche", "guile", "sml", "chibi"])
def test_the_same_change_in_each(terminal, second_terminal, imports):
    result(imports + terminal.port + CHANGES[imports])
    second_terminal.stty("-echo", "intr", "^A", "min", "3", "19200")
    assert terminal.state() == second_terminal.state()


@pytest.mark.parametrize(
    ("imports", "flush", "stop", "start", "drain", "send_break"),
    [
        (
            SCSH,
            "(flush-tty/both port)",
            "(stop-tty-input port)",
            "(start-tty-input port)",
            "(drain-tty port)",
            "(send-tty-break port 0)",
        ),
        (
            GAUCHE,
            "(sys-tcflush port TCIOFLUSH)",
            "(sys-tcflow port TCIOFF)",
            "(sys-tcflow port TCION)",
            "(sys-tcdrain port)",
            "(sys-tcsendbreak port 0)",
        ),
        (
            GUILE,
            "(tcflush port TCIOFLUSH)",
            "(tcflow port TCIOFF)",
            "(tcflow port TCION)",
            "(tcdrain port)",
            "",
        ),
        (
            SML,
            "(TC.flush port TC.ioflush)",
            "(TC.flow port TC.ioff)",
            "(TC.flow port TC.ion)",
            "(TC.drain port)",
            "(TC.sendbreak port 0)",
        ),
    ],
    ids=["scsh", "gauche", "guile", "sml"],
)
def test_line_control(terminal, imports, flush, stop, start, drain, send_break):
    result(
        f"{imports} {terminal.port} {flush} {stop} {start} {send_break} (write 'sent port) {drain}"
    )
    terminal.expect("\x13\x11sent")
    assert terminal.events == termios.TIOCPKT_FLUSHREAD | termios.TIOCPKT_FLUSHWRITE


@pytest.mark.parametrize(
    ("imports", "source", "expected"),
    [
        (
            SCSH,
            "(list ttyin/7bits ttyout/nl->crnl ttyc/2-stop-bits ttyl/ttou-signal ttychar/delete-word)",
            f"({termios.ISTRIP} {termios.ONLCR} {termios.CSTOPB} {termios.TOSTOP} {termios.VWERASE})",
        ),
        (
            SCSH,
            "(list ttychar/status ttyc/CTS-output-flow-ctl ttyl/alt-delete-word disable-tty-char)",
            "(#f #f #f #\\null)",
        ),
        (
            SCSH,
            "(define a (tty-info port)) (string-set! (tty-info:control-chars (copy-tty-info a)) 0 #\\x) (list (tty-info? a) (string-ref (tty-info:control-chars a) 0) (tty-info:output-speed a) (tty? 99))",
            "(#t #\\x03 38400 #f)",
        ),
        (
            SCSH,
            "(set-tty-info/now port (make-tty-info 0 0 3261 0 'extb 'extb 0 5)) (map (lambda (get) (get (tty-info port))) (list tty-info:input-speed tty-info:time))",
            "(38400 5)",
        ),
        (
            SCSH,
            '(define g (make-pty-generator)) (list (g) (do ((n 1 (+ n 1))) ((= n 31) (g)) (g)) (g) (pty-name->tty-name "/dev/ptyq3") (tty-name->pty-name "/dev/ttyrc") (control-tty-file-name))',
            '("/dev/ptyp0" "/dev/ptyqf" #f "/dev/ttyq3" "/dev/ptyrc" "/dev/tty")',
        ),
        (
            GAUCHE,
            "(define t (make <sys-termios>)) (slot-set! t 'cflag (logior B9600 CS8 CREAD)) (sys-tcsetattr port TCSANOW t) (list (= (sys-cfgetospeed (sys-tcgetattr port)) B9600) (has-windows-console?))",
            "(#t #f)",
        ),
        (
            GAUCHE,
            "(define t (sys-tcgetattr port)) (u8vector-set! (ref t 'cc) VINTR 9) (~ t 'cc VINTR)",
            "3",
        ),
        (
            GAUCHE,
            '(define p (open-input-string "a")) (list (without-echoing p read-char) (with-terminal-mode p \'raw sys-isatty) (sys-ttyname p))',
            "(#\\a #f #f)",
        ),
        (
            GUILE,
            "(define t (new-termios)) (termios-csize-set! t 7) (termios-vtime-set! t 0.26) (termios-flag-set! t '(ISTRIP PARENB)) (list (termios-flag-get t) (termios-csize-get t) (termios-vtime-get t) (termios? t))",
            "((ISTRIP CREAD PARENB) 7 0.3 #t)",
        ),
        (
            GUILE,
            "(define t (tcgetattr port)) (termios-makeraw! t) (tcsetattr! port TCSADRAIN t) (list (termios-flag-test (tcgetattr port) 'ICANON) (termios-veof-get t) (termios-ospeed-get t))",
            "(#f #\\x04 38400)",
        ),
        (
            SML,
            "(list (= (L.intersect '()) L.all) (I.flags '()) (L.allSet L.echo L.all) (L.anySet L.echo (L.clear L.echo L.all)) (= (O.fromWord -1) O.all) (C.toWord C.cs5))",
            "(#t 0 #t #f #t 0)",
        ),
        (
            SML,
            "(define t (TC.getattr port)) (CF.setispeed t b50) (list (compareSpeed (CF.getispeed t) b9600) (V.sub (getcc t) V.eof) (V.sub (V.cc '()) (- V.nccs 1)) (= (wordToSpeed (speedToWord b75)) b75))",
            "(GREATER #\\x04 #\\null #t)",
        ),
        (
            CHIBI,
            '(list (get-terminal-dimensions port) (get-terminal-width port) (get-terminal-width (open-input-string "")) (with-raw-io (open-input-string "") list))',
            "((80 24) 80 #f ())",
        ),
    ],
)
def test_values(terminal, imports, source, expected):
    assert result(imports + terminal.port + source) == expected


@pytest.mark.parametrize(
    ("imports", "source", "message"),
    [
        (SCSH, '(tty-info "/dev/null")', "tty-info: this port is not on a terminal"),
        (SCSH, "(drain-tty 'x)", "drain-tty: expected a port, a file descriptor or a file name"),
        (GAUCHE, "(sys-tcgetattr 999)", "sys-tcgetattr: Bad file descriptor"),
        (GAUCHE, "(ref (make <sys-termios>) 'nosuch)", "expected a field of a termios, got nosuch"),
        (GAUCHE, "(use text.console)", "only gauche.termios is here, and not text.console"),
        (
            GUILE,
            "(termios-flag-set! (new-termios) 'NOSUCH)",
            "termios-flag-set!: unknown setting: nosuch",
        ),
        (SML, "(V.sub (V.cc '()) V.nccs)", "V.sub: expected an index below V.nccs"),
    ],
)
def test_errors(imports, source, message):
    assert message in failure(imports + source)


@pytest.mark.parametrize(
    "words",
    [
        "raw",
        "-raw",
        "cbreak",
        "nl",
        "-nl",
        "lcase",
        "crt",
        "dec",
        "-tabs",
        "litout",
        "-evenp",
        "-decctlq",
        "raw sane",
    ],
)
def test_chibis_combinations_are_those_of_stty(terminal, second_terminal, words):
    settings = [f"(not {word[1:]})" if word[0] == "-" else word for word in words.split()]
    result(f"{CHIBI} {terminal.port} (stty port '({' '.join(settings)}))")
    second_terminal.stty(*words.split())
    assert terminal.state() == second_terminal.state()


@pytest.mark.parametrize(
    ("imports", "form", "settings"),
    [
        (GAUCHE, "(without-echoing #f (lambda (p) BODY))", "-ECHO ICANON"),
        (GAUCHE, "(with-terminal-mode port 'raw (lambda (p) BODY))", "-ISIG -OPOST -ICANON"),
        (
            GAUCHE,
            "(with-terminal-mode port 'rare (lambda (p) BODY) newline)",
            "ISIG -ICRNL -ICANON",
        ),
        (CHIBI, "(with-raw-io port (lambda () BODY))", "-ISIG OPOST -ICANON -ECHO"),
        (CHIBI, "(with-stty '(tostop (not echo)) (lambda () BODY))", "TOSTOP -ECHO"),
    ],
    ids=range(5),
)
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGQUIT])
def test_scoped_forms_are_safe_from_signals(terminal, imports, form, settings, number):
    before = terminal.state()
    terminal.run(form.replace("BODY", "(say 'ready) (read-char)"), imports=imports)
    terminal.expect("ready")
    assert terminal.has(*settings.split())
    terminal.child.send_signal(number)
    assert (terminal.finish(), terminal.state()) == (-number, before)


def test_a_pty_session():
    source = f"""{SCSH}
        (define-values (child in out name)
          (dynamic-wind values
            (lambda () (fork-pty-session (lambda ()
              (write (list (read-line) (tty-file-name (error-output-port)) (tty-process-group "/dev/tty"))) (newline)
              (raise 'failed))))
            (lambda () (display "once "))))
        (write-string "hello\\n" out) (read-line in)
        (display (list (equal? (read-line in) (string-append "(\\"hello\\" \\"" name "\\" " (number->string (proc:pid child)) ")"))
                       (status:exit-val (wait child)) (status:term-sig (wait child)) (proc? child) (proc? in)))"""
    assert output("-e", source) == "once (#t 70 #f #t #f)"


def test_a_new_session_takes_a_controlling_terminal():
    source = f"""{SCSH}
        (define-values (far-end name) (open-pty))
        (define child (fork (lambda ()
          (let* ((leader (become-session-leader)) (tty (open-control-tty name)) (out (dup->outport tty)))
            (set-tty-process-group tty leader)
            (write (= leader (tty-process-group (control-tty-file-name))) out) (newline out)
            (read-line tty)))))
        (let retry () (let ((line (read-line far-end))) (if (eof-object? line) (retry) (display line))))
        (newline (dup->outport far-end))
        (display (wait child))"""
    assert output("-e", source) == "#t0"


def test_gauches_pseudo_terminals():
    source = f"""{GAUCHE}
        (define-values (far near) (sys-openpty))
        (define quiet (sys-tcgetattr near)) (slot-set! quiet 'oflag 0)
        (define (finish pid fd)
          (display (read-until "end" (open-input-fd-port fd :owner? #t)))
          (display (call-with-values (lambda () (sys-waitpid pid)) (lambda (pid status) (sys-wait-exit-status status)))))
        (receive (pid fd) (sys-forkpty quiet)
          (when (= pid 0) (sys-tcsetpgrp 0 (sys-tcgetpgrp 1)) (display (sys-isatty (current-output-port))) (newline) (exit 1))
          (finish pid fd))
        (receive (pid fd) (sys-forkpty-and-exec "sh" '("name" "-c" "echo $0 >&5; exit 2") :term quiet :iomap '((5 . 1)))
          (finish pid fd))"""
    assert output("-e", source) == "#t\n1name\n2"


def test_a_bad_command_is_an_error_in_the_parent():
    message = failure(f"""{GAUCHE} (sys-forkpty-and-exec "true" '("true" 1))""")
    assert message == "sys-forkpty-and-exec: expected a string, got 1"


def test_giving_the_terminal_to_another_group_and_taking_it_back(terminal):
    terminal.shell()
    source = f"""{SML} (define own (TC.getpgrp 0)) (TC.setpgrp 0 {terminal.child.pid})
        (define given (TC.getpgrp 0)) (TC.setpgrp 0 own) (write (list given (= own (TC.getpgrp 0))))"""
    terminal.type(f"{TTYSCHEME[0]} {script(source)}\r".encode())
    terminal.expect(f"({terminal.child.pid} #t)")
