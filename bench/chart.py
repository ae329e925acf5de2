"""Draws the results: the simplex runs engine by engine, and every comparison case by case."""

import math
import statistics
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from bench.figures import Comparison, Results, number, ratios
from bench.parts.simplex import ENGINES, PEERS

OURS, INK, MUTED, RULE, SLOWER = "#0b63c5", "#1c2128", "#66707b", "#e4e7eb", "#f6f1ee"
MARKS = {
    "ours": (OURS, "o"),
    "hfactor": ("#d9730d", "s"),
    "basiclu": ("#2a9470", "^"),
    "glpk-ft": ("#8a929b", "D"),
}

# Points beyond this ratio are drawn at the edge with their value, so that they do not squeeze the others.
RUN_LIMIT = 8.0


def _frame(axes: Axes, title: str, label: str, rows: int, limits: tuple[float, float]) -> None:
    """A logarithmic axis of ratios with the side above 1 shaded, and rows that count downward."""
    axes.set(xscale="log", xlim=limits, ylim=(rows - 0.4, -0.6))
    axes.set_title(title, loc="left", fontsize=13, fontweight="bold", color=INK, pad=30)
    axes.set_xlabel(label, fontsize=10, color=MUTED)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if limits[1] / limits[0] < 200 else (1,)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.axvspan(1, limits[1], color=SLOWER, zorder=0)
    axes.axvline(1, color=MUTED, linewidth=1, zorder=1)
    axes.grid(color=RULE, linewidth=0.7)
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0, labelsize=10, labelcolor=INK)


def _legend(axes: Axes) -> None:
    axes.legend(
        loc="lower left",
        bbox_to_anchor=(-0.04, 1),
        ncols=4,
        frameon=False,
        handletextpad=0,
        columnspacing=0.3,
    )


def _draw_runs(axes: Axes, results: Results) -> None:
    series = {engine: ratios(results, engine, *PEERS) for engine in ENGINES}
    names = sorted(series["ours"], key=series["ours"].__getitem__)
    least = min(0.5, series["ours"][names[0]]) / 1.3
    _frame(
        axes,
        "Simplex runs in C: left is faster",
        "time over the fastest peer's (legend: geometric means)",
        len(names),
        (least, 1.1 * RUN_LIMIT),
    )
    axes.set_yticks(range(len(names)), names, parse_math=False)
    for engine, ratio in series.items():
        if not ratio:
            continue
        colour, marker = MARKS[engine]
        values = [ratio.get(name, math.nan) for name in names]
        label = f"{ENGINES[engine]} {number(statistics.geometric_mean(ratio.values()))}"
        size, layer = (55, 4) if engine == "ours" else (24, 3)
        shown = [min(value, RUN_LIMIT) for value in values]
        axes.scatter(
            shown, range(len(names)), size, colour, marker=marker, label=label, zorder=layer, linewidths=0
        )
        for row, value in enumerate(values):
            if value > RUN_LIMIT:
                axes.text(1.1 * RUN_LIMIT, row, f" {value:.0f}", va="center", fontsize=9, color=colour)
    _legend(axes)


def _draw_comparisons(axes: Axes, lines: list[Comparison]) -> None:
    cases = [(ratio, row) for row, each in enumerate(lines) for ratio in each.ratios.values()]
    limits = min(0.5, min(cases)[0]) / 1.3, max(2.0, max(cases)[0]) * 1.3
    _frame(axes, "All work, against each rival", "time of glpkbasis over the rival's", len(lines), limits)
    rows = range(len(lines))
    axes.set_yticks(rows, [""] * len(lines))
    axes.scatter(*zip(*cases, strict=True), 22, OURS, alpha=0.3, linewidths=0, label="one case", zorder=3)
    means = [each.mean for each in lines]
    axes.scatter(means, rows, 90, OURS, edgecolors="white", linewidths=1.2, label="geometric mean", zorder=4)
    for row, each in enumerate(lines):
        beside = {
            "xy": (0, row),
            "xycoords": ("axes fraction", "data"),
            "textcoords": "offset points",
            "ha": "right",
        }
        axes.annotate(each.work.replace("`", ""), xytext=(-6, 1), fontsize=10, color=INK, **beside)
        axes.annotate(
            f"against {each.against}".replace("`", ""), xytext=(-6, -9), fontsize=8, color=MUTED, **beside
        )
        axes.text(
            limits[1], row, f" {number(each.mean)}", va="center", fontsize=10, fontweight="bold", color=OURS
        )
    _legend(axes)


def draw(path: Path, runs: Results | None, lines: list[Comparison]) -> None:
    """The first panel is left out if there are no runs."""
    height = 1.5 + max(0.38 * len(lines), 0.2 * len(runs or ()))
    figure = Figure(
        figsize=(12 if runs else 8, height), layout=ConstrainedLayoutEngine(w_pad=0.12, h_pad=0.1)
    )
    if runs:
        left, right = figure.subplots(1, 2, width_ratios=(1.1, 1), gridspec_kw={"wspace": 0.04})
        _draw_runs(left, runs)
    else:
        right = figure.subplots()
    _draw_comparisons(right, lines)
    figure.savefig(path, dpi=130)
