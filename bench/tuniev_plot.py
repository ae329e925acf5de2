"""Draws what the size of the sets buys: a shorter solution, at the price of non-zeros, and less growth.

python -m bench.tuniev_plot docs/tuniev.png
"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from glpkbasis import tuniev

ROWS, COLUMNS, SYSTEMS, WILKINSON = 50, 500, 40, 40
SIZES = [1, 2, 4, 8, 16, 32, 64, 128, 256, COLUMNS]
BLUE, ORANGE = "#0b63c5", "#d9730d"


def measure(seed: int) -> list[tuple[float, float, float]]:
    """For each size of the sets: the norm over the least, the non-zeros and the growth."""
    rng = np.random.default_rng(seed)
    A, b = rng.standard_normal((ROWS, COLUMNS)), rng.standard_normal(ROWS)
    least = np.linalg.norm(np.linalg.lstsq(A, b, rcond=None)[0])
    factors = [tuniev.lu(A, pivots=k) for k in SIZES]
    return [(np.linalg.norm(x := F.solve(b)) / least, np.count_nonzero(x), F.growth) for F in factors]


def draw_band(axes: Axes, title: str, samples: np.ndarray) -> None:
    label = f"random {ROWS} by {COLUMNS}: median and range of {SYSTEMS}"
    axes.plot(SIZES, np.median(samples, axis=0), "o-", color=BLUE, markersize=4, label=label)
    axes.fill_between(SIZES, samples.min(axis=0), samples.max(axis=0), color=BLUE, alpha=0.15, linewidth=0)
    axes.set(xscale="log", xlabel="entries in each pivot vector")
    axes.set_title(title, loc="left", fontweight="bold")
    axes.set_xticks([1, 2, 4, 16, 64, COLUMNS], ["1", "2", "4", "16", "64", "all"])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.3)


def draw(path: Path) -> None:
    samples = np.array([measure(seed) for seed in range(SYSTEMS)])
    figure = Figure(figsize=(11, 3.8), layout="constrained")
    norm, nonzeros, growth = panels = figure.subplots(1, 3)
    titles = "Norm of x over the least norm", "Non-zeros in x", "Growth factor"
    for k, (axes, title) in enumerate(zip(panels, titles, strict=True)):
        draw_band(axes, title, samples[:, :, k])
    norm.set_ylim(bottom=0)
    nonzeros.set_ylim(bottom=0)

    W = np.eye(WILKINSON) - np.triu(np.ones((WILKINSON, WILKINSON)), 1)
    W[-1] = 1
    worst = [tuniev.lu(W, pivots=k).growth for k in SIZES]
    label = f"Wilkinson's matrix of order {WILKINSON}, transposed"
    growth.plot(SIZES[1:], worst[1:], "s-", color=ORANGE, markersize=4, label=label)
    top = 1.3 * max(*worst[1:], samples[:, :, 2].max())
    growth.set_ylim(0, top)
    growth.plot([1, 2], [0.95 * top, worst[1]], "^:", color=ORANGE, markevery=[0])
    growth.annotate(
        f"{worst[0]:.1e} (off the scale)".replace("e+", "e"),
        (1.25, 0.93 * top),
        color=ORANGE,
        fontweight="bold",
    )
    figure.legend(*growth.get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("image", type=Path)
    draw(parser.parse_args().image)
