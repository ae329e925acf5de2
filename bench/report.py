"""Turns stored results into the sections of docs/performance.md."""

import math
from collections.abc import Mapping

from bench.figures import Comparison, number
from bench.markdown import table
from bench.parts import PARTS
from bench.store import Record

NAMED_LOSSES = 6


def comparisons(records: Mapping[str, Record]) -> list[Comparison]:
    return [
        each
        for name, record in records.items()
        for each in PARTS[name].compare(record.results)
        if each.ratios
    ]


def _summary_row(each: Comparison) -> list[object]:
    worst = f"{number(each.ratios[each.worst_case])} ({each.worst_case})" if len(each.ratios) > 1 else ""
    target = f"{each.target:g}" + (
        f", none above {each.worst_target:g}" if each.worst_target < math.inf else ""
    )
    verdict = "met" if each.met else "**missed**"
    return [each.work, each.against, len(each.ratios), f"**{number(each.mean)}**", worst, target, verdict]


def _losses(lines: list[Comparison]) -> str:
    """Each case whose ratio, as it is printed, is above 1, or for growth above the target."""
    items = []
    for each in lines:
        par = each.target if each.growth else 1
        lost = sorted(
            ((ratio, case) for case, ratio in each.ratios.items() if round(ratio, 2) > par), reverse=True
        )
        if lost:
            cases = ", ".join(f"{case} ({number(ratio)})" for ratio, case in lost[:NAMED_LOSSES])
            cases += f", and {len(lost) - NAMED_LOSSES} more" if len(lost) > NAMED_LOSSES else ""
            items.append(f"- {each.work[0].upper()}{each.work[1:]}, against {each.against}: {cases}.")
    return "\n".join(items) or "There are none."


def sections(records: Mapping[str, Record]) -> dict[str, str]:
    lines = comparisons(records)
    header = ["work", "against", "cases", "ratio", "worst case", "target", ""]
    return {
        "summary": table(header, map(_summary_row, lines), text_columns=2),
        "losses": _losses(lines),
        **{name: PARTS[name].tabulate(record.results) for name, record in records.items()},
        "machine": "\n\n".join(sorted({record.machine for record in records.values()})),
    }
