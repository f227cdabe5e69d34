"""SRFI 170, section 3.3: folders, links and temporary files. `file_info.py` has the rest."""

from __future__ import annotations

import errno
import os
from _collections_abc import Callable

from interpreter.data.errors import FileError, PosixError, expected
from interpreter.data.types import EOF, String, Value
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, Index, instances, kind
from interpreter.primitives.declare import constant, primitive, pure

PathOrPort = str | int
FileOwner = int

_UNCHANGED = -1
_TEMPORARY_TRIES = 100


def _path_or_descriptor(value: Value) -> PathOrPort:
    if type(value) is String:
        return value.text
    if type(value) is not Port or not value.descriptor:
        raise expected("a file name, or an open port on a file", value)
    if value.output:
        value.output.flush()  # What the program has written counts as part of the file.
    return value.descriptor.fd


KINDS["PathOrPort"] = _path_or_descriptor
kind("FileOwner", "a user or group id", lambda x: type(x) is int and x >= _UNCHANGED)
constant(__name__, "owner/unchanged", _UNCHANGED, "For set-file-owner: the owner stays.")
constant(__name__, "group/unchanged", _UNCHANGED, "For set-file-owner: the group stays.")


def system_call(function: Callable[..., Value], *arguments: Value, **options: Value) -> Value:
    """Calls a function of `os`. If it fails, the error has the file names as irritants."""
    try:
        return function(*arguments, **options)
    except (OSError, ValueError, OverflowError) as error:
        paths = [String(argument) for argument in arguments if type(argument) is str]
        raise FileError(getattr(error, "errno", errno.EINVAL), function.__name__, *paths) from None


@primitive("create-directory")
def create_directory(path: str, permissions: Index = 0o775) -> None:
    """Makes a folder, whose parent must exist."""
    system_call(os.mkdir, path, permissions)


@primitive("create-fifo")
def create_fifo(path: str, permissions: Index = 0o664) -> None:
    """Makes a named pipe."""
    system_call(os.mkfifo, path, permissions)


@primitive("create-hard-link")
def create_hard_link(old: str, new: str) -> None:
    """Gives the old file a new name as well."""
    system_call(os.link, old, new)


@primitive("create-symlink")
def create_symlink(old: str, new: str) -> None:
    """Makes a new symbolic link that refers to the old name."""
    system_call(os.symlink, old, new)


@primitive("read-symlink")
def read_symlink(path: str) -> str:
    """The name to which a symbolic link refers."""
    return str(system_call(os.readlink, path))


@primitive("rename-file")
def rename_file(old: str, new: str) -> None:
    """Renames a file or a folder. One that has the new name is replaced in the same step."""
    system_call(os.rename, old, new)


@primitive("delete-directory")
def delete_directory(path: str) -> None:
    """Deletes an empty folder."""
    system_call(os.rmdir, path)


@primitive("set-file-owner")
def set_file_owner(path: str, uid: FileOwner, gid: FileOwner) -> None:
    """Sets a file's owner and group. owner/unchanged and group/unchanged leave one as it is."""
    system_call(os.chown, path, uid, gid)


@primitive("set-file-mode")
def set_file_mode(path: str, permissions: Index) -> None:
    """Sets a file's permission bits, such as #o644."""
    system_call(os.chmod, path, permissions)


@primitive("truncate-file")
def truncate_file(file: PathOrPort, length: Index) -> None:
    """Cuts or extends a file, given by name or by port, to this many bytes."""
    system_call(os.truncate, file, length)


@primitive("real-path")
def real_path(path: str) -> str:
    """The absolute name of an existing file, with no symbolic link, . or .. in it."""
    system_call(os.stat, path)  # Python's own check lets "" and "file/.." pass.
    return str(system_call(os.path.realpath, path))


@primitive("file-space")
def file_space(file: PathOrPort) -> int:
    """How many bytes are free on the volume that holds a file, given by name or by port."""
    volume: os.statvfs_result = system_call(os.statvfs, file)
    return volume.f_bavail * volume.f_frsize


# Folders


class Directory:
    def __init__(self, path: str, dotfiles: bool) -> None:
        self.path = path
        self.dotfiles = dotfiles
        self.entries = system_call(os.scandir, path)

    def __repr__(self) -> str:
        return f"#<directory {self.path}>"


instances("Directory", "a directory from open-directory", {Directory})


@primitive("directory-files")
def directory_files(path: str, dotfiles: bool = False) -> list[str]:
    """The sorted names in a folder. Those that start with a dot are left out unless asked for."""
    return sorted(name for name in system_call(os.listdir, path) if dotfiles or name[0] != ".")


@primitive("open-directory")
def open_directory(path: str, dotfiles: bool = False) -> Directory:
    """Opens a folder for read-directory, which skips names that start with a dot unless asked."""
    return Directory(path, dotfiles)


@primitive("read-directory")
def read_directory(directory: Directory) -> Value:
    """The next name in a folder, or an eof object once it is exhausted or closed."""
    for entry in directory.entries:
        if directory.dotfiles or entry.name[0] != ".":
            return String(entry.name)
    return EOF


@primitive("close-directory")
def close_directory(directory: Directory) -> None:
    """Closes a folder that has not been read to its end."""
    directory.entries.close()


@primitive("current-directory")
def current_directory() -> str:
    """The absolute name of the folder in which relative file names start."""
    return str(system_call(os.getcwd))


@primitive("set-current-directory!")
def set_current_directory(path: str) -> None:
    """Changes the folder in which relative file names start."""
    system_call(os.chdir, path)


# Temporary files


@primitive("%temp-file-prefix")
def default_prefix() -> str:
    return os.path.join(os.environ.get("TMPDIR") or "/tmp", str(os.getpid()))


@primitive("%call-with-temporary-filename")
def temporary_name(prefix: str, tries: Index) -> str:
    """Nobody can guess it, so only a maker that refuses every name runs out of tries."""
    if tries >= _TEMPORARY_TRIES:
        message = f"gave up after {tries} names that start with"
        raise FileError(errno.EEXIST, "open", String(prefix), message=message)
    return prefix + os.urandom(8).hex()


@primitive("%create-temp-file")
def create_temporary(prefix: str) -> str:
    path = temporary_name(prefix, 0)
    os.close(system_call(os.open, path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600))
    return path


@pure("%name-taken?")
def is_name_taken(obj: Value) -> bool:
    return isinstance(obj, PosixError) and obj.number == errno.EEXIST
