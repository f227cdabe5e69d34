"""Declarations of primitives and the handling of their arguments, by library."""
