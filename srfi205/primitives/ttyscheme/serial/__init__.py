"""The primitives of (ttyscheme serial)."""
