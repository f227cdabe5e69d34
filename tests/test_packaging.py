"""What is installed, and which part may import which."""

import ast
import graphlib
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from support import ROOT, output

INTERPRETER = "system data ports reader expander compiler runtime primitives loader documentation outcome python repl command"
SRFI205 = "terminal serial keyboard screen process network ports harness headless dialogue primitives conformance"
# Each folder may import only those before it.
ORDER = [f"interpreter.{part}" for part in INTERPRETER.split()]
ORDER += [f"srfi205.{part}" for part in SRFI205.split()]


def imports():
    """For each module, those of ours that it imports, late or only for their types too."""
    paths = [path for name in ("interpreter", "srfi205") for path in (ROOT / name).rglob("*.py")]
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in paths}
    graph = {}
    for module, path in modules.items():
        graph[module] = set()
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                names = {node.module, *(f"{node.module}.{name.name}" for name in node.names)}
                graph[module] |= names & modules.keys()
    return graph


def test_imports_run_one_way():
    graph = imports()
    graphlib.TopologicalSorter(graph).prepare()  # It raises at a circle.

    def folder(module):
        return ".".join(module.split(".")[:2])

    for module, others in graph.items():
        for other in others:
            if folder(module) in ORDER and folder(other) in ORDER:
                assert ORDER.index(folder(other)) <= ORDER.index(folder(module)), (module, other)
            if module.startswith("interpreter"):
                assert other.startswith("interpreter"), (module, other)
            if module.startswith("srfi205.terminal"):
                assert other.startswith(("srfi205", "interpreter.system")), (module, other)


LOAD_ALONE = """
import sys
from interpreter.primitives.declare import primitives_of
from interpreter.runtime.host import Host
print(len([each.load(Host(), Host()) for each in primitives_of(sys.argv[1]).values()]))
"""


def test_each_module_of_primitives_loads_alone():
    """A cached script imports no other, so none may rely on the kinds that another declares."""
    sources = "".join(path.read_text("utf-8") for path in ROOT.glob("*/lib/**/*.sld"))
    for module in set(re.findall(r'\(primitives "(\w+\.[\w.]+)"', sources)):
        assert int(output("-c", LOAD_ALONE, module, program=[sys.executable])) > 0


def test_a_wheel_works_away_from_the_checkout():
    for name in ("interpreter", "srfi205"):
        shutil.copytree(ROOT / name, f"source/{name}", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, "source")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--target", "installed", "./source"], check=True, capture_output=True)
    shutil.rmtree("source")

    def files(folder):
        paths = [
            path for name in ("interpreter", "srfi205") for path in Path(folder, name).rglob("*.*")
        ]
        return {path.relative_to(folder) for path in paths if path.suffix != ".pyc"}

    assert files("installed") == files(ROOT)
    # -S keeps the checkout's own installation out of sight.
    path = f"{Path('installed').absolute()}:{sysconfig.get_path('purelib')}"
    python = [sys.executable, "-S"]
    assert (
        output("installed/bin/ttyscheme", "-p", "(terminal? 1)", program=python, PYTHONPATH=path)
        == "#f\n"
    )
    report = output(
        "installed/bin/srfi205-conformance", "example/5", program=python, PYTHONPATH=path
    )
    assert re.search("^1 passed", report, re.MULTILINE)
