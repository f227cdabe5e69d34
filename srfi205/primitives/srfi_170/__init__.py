"""The primitives of (srfi 170)."""
