"""The primitives of (ttyscheme screen)."""
