"""Which processes are running."""

from __future__ import annotations

import os
import subprocess
import sys

_SIGNAL_MASKS = "SigCgt", "SigIgn", "SigBlk"


def processes(leader: int, marker: bytes) -> dict[int, str] | None:
    """The state letters of the live processes that are in a leader's session or, on Linux, that
    have a marker in their environment. None where the system does not tell."""
    return _from_proc(leader, marker) if sys.platform == "linux" else from_ps(leader)


def _from_proc(leader: int, marker: bytes) -> dict[int, str]:
    found = {}
    for pid in filter(str.isdigit, os.listdir("/proc")):
        try:
            state, _, _, session = _read(pid, "stat").rpartition(b")")[2].split()[:4]
            if state != b"Z" and (int(session) == leader or marker in _read(pid, "environ")):
                found[int(pid)] = state.decode()
        except (OSError, ValueError):  # It has ended, or is not ours to see.
            continue
    return found


def _read(pid: str, name: str) -> bytes:
    with open(f"/proc/{pid}/{name}", "rb") as file:
        return file.read()


def _status(folder: str) -> dict[str, str]:
    with open(f"{folder}/status", errors="replace") as file:
        return dict(line.partition(":\t")[::2] for line in file)


def withstands(pid: int, number: int) -> bool:
    """Whether a process handles, ignores or blocks a signal. Only Linux tells if it does not."""
    try:
        fields = _status(f"/proc/{pid}")
        return any(int(fields[mask], 16) >> number - 1 & 1 for mask in _SIGNAL_MASKS)
    except (OSError, KeyError):
        return True


def naps(pid: int) -> list[str] | None:
    """On Linux, how often each of a process's threads has slept. None if one is awake now."""
    counts = []
    try:
        for thread in os.listdir(f"/proc/{pid}/task"):
            fields = _status(f"/proc/{pid}/task/{thread}")
            if fields["State"][0] not in "ST":
                return None
            counts.append(fields["voluntary_ctxt_switches"])
    except (OSError, KeyError):  # It has just ended.
        return None
    return counts


def from_ps(leader: int) -> dict[int, str] | None:
    """No column of `ps` gives the session on every system, so `getsid` does."""
    try:
        table = subprocess.check_output(["ps", "-A", "-o", "pid=", "-o", "stat="], text=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    found = {}
    for pid, state in map(str.split, table.splitlines()):
        try:
            if state[0] != "Z" and os.getsid(int(pid)) == leader:
                found[int(pid)] = state[0].replace("I", "S")  # I is a sleep of over 20 seconds.
        except ProcessLookupError:
            continue
        except PermissionError:  # OpenBSD tells only of our own session.
            return None
    return found
