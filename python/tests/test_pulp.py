"""PuLP's own tests of a solver, in version 3 or 4, and the adapter's conventions."""

import pytest
from pytest import approx

pulp = pytest.importorskip("pulp")

from etalu.pulp import ETALU  # noqa: E402

IS_FOUR = hasattr(pulp, "LpSolveStatus")
upstream = pytest.importorskip("pulp.tests.solver_common" if IS_FOUR else "pulp.tests.test_pulp")

# These have integer variables, and must end in the refusal.
INTEGER = {
    "test_api_steps",
    "test_decimal_815",
    "test_export_dict_MIP",
    "test_feasibility_only",
    "test_fixed_value",
    "test_initial_value",
    "test_integer_infeasible",
    "test_integer_infeasible_2",
    "test_mip",
    "test_mip_floats_objective",
    "test_stats_objective_sense_max",
    "test_stats_objective_sense_min",
}


class TestSuite(upstream.BaseSolverTest.PuLPTest):
    solveInst = ETALU

    if IS_FOUR:
        # PuLP leaves these out unless a solver asks for them.
        pulp_test_overrides = {
            "test_dual_variables_reduced_costs": upstream.PulpTestConfig(skip=False),
            "test_sequential_solve": upstream.PulpTestConfig(skip=False),
            "test_logPath": upstream.PulpTestConfig(skip=False, check_log_path=True),
        }


def expecting_refusal(test):
    def run(self):
        with pytest.raises(pulp.PulpSolverError, match="integer variables"):
            test(self)

    return run


for name in INTEGER & set(dir(TestSuite)):
    setattr(TestSuite, name, expecting_refusal(getattr(TestSuite, name)))


def workshop(sense=pulp.LpMaximize):
    problem = pulp.LpProblem("workshop", sense)
    chairs, tables, stools = (problem.add_variable(name, 0) for name in ("chairs", "tables", "stools"))
    problem += -sense * (45 * chairs + 80 * tables + 10 * stools + 3)
    problem += 5 * chairs + 20 * tables + 4 * stools <= 400, "timber"
    problem += -10 * chairs - 15 * tables - 4 * stools >= -450, "hours"
    problem += chairs >= 4, "least"
    problem += chairs <= 30, "most"
    return problem


def numbers(problem):
    rows = [problem.get_constraint_by_name(name) for name in ("timber", "hours", "least", "most")]
    return [row.pi for row in rows], [row.slack for row in rows], problem.variablesDict()["stools"].dj


def status(problem, solver):
    outcome = problem.solve(solver)
    return outcome.status.name if IS_FOUR else pulp.LpStatus[outcome]


@pytest.mark.parametrize("sense", [pulp.LpMaximize, pulp.LpMinimize])
def test_duals_and_slacks_have_the_signs_of_cbc(sense):
    problem = workshop(sense)
    assert status(problem, ETALU()) == "Optimal"
    assert pulp.value(problem.objective) == approx(-sense * 2203)
    expected = approx([-sense, 4 * sense, 0, 0]), approx([0, 0, -20, 6]), approx(10 * sense)
    assert numbers(problem) == expected
    if not IS_FOUR:
        problem.solve(pulp.PULP_CBC_CMD(msg=False))
        assert numbers(problem) == expected


def test_limits_and_options_reach_the_solver(capsys):
    assert status(workshop(), ETALU(timeLimit=0)) == ("TimeLimit" if IS_FOUR else "Not Solved")
    stopped = ETALU(options=["iteration-limit=0"], presolve=False).copy()
    assert status(workshop(), stopped) == ("IterationLimit" if IS_FOUR else "Not Solved")
    with pytest.raises(pulp.PulpSolverError, match="pricing cannot be best"):
        workshop().solve(ETALU(pricing="best"))
    assert capsys.readouterr().out == ""
    workshop().solve(pulp.getSolverFromDict(ETALU(msg=True).toDict()))
    assert "Objective  2203" in capsys.readouterr().out


def test_a_warm_start_survives_a_new_row(capsys):
    problem = workshop()
    problem.solve(ETALU())
    problem += problem.variablesDict()["tables"] <= 99, "loose"
    problem.solve(ETALU(msg=True, warmStart=True))
    assert "Pivots     0" in capsys.readouterr().out
