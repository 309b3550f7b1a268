"""Pyomo's own tests of a solver, and the adapter's conventions."""

import inspect
import re

import pytest
from pytest import approx

pyo = pytest.importorskip("pyomo.environ")

from pyomo.contrib.solver.common.factory import SolverFactory  # noqa: E402
from pyomo.contrib.solver.common.results import TerminationCondition  # noqa: E402
from pyomo.contrib.solver.common.util import IncompatibleModelError  # noqa: E402
from pyomo.contrib.solver.tests.solvers import test_solvers as upstream  # noqa: E402

from etalu.pyomo import Etalu  # noqa: E402

# These must end in a refusal with such words.
REFUSED = {
    **dict.fromkeys(["test_domain_with_integers", "test_with_gdp", "test_node_limit"], "integer variables"),
    "test_sos": "SOSConstraint",
    **dict.fromkeys(
        [
            "test_mutable_quadratic_coefficient",
            "test_mutable_quadratic_objective_qcp",
            "test_mutable_quadratic_objective_qp",
            "test_fixed_vars_4",
            "test_exp",
            "test_log",
        ],
        "is not linear",
    ),
}
LEFT_OUT = dict.fromkeys(
    ["test_presolve_with_zero_coef", "test_external_function"], "nonlinear, for Ipopt's writer"
)


# The tests of the legacy interface ask for a solver by this name.
SolverFactory.register("etalu_v2")(type("Alias", (Etalu,), {}))


def upstream_tests():
    """Pyomo binds each test to each of its own solvers. This finds the tests behind those."""
    for case in (upstream.TestDualSignConvention, upstream.TestSolvers, upstream.TestLegacySolverInterface):
        tests = {test.place_as for name, test in vars(case).items() if re.match(r"test_.*_\d+_", name)}
        for test in sorted(tests, key=lambda test: test.__name__):
            yield pytest.param(case, test, id=f"{case.__name__}.{test.__name__}")


@pytest.mark.parametrize("case, test", list(upstream_tests()))
def test_suite(case, test, monkeypatch):
    if test.__name__ in LEFT_OUT:
        pytest.skip(LEFT_OUT[test.__name__])
    monkeypatch.setattr(upstream, "dual_solvers", [("etalu", Etalu)])
    arguments = [case(), "etalu", Etalu, None][: len(inspect.signature(test).parameters)]
    if test.__name__ in REFUSED:
        with pytest.raises(IncompatibleModelError, match=REFUSED[test.__name__]):
            test(*arguments)
    else:
        test(*arguments)


def workshop(domain=pyo.NonNegativeReals):
    model = pyo.ConcreteModel()
    model.chairs, model.tables = pyo.Var(domain=domain), pyo.Var(domain=domain)
    model.profit = pyo.Objective(expr=45 * model.chairs + 80 * model.tables, sense=pyo.maximize)
    model.timber = pyo.Constraint(expr=5 * model.chairs + 20 * model.tables <= 401)
    model.hours = pyo.Constraint(expr=10 * model.chairs + 15 * model.tables <= 450)
    return model


def test_integers_are_relaxed_when_asked_in_either_interface():
    model = workshop(pyo.NonNegativeIntegers)
    assert SolverFactory("etalu").solve(model, relax_integrality=True).incumbent_objective == approx(2201)
    assert pyo.check_optimal_termination(
        pyo.SolverFactory("etalu").solve(model, options={"relax_integrality": True})
    )


def test_options_and_the_warm_start_reach_the_solver():
    model, solver = workshop(), SolverFactory("etalu", warm_start=True)
    lenient = {"load_solutions": False, "raise_exception_on_nonoptimal_result": False}
    stopped = Etalu().solve(model, solver_options={"iteration_limit": 0, "presolve": False}, **lenient)
    assert stopped.termination_condition == TerminationCondition.iterationLimit
    assert solver.solve(model).extra_info.simplex_iteration_count > 0
    model.loose = pyo.Constraint(expr=model.chairs + model.tables <= 99)
    assert solver.solve(model).extra_info.simplex_iteration_count == 0
