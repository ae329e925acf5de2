import pickle
import tracemalloc

import numpy as np
import pytest
import scipy.sparse
from numpy.linalg import lstsq, matrix_rank, norm
from numpy.testing import assert_allclose

import glpkbasis
from glpkbasis import tuniev

from . import exact
from .cases import both_forms, dense, every_kind, every_shape, graded, integers, read, shaped_case, wilkinson


@both_forms
@every_kind
@every_shape
def test_elimination_is_the_exact_tableau(form, kind, m, n, rank):
    rng, A, pivots, choose = shaped_case(kind, m, n, rank, m)
    B = A @ rng.integers(-9, 10, (n, 2))
    paper = exact.gauss_jordan(A, B, choose)
    result = tuniev.eliminate(form(A), B, pivots=pivots)
    assert result.rank == rank
    assert result.rows.tolist() == paper.rows
    assert [K.tolist() for K in result.sets] == paper.sets
    assert_allclose(dense(result.directions), paper.D, atol=1e-11)
    assert_allclose(dense(result.tableau), paper.T, atol=1e-10)
    assert_allclose(dense(result.projector()), paper.X[:, :n].astype(float), atol=1e-10)
    assert_allclose(result.x, paper.X[:, n:].astype(float), atol=1e-10)
    assert_allclose(tuniev.solve(form(A), B[:, 0], pivots=pivots), paper.X[:, n].astype(float), atol=1e-10)


@both_forms
@every_kind
@every_shape
def test_theorem_1(form, kind, m, n, rank):
    rng, A, pivots, _ = shaped_case(kind, m, n, rank, m)
    b = A @ rng.standard_normal(n)
    result = tuniev.eliminate(form(A), b, pivots=pivots)
    D, P = dense(result.directions), dense(result.projector())
    X = D.T @ dense(result.tableau)[result.rows]
    assert_allclose(X, np.column_stack([P, result.x]), atol=1e-11)
    assert_allclose(P @ X, X, atol=1e-10)
    assert_allclose(np.linalg.pinv(D) @ D @ X, X, atol=1e-10)
    assert_allclose(A @ X, np.column_stack([A, b]), atol=1e-8)
    assert matrix_rank(A @ D.T) == rank  # So no other X in the row space of D has A X = [A | b].


@both_forms
def test_single_columns_give_a_basic_solution_and_all_give_the_least_norm(form):
    rng = np.random.default_rng(1)
    A, b = rng.standard_normal((70, 150)), rng.standard_normal(70)
    basic = tuniev.eliminate(form(A), b, pivots=1)
    columns = np.concatenate(basic.sets)
    assert np.flatnonzero(basic.x).tolist() == sorted(columns)
    assert_allclose(basic.x[columns], np.linalg.solve(A[:, columns], b), atol=1e-11)
    for x in (tuniev.solve(form(A), b), tuniev.eliminate(form(A), b).x):
        assert_allclose(x, lstsq(A, b)[0], atol=1e-13)


@both_forms
def test_larger_sets_can_give_a_longer_solution(form):
    A, b = form([[1, 1, 1], [1, 0, 0]]), [0, 1]
    assert_allclose(tuniev.solve(A, b, pivots=[[0], [1]]), [1, -1, 0], atol=1e-15)
    assert_allclose(tuniev.solve(A, b, pivots=[[0, 2], [1]]), [1, -2, 1])


def test_one_common_set_that_holds_the_others_never_gives_a_longer_solution():
    rng = np.random.default_rng(2)
    for _ in range(30):
        A, b = rng.standard_normal((3, 9)), rng.standard_normal(3)
        sets = [rng.choice(9, 3, replace=False) for _ in range(3)]
        union = np.unique(sets)
        assert norm(tuniev.solve(A, b, pivots=[union] * 3)) <= norm(tuniev.solve(A, b, pivots=sets)) + 1e-12


@both_forms
@pytest.mark.parametrize("pivots", ["all", 1, 4])
@pytest.mark.parametrize("condition", [1, 1e5, 1e10])
@pytest.mark.parametrize(("m", "n", "rank"), [(60, 110, 60), (110, 130, 55), (150, 60, 60), (90, 90, 89)])
def test_rank_and_solution_survive_rounding(form, pivots, condition, m, n, rank):
    rng = np.random.default_rng(3)
    A = graded(rng, m, n, rank, condition)
    b = A @ rng.standard_normal(n)
    result = tuniev.eliminate(form(A), b, pivots=pivots)
    assert result.rank == rank
    assert norm(A @ result.x - b) <= 1e-12 * norm(result.x)


