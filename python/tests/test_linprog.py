"""SciPy's own tests of `linprog`, and what etalu's adds."""

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from pytest import approx
from scipy.optimize.tests import test_linprog as upstream

from etalu import linprog

pytestmark = pytest.mark.filterwarnings("ignore::pytest.PytestUnknownMarkWarning")


class Suite(upstream.LinprogHiGHSTests):
    options = {}
    left_out = {}

    @pytest.fixture(autouse=True)
    def on_etalu(self, request, monkeypatch):
        if request.node.originalname in self.left_out:
            pytest.skip(self.left_out[request.node.originalname])
        monkeypatch.setattr(upstream, "linprog", linprog)
        monkeypatch.setattr(scipy.optimize, "linprog", linprog)


class TestDefault(Suite):
    method = "highs"
    left_out = {"test_integrality_without_highs": "integer: this method would solve the integer program"}


class TestDual(Suite):
    method = "highs-ds"
    left_out = {"test_maxiter": "HiGHS needs more than three pivots for this model, and etalu does not"}


class TestInteriorPoint(Suite):
    method = "highs-ipm"


def problem(seed):
    random = np.random.default_rng(seed)
    point, upper, equal = random.uniform(0, 1, 40), random.normal(size=(25, 40)), random.normal(size=(5, 40))
    bounds = [((0, 2), (None, 3), (-1, 1), (value, value))[place % 4] for place, value in enumerate(point)]
    rows = {"A_ub": upper, "b_ub": upper @ point + 1, "A_eq": equal, "b_eq": equal @ point}
    return {"c": random.normal(size=40), "bounds": bounds, **rows}


@pytest.mark.parametrize("seed", range(6))
def test_the_result_is_scipys(seed):
    arguments = problem(seed)
    for name in ["A_ub", "A_eq"][: seed % 3]:
        arguments[name] = scipy.sparse.coo_matrix(arguments[name])
    ours, theirs = linprog(**arguments), scipy.optimize.linprog(**arguments)
    assert isinstance(ours, scipy.optimize.OptimizeResult) and ours.status == theirs.status == 0
    assert {key for key in theirs if not key.startswith("mip")} <= set(ours)
    for key in ("x", "fun", "slack", "con"):
        assert ours[key] == approx(theirs[key], abs=1e-8)
    for key in ("ineqlin", "eqlin", "lower", "upper"):
        assert ours[key].marginals == approx(theirs[key].marginals, abs=1e-8)
        assert ours[key].residual == approx(theirs[key].residual, abs=1e-8)


def test_a_basis_or_a_vertex_starts_it_warm():
    arguments = problem(0)
    first = linprog(**arguments)
    assert first.nit > 5
    for start in ({"basis": first.basis}, {"x0": first.x}):
        again = linprog(**arguments, **start)
        assert (again.fun, again.nit) == (approx(first.fun), 0)
    with pytest.raises(ValueError, match="x0"):
        linprog(**arguments, x0=[1, 2])


def test_integers_are_refused_unless_relaxed():
    arguments = {"c": [-1], "bounds": (0, 1.5), "integrality": 1}
    with pytest.raises(ValueError, match="relax_integrality"):
        linprog(**arguments)
    assert linprog(**arguments, options={"relax_integrality": True}).fun == -1.5


def test_limits_and_etalus_own_options_are_passed():
    assert linprog(**problem(0), options={"time_limit": 0}).status == 1
    assert linprog(**problem(0), options={"algorithm": "interior-point", "crossover": False}).basis is None
