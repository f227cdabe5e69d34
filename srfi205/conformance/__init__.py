"""A test kit for any implementation of SRFI 205. It judges from outside, on pseudo-terminals."""
