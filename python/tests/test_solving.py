"""Verdicts with their evidence, warm solves, options, and the analyses."""

import io
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from pytest import approx

import etalu
from etalu import Model, Status


def test_an_optimum_has_its_arrays_once_and_read_only(workshop):
    solution = workshop.solve()
    assert (solution.status, solution.objective) == ("optimal", approx(2200))
    assert (solution.duals, solution.activities) == (approx([1, 4]), approx([400, 450]))
    assert (solution.farkas, solution.ray, solution.exact, solution.remark) == (None,) * 4
    assert solution.basis == etalu.Basis([etalu.BasisStatus.BASIC] * 2, [etalu.BasisStatus.UPPER] * 2)
    assert solution.values is solution.values
    with pytest.raises(ValueError, match="read-only"):
        solution.values[0] = 1


def test_a_solution_outlives_changes_to_its_model(workshop):
    solution = workshop.solve()
    workshop.remove_columns(0)
    assert (workshop.solve().values, solution.values) == (approx([20]), approx([24, 14]))


def test_infeasibility_has_a_proof_and_a_conflict(workshop):
    workshop.add_row({"tables": 1}, lower=21, name="order")
    solution = workshop.solve()
    assert (solution.status, solution.objective) == (Status.INFEASIBLE, None)
    assert workshop.verify(farkas=solution.farkas) and not workshop.verify(farkas=-solution.farkas)
    conflict = workshop.conflict()
    assert (conflict.rows, conflict.is_irreducible) == ([0, 2], True)
    assert "order: tables >= 21" in conflict.inequalities
    assert conflict.model.solve().status is Status.INFEASIBLE


def test_crossed_bounds_are_named(workshop):
    workshop.set_column_bounds("tables", 2, 1)
    assert workshop.solve().crossed_bounds == ("column", 1)


def test_unboundedness_has_a_ray():
    model = Model([-1, 0], [[1, -2]], row_upper=1)
    solution = model.solve()
    assert solution.status is Status.UNBOUNDED
    assert model.verify(values=solution.values, ray=solution.ray)
    assert not model.verify(values=solution.values, ray=[1, 0])


def test_verify_tells_an_optimum_from_a_feasible_point(workshop):
    assert workshop.verify(workshop.solve()).objective == approx(2200)
    assert workshop.verify(values=[1, 1])
    assert not workshop.verify(values=[1, 1], duals=[1, 4])
    assert "row `hours`" in workshop.verify(values=[50, 0]).flaw
    with pytest.raises(ValueError, match="duals: expected 2, found 1"):
        workshop.verify(values=[1, 1], duals=[1])
    with pytest.raises(TypeError, match="give an answer"):
        workshop.verify()


def test_ranging_is_of_the_last_optimum(workshop):
    workshop.solve()
    costs, sides = workshop.ranging()
    assert (costs.lower, costs.upper) == (approx([20, 67.5]), approx([160 / 3, 180]))
    assert (sides.values, sides.lower, sides.upper) == (
        approx([400, 450]),
        approx([225, 300]),
        approx([600, 800]),
    )
    with pytest.raises(ValueError, match="optimal, not infeasible"):
        workshop.conflict()
    workshop.set_costs(0, 1)
    with pytest.raises(ValueError, match="not been solved since"):
        workshop.ranging()


@pytest.mark.parametrize(
    "change",
    [
        lambda model, column: model.set_column_bounds(column, 0, 0),
        lambda model, column: model.set_costs(column, 1.5 * model.costs[column]),
        lambda model, column: model.set_coefficient(model.matrix[:, [column]].indices[0], column, 0),
        lambda model, column: model.add_row({column: 1}, upper=0),
    ],
)
def test_a_solve_after_a_change_is_warm(covering, change):
    model = covering(80)
    first = model.solve()
    change(model, np.argmax(first.values))
    fresh = model.copy()
    fresh.basis = None
    warm, cold = model.solve(), fresh.solve()
    assert warm.objective == approx(cold.objective) and warm.objective > first.objective
    assert warm.iterations < cold.iterations / 2


def test_exact_answers_are_fractions_of_any_length():
    text = f"Minimize\n x\nSubject To\n 3 x >= 0.1{'0' * 5000}1\nEnd"
    exact = Model.read(io.StringIO(text), exact=True).solve(exact=True).exact
    assert exact.objective == exact.values[0] == (Fraction(1, 10) + Fraction(1, 10**5002)) / 3
    assert (exact.duals, exact.ray) == ((Fraction(1, 3),), None)
    assert Model([0.1], column_lower=1).solve(exact=True).exact.objective == Fraction(0.1)


def test_the_keywords_are_all_the_solvers_options(workshop):
    with pytest.raises(TypeError, match="no option `tempo`") as refusal:
        workshop.solve(tempo=None)
    assert set(str(refusal.value).split("the options are ")[1].split(", ")) == set(
        etalu.Options.__annotations__
    )
    assert workshop.solve(
        simd=True, scaling=False, iteration_limit=1e6, time_limit=inf, seed=None
    ).objective == approx(2200)


@pytest.mark.parametrize(
    "options", [{"pricing": "best"}, {"time_limit": -1}, {"threads": 0}, {"feasibility_tolerance": 1}]
)
def test_a_bad_option_is_named(workshop, options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} cannot be"):
        workshop.solve(**options)


def test_options_take_effect_for_one_solve(covering):
    model = covering(80)
    stopped = model.solve(iteration_limit=3)
    assert (stopped.status, stopped.iterations) == (Status.ITERATION_LIMIT, 3)
    assert model.solve().status is Status.OPTIMAL
    assert covering(80).solve(time_limit=0).status is Status.TIME_LIMIT
    interior = covering(80).solve(algorithm="interior-point", crossover=False)
    assert (interior.statistics.method, interior.basis) == ("interior-point", None)
