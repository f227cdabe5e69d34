"""The command line: its options, its error reports, and how the process ends."""
