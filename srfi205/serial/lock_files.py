"""The files with which minicom, cu and other heirs of UUCP claim a line."""

from __future__ import annotations

import os
import sys

from srfi205.serial.devices import paths_in, start_of, text_of

FOLDERS = ["/var/lock", "/run/lock", "/var/spool/lock", "/var/spool/uucp"]
_PREFIX = "LCK.."
_DEVICE_FOLDERS = "/dev", "/dev/serial/by-id", "/dev/serial/by-path"


def holder(path: str) -> str | None:
    """Names the other process, if one that is alive has a lock file for the device."""
    for file in _files_for(path):
        pid = _pid_in(start_of(file, 64))
        if pid not in (0, os.getpid()) and _is_alive(pid):
            name = text_of(f"/proc/{pid}/comm")
            known = f" ({name})" if name and name.isprintable() else ""
            return f"process {pid}{known}, which holds {file}"
    return None


def _files_for(path: str) -> list[str]:
    """Each is named after the path that its program was given: all of that, or the last part."""
    if not (files := [file for folder in FOLDERS for file in paths_in(folder) if _PREFIX in file]):
        return []
    target = os.path.realpath(path)
    nodes = [node for folder in _DEVICE_FOLDERS for node in paths_in(folder)]
    links = [node for node in nodes if os.path.realpath(node) == target]
    names = set()
    for alias in path, target, *links:
        names |= {os.path.basename(alias), alias.removeprefix("/dev/").replace("/", "_")}
    return [file for file in files if file.partition(_PREFIX)[2] in names]


def _pid_in(content: bytes) -> int:
    """It is the first word, or in the oldest format a C int."""
    if (words := content.split()) and words[0].isdigit():
        return int(words[0])
    return int.from_bytes(content, sys.byteorder) if len(content) == 4 else 0


def _is_alive(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except (OSError, OverflowError) as error:
        return isinstance(error, PermissionError)
    return True
