"""The `ttyscheme` command."""

from __future__ import annotations

import gc
import sys


def main() -> None:
    try:
        if sys.argv[1:2] == ["--pty"]:
            from srfi205.headless import command

            sys.exit(command.main(sys.argv[2:]))
        if sys.argv[1:2] == ["--list-serial"]:
            from srfi205.serial import table

            sys.exit(table.main(sys.argv[2:]))
        gc.disable()  # Imports leave no garbage. The command turns it on again.
        from interpreter.command.main import run_and_exit
        from srfi205.host import TerminalHost

        run_and_exit(sys.argv[1:], TerminalHost())
    except KeyboardInterrupt:  # It came before there was a handler for it.
        sys.exit(130)


if __name__ == "__main__":
    main()
