import os
import shutil
import tempfile

import pytest
from support import Terminal


def pytest_configure(config):
    """One private cache for the whole run, which the parallel workers inherit."""
    if not hasattr(config, "workerinput"):
        os.environ["XDG_CACHE_HOME"] = folder = tempfile.mkdtemp(prefix="ttyscheme-tests-")
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
    for name in ("TTYSCHEME_PATH", "NO_COLOR", "LINES", "COLUMNS"):
        os.environ.pop(name, None)
    os.environ["TERM"] = "xterm"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))


@pytest.fixture
def terminal():
    with Terminal() as opened:
        yield opened


@pytest.fixture
def second_terminal():
    with Terminal() as opened:
        yield opened
