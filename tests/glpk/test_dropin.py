"""GLPK's unmodified simplex method on libglpkbasis_glpk.a."""

import numpy as np
import pytest

from bench import dropin
from bench.toolchain import ROOT, call, glpk_flags

# bench/dropin.py runs the larger files too.
SMALL_BYTES = 30_000


@pytest.fixture(scope="module")
def programs(prefix, tmp_path_factory):
    return dropin.build(prefix, tmp_path_factory.mktemp("dropin"))


def write_covering_problem(path, rows, columns, seed):
    """min c x with A x >= 1 and x >= 0, for a sparse A >= 0."""
    random = np.random.default_rng(seed)
    lines = ["NAME cover", "ROWS", " N cost", *(f" G r{i}" for i in range(rows)), "COLUMNS"]
    for j in range(columns):
        lines.append(f" x{j} cost {random.uniform(1, 9)}")
        lines += [f" x{j} r{i} {random.uniform(0.1, 2)}" for i in {j % rows, *random.integers(rows, size=4)}]
    path.write_text("\n".join([*lines, "RHS", *(f" b r{i} 1" for i in range(rows)), "ENDATA", ""]))
    return path


def test_nothing_of_glpks_own_factorizer_is_linked(programs):
    stock, ours = (call("nm", program) for program in programs)
    for symbol in ("_glp_sgf_", "_glp_fhv_ft_update", "_glp_mc21a"):
        assert symbol in stock and symbol not in ours
    assert "gbi_factorize" in ours


def test_a_program_can_link_the_drop_in_and_the_library(prefix, tmp_path):
    archives = [prefix / "lib/libglpkbasis_glpk.a", prefix / "lib/libglpkbasis.a"]
    example, program = ROOT / "examples/schur_complement.c", tmp_path / "both"
    for order in (archives, archives[::-1]):
        call("cc", f"-I{prefix}/include", example, "-o", program, "-Wl,-u,_glp_scfint_create", *order, "-lm")
        assert call(program).endswith("x = 1 2 3\n")


@pytest.mark.parametrize("mode", dropin.MODES)
def test_generated_problems_reach_the_optimum_of_stock_glpk(programs, mode, tmp_path):
    problems = [write_covering_problem(tmp_path / f"{n}.mps", n, 3 * n, seed=n) for n in (1, 30, 300)]
    pairs = dropin.compare(programs, problems, mode)
    assert dropin.summary(mode, pairs)[1] == "3 of 3"
    assert pairs["300.mps"][1].iterations > 200  # past the update limit


@pytest.mark.parametrize("mode", dropin.MODES)
@pytest.mark.parametrize("folder", ["netlib", "infeasible"])
def test_small_public_problems_end_as_with_stock_glpk(programs, mode, folder, data):
    problems = [
        path for path in sorted((data / folder).glob("*.mps.gz")) if path.stat().st_size < SMALL_BYTES
    ]
    pairs = dropin.compare(programs, problems, mode)
    decided = {name: runs for name, runs in pairs.items() if runs[0].verdict != "unsolved"}
    assert len(decided) >= 10
    assert {name: (stock, ours) for name, (stock, ours) in decided.items() if not ours.matches(stock)} == {}


def test_updates_fail_with_glpks_own_codes_and_once_digits_are_lost(prefix, tmp_path):
    (tmp_path / "codes.c").write_text(
        """
        #include <glpkbasis/fhvint.h>
        #include <glpkbasis/scfint.h>
        #include <stdio.h>
        /* [1 1; 1 1 + gap] */
        static int column(void *gap, int j, int ind[], double val[]) {
            ind[1] = 1, ind[2] = 2, val[1] = 1, val[2] = j == 1 ? 1 : 1 + *(double *)gap;
            return 2;
        }
        static int replace_by_itself(double gap) {
            SCFINT *fi = scfint_create(2);
            scfint_factorize(fi, 2, column, &gap);
            return scfint_update(fi, 1, 1, 2, (int[]){0, 1, 2}, (double[]){0, 1, 1});
        }
        int main(void) {
            printf("%d ", fhvint_update(fhvint_create(), 1, 0, NULL, NULL));
            printf("%d ", scfint_update(scfint_create(1), 1, 1, 0, NULL, NULL));
            printf("%d %d", replace_by_itself(1e-6), replace_by_itself(1e-11));
        }
        """
    )
    flags = ["-DGB_PREFIX=_glp_", f"-I{prefix}/include", prefix / "lib/libglpkbasis_glpk.a", *glpk_flags()]
    call("cc", tmp_path / "codes.c", "-o", tmp_path / "codes", *flags)
    assert call(tmp_path / "codes") == "4 1 0 2"
