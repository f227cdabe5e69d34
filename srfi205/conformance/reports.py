"""Results as a table, as the SRFI's examples, as TAP and as JUnit XML."""

from __future__ import annotations

import json
import textwrap
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from xml.etree import ElementTree

from interpreter.data.printer import escape
from srfi205.conformance.catalogue import TIERS
from srfi205.conformance.runner import Result
from srfi205.conformance.survey import Survey

Format = Callable[[Iterable[Result], int, Survey], Iterator[str]]
"""Given the results as they come, their number and what was found out first, yields lines."""


def _remark(result: Result) -> str:
    case = result.case
    if result.verdict == "departs":
        return f"departure: {case.departure}"
    return case.skip or (case.erratum and f"erratum: {case.erratum}")


def _findings(survey: Survey) -> Iterator[str]:
    yield from textwrap.wrap(escape(survey.problem), 100, break_on_hyphens=False)
    if survey.output.strip():
        yield "Its output ended with:"
        yield from (f"    {escape(line)}" for line in survey.output.strip().splitlines())


def _failure(result: Result) -> dict[str, str]:
    if result.verdict != "failed":
        return {}
    if result.is_foreseen:
        return {"problem": result.problem}
    details = {
        "procedure": result.case.procedure,
        "claim": result.case.claim,
        "step": result.step,
        "problem": result.problem,
        "terminal": result.output,
    }
    return {key: escape(text) for key, text in details.items() if text}


def _explanation(result: Result) -> Iterator[str]:
    yield from textwrap.wrap(
        escape(_remark(result)), 100, initial_indent=" " * 6, subsequent_indent=" " * 6
    )
    if not result.is_foreseen:
        yield from (f"      {key + ':':11}{text}" for key, text in _failure(result).items())


def _summary(results: list[Result]) -> str:
    counts = Counter(result.verdict for result in results)
    errata = sum(bool(r.case.erratum) and r.verdict == "passed" for r in results)
    passed = f"{counts['passed']} passed" + f" ({errata} with an erratum)" * bool(errata)
    foreseen = sum(result.is_foreseen for result in results)
    failed = f"{counts['failed']} failed" + f" ({foreseen} for what is missing)" * bool(foreseen)
    departing = f", {counts['departs']} departing" * bool(counts["departs"])
    return f"{passed}, {failed}, {counts['skipped']} skipped{departing}"


def _for_people(form: Callable[[Iterable[Result], int], Iterator[str]]) -> Format:
    """The findings come first. If no case could run, they are all that is worth reading."""

    def lines(results: Iterable[Result], total: int, survey: Survey) -> Iterator[str]:
        if survey.problem:
            yield from [*_findings(survey), ""]
        if survey.can_run:
            yield from form(results, total)
        else:
            yield f"No case was run, so {sum(r.verdict == 'failed' for r in results)} failed."

    return lines


@_for_people
def table(results: Iterable[Result], total: int) -> Iterator[str]:
    seen: list[Result] = []
    for result in results:
        case = result.case
        if not seen or (seen[-1].case.tier, seen[-1].case.section) != (case.tier, case.section):
            yield "\n" * bool(seen) + f"{TIERS[case.tier]}: {escape(case.section)}"
        seen.append(result)
        verdict = "FAILED" if result.verdict == "failed" else result.verdict
        verdict = "MISSING" if result.is_foreseen else verdict
        progress = f"{len(seen)}/{total}"
        yield f"{progress:>9}  {verdict:8} {escape(case.name):38} {escape(case.procedure)}"
        yield from _explanation(result)
    yield "\n" + _summary(seen)


@_for_people
def examples(results: Iterable[Result], total: int) -> Iterator[str]:
    seen = []
    for result in results:
        seen.append(result)
        yield result.case.example.strip()
        got = f"=> {escape(result.value)}" if result.value else "no result"
        yield f"  {got:28} {result.verdict}; the SRFI prints {result.case.printed}"
        yield from _explanation(result)
        yield ""
    yield _summary(seen)


def tap(results: Iterable[Result], total: int, survey: Survey) -> Iterator[str]:
    def text(words: str) -> str:
        return escape(words).replace("\\", "\\\\").replace("#", "\\#")

    yield "TAP version 13"
    yield f"1..{total}"
    yield from (f"# {line}" for line in _findings(survey))
    for number, result in enumerate(results, 1):
        status = "ok" if result.verdict in ("passed", "skipped") else "not ok"
        directive = {"skipped": "# SKIP", "departs": "# TODO"}.get(result.verdict, "-")
        remark = f" {directive} {text(_remark(result))}" if _remark(result) else ""
        yield f"{status} {number} - {text(result.case.name)}{remark}"
        if failure := _failure(result):
            # A JSON string is also a YAML one.
            yield from ["  ---", *(f"  {k}: {json.dumps(v)}" for k, v in failure.items()), "  ..."]


def junit(results: Iterable[Result], total: int, survey: Survey) -> Iterator[str]:
    suite = ElementTree.Element("testsuite", name="SRFI 205", tests=str(total))
    findings = "\n".join(_findings(survey))
    for result in results:
        case = result.case
        element = ElementTree.SubElement(suite, "testcase", name=escape(case.name))
        element.attrib |= {"classname": f"srfi205.{case.tier}", "time": f"{result.seconds:.3f}"}
        if failure := _failure(result):
            message = escape(f"{case.procedure}: {result.problem}")
            details = "\n".join(f"{key}: {text}" for key, text in failure.items())
            if findings and result.is_foreseen:  # Viewers show a failure, and little else.
                message, details, findings = escape(survey.problem), findings, ""
            ElementTree.SubElement(element, "failure", message=message).text = details
        elif result.verdict != "passed":
            ElementTree.SubElement(element, "skipped", message=escape(_remark(result)))
        elif case.erratum:
            ElementTree.SubElement(element, "system-out").text = escape(_remark(result))
    for attribute, tag in ("failures", "failure"), ("skipped", "skipped"):
        suite.set(attribute, str(len(suite.findall(f"*/{tag}"))))
    ElementTree.indent(suite)
    yield ElementTree.tostring(suite, "us-ascii", xml_declaration=True).decode()


FORMATS: dict[str, Format] = {"table": table, "examples": examples, "tap": tap, "junit": junit}
