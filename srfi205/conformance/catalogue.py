"""Cases, as read from TOML files. docs/conformance.md describes the format."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from interpreter.data.errors import ReadError
from interpreter.reader.source import decode

TIERS = {
    "text": "What the text requires",
    "example": "What the examples need",
    "ruling": "ttyscheme's rulings and extra safety",
}
BUNDLED = Path(__file__).parent / "cases"

Step = list[str]
_KINDS = {
    "str": "a string",
    "list[str]": "an array of strings",
    "list[int]": "an array of integers",
    "list[Step]": "an array of arrays of strings",
}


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
        text = decode(path.read_bytes(), str(path))
        text.encode()  # This refuses the bytes that were not UTF-8.
        data = tomllib.loads(text)
        if not _fits(tables := data.pop("case", None), "list[dict]"):
            raise CaseError("each case must start with [[case]]")
        return [_case(each) for table in tables for each in _instances(data | table)]
    except OSError as error:
        raise CaseError(f"{path}: {error.strerror}") from None
    except UnicodeError:
        raise CaseError(f"{path}: this is not UTF-8; save the file as UTF-8") from None
    except (CaseError, ReadError, tomllib.TOMLDecodeError) as error:
        raise CaseError(f"{path}: {error}") from None
    except (RecursionError, ValueError):
        raise CaseError(f"{path}: a value is too long or too deeply nested") from None


def _case(table: dict[str, Any]) -> Case:
    name = table.get("name", "a case")
    if unknown := table.keys() - {each.name for each in fields(Case)}:
        raise CaseError(f"{name}: there is no key called {min(unknown)}")
    for key in ("name", "section", "procedure", "claim"):
        if key not in table:
            raise CaseError(f"{name}: {key} is missing")
    case = Case(**table)
    for each in fields(case):
        if not _fits(getattr(case, each.name), str(each.type).replace("Step", "list[str]")):
            raise CaseError(f"{case.name}: {each.name} must be {_KINDS[str(each.type)]}")
    if len(case.size) != 2 or not all(0 <= side < 2**16 for side in case.size):
        raise CaseError(f"{case.name}: the size must be a height and a width")
    if case.tier not in TIERS:
        raise CaseError(f"{case.name}: the tier must be one of {', '.join(TIERS)}")
    if not (case.skip or case.steps):
        raise CaseError(f"{case.name}: a case needs steps, or a reason to skip it")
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
    elif not _fits(table["each"], "list[str]"):
        raise CaseError(f"each must be {_KINDS['list[str]']}")
    for row in table.pop("each", ()):
        yield {key: fill(value, dict(enumerate(row.split(), 1))) for key, value in table.items()}
