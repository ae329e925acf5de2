"""GLPK's unmodified simplex method on the two drop-ins."""

import re
import subprocess
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from bench import dropin
from bench.toolchain import ROOT, call, glpk_flags
from tests.glpk.conftest import WRAP_HEAP
from tests.support import assert_c_test_passes, c_test_names

FOLDER = Path(__file__).parent
ARCHIVES = {"default": "lib/libglpkbasis_glpk.a", "exact": "lib/libglpkbasis_glpk_exact.a"}
DRIVERS = "-Wl,-u,_glp_fhvint_create,-u,_glp_scfint_create"
# bench/dropin.py runs the larger files too.
SMALL_BYTES = 30_000


@pytest.fixture(scope="module")
def runner(prefix, tmp_path_factory):
    return dropin.Runner(dropin.build(prefix, tmp_path_factory.mktemp("dropin")))


def cases(problems, mode, methods=dropin.METHODS):
    return [dropin.Case(problem, mode, method) for problem, method in product(problems, methods)]


def write_covering_problem(path, rows, columns, seed):
    """min c x with A x >= 1 and x >= 0, for a sparse A >= 0."""
    random = np.random.default_rng(seed)
    lines = ["NAME cover", "ROWS", " N cost", *(f" G r{i}" for i in range(rows)), "COLUMNS"]
    for j in range(columns):
        lines.append(f" x{j} cost {random.uniform(1, 9)}")
        lines += [f" x{j} r{i} {random.uniform(0.1, 2)}" for i in {j % rows, *random.integers(rows, size=4)}]
    path.write_text("\n".join([*lines, "RHS", *(f" b r{i} 1" for i in range(rows)), "ENDATA", ""]))
    return path


def test_nothing_of_glpks_own_factorizer_is_linked(runner):
    symbols = {name: call("nm", program) for name, program in runner.programs.items()}
    for symbol in ("_glp_sgf_", "_glp_fhv_ft_update", "_glp_mc21a"):
        assert [name for name in symbols if symbol in symbols[name]] == ["stock"]


def test_the_documented_check_tells_which_factorization_runs(runner, prefix, tmp_path):
    (check,) = re.findall(r"^nm app .*", (ROOT / "docs/glpk.md").read_text(encoding="utf-8"), re.M)

    def found(program):
        command = check.replace("app", '"$0"', 1)
        printed = subprocess.run(["sh", "-c", command, program], capture_output=True, text=True).stdout
        return [line.split()[-1] for line in printed.splitlines()]

    assert found(runner.programs["stock"]) == ["_glp_bfd_update"]
    for name in ARCHIVES:
        assert sorted(found(runner.programs[name])) == ["_glp_bfd_update", f"gb_drop_in_{name}"]
    # A shared GLPK keeps its own factorization, although the drop-in is in the program.
    _, include, glpk, _ = glpk_flags()
    (tmp_path / "app.c").write_text("#include <glpk.h>\nint main(void) { glp_factorize(glp_create_prob()); }")
    libraries = DRIVERS, prefix / ARCHIVES["exact"], glpk.with_suffix(".so"), "-lm"
    call("cc", include, tmp_path / "app.c", "-o", tmp_path / "app", *libraries)
    assert found(tmp_path / "app") == ["gb_drop_in_exact"]


@pytest.mark.parametrize("name", ARCHIVES)
def test_a_program_can_link_a_drop_in_and_the_library(prefix, name, tmp_path):
    archives = [prefix / ARCHIVES[name], prefix / "lib/libglpkbasis.a"]
    example, program = ROOT / "examples/schur_complement.c", tmp_path / "both"
    # Without GLPK, and with its allocator, whose blocks must not mix with the library's.
    for order, glpk in (
        (archives, ["-lm"]),
        (archives[::-1], ["-lm"]),
        (archives, ["-uglp_alloc", *glpk_flags()]),
    ):
        call("cc", f"-I{prefix}/include", example, "-o", program, DRIVERS, *order, *glpk)
        assert call(program).endswith("x = 1 2 3\n")


