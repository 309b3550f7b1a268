"""The adapter for CVXPY: `problem.solve(solver=ETALU())`."""

from __future__ import annotations

from typing import Any

import numpy as np
from cvxpy import settings as names
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution as CvxpySolution
from cvxpy.reductions.solution import failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from ._adapting import integer_refusal
from ._arrays import Numbers
from ._model import Model
from ._solution import Solution, Status

__all__ = ["ETALU"]

_STATUSES = {
    Status.OPTIMAL: names.OPTIMAL,
    Status.INFEASIBLE: names.INFEASIBLE,
    Status.UNBOUNDED: names.UNBOUNDED,
    Status.TIME_LIMIT: names.USER_LIMIT,
    Status.ITERATION_LIMIT: names.USER_LIMIT,
    Status.INTERRUPTED: names.USER_LIMIT,
    Status.NUMERICAL_FAILURE: names.SOLVER_ERROR,
}


class ETALU(ConicSolver):
    """Solves a problem that CVXPY can state as a linear program.

    Keywords, here or in `Problem.solve`, go to `etalu.Model.solve`. With CVXPY's `warm_start`, a problem
    starts from the basis of its last solve. `solver_stats.extra_stats` is the `etalu.Solution`.
    """

    BOUNDED_VARIABLES = True
    # So that the refusal is this class's own, and names the remedy.
    MIP_CAPABLE = True
    MI_SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS

    def __init__(self, *, relax_integrality: bool = False, **options: Any) -> None:
        self._options = {"relax_integrality": relax_integrality, **options}

    # CVXPY keeps a problem's compiled form, and its basis, only while the solver stays equal.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, ETALU) and self._options == other._options

    def __hash__(self) -> int:
        return hash(self.name())

    def name(self) -> str:
        return "ETALU"

    def import_solver(self) -> None:
        """It is imported already."""

    def cite(self, data: Any) -> str:
        return "@misc{etalu, title = {etalu: a sparse revised-simplex solver for linear programs}}"

    def apply(self, problem: Any) -> Any:
        data, inverse_data = super().apply(problem)
        data[names.BOOL_IDX] = [int(index[0]) for index in problem.x.boolean_idx]
        data[names.INT_IDX] = [int(index[0]) for index in problem.x.integer_idx]
        return data, inverse_data

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> Solution:
        options = {"log": bool(verbose), **self._options, **solver_opts}
        # CVXPY's own, which it passes on.
        options.pop("use_quad_obj", None)
        if not options.pop("relax_integrality") and (data[names.BOOL_IDX] or data[names.INT_IDX]):
            raise SolverError(integer_refusal("ETALU(relax_integrality=True)"))
        model, cache = _model(data), {} if solver_cache is None else solver_cache
        basis = cache.get(self.name()) if warm_start else None
        if basis is not None and (len(basis.rows), len(basis.columns)) == model.shape:
            model.basis = basis
        solution = model.solve(**options)
        cache[self.name()] = model.basis
        return solution

    def invert(self, solution: Solution, inverse_data: Any) -> Any:
        def by_constraint(multipliers: Numbers) -> Any:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            return utilities.get_dual_values(0.0 - multipliers, utilities.extract_dual_value, constraints)

        status = _STATUSES[solution.status]
        facts = {names.SOLVE_TIME: solution.seconds, names.NUM_ITERS: solution.iterations}
        facts[names.EXTRA_STATS] = solution  # type: ignore[assignment]
        if status not in names.SOLUTION_PRESENT:
            return failure_solution(
                status, facts, {} if solution.farkas is None else by_constraint(solution.farkas)
            )
        # At a limit CVXPY takes the last point, and warns that it may be inaccurate.
        objective = np.nan if solution.objective is None else solution.objective + inverse_data[names.OFFSET]
        values = {inverse_data[self.VAR_ID]: solution.values.copy()}
        return CvxpySolution(status, objective, values, by_constraint(solution.duals), facts)


def _model(data: Any) -> Model:
    """The equations come first, and then the rows with upper bounds."""
    costs, sides = data[names.C], data[names.B]
    lower, upper = (
        np.full(len(costs), absent) if data[key] is None else np.array(data[key], float)
        for key, absent in ((names.LOWER_BOUNDS, -np.inf), (names.UPPER_BOUNDS, np.inf))
    )
    booleans = data[names.BOOL_IDX]
    lower[booleans], upper[booleans] = np.maximum(lower[booleans], 0), np.minimum(upper[booleans], 1)
    row_lower = np.where(np.arange(len(sides)) < data[names.DIMS].zero, sides, -np.inf)
    return Model(
        costs, data[names.A], row_lower=row_lower, row_upper=sides, column_lower=lower, column_upper=upper
    )
