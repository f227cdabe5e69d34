"""SRFI 205 over termios, and the `ttyscheme` command that hosts it.

The names in `__all__` are the public interface; see docs/python.md.
"""

__all__ = [
    "Scheme",
    "SettingError",
    "State",
    "TerminalError",
    "cooked_mode",
    "rare_mode",
    "raw_mode",
    "stty",
    "without_echo",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from srfi205.api import cooked_mode, rare_mode, raw_mode, stty, without_echo
    from srfi205.scheme import Scheme
    from srfi205.terminal.errors import SettingError, TerminalError
    from srfi205.terminal.state import State
else:

    def __getattr__(name):
        """The command does not need the interface, and the modes do not need Scheme."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        return getattr(import_module("srfi205.scheme" if name == "Scheme" else "srfi205.api"), name)
