"""What is wrong with a terminal's settings, in words."""

from __future__ import annotations

from collections.abc import Sequence

from srfi205.harness import inspection

State = dict[str, int]


def listed(names: Sequence[str]) -> str:
    """As in "A, B and C"."""
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def wrong_settings(wanted: State, seen: State, earlier: State) -> str:
    """Nothing if all is as wanted. `earlier` tells a setting left alone from one changed amiss."""
    groups: dict[str, list[str]] = {}
    for name, value in wanted.items():
        if (actual := seen.get(name, 0)) == value:
            continue
        is_unchanged = actual == earlier.get(name, 0)
        fault = "still " * is_unchanged + inspection.describe(name, actual)
        if not (is_unchanged and inspection.is_switch(name)):
            fault += f", but should be {inspection.describe(name, value)}"
        groups.setdefault(fault, []).append(name)
    return "; ".join(
        f"{listed(names)} {'are' if len(names) > 1 else 'is'} {fault}"
        for fault, names in groups.items()
    )
