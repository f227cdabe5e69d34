"""The generated reference is current, whole, and has no broken link."""

import re
import sys
from pathlib import Path

from support import ROOT, evaluator, output

from interpreter.documentation.names import built_in_libraries, purpose

FOLDER = ROOT / "docs/reference"


def pages(folder):
    return {path.name: path.read_text("utf-8") for path in folder.glob("*.md")}


def test_it_is_current():
    output(str(ROOT / "docs/generate_reference.py"), "fresh", program=[sys.executable])
    fresh, saved = pages(Path("fresh")), pages(FOLDER)
    stale = [name for name in fresh | saved if fresh.get(name) != saved.get(name)]
    assert stale == [], "run make reference"


def test_every_library_says_what_it_is_for():
    folders = evaluator().host.folders
    libraries = built_in_libraries(evaluator())
    assert [name for name in libraries if not purpose(name, folders).endswith(".")] == []


def test_every_name_leads_to_a_page_that_describes_it():
    saved = pages(FOLDER)
    listed = dict(re.findall(r"^- `(.+?)`: (.*)", saved["names.md"], re.MULTILINE))
    for name, links in listed.items():
        for page in re.findall(r"\]\(([^#)]+)", links):
            assert any(use in saved[page] for use in (f"`({name} ", f"`({name})`", f"`{name}`"))
    assert listed.keys() == evaluator().builder.exporters.keys(), "run make reference"


def test_links():
    saved = pages(FOLDER)
    for name, text in saved.items():
        for page, anchor in set(
            re.findall(r"\]\(([\w.-]*)#?([\w-]*)\)", re.sub("`.*?`", "", text))
        ):
            headings = re.findall("^#+ (.*)", saved[page or name].lower(), re.MULTILINE)
            assert anchor in ["", *(re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings)]
