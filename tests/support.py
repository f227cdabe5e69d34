"""Ways to run Scheme: in this process, as a command, and on a pseudo-terminal."""

import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest

from interpreter.data.errors import SchemeError
from interpreter.data.printer import write
from interpreter.data.types import values_of
from interpreter.loader.cache import default_folder
from interpreter.loader.evaluator import Evaluator
from srfi205.harness import inspection
from srfi205.harness.pseudoterminal import PseudoTerminal
from srfi205.headless.emulator import Emulator
from srfi205.host import TerminalHost
from srfi205.process import census

ROOT = Path(__file__).parent.parent
TTYSCHEME = [str(Path(sys.executable).with_name("ttyscheme"))]
PATIENCE = 60


@cache
def evaluator():
    return Evaluator(TerminalHost(), [""], default_folder())


def result(source, form_by_form=False):
    """The values of a script, as written."""
    value = evaluator().run_program(source.encode(), "<test>", keep_open=form_by_form)
    return " ".join(map(write, values_of(value)))


def failure(source, form_by_form=False):
    with pytest.raises(SchemeError) as caught:
        result(source, form_by_form)
    return str(caught.value)


def script(source, name="script.scm"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(source if isinstance(source, bytes) else source.encode())
    return name


def command(*arguments, stdin="", program=TTYSCHEME, **environment):
    """Runs in a session of its own, so that it cannot reach the terminal of whoever is testing."""
    return subprocess.run(
        [*program, *arguments],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        errors="surrogateescape",
        env={**os.environ, **environment},
        timeout=5 * PATIENCE,
        start_new_session=True,
    )


def output(*arguments, **options):
    done = command(*arguments, **options)
    assert (done.returncode, done.stderr) == (0, ""), done.stderr
    return done.stdout


def is_alive(pid):
    try:
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


@contextmanager
def tmux_window(program, size):
    """Starts a program in a tmux server of its own, and gives a function that commands that."""
    with tempfile.TemporaryDirectory() as folder:  # A socket's path must be short.

        def tmux(*arguments):
            server = ["tmux", "-u", "-f", os.devnull, "-S", f"{folder}/socket"]
            environment = os.environ | {"LC_ALL": "C.UTF-8"}
            return subprocess.check_output([*server, *arguments], env=environment, timeout=PATIENCE)

        height, width = map(str, size)
        tmux("start", ";", "set", "-g", "status", "off", ";", "new", "-d", "-y", height, "-x", width, *program)  # fmt: skip
        try:
            yield tmux
        finally:
            tmux("kill-server")


class Terminal(PseudoTerminal):
    def __init__(self, size=(24, 80)):
        super().__init__(size, PATIENCE)
        self.screen = Emulator(size if all(size) else (24, 80))
        self._shown = 0
        self._seen = 0

    @property
    def port(self):
        """Source that defines `port`, for Scheme that runs in this process."""
        return f'(define port (open-file "{self.name}" binary-input/output 0))'

    def result(self, source):
        return result(self.port + source)

    def failure(self, source):
        return failure(self.port + source)

    def run(self, source, imports="", **options):
        prelude = "(define port (current-input-port)) (define (say x) (write x) (newline))"
        return self.start([*TTYSCHEME, script(imports + prelude + source)], **options)

    def stty(self, *arguments):
        done = subprocess.run(
            ["stty", *arguments], stdin=self.terminal, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def state(self):
        return self.stty("-g")

    def has(self, *settings):
        seen = inspection.observe(self.terminal)
        return all(seen[name] == value for name, value in map(inspection.parse, settings))

    def until(self, condition):
        assert self.wait_for(condition), f"gave up waiting; the output is {bytes(self.output)!r}"

    def expect(self, text):
        """Waits for output that comes after what was last expected."""
        wanted = text.encode()
        self.until(lambda: wanted in self.output[self._seen :])
        self._seen = self.output.index(wanted, self._seen) + len(wanted)

    def text(self):
        """The screen. Queries get no answers here, so that a test can give its own."""
        self.screen.feed(bytes(self.output[self._shown :]))
        self._shown = len(self.output)
        return self.screen.text()

    def hides_cursor(self):
        self.text()
        return "cursor hidden" in self.screen.states.names()

    def shows(self, text):
        self.until(lambda: text in self.text())

    def press(self, keys):
        """Types once the program is waiting."""
        self.until(self.is_idle)
        self.type(keys.encode())

    def sleeps_soundly(self):
        """Whether the program comes to a wait from which nothing wakes it for a while."""

        def is_undisturbed():
            self.until(self.is_idle)
            before = census.naps(self.child.pid)
            return before and not self.wait_for(lambda: census.naps(self.child.pid) != before, 0.3)

        # On its way there it may wait briefly for other things, such as a child's start.
        return any(is_undisturbed() for _ in range(4))

    def finish(self):
        self.until(self.has_ended)
        assert b"Traceback" not in self.output, self.output[-1500:].decode(errors="replace")
        return self.exit_code

    def unplug(self):
        """Closes the far end, as pulling out a USB adapter would."""
        with open(os.devnull) as nothing:
            os.dup2(nothing.fileno(), self.controller)

    def shell(self):
        """A shell with job control. Unlike bash, dash never repairs the terminal itself."""
        self.start(["dash", "-i"], {"PS1": "shell$ ", "ENV": ""})
        self.expect("shell$ ")
