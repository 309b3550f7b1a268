"""The adapter for linopy and PyPSA: call `register()`, then solve with `solver_name="etalu"`."""

from __future__ import annotations

import enum
from pathlib import Path
from typing import Any

import numpy as np
from linopy import constants, solvers

from ._adapting import integer_refusal, log_to
from ._arrays import Numbers
from ._model import Model
from ._solution import Solution, Status

__all__ = ["Etalu", "register"]

# linopy's status and termination condition. It calls a limit `ok` only with a solution to load.
_OUTCOMES = {
    Status.OPTIMAL: ("ok", "optimal"),
    Status.INFEASIBLE: ("warning", "infeasible"),
    Status.UNBOUNDED: ("warning", "unbounded"),
    Status.TIME_LIMIT: ("warning", "time_limit"),
    Status.ITERATION_LIMIT: ("warning", "iteration_limit"),
    Status.INTERRUPTED: ("aborted", "user_interrupt"),
    Status.NUMERICAL_FAILURE: ("error", "internal_solver_error"),
}


def register() -> None:
    """Makes `"etalu"` one of linopy's solvers. The default solver stays as it is."""
    if "etalu" in solvers.available_solvers:
        return
    # linopy finds a solver's class through an enum, which cannot grow, and a name in its own module.
    members = {member.name: member.value for member in solvers.SolverName} | {Etalu.__name__: "etalu"}
    namespace = vars(solvers)
    namespace["SolverName"] = enum.Enum("SolverName", members, module=solvers.__name__)
    namespace[Etalu.__name__] = Etalu
    namespace["_SOLVER_PROBE_ORDER"] += ("etalu",)
    for listing in (solvers.available_solvers, solvers.licensed_solvers):
        listing.refresh()


class Etalu(solvers.Solver):
    """Takes the model from memory, whatever the `io_api`, and leaves an `etalu.Model` in `solver_model`.

    The options go to `etalu.Model.solve`, but for `relax_integrality` and `log_to_console`.
    """

    display_name = "etalu"
    features = frozenset({solvers.SolverFeature.DIRECT_API, solvers.SolverFeature.SOLUTION_FILE_NOT_NEEDED})

    @classmethod
    def is_available(cls) -> bool:
        return True

    def _build_file(self, **keywords: Any) -> None:
        # Unless it is given a name, linopy makes an empty file, which it removes by the name kept here.
        self._problem_fn = keywords.get("problem_fn")
        if self.io_api is not None or not (self._problem_fn is None or self._problem_fn.exists()):
            super()._build_file(**keywords)
        self._build_direct()

    def _build_direct(self, **keywords: Any) -> None:
        model = self.model
        if (len(model.integers) or len(model.binaries)) and not self.options.get("relax_integrality"):
            raise ValueError(integer_refusal("the option relax_integrality=True"))
        parts, rows = model.matrices, {}
        if parts.A is not None:
            rows["row_lower"] = np.where(parts.sense == "<", -np.inf, parts.b)
            rows["row_upper"] = np.where(parts.sense == ">", np.inf, parts.b)
        self.solver_model = Model(
            parts.c,
            parts.A,
            column_lower=parts.lb,
            column_upper=parts.ub,
            sense="maximize" if model.objective.sense == "max" else "minimize",
            **rows,  # type: ignore[arg-type]
        )
        self.sense = model.sense
        self._cache_model_labels(model)

    def _run_direct(
        self,
        solution_fn: Path | None = None,
        log_fn: Path | None = None,
        warmstart_fn: Path | None = None,
        basis_fn: Path | None = None,
        **keywords: Any,
    ) -> Any:
        model, options = self.solver_model, dict(self.options)
        options.pop("relax_integrality", None)
        if solution_fn or warmstart_fn or basis_fn:
            # linopy's labels, so that a file fits another model with the same ones.
            model.column_names = (f"x{label}" for label in self._vlabels)
            model.row_names = (f"c{label}" for label in self._clabels)
        if warmstart_fn:
            model.read_basis(warmstart_fn)
        with log_to(options.pop("log", False) or options.pop("log_to_console", False), log_fn) as log:
            options.pop("log_to_console", None)
            solution = model.solve(log=log, **options)
        if basis_fn and model.basis is not None:
            model.write_basis(basis_fn)
        if solution_fn and solution.status is Status.OPTIMAL:
            model.write_solution(solution_fn)
        report = constants.SolverReport(
            runtime=solution.seconds,
            simplex_iterations=solution.iterations,
            barrier_iterations=solution.statistics.interior_point_iterations,
        )
        status = constants.Status.process(*_OUTCOMES[solution.status])
        return self._make_result(status, self._by_label(solution), solver_model=model, report=report)

    def _by_label(self, solution: Solution) -> Any:
        if solution.objective is None:
            return constants.Solution()
        values = _spread(solution.values, self._vlabels, self._n_vars)
        return constants.Solution(
            values, _spread(solution.duals, self._clabels, self._n_cons), solution.objective
        )


def _spread(numbers: Numbers, labels: Any, count: int) -> Numbers:
    """A label that is masked has no number."""
    spread = np.full(count, np.nan)
    spread[labels] = numbers
    return spread
