"""Runs compiled code: continuations, tail calls, deep recursion, dynamic state and errors."""
