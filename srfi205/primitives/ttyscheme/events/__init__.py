"""The primitives of (ttyscheme events)."""
