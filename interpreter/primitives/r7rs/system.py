"""The system interface (R7RS 6.14)."""

from __future__ import annotations

import errno
import os
import time

from interpreter.data.errors import Exit, FileError
from interpreter.data.types import FALSE, TRUE, String, Value, cons, symbol
from interpreter.primitives.declare import primitive, pure
from interpreter.runtime.host import Host


@pure("file-exists?")
def file_exists(path: str) -> bool:
    """Whether the file exists."""
    return os.path.exists(path)


@primitive("delete-file")
def delete_file(path: str) -> None:
    """Deletes the file."""
    try:
        os.unlink(path)
    except (OSError, ValueError) as error:
        raise FileError(getattr(error, "errno", errno.EINVAL), "unlink", String(path)) from None


@pure("command-line")
def command_line(host: Host) -> list[str]:
    """The script's name and its arguments, as a list of strings."""
    return host.command_line


def _status(obj: Value) -> int:
    return obj if type(obj) is int else int(obj is FALSE)


@pure("exit")
def exit_program(status: Value = TRUE) -> None:
    """Runs the pending after-thunks and ends the program. #t means success, and #f failure."""
    raise Exit(_status(status))


@pure("emergency-exit")
def emergency_exit(status: Value = TRUE) -> None:
    """Ends the program without running after-thunks."""
    raise Exit(_status(status), emergency=True)


@pure("get-environment-variable")
def get_environment_variable(name: str) -> str | None:
    """The value of an environment variable, or #f."""
    return os.environ.get(name)


@pure("get-environment-variables")
def get_environment_variables() -> list[Value]:
    """All the environment variables, as an association list of strings."""
    return [cons(String(name), String(value)) for name, value in os.environ.items()]


@pure("current-second")
def current_second() -> float:
    """The seconds since the start of 1970, by the system's clock."""
    return time.time()


@pure("current-jiffy")
def current_jiffy() -> int:
    """The clock ticks, or jiffies, since some fixed moment. The count never goes back."""
    return time.monotonic_ns()


@pure("jiffies-per-second")
def jiffies_per_second() -> int:
    """The number of jiffies in a second."""
    return 1_000_000_000


@pure("features")
def features(host: Host) -> list[Value]:
    """The list of features that cond-expand knows."""
    return [symbol(feature) for feature in host.features]
