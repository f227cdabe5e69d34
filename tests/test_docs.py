"""The examples in the README and the manual run, and give what they show.

A Scheme block whose first line is `;; NAME.scm` is a file, which a console block or a service runs.
Any other must end well when `q` and Enter are typed, and give the values that follow its `;=>`s.
"""

import errno
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, TTYSCHEME, command, output, script

from interpreter import SchemeError
from srfi205 import Scheme
from srfi205.harness import inspection

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLDER = Path(TTYSCHEME[0]).parent


def blocks_on(page, language):
    return re.findall(f"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def blocks(language):
    return [
        pytest.param(page, block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(blocks_on(page, language))
    ]


def file_name(block):
    match = re.match(r";; (\S+\.scm)\n", block)
    return match and match[1]


def run_to_the_end(terminal, arguments):
    before = terminal.state()
    terminal.start(arguments)
    terminal.until(terminal.is_idle)
    terminal.type(b"q\r")
    assert (terminal.finish(), terminal.state()) == (0, before), terminal.text()


@pytest.mark.parametrize(("page", "block"), blocks("scheme"))
def test_scheme(page, block, terminal, second_terminal):
    def checked(match):
        shown = f"(let ((shown (open-output-string))) (write {match[1]} shown) (get-output-string shown))"
        return (
            f'(let ((got {shown})) (unless (equal? got {json.dumps(match[2])}) (error "got" got)))'
        )

    if name := file_name(block):
        assert name in "".join(blocks_on(page, "console") + blocks_on(page, "ini"))
        return
    source = re.sub(r"^(.*) ;=> (.*)$", checked, block, flags=re.MULTILINE)
    source = source.replace("(import ", "(import (scheme write) ").replace(
        "/dev/ttyUSB0", second_terminal.name
    )
    run_to_the_end(terminal, [*TTYSCHEME, script(source)])


@pytest.mark.parametrize(("page", "block"), blocks("python"))
def test_python(page, block, terminal):
    run_to_the_end(terminal, [sys.executable, "-c", block])


@pytest.mark.parametrize(("page", "block"), blocks("console"))
def test_console(page, block):
    Path("examples").symlink_to(ROOT / "examples")
    for source in filter(file_name, blocks_on(page, "scheme")):
        script(source, file_name(source))
    for run in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        line, expected = run.split("\n", 1)
        name, *arguments = shlex.split(line)
        done = command(*arguments, program=[str(FOLDER / name)])
        assert done.stdout + done.stderr == expected


@pytest.mark.parametrize(("page", "block"), blocks("toml"))
def test_cases(page, block):
    done = command(
        "--cases", script(block, "case.toml"), program=[str(FOLDER / "srfi205-conformance")]
    )
    assert done.stdout.endswith("1 passed, 0 failed, 0 skipped\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    prose = re.sub("```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose):
        linked = (page.parent / target if target else page).read_text("utf-8")
        headings = re.findall("^#+ (.*)", linked.lower(), re.MULTILINE)
        assert anchor in [
            "",
            *(re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings),
        ]


def test_the_readme_lists_every_page_and_example():
    readme = (ROOT / "README.md").read_text("utf-8")
    paths = [path.relative_to(ROOT) for path in [*PAGES[1:], *ROOT.glob("examples/*.scm")]]
    assert [path for path in paths if f"({path})" not in readme] == []


def test_the_picture_is_current():
    output(str(ROOT / "docs/picture.py"), "new.svg", program=[sys.executable])
    kept = (ROOT / "docs/dashboard.svg").read_bytes()
    assert Path("new.svg").read_bytes() == kept, "run make picture"


def recipes(program):
    """The rows of a table: the task, their lines and ours. A line is code and its value or ''."""
    page = (ROOT / "docs/recipes.md").read_text("utf-8")
    section = page.split(f"## From {program}\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (.*) \| (`.*) \| (.*) \|$", section, re.MULTILINE)
    assert len(rows) == section.count("\n| ") - 1
    line = "(?:^|<br>)`(.*?)`(?: → `(.*?)`)?"
    return [(task, re.findall(line, theirs), re.findall(line, ours)) for task, theirs, ours in rows]


def follow_in_python(lines, variables, device=""):
    for code, value in lines:
        if value:
            assert repr(eval(code, variables)) == value, code
        else:
            exec(code.replace("/dev/ttyUSB0", device), variables)


def follow_in_scheme(lines, scheme, device=""):
    for code, value in lines:
        if value:
            assert scheme.eval(f'(format "~s" {code})') == value, code
        else:
            scheme.eval(code.replace("/dev/ttyUSB0", device))


def test_recipes_from_pyserial(terminal, second_terminal):
    def line_settings(device):
        settings = inspection.observe(device.terminal)
        return [settings[name] for name in ("OSPEED", "CSTOPB", "CRTSCTS", "IXON", "ICANON")]

    variables, scheme = {}, Scheme()
    for task, theirs, ours in recipes("pyserial"):
        if "modem line" in task:  # A pseudo-terminal has none. tests/uart tries them on drivers.
            with pytest.raises(OSError, match=f"Errno {errno.ENOTTY}"):
                follow_in_python(theirs, variables)
            with pytest.raises(SchemeError, match="modem lines"):
                follow_in_scheme(ours, scheme)
            continue
        follow_in_python(theirs, variables, terminal.name)
        follow_in_scheme(ours, scheme, second_terminal.name)
        assert line_settings(terminal) == line_settings(second_terminal), task
        if task == "Open one":
            for device in (terminal, second_terminal):
                device.type(b"OK\r\nT=21.5;ABCD")
    for device in (terminal, second_terminal):
        device.until(lambda device=device: device.output == b"AT\r\x01\xff")
    variables["ser"].close()
    scheme.eval("(close-port port)")


def test_recipes_from_pexpect():
    variables, scheme = {}, Scheme()
    for _, theirs, ours in recipes("pexpect"):
        follow_in_python(theirs, variables)
        follow_in_scheme(ours, scheme)
    variables["child"].logfile.close()


def test_recipes_from_stty(terminal, second_terminal):
    rows = recipes("stty")
    # One shell runs all of their lines, since a later one uses an earlier one's variable.
    session = "".join(f"{code}; echo @; stty -a; echo @\n" for _, [(code, _)], _ in rows)
    printed = subprocess.check_output(["sh", "-ec", session], stdin=terminal.terminal, text=True)
    pieces = iter(printed.split("@\n"))
    scheme = Scheme()
    scheme.eval(second_terminal.port)
    for task, [(_, value)], ours in rows:
        shown, settings = next(pieces), next(pieces)
        assert value in ("", shown.strip()), task
        follow_in_scheme(ours, scheme)
        assert second_terminal.stty("-a") == settings, task
    scheme.eval("(close-port port)")
