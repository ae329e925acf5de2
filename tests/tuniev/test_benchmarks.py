"""The benchmarks that need no files and little time still run."""

import matplotlib.image
import numpy as np

from bench import tuniev_plot, tuniev_steps


def test_the_plot_is_drawn_from_solutions_that_reach_the_least_norm(tmp_path, monkeypatch):
    norms, nonzeros, _ = np.transpose(tuniev_plot.measure(0))
    assert (nonzeros[0], nonzeros[-1]) == (tuniev_plot.ROWS, tuniev_plot.COLUMNS)
    assert abs(norms[-1] - 1) < 1e-12 < norms[0] - 1
    monkeypatch.setattr(tuniev_plot, "SYSTEMS", 1)
    tuniev_plot.draw(tmp_path / "plot.png")
    assert matplotlib.image.imread(tmp_path / "plot.png").std() > 0


def test_every_width_solves_a_covering_problem_and_a_failure_would_be_counted():
    steps = tuniev_steps.covering_steps(0, rows=10, columns=30)
    lines = tuniev_steps.summary("covering", [steps, [None] * len(steps)])
    assert [line[2] for line in lines] == ["1 of 2"] * len(tuniev_steps.WIDTHS)
