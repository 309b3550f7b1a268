"""The interface for optlang and COBRApy: `model.solver = etalu.optlang`.

Every change goes straight to one `etalu.Model`, so each solve starts warm. optlang wants all classes of an
interface in one module.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from optlang import interface, symbolics
from optlang.container import Container

from . import _native
from ._adapting import bounds, integer_refusal
from ._model import Model as LinearProgram
from ._options import settings
from ._solution import Solution, Status

__all__ = ["Configuration", "Constraint", "Model", "Objective", "Variable"]

_STATUSES = {
    Status.OPTIMAL: interface.OPTIMAL,
    Status.INFEASIBLE: interface.INFEASIBLE,
    Status.UNBOUNDED: interface.UNBOUNDED,
    Status.TIME_LIMIT: interface.TIME_LIMIT,
    Status.ITERATION_LIMIT: interface.ITERATION_LIMIT,
    Status.INTERRUPTED: interface.INTERRUPTED,
    Status.NUMERICAL_FAILURE: interface.NUMERIC,
}

_DEFAULT_TOLERANCE = 1e-7

# From this verbosity on, optlang asks for a solver's normal output.
_LOGGING_VERBOSITY = 2


class _Placed:
    """A variable or a constraint."""

    problem: Any
    _index: int
    """Its column or row, while it is in a problem."""

    def _solved(self, numbers: str) -> float | None:
        if self.problem is None or self.problem._solution is None:
            return None
        return float(self.problem._numbers(numbers)[self._index])


class Variable(_Placed, interface.Variable):
    @property
    def type(self) -> Any:
        return self._type

    @type.setter
    def type(self, value: str) -> None:
        interface.Variable.type.fset(self, value)
        if self.problem is not None:
            self.problem._note_type(self)
            self.set_bounds(self.lb, self.ub)

    def _get_primal(self) -> float | None:
        return self._solved("values")

    @property
    def dual(self) -> float | None:
        return self._solved("reduced_costs")


class _Linear(interface.OptimizationExpression):
    """While it is in a problem, its terms are what counts. Its expression, slow to build, follows."""

    _terms: dict[Variable, float]
    _constant = 0.0
    _expression: Any
    _is_expression_stale = False

    def _get_expression(self) -> Any:
        if self._is_expression_stale:
            terms = [
                symbolics.mul((symbolics.Real(value), variable)) for variable, value in self._terms.items()
            ]
            self._expression = symbolics.add(terms) if terms else symbolics.Zero
            if self._constant:
                self._expression += self._constant
            self._is_expression_stale = False
        return self._expression

    def _parse(self) -> None:
        """Takes the terms from the expression."""
        expression = self.expression
        parsed = _linear_parts(expression) or _linear_parts(expression.expand())
        if parsed is None:
            raise ValueError(f"etalu solves linear programs, and {self.name} is not linear: {expression}")
        self._constant, self._terms = parsed

    def _updated_problem(self) -> Any:
        if self.problem is not None:
            self.problem.update()
        if self.problem is None:
            raise ValueError(f"{self.name} must be in a model for its coefficients to be read or set")
        return self.problem

    def get_linear_coefficients(self, variables: Iterable[Variable]) -> dict[Variable, float]:
        self._updated_problem()
        return {variable: self._terms.get(variable, 0.0) for variable in variables}

    def set_linear_coefficients(self, coefficients: Mapping[Variable, float]) -> None:
        problem = self._updated_problem()
        for variable in coefficients:
            if variable.problem is not problem:
                raise ValueError(f"the variable {variable.name} is not in the model of {self.name}")
        self._is_expression_stale = True
        for variable, value in coefficients.items():
            self._store(variable, float(value))
            if value:
                self._terms[variable] = float(value)
            else:
                self._terms.pop(variable, None)

    def _store(self, variable: Variable, value: float) -> None:
        raise NotImplementedError

    def _replace(self, expression: Any) -> Any:
        if self.problem is None:
            self._expression = expression
            return self
        problem, replacement = self._updated_problem(), _Linear(expression, name=self.name, sloppy=True)
        replacement._parse()
        problem._add_missing(replacement._terms)
        self.set_linear_coefficients(dict.fromkeys(self._terms, 0.0) | replacement._terms)
        self._constant = replacement._constant
        return self

    def __iadd__(self, other: Any) -> Any:
        return self._replace(self.expression + other)

    def __isub__(self, other: Any) -> Any:
        return self._replace(self.expression - other)

    def __imul__(self, other: Any) -> Any:
        return self._replace(self.expression * other)

    def __itruediv__(self, other: Any) -> Any:
        return self._replace(self.expression / other)


def _linear_parts(expression: Any) -> tuple[float, dict[Variable, float]] | None:
    """The constant and the terms, if it is a plain sum of them."""
    constant, terms = 0.0, {}
    for factor, coefficient in expression.as_coefficients_dict().items():
        if isinstance(factor, Variable):
            if coefficient != 0:
                terms[factor] = float(coefficient)
        elif getattr(factor, "free_symbols", None):
            return None
        else:
            constant += float(factor * coefficient)
    return constant, terms


class Constraint(_Placed, _Linear, interface.Constraint):
    _INDICATOR_CONSTRAINT_SUPPORT = False

    @property
    def lb(self) -> Any:
        return self._lb

    @lb.setter
    def lb(self, value: Any) -> None:
        self._check_valid_lower_bound(value)
        self._store_bounds(value, getattr(self, "_ub", None))

    @property
    def ub(self) -> Any:
        return self._ub

    @ub.setter
    def ub(self, value: Any) -> None:
        self._check_valid_upper_bound(value)
        self._store_bounds(self._lb, value)

    @property
    def primal(self) -> float | None:
        activity = self._solved("activities")
        return None if activity is None else activity + self._constant

    @property
    def dual(self) -> float | None:
        return self._solved("duals")

    def _row_bounds(self, lower: Any, upper: Any) -> dict[str, Any]:
        return {side: bound - self._constant for side, bound in bounds(lower, upper).items()}

    def _store_bounds(self, lower: Any, upper: Any) -> None:
        if self.problem is not None:
            self.problem.problem.set_row_bounds(self._index, **self._row_bounds(lower, upper))
        self._lb, self._ub = lower, upper

    def _store(self, variable: Variable, value: float) -> None:
        self.problem.problem.set_coefficient(self._index, variable._index, value)

    def _replace(self, expression: Any) -> Constraint:
        super()._replace(expression)
        self._store_bounds(self._lb, self._ub)
        return self


class Objective(_Linear, interface.Objective):
    @property
    def value(self) -> float | None:
        """None unless the last solve ended at an optimum."""
        solution = None if self.problem is None else self.problem._solution
        return None if solution is None else solution.objective

    def _store(self, variable: Variable, value: float) -> None:
        self.problem.problem.set_costs(variable._index, value)


def _setting(name: str) -> Any:
    """A property, as optlang copies a configuration by those."""
    return property(
        lambda self: self._values[name], lambda self, value: self._values.__setitem__(name, value)
    )


class Configuration(interface.MathematicalProgrammingConfiguration):
    """`options` holds further keywords of `etalu.Model.solve`. Only a model's first solve presolves."""

    verbosity = _setting("verbosity")
    timeout = _setting("timeout")
    presolve = _setting("presolve")
    relax_integrality = _setting("relax_integrality")
    options = _setting("options")

    def __init__(
        self, problem: Any = None, tolerances: Mapping[str, float] | None = None, **given: Any
    ) -> None:
        defaults = {"verbosity": 0, "timeout": None, "presolve": True, "relax_integrality": False}
        self._values: dict[str, Any] = {**defaults, **given, "options": dict(given.get("options", {}))}
        self._tolerances = dict.fromkeys(("feasibility", "optimality"), _DEFAULT_TOLERANCE)
        super().__init__(problem=problem)
        for name in self._tolerances.keys() & (tolerances or {}).keys():
            setattr(self.tolerances, name, (tolerances or {})[name])

    def _tolerance_functions(self) -> dict[str, tuple[Callable[[], float], Callable[[float], None]]]:
        def functions(name: str) -> tuple[Callable[[], float], Callable[[float], None]]:
            def assign(value: float) -> None:
                _native.check_option(*settings({f"{name}_tolerance": value})[0])
                self._tolerances[name] = value

            return lambda: self._tolerances[name], assign

        return {name: functions(name) for name in self._tolerances}

    def _keywords(self) -> dict[str, Any]:
        values = self._values
        return {
            "log": values["verbosity"] >= _LOGGING_VERBOSITY,
            "time_limit": values["timeout"],
            "presolve": bool(values["presolve"]),
            "feasibility_tolerance": self._tolerances["feasibility"],
            "optimality_tolerance": self._tolerances["optimality"],
            **values["options"],
        }

    def __getstate__(self) -> dict[str, Any]:
        return {**self._values, "tolerances": self._tolerances}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Configuration.__init__(self, **state)