@both_forms
@pytest.mark.parametrize("pivots", ["all", 1, 2])
def test_an_inconsistent_system_names_its_first_wrong_row(form, pivots):
    A = form([[1, 2, 3], [0.1, 0.2, 0.3], [0, 1, 1], [0.7, 1.7, 2.4], [0, 0, 0]])
    b = A @ np.array([1.0, 2.0, 3.0])
    for row in (1, 3, 4):
        wrong = b + 1e-8 * (np.arange(5) >= row) * (np.arange(5) != 2)
        with pytest.raises(tuniev.InconsistentSystemError, match=rf"row {row} .* b\[{row}\]") as caught:
            tuniev.solve(A, wrong, pivots=pivots)
        assert pickle.loads(pickle.dumps(caught.value)).row == row
        with pytest.raises(tuniev.InconsistentSystemError, match=rf"b\[{row}, 1\]"):
            tuniev.eliminate(A, np.column_stack([1e9 * b, wrong]), pivots=pivots)


@both_forms
@pytest.mark.parametrize("pivots", ["all", 1])
def test_nearly_dependent_first_rows_do_not_spoil_a_well_conditioned_system(form, pivots):
    A = np.array([[0.3, 0.7], [0.3, 0.7 + 1e-13], [0.9, -0.4]])
    assert_allclose(tuniev.eliminate(form(A), A @ [0.1, 0.7], pivots=pivots).x, [0.1, 0.7], rtol=1e-14)
    with pytest.raises(tuniev.InconsistentSystemError, match="row 2"):
        tuniev.solve(form(A), [1, 1.001, 0], pivots=pivots)


@both_forms
@pytest.mark.parametrize("columns", [[0], [0, 1], []])
def test_a_set_on_which_the_reduced_row_is_zero_names_the_row(form, columns):
    with pytest.raises(ValueError, match="row 1, once reduced, is zero on its set"):
        tuniev.eliminate(form([[0.1, 0.7, 0], [0.3, 2.1, 1]]), pivots=[[0, 1], columns])


def test_a_refused_pivot_does_not_make_an_independent_row_dependent(monkeypatch):
    def refuse(self, j, column):
        raise glpkbasis.SingularMatrixError(1, [0], [0])

    monkeypatch.setattr(glpkbasis.Factorization, "replace_column", refuse)
    with pytest.raises(np.linalg.LinAlgError, match="row 0 is independent"):
        tuniev.eliminate(scipy.sparse.eye_array(2))


@both_forms
def test_the_sets_of_a_result_reproduce_it(form):
    A = form(integers(np.random.default_rng(4), 7, 9, 4))
    first = tuniev.eliminate(A, pivots=2)
    assert first.x is None
    assert_allclose(dense(tuniev.eliminate(A, pivots=first.sets).tableau), dense(first.tableau), atol=1e-13)
    with pytest.raises(ValueError, match=f"3 sets, so none is left for row {first.rows[3]}"):
        tuniev.eliminate(A, pivots=first.sets[:3])


@both_forms
def test_a_callable_sees_each_independent_row_once_as_reduced(form):
    seen = {}

    def choose(s, row):
        assert s not in seen
        seen[s] = row.tolist()
        return np.flatnonzero(row)[0]

    tuniev.eliminate(form([[100, 200, 0], [1, 2, 0], [3, 1, 5]]), pivots=choose)
    assert list(seen) == [0, 2]
    assert_allclose(list(seen.values()), [[100, 200, 0], [0, -5, 5]])


@both_forms
def test_tol_decides_what_is_dependent(form):
    A = form([[1, 1], [1, 1 + 1e-7]])
    assert tuniev.eliminate(A).rank == 2
    assert tuniev.eliminate(A, [1, 1 + 1e-7], tol=1e-5).rank == 1


@both_forms
@pytest.mark.parametrize("pivots", ["all", 2])
def test_scaling_the_rows_changes_nothing(form, pivots):
    rng = np.random.default_rng(5)
    A = integers(rng, 6, 8, 4)
    b, scale = A @ rng.standard_normal(8), np.geomspace(1e-250, 1e250, 6)
    x = tuniev.solve(A, b, pivots=pivots)
    assert_allclose(tuniev.solve(form(A * scale[:, None]), b * scale, pivots=pivots), x, atol=1e-12)
    assert_allclose(tuniev.solve(form(A), b * 1e200, pivots=pivots) / 1e200, x, atol=1e-12)
    with pytest.raises(OverflowError, match="too large"):
        tuniev.solve(form(A * 1e-200), b * 1e200, pivots=pivots)


