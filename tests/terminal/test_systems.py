"""Other C libraries, systems and drivers, as far as a Linux pseudo-terminal can show them."""

import os
import termios
from pathlib import Path

import pytest
from support import TTYSCHEME, output, result

from srfi205.terminal import device, platform, settings

NEW_GLIBC = """
for name in [*vars(termios), "B7200", "B14400", "B28800", "B76800"]:
    if name[0] == "B" and name[1:].isdigit():
        setattr(termios, name, int(name[1:]))
"""
MACOS = """
import subprocess
sys.platform = "darwin"
del termios.IUCLC, termios.OLCUC, termios.XCASE, termios.VSWTC
vars(termios).pop("CMSPAR", None)
"""
KIT = [str(Path(TTYSCHEME[0]).with_name("srfi205-conformance"))]


def built_for(changes):
    """The environment of a Python whose constants are those of another system."""
    Path("site").mkdir(exist_ok=True)
    Path("site/sitecustomize.py").write_text("import sys, termios" + changes)
    return {"PYTHONPATH": os.path.abspath("site")}


def run_on(terminal, source, changes, imports=""):
    return output("-p", imports + terminal.port + source, **built_for(changes)).strip()


def test_every_speed_with_the_new_glibc(terminal, second_terminal):
    names = terminal.name, second_terminal.name
    source = f"""(define (shown) (let ((out (open-output-string)))
          (run-program '("stty" "-g" "-F" "{names[0]}") (current-input-port) out) (get-output-string out)))
        (for-each (lambda (setting)
                    (when (and (pair? setting) (eq? (car setting) 'speed) (> (cadr setting) 0))
                      (stty port setting)
                      (format #t "~a ~a" (cadr setting) (shown))))
                  (get-possible-terminal-attributes))"""
    lines = run_on(terminal, source, NEW_GLIBC).splitlines()
    assert len(lines) == 30
    for speed, state in map(str.split, lines):
        second_terminal.stty(speed)
        assert state == second_terminal.state().strip(), speed


def test_the_kit_with_the_new_glibc():
    cases = output("--list", program=KIT).split()
    chosen = [name for name in cases if "/" in name and ("speed" in name or "example" in name)]
    assert len(chosen) > 10
    report = output("--format", "tap", *chosen, program=KIT, **built_for(NEW_GLIBC))
    assert report.count("\nok ") == len(chosen)


GAUCHE = "(use gauche.termios)"
POSIX = "(import (scheme base) (srfi 170) (posix tty))"
SCSH = "(import (scheme base) (srfi 170) (srfi 151) (scsh tty))"
CHIBI = "(import (scheme base) (srfi 170) (chibi stty))"
IN_GAUCHE = "(define t (sys-tcgetattr port)) {} (sys-tcsetattr port TCSANOW t)"
IN_SCSH = "(define t (tty-info port)) {} (set-tty-info/now port t)"


@pytest.mark.parametrize("changes", ["\n", NEW_GLIBC], ids=["old", "new"])
@pytest.mark.parametrize(
    ("imports", "source"),
    [
        (GAUCHE, IN_GAUCHE.format("(sys-cfsetospeed t B115200)")),
        (
            GAUCHE,
            IN_GAUCHE.format("(set! (~ t 'cflag) (logior B115200 CS8 CREAD))"),
        ),
        (POSIX, "(TC.setattr port TC.sanow (CF.setospeed (TC.getattr port) 115200))"),
        (SCSH, IN_SCSH.format("(set-tty-info:output-speed t 115200)")),
    ],
)
def test_one_speed_through_the_earlier_interfaces(
    terminal, second_terminal, changes, imports, source
):
    run_on(terminal, source, changes, imports)
    second_terminal.stty("115200")
    assert terminal.state() == second_terminal.state()


@pytest.mark.parametrize("also_echo", [False, True])
@pytest.mark.parametrize(
    ("clear", "add"),
    [(termios.CSIZE, 0), (termios.CSIZE, termios.CS7), (0, termios.PARENB), (termios.CREAD, 0)],
)
def test_the_earlier_interfaces_succeed_where_c_does(
    terminal, second_terminal, clear, add, also_echo
):
    attributes = termios.tcgetattr(second_terminal.terminal)
    attributes[2] = attributes[2] & ~clear | add
    attributes[3] &= ~(termios.ECHO * also_echo)
    try:
        termios.tcsetattr(second_terminal.terminal, termios.TCSANOW, attributes)
    except termios.error:
        assert not also_echo
    change = f"(set-tty-info:control-flags t {attributes[2]}) (set-tty-info:local-flags t {attributes[3]})"
    source = f"(guard (e (#t (posix-error-name e))) {IN_SCSH.format(change)} 'done)"
    takes = also_echo or (clear, add) == (termios.CSIZE, 0)
    assert result(SCSH + terminal.port + source) == ("done" if takes else "EINVAL")
    assert terminal.state() == second_terminal.state()


def test_flags_that_the_system_lacks(terminal):
    source = """(stty port 'no-cmspar 'no-iuclc 'no-olcuc 'no-xcase '(swtch "undef") 'no-echo 'iutf8)
        (list (guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) (stty port 'xcase))
              (map (lambda (name) (and (assq name (filter pair? (stty port 'get))) name)) '(dsusp status)))"""
    assert (
        run_on(terminal, source, MACOS)
        == '(("stty: this system does not have the setting" xcase) (dsusp status))'
    )
    assert terminal.has("-ECHO", "IUTF8")


def test_rare_mode_keeps_ctrl_v_where_iexten_would_take_it(terminal):
    source = "(with-rare-mode port (lambda () (and (memq 'no-iexten (stty port 'get)) #t)))"
    assert (run_on(terminal, source, MACOS), terminal.result(source)) == ("#t", "#f")
    assert terminal.has("IEXTEN")


def test_a_refused_speed_names_the_one_on_offer(terminal):
    old = platform.get_state(terminal.terminal)
    asked = settings.parse([("ospeed", 74880)])
    offered = device.refusal(asked, old, platform.with_speeds(old, 0, 76800))
    assert offered.strerror == "the device refused ospeed 74880; its driver offers 76800"
    assert device.refusal(asked, old, old).strerror.endswith("its driver stays at 38400")


@pytest.mark.parametrize("time", [0, 100])
@pytest.mark.parametrize(
    ("minimum", "count"), [(64, 64), (65, 65), (100, 100), (100, 150), (255, 255)]
)
@pytest.mark.parametrize(
    "read", ["(read-bytevector {} port)", "(string->utf8 (read-string {} port))"]
)
def test_a_large_min(terminal, minimum, count, time, read):
    terminal.run(f"""(say (bytevector-length
        (with-raw-mode port (lambda () (say 'ready) {read.format(count)}) {minimum} {time})))""")
    terminal.expect("ready")
    terminal.type(b"x" * count)
    terminal.expect(str(count))


def test_a_large_min_waits_for_all_of_it(terminal):
    terminal.run("(with-raw-mode port (lambda () (say 'ready) (say (read-char))) 100 0)")
    terminal.expect("ready")
    terminal.type(b"x" * 99)
    terminal.until(lambda: device.bytes_waiting(terminal.terminal) == 99 and terminal.is_idle())
    assert b"x" not in terminal.output
    terminal.type(b"x")
    terminal.expect("#\\x")
