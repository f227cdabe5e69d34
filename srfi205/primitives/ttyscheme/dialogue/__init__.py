"""The primitives of (ttyscheme dialogue)."""
