"""The adapter for PuLP 3 and 4: `problem.solve(ETALU())`."""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter
from typing import Any

import pulp

from ._adapting import KeyedBasis, bounds, integer_refusal, log_to
from ._model import Model
from ._solution import Solution, Status

__all__ = ["ETALU"]

# PuLP 4 returns statistics, and tells the reasons for a stop apart.
_HAS_STATISTICS = hasattr(pulp, "LpSolveStatus")

# For each status, its name in PuLP 3 and in PuLP 4.
_STATUS_NAMES = {
    Status.OPTIMAL: ("LpStatusOptimal", "Optimal"),
    Status.INFEASIBLE: ("LpStatusInfeasible", "Infeasible"),
    Status.UNBOUNDED: ("LpStatusUnbounded", "Unbounded"),
    Status.TIME_LIMIT: ("LpStatusNotSolved", "TimeLimit"),
    Status.ITERATION_LIMIT: ("LpStatusNotSolved", "IterationLimit"),
    Status.INTERRUPTED: ("LpStatusNotSolved", "Interrupted"),
    Status.NUMERICAL_FAILURE: ("LpStatusUndefined", "NumericalError"),
}

# PuLP's own options. The gaps concern only integer programs.
_NOT_ETALUS = ("logPath", "warmStart", "gapRel", "gapAbs")


class ETALU(pulp.LpSolver):
    """Solves a `pulp.LpProblem`, and leaves the `etalu.Model` in its `solverModel`.

    `mip=False` relaxes integer variables, which are otherwise refused. `warmStart=True` starts from the basis
    of the problem's last solve. Other keywords, and `options` such as `["pricing=devex"]`, go to
    `etalu.Model.solve`. `pi` is the objective's rate of change with the right-hand side, in either sense, and
    `slack` is the right-hand side less the activity.
    """

    name = "ETALU"

    def __init__(
        self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, **options: Any
    ) -> None:
        # `toDict` writes this for every solver.
        options.pop("keepFiles", None)
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> ETALU:
        return type(self)(self.mip, self.msg, self.timeLimit, options=list(self.options), **self.optionsDict)

    def actualSolve(self, lp: Any, **options: Any) -> Any:
        return self._solve(lp, bool(self.optionsDict.get("warmStart")), options)

    def actualResolve(self, lp: Any, **options: Any) -> Any:
        return self._solve(lp, True, options)

    def _solve(self, lp: Any, is_warm: bool, overrides: dict[str, Any]) -> Any:
        start = pulp.apis.core.clocks() if _HAS_STATISTICS else None
        if self.mip and (lp.isMIP() or (lp.has_sos() if _HAS_STATISTICS else lp.sos1 or lp.sos2)):
            raise pulp.PulpSolverError(integer_refusal("ETALU(mip=False)"))
        variables, constraints = lp.variables(), _constraints(lp)
        listed = (option.replace("=", " ").split(None, 1) for option in self.options)
        options = {"time_limit": self.timeLimit, **dict(listed), **self.optionsDict, **overrides}
        try:
            model = _model(lp, variables, constraints)
            if is_warm:
                _carry_basis(getattr(lp, "solverModel", None), model)
            with log_to(self.msg, options.get("logPath")) as log:
                own = {name: value for name, value in options.items() if name not in _NOT_ETALUS}
                solution = model.solve(log=log, **own)
        except (TypeError, ValueError) as error:
            raise pulp.PulpSolverError(f"etalu: {error}") from error
        lp.solverModel = model
        _assign(solution, variables, list(constraints.values()))

        old_name, new_name = _STATUS_NAMES[solution.status]
        if _HAS_STATISTICS:
            is_optimal = solution.status is Status.OPTIMAL
            return self.buildStats(lp, pulp.LpSolveStatus[new_name], is_optimal, start=start)
        lp.assignStatus(getattr(pulp, old_name))
        return lp.status


def _constraints(lp: Any) -> dict[str, Any]:
    if _HAS_STATISTICS:
        lp.checkDuplicateConstraints()
        return {constraint.name: constraint for constraint in lp.constraints()}
    # Late versions of PuLP 3 warn at each use of the public mapping, and their list has lost the names.
    return dict(lp._constraints if hasattr(lp, "_constraints") else lp.constraints)


def _model(lp: Any, variables: list[Any], constraints: dict[str, Any]) -> Model:
    # PuLP 4 makes a new object for a variable at each use. PuLP 3 lets two variables share a name.
    key: Callable[[Any], object] = attrgetter("name") if _HAS_STATISTICS else id
    if _HAS_STATISTICS:
        lp.checkDuplicateVars()
    model = Model(sense="maximize" if lp.sense == pulp.LpMaximize else "minimize", name=lp.name)
    columns = {
        key(variable): model.add_column(name=variable.name, **bounds(variable.lowBound, variable.upBound))
        for variable in variables
    }
    for name, constraint in constraints.items():
        terms = [(columns[key(variable)], value) for variable, value in constraint.items()]
        model.add_row(terms, name=name, **bounds(constraint.getLb(), constraint.getUb()))
    if lp.objective is not None:
        model.constant = lp.objective.constant
        for variable, cost in lp.objective.items():
            model.set_costs(columns[key(variable)], float(cost))
    return model


def _carry_basis(old: object, model: Model) -> None:
    if isinstance(old, Model) and (basis := old.basis) is not None:
        keyed = KeyedBasis(basis, old.column_names, old.row_names)
        model.basis = keyed.carried(model.column_names, model.row_names)


def _assign(solution: Solution, variables: list[Any], constraints: list[Any]) -> None:
    """As with CBC, the numbers are those of the last basis, whatever the status."""
    columns = zip(variables, solution.values.tolist(), solution.reduced_costs.tolist(), strict=True)
    for variable, value, reduced_cost in columns:
        variable.varValue, variable.dj = value, reduced_cost
    rows = zip(constraints, solution.activities.tolist(), solution.duals.tolist(), strict=True)
    for constraint, activity, dual in rows:
        constraint.slack, constraint.pi = 0.0 - float(constraint.constant) - activity, dual


# This lets `getSolver`, and so saved settings, find it.
if hasattr(pulp.apis, "addSolver"):
    pulp.apis.addSolver(ETALU)
else:
    pulp.apis._all_solvers.append(ETALU)
