import os
import signal
import subprocess
from pathlib import Path

import pytest
from support import TTYSCHEME, command, output, script

from interpreter import __version__


def test_a_script_gets_its_arguments_as_they_are():
    path = script("(write (command-line))")
    assert output(path, "-e", "a b", "$(x)", "") == '("script.scm" "-e" "a b" "$(x)" "")'


def test_arguments_that_are_not_utf8_pass_through():
    assert output("-e", "(display (cadr (command-line)))", "caf\udce9") == "caf\udce9"


def test_expressions_are_one_program():
    assert output("-e", "(define x 2)", "-p", '(values x "s")', "-p", "(if #f #f)") == '2\n"s"\n'


@pytest.mark.parametrize("arguments", [[], ["-"]])
def test_a_program_can_be_piped_in(arguments):
    assert output(*arguments, stdin="(display 1) (display (read-line))") == "1#<eof>"


def test_a_script_reads_the_standard_input():
    assert (
        output("-p", "(list (read) (read-line) (read-u8))", stdin="(a) b\nc") == '((a) " b" 99)\n'
    )


def test_shebang():
    path = script("#!/usr/bin/env ttyscheme\n(display (cdr (command-line)))")
    os.chmod(path, 0o755)
    folders = f"{Path(TTYSCHEME[0]).parent}:{os.environ['PATH']}"
    assert output("a", program=[f"./{path}"], PATH=folders) == "(a)"


def test_help_and_version():
    assert output("--version") == f"ttyscheme {__version__}\n"
    assert output("--help").startswith("usage: ttyscheme")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--bogus"], 2, "unknown option '--bogus'"),
        (["-e"], 2, "-e needs an expression"),
        (["absent.scm"], 66, 'No such file or directory: "absent.scm"'),
        (["."], 66, "Is a directory"),
    ],
)
def test_misuse(arguments, status, message):
    done = command(*arguments)
    assert done.returncode == status
    assert message in done.stderr


@pytest.mark.parametrize(
    ("value", "status"), [("", 0), ("#t", 0), ("#f", 1), ("3", 3), ("-1", 255), ("256", 1)]
)
def test_exit_status(value, status):
    assert command("-e", f"(exit {value})").returncode == status


@pytest.mark.parametrize(("ending", "printed"), [("(exit 3)", "ab"), ("(emergency-exit 3)", "a")])
def test_exit_runs_after_thunks_and_passes_guard(ending, printed):
    body = f"(lambda () (display 'a) (guard (e (#t (display 'caught))) {ending}))"
    done = command("-e", f"(dynamic-wind values {body} (lambda () (display 'b)))")
    assert (done.returncode, done.stdout) == (3, printed)


def test_files_that_are_not_closed_lose_nothing():
    command("-e", '(write \'kept (open-output-file "out")) (car 0)')
    assert Path("out").read_text() == "kept"


def test_a_closed_pipe_ends_the_program_quietly():
    source = '(let loop () (guard (e (#t #f)) (display "y\\n")) (loop))'
    with subprocess.Popen(
        [*TTYSCHEME, "-e", source], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        assert child.stdout.readline() == b"y\n"
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", -signal.SIGPIPE)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_failed_write_is_reported():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*TTYSCHEME, "-p", "1"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (70, b'ttyscheme: No space left on device: "stdout"\n')


def test_a_prompt_on_a_pipe_is_sent_before_the_read():
    source = '(display "name? ") (display (read-line))'
    with subprocess.Popen(
        [*TTYSCHEME, "-e", source], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as child:
        assert child.stdout.read(6) == b"name? "
        assert child.communicate(b"Ada\n")[0] == b"Ada"
