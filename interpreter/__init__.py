"""A small R7RS Scheme that compiles to Python functions."""

__version__ = "0.1.0"
