"""The adapter for Pyomo. Importing it registers `SolverFactory("etalu")`, in both of Pyomo's factories."""

from __future__ import annotations

import datetime
import io
import time
from collections.abc import Sequence
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core.staleflag import StaleFlagManager
from pyomo.network import Port
from pyomo.repn import generate_standard_repn
from pyomo.repn.util import categorize_valid_components

from ._adapting import KeyedBasis, Tee, bounds, integer_refusal
from ._model import Model
from ._native import VERSION
from ._solution import Solution, Status

__all__ = ["Etalu"]

_CONDITIONS = {
    Status.OPTIMAL: TerminationCondition.convergenceCriteriaSatisfied,
    Status.INFEASIBLE: TerminationCondition.provenInfeasible,
    Status.UNBOUNDED: TerminationCondition.unbounded,
    Status.TIME_LIMIT: TerminationCondition.maxTimeLimit,
    Status.ITERATION_LIMIT: TerminationCondition.iterationLimit,
    Status.INTERRUPTED: TerminationCondition.interrupted,
    Status.NUMERICAL_FAILURE: TerminationCondition.error,
}

# Any other active component, such as an SOS constraint or a disjunct, makes it more than a linear program.
_LINEAR_COMPONENTS = {
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression, pyo.ExternalFunction),
    *(pyo.Set, pyo.RangeSet, pyo.Suffix, Port),
}


class _Config(SolverConfig):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.declare("relax_integrality", ConfigValue(False, Bool, "Take integer variables as continuous."))
        self.declare(
            "warm_start", ConfigValue(False, Bool, "Start from the basis of this solver's last solve.")
        )


class _Translation:
    """A Pyomo block as a `Model`, with the variable of each column and the constraint of each row."""

    def __init__(self, block: Any, relaxes_integrality: bool) -> None:
        _, unknown = categorize_valid_components(block, active=True, valid=_LINEAR_COMPONENTS)
        if unknown:
            kinds = ", ".join(sorted(kind.__name__ for kind in unknown))
            raise util.IncompatibleModelError(f"etalu solves linear programs, and this one has: {kinds}")
        self.model, self.columns, self.rows = Model(), ComponentMap(), ComponentMap()
        self._relaxes_integrality = relaxes_integrality
        self.objective = util.get_objective(block)
        if self.objective is not None:
            self.model.sense = "maximize" if self.objective.sense == pyo.maximize else "minimize"
            self.model.constant, terms = self._linear(self.objective, self.objective.expr)
            self.model.set_costs([column for column, _ in terms], [cost for _, cost in terms])
        for constraint in block.component_data_objects(pyo.Constraint, active=True, descend_into=True):
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            constant, terms = self._linear(constraint, body)
            sides = {side: bound - constant for side, bound in bounds(lower, upper).items()}
            self.rows[constraint] = self.model.add_row(terms, **sides)

    def keys(self) -> tuple[list[int], list[int]]:
        """They tell the columns and the rows apart for as long as this holds on to their components."""
        return list(map(id, self.columns)), list(map(id, self.rows))

    def _linear(self, component: Any, expression: Any) -> tuple[float, list[tuple[int, float]]]:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise util.IncompatibleModelError(
                f"etalu solves linear programs, and {component.name} is not linear"
            )
        return form.constant, list(zip(map(self._column, form.linear_vars), form.linear_coefs, strict=True))

    def _column(self, variable: Any) -> int:
        if variable not in self.columns:
            if not (variable.is_continuous() or self._relaxes_integrality):
                raise util.IncompatibleModelError(integer_refusal("relax_integrality=True"))
            self.columns[variable] = self.model.add_column(**bounds(*variable.bounds))
        return int(self.columns[variable])


class _Loader(SolutionLoader):
    def __init__(self, block: Any, translation: _Translation, solution: Solution) -> None:
        self._pyomo_model, self._solution = block, solution
        self._columns, self._rows = translation.columns, translation.rows

    def get_number_of_solutions(self) -> int:
        return int(self._solution.status is Status.OPTIMAL)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return self._pick(self._solution.values, self._columns, vars_to_load, util.NoSolutionError)

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return self._pick(self._solution.reduced_costs, self._columns, vars_to_load, util.NoReducedCostsError)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> Any:
        return dict(self._pick(self._solution.duals, self._rows, cons_to_load, util.NoDualsError).items())

    def _pick(self, numbers: Any, places: Any, wanted: Sequence[Any] | None, error: type[Exception]) -> Any:
        """A variable that no row or objective uses has no number."""
        if not self.get_number_of_solutions():
            raise error()
        known = places if wanted is None else [component for component in wanted if component in places]
        return ComponentMap((component, float(numbers[places[component]])) for component in known)


class Etalu(SolverBase):
    """Solves a linear Pyomo model. `solver_options` go to `etalu.Model.solve`.

    `relax_integrality` and `warm_start` may be given as settings of their own, or among those options.
    """

    CONFIG = _Config()

    _last: _Translation | None = None

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in VERSION.split("-")[0].split("."))

    def solve(self, model: Any, **keywords: Any) -> Any:
        timestamp, start = datetime.datetime.now(datetime.timezone.utc), time.perf_counter()
        config = self.config(value=keywords, preserve_implicit=True)
        timer = config.timer = config.timer or HierarchicalTimer()
        options = {
            "time_limit": config.time_limit,
            "threads": config.threads,
            **config.solver_options.value(),
        }
        StaleFlagManager.mark_all_as_stale()

        translation = _Translation(model, options.pop("relax_integrality", config.relax_integrality))
        if options.pop("warm_start", config.warm_start):
            self._start_warm(translation)
        log = io.StringIO()
        timer.start("solve")
        try:
            solution = translation.model.solve(log=Tee([log, *config.tee]), **options)
        finally:
            timer.stop("solve")

        results = self._results(solution, has_objective=translation.objective is not None)
        results.solution_loader = _Loader(model, translation, solution)
        results.solver_config, results.solver_log = config, log.getvalue()
        if solution.status is not Status.OPTIMAL:
            if config.raise_exception_on_nonoptimal_result:
                raise util.NoOptimalSolutionError()
            if config.load_solutions:
                raise util.NoFeasibleSolutionError()
        elif config.load_solutions:
            results.solution_loader.load_solution()
        results.timing_info.start_timestamp, results.timing_info.timer = timestamp, timer
        results.timing_info.wall_time = time.perf_counter() - start
        return results

    def _start_warm(self, translation: _Translation) -> None:
        last, self._last = self._last, translation
        if last is not None and (basis := last.model.basis) is not None:
            translation.model.basis = KeyedBasis(basis, *last.keys()).carried(*translation.keys())

    def _results(self, solution: Solution, has_objective: bool) -> Any:
        results = Results()
        results.solver_name, results.solver_version = self.name, self.version()
        results.termination_condition = _CONDITIONS[solution.status]
        is_optimal = solution.status is Status.OPTIMAL
        results.solution_status = SolutionStatus.optimal if is_optimal else SolutionStatus.noSolution
        results.incumbent_objective = results.objective_bound = solution.objective if has_objective else None
        results.extra_info.simplex_iteration_count = solution.iterations
        results.timing_info.etalu_time = solution.seconds
        return results


SolverFactory.register("etalu", doc="The etalu solver for linear programs")(Etalu)
