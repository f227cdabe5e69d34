"""The examples in the README and the manual run, and give what they show."""

import json
import re
import shlex
import sys
from pathlib import Path

import pytest
from support import ROOT, TTYSCHEME, command, script

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLDER = Path(TTYSCHEME[0]).parent


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(f"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
        )
    ]


def run_to_the_end(terminal, arguments):
    before = terminal.state()
    terminal.start(arguments)
    terminal.until(terminal.is_idle)
    terminal.type(b"q\r")
    assert (terminal.finish(), terminal.state()) == (0, before), terminal.text()


@pytest.mark.parametrize("block", blocks("scheme"))
def test_scheme(block, terminal, second_terminal):
    def checked(match):
        shown = f"(let ((shown (open-output-string))) (write {match[1]} shown) (get-output-string shown))"
        return (
            f'(let ((got {shown})) (unless (equal? got {json.dumps(match[2])}) (error "got" got)))'
        )

    source = re.sub(r"^(.*) ;=> (.*)$", checked, block, flags=re.MULTILINE)
    source = source.replace("(import ", "(import (scheme write) ").replace(
        "/dev/ttyUSB0", second_terminal.name
    )
    run_to_the_end(terminal, [*TTYSCHEME, script(source)])


@pytest.mark.parametrize("block", blocks("python"))
def test_python(block, terminal):
    run_to_the_end(terminal, [sys.executable, "-c", block])


@pytest.mark.parametrize("block", blocks("console"))
def test_console(block, monkeypatch):
    monkeypatch.chdir(ROOT)
    line, expected = block.removeprefix("$ ").split("\n", 1)
    name, *arguments = shlex.split(line)
    done = command(*arguments, program=[str(FOLDER / name)])
    assert done.stdout + done.stderr == expected


@pytest.mark.parametrize("block", blocks("toml"))
def test_cases(block):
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