class Model(interface.Model):
    """`problem` is the `etalu.Model`. The numbers of a solve stay readable through later changes."""

    _variables: Any
    _constraints: Any
    _objective: Any

    def _initialize_problem(self) -> None:
        self.problem = LinearProgram()
        self._solution: Solution | None = None
        self._lists: dict[str, list[float]] = {}
        self._integers: set[Variable] = set()
        self._objective._parse()

    def _initialize_model_from_problem(self, problem: Any) -> None:
        raise TypeError("this interface takes no existing problem; use Model.clone or Model.from_json")

    @property
    def objective(self) -> Any:
        return self._objective

    @objective.setter
    def objective(self, objective: Objective) -> None:
        if not isinstance(objective, Objective):
            raise TypeError(f"expected an Objective of etalu's interface, not {type(objective)}")
        self.update()
        old, old_terms = self._objective, self._objective._terms
        objective._parse()
        self._add_missing(objective._terms)
        costs = dict.fromkeys(old_terms, 0.0) | objective._terms
        self.problem.set_costs([variable._index for variable in costs], list(costs.values()))
        old.problem, objective.problem, self._objective = None, self, objective

    def _add_missing(self, variables: Iterable[Variable]) -> None:
        missing = [variable for variable in variables if variable.problem is not self]
        self._add_variables(sorted(missing, key=lambda variable: variable.name))

    def _add_variables(self, variables: Iterable[Variable]) -> None:
        for variable in variables:
            index = self.problem.add_column(**bounds(variable.lb, variable.ub))
            try:
                super()._add_variables([variable])
            except Exception:
                self.problem.remove_columns(index)
                raise
            variable._index = index
            self._note_type(variable)

    def _note_type(self, variable: Variable) -> None:
        (self._integers.discard if variable.type == "continuous" else self._integers.add)(variable)

    def _add_constraints(self, constraints: Iterable[Constraint], sloppy: bool = False) -> None:
        for constraint in constraints:
            constraint._parse()
            self._add_missing(constraint._terms)
            terms = [(variable._index, value) for variable, value in constraint._terms.items()]
            index = self.problem.add_row(terms, **constraint._row_bounds(constraint.lb, constraint.ub))
            try:
                self._constraints.append(constraint)
            except Exception:
                self.problem.remove_rows(index)
                raise
            constraint._index, constraint.problem = index, self

    def _set_variable_bounds_on_problem(self, var_lb: list[Any], var_ub: list[Any]) -> None:
        for variable in dict.fromkeys(variable for variable, _ in var_lb + var_ub):
            if variable.problem is self:
                self.problem.set_column_bounds(variable._index, **bounds(variable.lb, variable.ub))

    def _remove_variables(self, variables: Iterable[Variable]) -> None:
        removed = set(variables)
        self._remove(removed, self._variables, self.problem.remove_columns, ("values", "reduced_costs"))
        self._integers -= removed
        for variable in removed:
            del self._variables_to_constraints_mapping[variable.name]
        for linear in (self._objective, *self._constraints):
            for variable in linear._terms.keys() & removed:
                del linear._terms[variable]
                linear._is_expression_stale = True

    def _remove_constraints(self, constraints: Iterable[Constraint]) -> None:
        self._remove(set(constraints), self._constraints, self.problem.remove_rows, ("activities", "duals"))

    def _remove(
        self,
        removed: set[Any],
        container: Container,
        remove: Callable[[list[int]], None],
        numbers: tuple[str, str],
    ) -> None:
        for item in removed:
            if item.problem is not self:
                raise LookupError(f"{item.name} is not in the model")
        kept = [item for item in container if item not in removed]
        for name in numbers if self._solution is not None else ():
            old = self._numbers(name)
            self._lists[name] = [old[item._index] for item in kept]
        remove([item._index for item in removed])
        container.clear()
        container.extend(kept)
        for index, item in enumerate(kept):
            item._index = index
        for item in removed:
            item.problem = None

    def optimize(self) -> str:
        self.update()
        if self._integers and not self.configuration.relax_integrality:
            raise ValueError(integer_refusal("configuration.relax_integrality = True"))
        self._store_direction()
        self._solution, self._lists = self.problem.solve(**self.configuration._keywords()), {}
        status: str = _STATUSES[self._solution.status]
        self._status = status
        return status

    def _store_direction(self) -> None:
        """And the constant. optlang changes both without a word to the model."""
        self.problem.sense = "maximize" if self._objective.direction == "max" else "minimize"
        self.problem.constant = self._objective._constant

    def _numbers(self, name: str) -> list[float]:
        """Those of the last solve, with zero for what has been added since."""
        if name not in self._lists:
            self._lists[name] = [] if self._solution is None else getattr(self._solution, name).tolist()
        numbers = self._lists[name]
        count = len(self._variables if name in ("values", "reduced_costs") else self._constraints)
        numbers.extend([0.0] * (count - len(numbers)))
        return numbers

    def _get_primal_values(self) -> list[float]:
        return self._numbers("values")

    def _get_reduced_costs(self) -> list[float]:
        return self._numbers("reduced_costs")

    def _get_shadow_prices(self) -> list[float]:
        return self._numbers("duals")

    @property
    def is_integer(self) -> bool:
        self.update()
        return bool(self._integers) and not self.configuration.relax_integrality

    def to_lp(self) -> str:
        self.update()
        self._store_direction()
        named = self.problem.copy()
        named.column_names, named.row_names = self._variables.keys(), self._constraints.keys()
        return str(named._native.write(True)[0].decode())

    def __getstate__(self) -> dict[str, Any]:
        """By index, as building the expressions for optlang's JSON takes far longer."""

        def indexed(linear: _Linear) -> tuple[float, dict[int, float]]:
            return linear._constant, {variable._index: value for variable, value in linear._terms.items()}

        self.update()
        return {
            "name": self.name,
            "variables": [(item.name, item.lb, item.ub, item.type) for item in self._variables],
            "constraints": [(item.name, item.lb, item.ub, indexed(item)) for item in self._constraints],
            "objective": (self._objective.name, self._objective.direction, indexed(self._objective)),
            "configuration": self.configuration.__getstate__(),
            "basis": self.problem.basis,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        def fill(linear: _Linear, constant: float, terms: dict[int, float]) -> None:
            linear._constant = constant
            linear.set_linear_coefficients({variables[index]: value for index, value in terms.items()})

        interface.Model.__init__(self, name=state["name"])
        variables = [Variable(name, lb, ub, kind) for name, lb, ub, kind in state["variables"]]
        self._add_variables(variables)
        for name, lb, ub, form in state["constraints"]:
            constraint = Constraint(symbolics.Zero, name=name, sloppy=True)
            self._add_constraints([constraint])
            fill(constraint, *form)
            constraint._store_bounds(lb, ub)
        name, direction, form = state["objective"]
        self.objective = Objective(symbolics.Zero, name=name, direction=direction, sloppy=True)
        fill(self._objective, *form)
        self.configuration = Configuration(problem=self, **state["configuration"])
        self.problem.basis = state["basis"]
