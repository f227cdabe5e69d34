"""Compiled code on disk. Whatever is wrong with an entry or the folder, it is only a miss."""

from __future__ import annotations

import marshal
import os
import sys
from binascii import crc32

from interpreter import __version__
from interpreter.data.types import Value

Sources = dict[str, bytes | None]
"""The files that something was built from, by path. None stands for a file that was missing."""

_MAX_ENTRIES = 1000
# What compiled code depends on, in each package. Looking at every file would slow each start.
_STAMPED = "data reader expander compiler runtime primitives loader python lib"


def read_file(path: str) -> bytes | None:
    try:
        with open(path, "rb", buffering=0) as file:
            return file.read()
    except (OSError, ValueError):
        return None


def xdg_folder(variable: str, default: str) -> str:
    """Our folder under an XDG base. The specification says to ignore a relative one."""
    base = os.environ.get(variable, "")
    return os.path.join(base if os.path.isabs(base) else os.path.expanduser(default), "ttyscheme")


def default_folder() -> str:
    return xdg_folder("XDG_CACHE_HOME", "~/.cache")


class Cache:
    def __init__(self, folder: str | None, packages: tuple[str, ...]) -> None:
        """With no folder, nothing is kept."""
        self._folder = folder if folder and _is_private(folder) else None
        self._installation = sys.version, __version__, packages
        self._stamp = _stamp(packages) if self._folder else 0

    def load(self, key: Value) -> tuple[Sources, Value] | None:
        """What was stored under a key, if all that it was built from is unchanged."""
        content = self._folder and read_file(self._path(key))
        if not content or content[:4] != _checksum(content[4:]):
            return None
        try:
            identity, sources, value = marshal.loads(content[4:])
        except (ValueError, EOFError, TypeError):  # Written by another version of Python.
            return None
        if identity != (self._installation, self._stamp, key):
            return None
        if any(read_file(path) != content for path, content in sources.items()):
            return None
        return sources, value

    def store(self, key: Value, sources: Sources, value: Value) -> None:
        if not self._folder:
            return
        content = marshal.dumps(((self._installation, self._stamp, key), sources, value))
        draft = os.path.join(self._folder, f"draft-{os.urandom(8).hex()}")
        try:
            with open(draft, "xb") as file:
                file.write(_checksum(content) + content)
            os.replace(draft, self._path(key))
            if len(entries := list(os.scandir(self._folder))) > _MAX_ENTRIES:
                entries.sort(key=lambda entry: entry.stat().st_atime)
                for entry in entries[: _MAX_ENTRIES // 2]:
                    os.unlink(entry)
        except OSError:
            return
        finally:
            _discard(draft)

    def _path(self, key: Value) -> str:
        return f"{self._folder}/{crc32(ascii((self._installation, key)).encode()):08x}"


def _discard(path: str) -> None:
    try:
        os.unlink(path)
    except OSError:
        return


def _checksum(content: bytes) -> bytes:
    return crc32(content).to_bytes(4)


def _is_private(folder: str) -> bool:
    """Entries are code, so nobody else may be able to write them."""
    try:
        if not os.path.isdir(folder):
            os.makedirs(folder, mode=0o700, exist_ok=True)
        status = os.stat(folder)
    except OSError:
        return False
    return status.st_uid == os.geteuid() and not status.st_mode & 0o022


def _stamp(packages: tuple[str, ...]) -> int:
    """Changes whenever the implementation is upgraded or, in a checkout, edited."""
    stamps: list[Value] = []
    for package in packages:
        if os.path.exists(f"{package}/../pyproject.toml"):
            parts = [name for name in os.listdir(package) if name in _STAMPED.split()]
            stamps += [_stamps(f"{package}/{name}") for name in parts]
        else:  # An installer writes every file anew.
            stamps.append(os.stat(f"{package}/__init__.py").st_ctime_ns)
    return crc32(marshal.dumps(stamps, 2))


def _stamps(folder: str) -> list[Value]:
    stamps: list[Value] = []
    for entry in list(os.scandir(folder)):  # That closes the folder, to spare descriptors.
        if entry.is_file():
            stamps.append(entry.stat().st_mtime_ns)
        elif entry.name != "__pycache__":
            stamps.append(_stamps(entry.path))
    return stamps
