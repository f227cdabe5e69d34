"""Cases, as read from TOML files. docs/conformance.md describes the format."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

TIERS = {
    "text": "What the text requires",
    "example": "What the examples need",
    "ruling": "ttyscheme's rulings and extra safety",
}
BUNDLED = Path(__file__).parent / "cases"

Step = list[str]


class CaseError(Exception):
    """A file of cases that cannot be used."""


@dataclass(frozen=True)
class Case:
    name: str
    section: str
    procedure: str
    claim: str
    tier: str = "text"
    program: str = ""
    steps: list[Step] = field(default_factory=list)
    given: list[str] = field(default_factory=list)
    size: list[int] = field(default_factory=lambda: [24, 80])
    skip: str = ""
    erratum: str = ""
    departure: str = ""
    departure_steps: list[Step] = field(default_factory=list)
    example: str = ""
    printed: str = ""

    @property
    def source(self) -> str:
        """The whole program, which needs nothing else."""
        prelude = (Path(__file__).parent / "prelude.scm").read_text("utf-8")
        program = self.program.replace("EXAMPLE", self.example.strip())
        return f"{prelude}\n{program.strip()}\n(report 'done)\n"


def load(path: Path) -> list[Case]:
    """The cases in a file, or in all the files of a folder."""
    if path.is_dir():
        return [case for file in sorted(path.glob("*.toml")) for case in load(file)]
    try:
        data = tomllib.loads(path.read_text("utf-8-sig"))
        tables = [each for table in data.pop("case") for each in _instances(data | table)]
        return [_case(table) for table in tables]
    except KeyError as error:
        raise CaseError(f"{path}: {error} is missing") from None
    except (OSError, ValueError, TypeError, AttributeError) as error:
        raise CaseError(f"{path}: {error}") from None


def _case(table: dict[str, Any]) -> Case:
    case = Case(**table)
    for each in fields(case):
        if not _fits(getattr(case, each.name), str(each.type).replace("Step", "list[str]")):
            raise ValueError(f"{case.name}: {each.name} must be a {each.type}")
    if len(case.size) != 2 or not all(0 <= side < 2**16 for side in case.size):
        raise ValueError(f"{case.name}: the size must be a height and a width")
    if case.tier not in TIERS:
        raise ValueError(f"{case.name}: the tier must be one of {', '.join(TIERS)}")
    if not (case.skip or case.steps):
        raise ValueError(f"{case.name}: a case needs steps, or a reason to skip it")
    return case


def _fits(value: Any, annotation: str) -> bool:
    kind, _, inner = annotation.removesuffix("]").partition("[")
    return type(value).__name__ == kind and (not inner or all(_fits(v, inner) for v in value))


def _instances(table: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """With `each`, a table makes a case for each row, whose words replace $1, $2 and so on."""

    def fill(value: Any, words: dict[int, str]) -> Any:
        if isinstance(value, list):
            return [fill(item, words) for item in value]
        if isinstance(value, str):
            return re.sub(r"\$(\d)", lambda match: words.get(int(match[1]), ""), value)
        return value

    if "each" not in table:
        yield table
    for row in table.pop("each", ()):
        yield {key: fill(value, dict(enumerate(row.split(), 1))) for key, value in table.items()}
