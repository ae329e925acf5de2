"""What each part of the benchmark returns, and how its numbers are written."""

import math
import statistics
from dataclasses import dataclass, replace

from bench.markdown import table

# Ends the name of a case that the library was not tuned on.
UNTUNED = "†"

# For each case, such as a trace or a matrix, its measurements by name. Times are in seconds.
Results = dict[str, dict[str, float]]


@dataclass(frozen=True)
class Comparison:
    """One line of the summary: for each case, our figure over the rival's."""

    work: str
    against: str
    ratios: dict[str, float]
    target: float
    worst_target: float = math.inf
    growth: bool = False  # the ratio is to the same work at a smaller size, so 1 is the ideal

    @property
    def mean(self) -> float:
        return statistics.geometric_mean(self.ratios.values())

    @property
    def worst_case(self) -> str:
        return max(self.ratios, key=self.ratios.__getitem__)

    @property
    def met(self) -> bool:
        return self.mean <= self.target and self.ratios[self.worst_case] <= self.worst_target


def ratios(results: Results, ours: str, *rivals: str) -> dict[str, float]:
    """For each case that has them, the measurement `ours` over the least of `rivals`."""
    return {
        case: row[ours] / min(row[rival] for rival in rivals if rival in row)
        for case, row in results.items()
        if ours in row and any(rival in row for rival in rivals)
    }


def by_tuning(whole: Comparison) -> list[Comparison]:
    """One line for the cases that the library was tuned on, and one for the others."""
    untuned = {case: ratio for case, ratio in whole.ratios.items() if case.endswith(UNTUNED)}
    tuned = {case: ratio for case, ratio in whole.ratios.items() if case not in untuned}
    return [replace(whole, ratios=tuned), replace(whole, work=f"{whole.work}, not tuned on", ratios=untuned)]


def ratio_table(results: Results, lines: list[Comparison]) -> str:
    """For each case, our time and its ratio in each line."""
    lines = [each for each in lines if each.ratios]
    rows = [
        [case, number(1e3 * row["ours"]), *(number(each.ratios.get(case)) for each in lines)]
        for case, row in results.items()
    ]
    return table(["case", "ms", *(f"{each.work} to {each.against}" for each in lines)], rows)


def number(value: float | None) -> str:
    """With two decimals near 1, fewer above 10 and more below 0.1. A dash stands for no measurement."""
    if value is None:
        return "-"
    decimals = 0 if value >= 100 else 1 if value >= 10 else max(2, 1 - math.floor(math.log10(value)))
    return f"{value:,.{decimals}f}"
