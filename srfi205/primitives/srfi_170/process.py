"""SRFI 170, sections 3.5, 3.6 and 3.11: this process, users and groups, and the environment."""

from __future__ import annotations

import errno
import grp
import os
import pwd
from _collections_abc import Callable

from interpreter.data.errors import PosixError
from interpreter.data.types import String, Value
from interpreter.primitives.arguments import instances, kind
from interpreter.primitives.declare import predicate, primitive, pure, to_scheme

IdOrName = int | str
Umask = int

_NICENESS_RANGE = 40
_IDS: dict[str, tuple[Callable[[], object], str]] = {
    "pid": (os.getpid, "The id of this process."),
    "user-uid": (os.getuid, "The real user id of this process."),
    "user-gid": (os.getgid, "The real group id of this process."),
    "user-effective-uid": (os.geteuid, "The effective user id of this process."),
    "user-effective-gid": (os.getegid, "The effective group id of this process."),
    "user-supplementary-gids": (os.getgroups, "The list of this process's other group ids."),
}

kind("Umask", "permission bits, from 0 to #o777", lambda x: type(x) is int and 0 <= x <= 0o777)
kind(
    "IdOrName",
    "an id or a name",
    lambda x: type(x) in (int, String),
    lambda x: x if type(x) is int else x.text,
)


def _declare_id(name: str, function: Callable[[], object], doc: str) -> None:
    @pure(name, doc=doc)
    def get() -> Value:
        return to_scheme(function())


for _name, _id in _IDS.items():
    _declare_id(_name, *_id)


@primitive("umask")
def umask() -> int:
    """The permission bits that new files do not get."""
    mask = os.umask(0o077)  # It can be read only by setting it.
    os.umask(mask)
    return mask


@primitive("set-umask!")
def set_umask(mask: Umask) -> None:
    """Sets the permission bits that new files do not get."""
    os.umask(mask)


@primitive("nice")
def nice(delta: int = 1) -> int:
    """Adds delta, by default 1, to this process's niceness, and returns the new niceness."""
    return os.nice(max(-_NICENESS_RANGE, min(delta, _NICENESS_RANGE)))


@primitive("set-environment-variable!")
def set_variable(name: str, value: str) -> None:
    """Sets an environment variable, for this process and the programs that it starts later."""
    try:
        os.environ[name] = value
    except (OSError, ValueError):
        raise PosixError(errno.EINVAL, "setenv", String(name), String(value)) from None


@primitive("delete-environment-variable!")
def delete_variable(name: str) -> None:
    """Removes an environment variable, if it is set."""
    os.environ.pop(name, None)


# Users and groups


class _Account:
    """Hides an entry of a database, which is a tuple and so may not be a Scheme value."""

    noun: str

    def __init__(self, entry: Value) -> None:
        self.entry = entry

    def __repr__(self) -> str:
        return f"#<{self.noun}-info {self.entry[0]}>"


class UserInfo(_Account):
    noun = "user"


class GroupInfo(_Account):
    noun = "group"


def _declare_database(
    record: type[_Account],
    by_id: Callable[[int], object],
    by_name: Callable[[str], object],
    fields: dict[str, tuple[str, str]],
) -> None:
    noun = record.noun
    instances(record.__name__, f"a record from {noun}-info", {record})
    predicate(f"{noun}-info?", f"a record from {noun}-info", lambda obj: type(obj) is record)

    @primitive(f"{noun}-info", doc=f"A record of the {noun} with this id or name, or #f.")
    def look_up(id_or_name: IdOrName) -> _Account | None:
        try:
            return record(by_id(id_or_name) if isinstance(id_or_name, int) else by_name(id_or_name))
        except (KeyError, OverflowError, ValueError):
            return None

    def declare_field(name: str, attribute: str, what: str) -> None:
        @pure(f"{noun}-info:{name}", doc=f"The {noun}'s {what}.")
        def field(info: _Account) -> Value:
            return to_scheme(getattr(info.entry, attribute))

        field.__annotations__["info"] = record.__name__

    for name, details in fields.items():
        declare_field(name, *details)


_USER_FIELDS = {
    "name": ("pw_name", "login name"),
    "uid": ("pw_uid", "id"),
    "gid": ("pw_gid", "group id"),
    "home-dir": ("pw_dir", "home folder"),
    "shell": ("pw_shell", "shell"),
    "full-name": ("pw_gecos", "full name, with whatever else the system keeps beside it"),
}
_GROUP_FIELDS = {"name": ("gr_name", "name"), "gid": ("gr_gid", "id")}
_declare_database(UserInfo, pwd.getpwuid, pwd.getpwnam, _USER_FIELDS)
_declare_database(GroupInfo, grp.getgrgid, grp.getgrnam, _GROUP_FIELDS)


@pure("user-info:parsed-full-name")
def parsed_full_name(info: UserInfo) -> list[str]:
    """A list of the parts of the user's full name between commas.

    An & in the first part stands for the login name.
    """
    first, *others = info.entry.pw_gecos.split(",")
    login = info.entry.pw_name
    capitalized = login[:1].upper() + login[1:] if login[:1].isascii() else login
    return [first.replace("&", capitalized), *others]
