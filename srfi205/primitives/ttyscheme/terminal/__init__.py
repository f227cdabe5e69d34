"""The primitives of (ttyscheme terminal)."""