@both_forms
def test_growth_does_not_reach_the_solution(form):
    A, x = wilkinson(60).T, np.random.default_rng(6).standard_normal(60)
    assert_allclose(tuniev.solve(form(A), A @ x, pivots=1), x, atol=1e-11)


@both_forms
@pytest.mark.parametrize("pivots", ["all", 1])
@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (2, 3)])
def test_empty_and_zero_matrices_have_rank_zero(form, pivots, shape):
    A, (m, n) = form(np.zeros(shape)), shape
    result = tuniev.eliminate(A, np.zeros(m), pivots=pivots)
    assert (result.rank, result.tableau.shape, result.projector().shape) == (0, (m, n + 1), (n, n))
    assert tuniev.solve(A, np.zeros((m, 2)), pivots=pivots).tolist() == [[0, 0]] * n
    assert tuniev.inverse(A, pivots=pivots).toarray().tolist() == [[0] * m] * n
    factors = tuniev.lu(A, pivots=pivots, method="crout")
    assert (dense(factors.L).tolist(), factors.growth) == (np.eye(m).tolist(), 1)


@pytest.mark.parametrize("pivots", ["all", 2])
def test_sparse_input_is_never_made_dense(pivots):
    m = 1500
    A = scipy.sparse.kron(scipy.sparse.eye_array(m // 2), [[1.0, 2, 0, 1], [0, 1, 3, 1]], format="csc")
    tracemalloc.start()
    result = tuniev.eliminate(A, np.ones(m), pivots=pivots)
    matrices = result.directions, result.tableau, result.projector()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * m * m / 4
    assert all(isinstance(matrix, glpkbasis.CSC) for matrix in matrices)
    assert_allclose(A @ result.x, 1)


@pytest.mark.parametrize("name", ["illc1033", "well1033", "ash219", "lp_e226", "Maragal_1", "west0479"])
@pytest.mark.parametrize("pivots", ["all", 1, 4])
def test_real_matrices_are_solved_in_both_forms(data, name, pivots):
    A = read(data, name)
    b = A @ np.random.default_rng(7).standard_normal(A.shape[1])
    rank = matrix_rank(A.toarray() / scipy.sparse.linalg.norm(A, axis=1)[:, None].clip(1e-300))
    for given in (A, A.toarray()):
        result = tuniev.eliminate(given, b, pivots=pivots)
        assert result.rank == rank
        assert norm(A @ result.x - b) <= 1e-12 * norm(A.data) * norm(result.x)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"A": [1, 2]}, ValueError, "A"),
        ({"A": [[1, np.nan], [0, 1]]}, ValueError, r"A\[0, 1\]"),
        ({"A": [[1j, 0], [0, 1]]}, TypeError, "complex"),
        ({"b": [1, 2, 3]}, ValueError, "b must have"),
        ({"b": [1, np.inf]}, ValueError, r"b\[1\]"),
        ({"pivots": "some"}, ValueError, "pivots must be"),
        ({"pivots": 1.5}, TypeError, "pivots must be"),
        ({"pivots": 0}, ValueError, "at least 1"),
        ({"pivots": [[0], [2]]}, IndexError, r"pivots\[1\]"),
        ({"pivots": [[0.5], [1]]}, TypeError, r"pivots\[0\]"),
        ({"pivots": [[0], [1], [0]]}, ValueError, "3 sets"),
        ({"pivots": lambda s, row: None}, TypeError, r"pivots\(0, row\)"),
        ({"tol": -1}, ValueError, "tol"),
        ({"tol": np.nan}, ValueError, "tol"),
        ({"tol": "small"}, TypeError, "tol"),
    ],
)
def test_bad_arguments_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        tuniev.solve(**({"A": np.eye(2), "b": [1, 2]} | arguments))


def test_inputs_are_neither_changed_nor_kept():
    A, b = np.array([[1.0, 2, 3], [4, 5, 7]]), np.array([1.0, 2])
    expected = exact.gauss_jordan(A, b, exact.everything)
    result, factors, X = tuniev.eliminate(A, b), tuniev.lu(A), tuniev.inverse(A)
    assert (A.tolist(), b.tolist()) == ([[1, 2, 3], [4, 5, 7]], [1, 2])
    A[:], b[:] = 0, 0
    assert_allclose(result.tableau, expected.T)
    assert_allclose([factors.solve([1, 2]), X @ [1, 2]], [expected.X[:, 3].astype(float)] * 2)
