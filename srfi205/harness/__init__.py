"""Runs a program on a pseudo-terminal and watches from outside, for `--pty` and the test kit."""
