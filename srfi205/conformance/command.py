"""The `srfi205-conformance` command."""

from __future__ import annotations

import argparse
import io
import shlex
import signal
import sys
from contextlib import closing
from fnmatch import fnmatchcase
from itertools import tee
from pathlib import Path

from srfi205.conformance import catalogue, steps
from srfi205.conformance.catalogue import TIERS, Case, CaseError
from srfi205.conformance.reports import FORMATS
from srfi205.conformance.survey import Survey, survey
from srfi205.conformance.workers import Workers, usual_jobs
from srfi205.harness.options import TTYSCHEME, exit_on_signals, seconds
from srfi205.process import children

_MOST_JOBS = 64


def _jobs(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= _MOST_JOBS):
        raise argparse.ArgumentTypeError(f"must be a number from 1 to {_MOST_JOBS}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="srfi205-conformance",
        description="Tests an implementation of SRFI 205 on pseudo-terminals.",
        epilog="Exits with 0 if no case fails, 1 if one does, and 2 on misuse.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="a case, a group such as raw, or a pattern with *")
    add("--command", help="how to run a program, which {} stands for (default: ttyscheme)")
    add("--tier", action="append", choices=TIERS, help="only this tier; may be repeated")
    add("--format", choices=FORMATS, default="table")
    add("--timeout", type=seconds, default=10.0, help="seconds for each wait (default: 10)")
    add("--jobs", type=_jobs, default=usual_jobs(), help="cases at once (default: %(default)s)")
    add("--cases", type=Path, default=catalogue.BUNDLED, help="a file or folder of other cases")
    add("--list", action="store_true", help="list the cases, and run nothing")
    add("--show", action="store_true", help="print the cases' programs, and run nothing")
    return parser


def _command(text: str | None) -> list[str]:
    command = [*TTYSCHEME, "{}"] if text is None else shlex.split(text)
    if not any("{}" in part for part in command):
        raise ValueError("--command needs {} where the program's file goes")
    return command


def _select(options: argparse.Namespace) -> list[Case]:
    tiers = options.tier or [tier for tier in TIERS if tier != "ruling" or not options.command]
    cases = [case for case in catalogue.load(options.cases) if case.tier in tiers]
    if options.format == "examples":
        cases = [case for case in cases if case.example]
    chosen: set[str] = set()
    for name in options.names or ["*"]:
        found = {
            c.name for c in cases if fnmatchcase(c.name, name) or c.name.startswith(f"{name}/")
        }
        if not found:
            raise ValueError(f"no case of the tiers {', '.join(tiers)} matches {name}; see --list")
        chosen |= found
    for case in cases:
        steps.check(case)
    return sorted((c for c in cases if c.name in chosen), key=lambda c: list(TIERS).index(c.tier))


def main() -> int:
    parser = _parser()
    options = parser.parse_args()
    exit_on_signals()
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        command, cases = _command(options.command), _select(options)
    except (ValueError, CaseError) as error:
        parser.error(str(error))
    if options.list or options.show:
        for case in cases:
            heading = f"{case.name:36} {case.tier:8} {case.claim}"
            print(f";; {heading}\n{case.source}" if options.show else heading)
        return 0
    children.keep_statuses()
    try:
        return _test(cases, Workers(command, options.timeout, options.jobs), options.format)
    except OSError as error:
        parser.error(error.strerror or str(error))


def _test(cases: list[Case], workers: Workers, form: str) -> int:
    findings = Survey() if all(case.skip for case in cases) else survey(workers)
    with closing(workers.run(cases)) as outcomes:
        if findings.can_run:
            results = map(findings.explain, outcomes)
        else:
            results = map(findings.without_running, cases)
        to_report, to_judge = tee(results)
        for line in FORMATS[form](to_report, len(cases), findings):
            print(line)
        return int(any(result.verdict == "failed" for result in to_judge))
