"""The primitives of (srfi 205)."""
