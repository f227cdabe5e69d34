"""Python's exceptions as Scheme's conditions."""

from __future__ import annotations

import os
import select
import sys

from interpreter.data.errors import Exit, PipeClosed, SchemeError, Signalled

_SIGINT = 2
# Tools that keep a command in an environment of its own, by the file that each leaves there.
_INSTALLERS = {
    "pipx_metadata.json": "pipx inject {environment} PACKAGE",
    "uv-receipt.toml": "uv tool install --with PACKAGE {environment}",
}


class PythonError(SchemeError):
    """An exception from Python code that Scheme called."""

    def __init__(self, exception: BaseException, who: str | None = None) -> None:
        parts = type(exception).__name__, _text(exception) + _advice(exception)
        super().__init__(": ".join(filter(None, parts)))
        self.who = who
        self.exception = self.__cause__ = exception


def _text(exception: BaseException) -> str:
    try:
        return str(exception)
    except Exception:
        return "(it cannot be printed)"


def _advice(exception: BaseException) -> str:
    """A package often has another name than its module, so this does not guess it."""
    module = exception.name if isinstance(exception, ModuleNotFoundError) else None
    if not module or module.partition(".")[0] in sys.stdlib_module_names:
        return ""
    from shlex import quote

    python = quote(sys.executable)
    command = f"{python} -m pip install PACKAGE"
    for mark, template in _INSTALLERS.items():
        if os.path.exists(os.path.join(sys.prefix, mark)):
            command = template.format(environment=quote(os.path.basename(sys.prefix)))
    return f"; install its package for {python}, with: {command}"


def for_scheme(exception: BaseException, who: str | None) -> BaseException:
    """What Scheme is to raise for an exception that began in Python."""
    if isinstance(exception, KeyboardInterrupt):
        return Signalled(_SIGINT)
    if isinstance(exception, BrokenPipeError) and has_lost_its_reader():
        return PipeClosed()
    if not isinstance(exception, SystemExit):
        return PythonError(exception, who)
    if isinstance(exception.__cause__, Exit):
        return exception.__cause__
    status = exception.code or 0
    if not isinstance(status, int):
        print(status, file=sys.stderr)
        status = 1
    return Exit(status)


def has_lost_its_reader() -> bool:
    """Whether the standard output or error is a pipe or a socket that nobody reads."""
    streams = select.poll()
    for fd in (1, 2):
        streams.register(fd, 0)
    return any(events & (select.POLLERR | select.POLLHUP) for _, events in streams.poll(0))


def for_python(exception: BaseException) -> BaseException:
    """What a context manager is told, when this takes Scheme out of its scope."""
    if isinstance(exception, PythonError):
        return exception.exception
    return SystemExit(exception.status) if isinstance(exception, Exit) else exception
