"""Newton's method for the AC power flow. The Jacobian keeps its pattern, so `refactorize` reuses the pivots.

python examples/power_flow.py [CASE.m]      # a MATPOWER case, or a generated grid; needs SciPy
"""

import argparse

import numpy as np
from scipy import sparse

import glpkbasis

if __package__:
    from .grid_case import LOAD, REFERENCE, Case, generate_case, read_case
else:
    from grid_case import LOAD, REFERENCE, Case, generate_case, read_case


def admittance(case: Case) -> sparse.coo_array:
    (start, end), buses, series = case.ends.T, np.arange(len(case.kind)), 1 / case.impedance
    own = series + 0.5j * case.charging
    values = np.r_[own / abs(case.tap) ** 2, own, -series / case.tap.conj(), -series / case.tap, case.shunt]
    Y = sparse.coo_array(
        (values, (np.r_[start, end, start, end, buses], np.r_[start, end, end, start, buses]))
    )
    Y.sum_duplicates()
    return Y


def unknowns(case: Case) -> np.ndarray:
    """Among all angles, followed by all magnitudes."""
    return np.flatnonzero(np.r_[case.kind != REFERENCE, case.kind == LOAD])


def jacobian(Y: sparse.coo_array, voltage: np.ndarray, free: np.ndarray) -> sparse.csc_array:
    """Of the active and reactive powers. An entry that happens to be zero stays stored."""
    n, i, j = len(voltage), Y.row, Y.col
    flow = voltage[i] * np.conj(Y.data * voltage[j])
    own = (i == j) * (voltage * np.conj(Y @ voltage))[i]
    by_angle, by_size = 1j * (own - flow), (own + flow) / abs(voltage[j])
    values = np.r_[by_angle.real, by_size.real, by_angle.imag, by_size.imag]
    whole = sparse.csc_array((values, (np.r_[i, i, n + i, n + i], np.r_[j, n + j, j, n + j])))
    return whole[free][:, free]


def solve(case: Case, tolerance: float = 1e-9, most_steps: int = 20) -> tuple[np.ndarray, int]:
    """The complex voltages, and the number of steps."""
    Y, free, F = admittance(case), unknowns(case), None
    state = np.r_[np.angle(case.voltage), abs(case.voltage)]
    for step in range(most_steps):
        angle, size = np.split(state, 2)
        voltage = size * np.exp(1j * angle)
        missing = case.power - voltage * np.conj(Y @ voltage)
        mismatch = np.r_[missing.real, missing.imag][free]
        if abs(mismatch).max(initial=0) < tolerance:
            return voltage, step
        if F is None:
            F = glpkbasis.factorize(jacobian(Y, voltage, free))
        else:
            F.refactorize(jacobian(Y, voltage, free))
        state[free] += F.solve(mismatch, out=mismatch)
    raise ValueError(f"Newton's method has not converged after {most_steps} steps")


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve the AC power flow of a grid.")
    parser.add_argument("case", nargs="?", help="a MATPOWER case file (default: a generated grid)")
    path = parser.parse_args().case
    try:
        voltage, steps = solve(read_case(path) if path else generate_case(30))
    except (OSError, ValueError) as error:
        parser.exit(1, f"{error}\n")
    sizes = abs(voltage)
    print(f"{len(sizes)} buses, {steps} steps, voltages from {sizes.min():.6f} to {sizes.max():.6f}")


if __name__ == "__main__":
    main()
