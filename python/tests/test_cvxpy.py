"""CVXPY's own tests of a solver, and the adapter's conventions."""

import numpy as np
import pytest
from pytest import approx

cp = pytest.importorskip("cvxpy")

from cvxpy.tests import solver_test_helpers as upstream  # noqa: E402

from etalu.cvxpy import ETALU  # noqa: E402

SUITE = [
    pytest.param(getattr(case, name), id=name)
    for case in (upstream.StandardTestLPs, upstream.StandardTestInfeasibleProblems)
    for name in vars(case)
    if name.startswith("test_")
]


@pytest.mark.parametrize("test", SUITE)
def test_suite(test):
    if test.__name__ == "test_lp_7":
        pytest.skip("it imports SDPA's package, and runs only with that solver's multiple precision")
    if test.__name__.startswith("test_lp"):
        test(solver=ETALU())
    else:
        refusal = "integer variables" if test.__name__.startswith("test_mi_") else "cannot solve"
        with pytest.raises(cp.SolverError, match=refusal):
            test(solver=ETALU())


def test_booleans_are_relaxed_to_the_unit_interval():
    x = cp.Variable(2, boolean=True)
    problem = cp.Problem(cp.Maximize(3 * x[0] + x[1]), [cp.sum(x) <= 1.5])
    assert problem.solve(solver=ETALU(relax_integrality=True)) == approx(3.5)


def test_a_fit_has_the_duals_of_highs_and_starts_warm():
    random = np.random.default_rng(0)
    x, total = cp.Variable(10), cp.Parameter(value=1.0)
    misfit = cp.norm1(random.normal(size=(40, 10)) @ x - random.normal(size=40))
    problem = cp.Problem(cp.Maximize(5 - misfit), [cp.sum(x) == total, x <= 0.2])
    expected = problem.solve(solver=cp.HIGHS), np.hstack([row.dual_value for row in problem.constraints])
    assert problem.solve(solver=ETALU()) == approx(expected[0])
    assert np.hstack([row.dual_value for row in problem.constraints]) == approx(expected[1])
    cold, total.value = problem.solver_stats.num_iters, 1.01
    problem.solve(solver=ETALU())
    assert problem.solver_stats.num_iters < cold / 4
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=ETALU(), warm_start=False, iteration_limit=1)
    assert problem.status == cp.USER_LIMIT
