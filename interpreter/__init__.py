"""A small R7RS Scheme that compiles to Python functions.

The names in `__all__` are the public interface; see docs/python.md.
"""

__version__ = "0.1.0"
__all__ = ["Char", "Interpreter", "SchemeError", "Symbol", "char", "symbol"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from interpreter.api import Interpreter
    from interpreter.data.errors import SchemeError
    from interpreter.data.types import Char, Symbol, char, symbol
else:

    def __getattr__(name):
        """The command does not need the interface, and must not wait for it to load."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from interpreter import api

        return getattr(api, name)
