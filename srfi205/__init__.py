"""SRFI 205 over termios, and the `ttyscheme` command that hosts it."""
