"""The parts of SRFI 170 that use SRFI 19's times: `file-info`, `set-file-times` and the clocks."""

from __future__ import annotations

import os
import stat
import time

from interpreter.data.errors import SchemeError, expected
from interpreter.data.types import Unique, Value
from interpreter.primitives.arguments import instances
from interpreter.primitives.declare import constant, predicate, primitive, pure
from interpreter.primitives.srfi.times import MONOTONIC, UTC, Time, current_time, nanoseconds_of
from srfi205.primitives.srfi_170.files import PathOrPort, system_call

_NOW, _UNCHANGED = Unique("#<time/now>"), Unique("#<time/unchanged>")
# For each accessor: its attribute in Python, and what it is.
_FIELDS = {
    "device": ("st_dev", "number of the device that holds the file"),
    "inode": ("st_ino", "file's inode number"),
    "mode": ("st_mode", "bits of the file's type and permissions"),
    "nlinks": ("st_nlink", "number of hard links to the file"),
    "uid": ("st_uid", "user id of the file's owner"),
    "gid": ("st_gid", "id of the file's group"),
    "rdev": ("st_rdev", "number of the device that a special file stands for"),
    "size": ("st_size", "file's size in bytes"),
    "blksize": ("st_blksize", "best size of a block for reading or writing the file"),
    "blocks": ("st_blocks", "number of 512-byte blocks that the file takes up"),
    "atime": ("st_atime_ns", "time at which the file was last read"),
    "mtime": ("st_mtime_ns", "time at which the file was last written"),
    "ctime": ("st_ctime_ns", "time at which the file or its status last changed"),
}
_TYPES = {
    "directory": ({stat.S_IFDIR}, "a folder"),
    "fifo": ({stat.S_IFIFO}, "a pipe"),
    "symlink": ({stat.S_IFLNK}, "a symbolic link"),
    "regular": ({stat.S_IFREG}, "an ordinary one"),
    "socket": ({stat.S_IFSOCK}, "a socket"),
    "device": ({stat.S_IFCHR, stat.S_IFBLK}, "a character device or a block device"),
}


class FileInfo:
    __slots__ = ("status",)

    def __init__(self, status: os.stat_result) -> None:
        self.status = status

    def __repr__(self) -> str:
        return f"#<file-info {stat.filemode(self.status.st_mode)} {self.status.st_size}>"


instances("FileInfo", "a record from file-info", {FileInfo})
predicate("file-info?", "a record from file-info", lambda obj: type(obj) is FileInfo)
constant(__name__, "time/now", _NOW, "For set-file-times: the present time.")
constant(__name__, "time/unchanged", _UNCHANGED, "For set-file-times: the time stays.")


@primitive("file-info")
def file_info(file: PathOrPort, follow: bool = True) -> FileInfo:
    """A record of a file's status, by name or by port. With follow #f, a symbolic link's own."""
    return FileInfo(system_call(os.stat, file, follow_symlinks=follow or type(file) is int))


def _declare_field(name: str, attribute: str, what: str) -> None:
    @pure(f"file-info:{name}", doc=f"The {what}.")
    def field(info: FileInfo) -> Value:
        number = getattr(info.status, attribute)
        return Time(UTC, number) if attribute.endswith("_ns") else number


def _declare_type(name: str, types: set[int], what: str) -> None:
    @pure(f"file-info-{name}?", doc=f"Whether the file is {what}.")
    def is_of_type(info: FileInfo) -> bool:
        return stat.S_IFMT(info.status.st_mode) in types


for _name, _field in _FIELDS.items():
    _declare_field(_name, *_field)
for _name, _type in _TYPES.items():
    _declare_type(_name, *_type)


def _nanoseconds(wanted: Value, present: int) -> int:
    if wanted is _NOW or wanted is _UNCHANGED:
        return time.time_ns() if wanted is _NOW else present
    if type(wanted) is not Time:
        raise expected("a time, time/now or time/unchanged", wanted)
    return nanoseconds_of(wanted, UTC)


@primitive("set-file-times")
def set_file_times(path: str, accessed: Value = None, modified: Value = None) -> None:
    """Sets when a file was last read and written, by default to now. Give both times or neither."""
    if (accessed is None) != (modified is None):
        raise SchemeError("expected both times or neither")
    if accessed is None or accessed is modified is _NOW:
        system_call(os.utime, path)  # This alone needs no ownership of the file.
        return
    status = system_call(os.stat, path)
    times = _nanoseconds(accessed, status.st_atime_ns), _nanoseconds(modified, status.st_mtime_ns)
    system_call(os.utime, path, ns=times)


@pure("posix-time")
def posix_time() -> Time:
    """The present time, of type time-utc."""
    return current_time(UTC)


@pure("monotonic-time")
def monotonic_time() -> Time:
    """The present time, of type time-monotonic, which never goes back."""
    return current_time(MONOTONIC)
