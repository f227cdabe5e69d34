"""The command's options. Parsed by hand, because importing argparse would double the start-up."""

from __future__ import annotations

HELP = """\
usage: ttyscheme [OPTION...] [FILE [ARG...]]

Runs an R7RS Scheme program. FILE may be - for the standard input.
With no FILE it starts a REPL, or runs the program that is piped in.

  -e EXPR        evaluate EXPR; what follows the options is then the arguments
  -p EXPR        evaluate EXPR and print its value
  -i             start the REPL afterwards, with the program's definitions
  -I DIR         look for libraries in DIR; also see TTYSCHEME_PATH
{more_options}\
  --check        list the faults in each FILE that show without running it
  --show PASS    print the program as core, statements or python; run nothing
  --no-cache     neither read nor write the cache of compiled code
  --version      print the version
  -h, --help     print this help
"""

_SWITCHES = {"-i", "--check", "--no-cache", "--version", "-h", "--help"}
_WITH_VALUE = {
    "-e": "an expression",
    "-p": "an expression",
    "-I": "a folder",
    "--show": "core, statements or python",
}


class UsageError(Exception):
    pass


class Options:
    def __init__(self, arguments: list[str]) -> None:
        self.switches: set[str] = set()
        self.expressions: list[tuple[str, str]] = []
        """Each -e or -p, with its text."""
        self.folders: list[str] = []
        self.show = ""
        self.operands = list(arguments)
        while self.operands and self.operands[0].startswith("-") and self.operands[0] != "-":
            option = self.operands.pop(0)
            if option == "--":
                break
            self._take(option)
        if "--check" in self.switches and (self.expressions or not self.operands):
            raise UsageError("--check needs files, and takes no expression")

    def _take(self, option: str) -> None:
        flag, value = option[:2], option[2:]
        if flag == "--":
            flag, _, value = option.partition("=")
        if option in _SWITCHES:
            self.switches.add(option)
            return
        if flag not in _WITH_VALUE or (value and flag in ("-e", "-p")):
            raise UsageError(f"unknown option {option!r}")
        if not (value or self.operands):
            raise UsageError(f"{flag} needs {_WITH_VALUE[flag]}")
        value = value or self.operands.pop(0)
        if flag == "-I":
            self.folders.append(value)
        elif flag == "--show":
            if value not in ("core", "statements", "python"):
                raise UsageError(f"{flag} needs {_WITH_VALUE[flag]}, not {value!r}")
            self.show = value
        else:
            self.expressions.append((flag, value))