@pytest.mark.parametrize("mode", dropin.MODES)
def test_generated_problems_end_as_with_stock_glpk(runner, mode, tmp_path):
    problems = [write_covering_problem(tmp_path / f"{n}.mps", n, 3 * n, seed=n) for n in (1, 30, 300)]
    for stock, ours in runner.compare("exact", cases(problems, mode)).values():
        assert stock.verdict == "optimal" and ours.is_identical(stock)
    pairs = list(runner.compare("default", cases(problems, mode, ["primal"])).values())
    assert all(ours.matches(stock) for stock, ours in pairs)
    stock, ours = pairs[-1]
    assert ours.iterations > 200  # past the update limit
    assert ours.digest != stock.digest  # so the digest does see other rounding


def small_problems(folder):
    return [path for path in sorted(folder.glob("*.mps.gz")) if path.stat().st_size < SMALL_BYTES]


@pytest.mark.parametrize("mode", dropin.MODES)
@pytest.mark.parametrize("folder", ["netlib", "infeasible"])
def test_small_public_problems_end_as_with_stock_glpk(runner, mode, folder, data):
    pairs = runner.compare("default", cases(small_problems(data / folder), mode, ["primal"]))
    decided = {case: runs for case, runs in pairs.items() if runs[0].verdict != "unsolved"}
    assert len(decided) >= 10
    assert {case: (stock, ours) for case, (stock, ours) in decided.items() if not ours.matches(stock)} == {}


@pytest.mark.parametrize("mode", dropin.MODES)
@pytest.mark.parametrize("folder", ["netlib", "infeasible"])
def test_small_public_problems_take_the_same_iterations_to_the_same_bits(runner, mode, folder, data):
    problems = small_problems(data / folder)[dropin.MODES.index(mode) % 2 :: 2]
    pairs = runner.compare("exact", cases(problems, mode))
    assert len(pairs) >= 10
    assert {
        case: (stock, ours) for case, (stock, ours) in pairs.items() if not ours.is_identical(stock)
    } == {}


def test_the_benchmark_goes_on_from_the_runs_in_a_file(runner, tmp_path):
    chosen = cases([write_covering_problem(tmp_path / "kept.mps", 30, 90, seed=1)], "lu-ft")
    pairs = dropin.Runner(runner.programs, tmp_path / "runs").compare("exact", chosen)
    assert dropin.Runner({}, tmp_path / "runs").compare("exact", chosen) == pairs
    assert "| all | 2 | 2 | 2 |" in dropin.report(pairs)


@pytest.mark.parametrize("name", ARCHIVES)
def test_memory_comes_from_glpk(prefix, name, tmp_path):
    support = [ROOT / "tests/c/support/check.c", ROOT / "tests/c/support/heap.c"]
    flags = [
        WRAP_HEAP,
        f"-I{prefix}/include",
        DRIVERS,
        prefix / ARCHIVES[name],
        prefix / "lib/libglpkbasis.a",
    ]
    call("cc", FOLDER / "short_of_memory.c", *support, "-o", tmp_path / "run", *flags, *glpk_flags())
    for test in c_test_names(FOLDER):
        assert_c_test_passes(tmp_path / "run", test)


@pytest.mark.parametrize(("name", "codes"), [("default", "4 1 0 2"), ("exact", "4 1 0 0")])
def test_updates_fail_with_glpks_own_codes_and_by_default_once_digits_are_lost(prefix, name, codes, tmp_path):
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
    flags = ["-DGB_PREFIX=_glp_", f"-I{prefix}/include", prefix / ARCHIVES[name], *glpk_flags()]
    call("cc", tmp_path / "codes.c", "-o", tmp_path / "codes", *flags)
    assert call(tmp_path / "codes") == codes
