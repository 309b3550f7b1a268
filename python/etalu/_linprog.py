"""SciPy's `linprog`, on etalu."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Numbers, is_sparse, numbers
from ._basis import Basis, BasisStatus
from ._model import Model
from ._options import settings
from ._progress import Progress
from ._solution import Solution, Status


class _Result(dict[str, Any]):
    """Stands in for `OptimizeResult` where there is no SciPy."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


try:
    from scipy.optimize import OptimizeResult, OptimizeWarning
except ImportError:
    OptimizeResult, OptimizeWarning = _Result, UserWarning

_ALGORITHMS = {
    "highs": "auto",
    "highs-ds": "dual",
    "highs-ipm": "interior-point",
    "simplex": "primal",
    "revised simplex": "primal",
    **{name: name for name in ("auto", "dual", "primal", "interior-point", "first-order")},
}

_OPTION_NAMES = {
    "maxiter": "iteration_limit",
    "primal_feasibility_tolerance": "feasibility_tolerance",
    "dual_feasibility_tolerance": "optimality_tolerance",
    "simplex_dual_edge_weight_strategy": "pricing",
}

_PRICING_RULES = {"steepest": "steepest-edge", "steepest-devex": "auto"}

# Crossover makes the first of no account, and the others are for integer programs.
_IDLE_OPTIONS = ("ipm_optimality_tolerance", "mip_rel_gap", "mip_max_nodes")

_OUTCOMES = {
    Status.OPTIMAL: (0, "Optimization terminated successfully."),
    Status.TIME_LIMIT: (1, "Time limit reached."),
    Status.ITERATION_LIMIT: (1, "Iteration limit reached."),
    Status.INTERRUPTED: (1, "Iteration limit reached."),
    Status.INFEASIBLE: (2, "The problem is infeasible."),
    Status.UNBOUNDED: (3, "The problem is unbounded."),
    Status.NUMERICAL_FAILURE: (4, "Numerical difficulties encountered."),
}

_NONNEGATIVE = (0, None)

# A guess this near a bound, relative to its size, is taken to rest on it.
_ON_BOUND = 1e-9


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = _NONNEGATIVE,
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
    *,
    basis: Basis | None = None,
) -> Any:
    """Minimises `c @ x` subject to `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and the `bounds`.

    The arguments and the result are those of `scipy.optimize.linprog` with a HiGHS method. `options` may also
    hold those of `Model.solve`. The result gains a `basis`, which starts a later call warm. So does a vertex
    as `x0`, though less well.
    """
    if not isinstance(method, str) or method.lower() not in _ALGORITHMS:
        raise ValueError(f"unknown method {method!r}; the methods are {', '.join(_ALGORITHMS)}")
    if callback is not None:
        raise NotImplementedError("linprog takes no callback, as in SciPy; etalu.Model.solve does")
    algorithm, given = _ALGORITHMS[method.lower()], dict(options or {})
    if not given.pop("relax_integrality", False) and integrality is not None and np.any(integrality):
        if algorithm == "auto":
            raise ValueError(
                "etalu solves no integer programs; options={'relax_integrality': True} relaxes one"
            )
        # In SciPy, to name a method for linear programs is to ask for the relaxation.
        warnings.warn(f"method {method!r} ignores `integrality`", OptimizeWarning, stacklevel=2)
    keywords = _keywords(given, algorithm)

    costs = _squeezed("c", c)
    if not len(costs):
        raise ValueError("c must have at least one cost")
    (inequalities, most), (equations, totals) = _rows("ub", A_ub, b_ub, costs), _rows("eq", A_eq, b_eq, costs)
    lower: Numbers | float = 0.0
    upper: Numbers | float = np.inf
    if bounds is not _NONNEGATIVE:
        lower, upper = _bounds(bounds, len(costs))
        if lower.max() == np.inf or upper.min() == -np.inf:
            return _result(None, len(most), 0, 0, *_OUTCOMES[Status.INFEASIBLE])
    row_upper = np.concatenate((most, totals))
    row_lower = row_upper.copy()
    row_lower[: len(most)] = -np.inf
    matrix = _stacked(inequalities, equations)
    model = Model(
        costs, matrix, row_lower=row_lower, row_upper=row_upper, column_lower=lower, column_upper=upper
    )
    if basis is not None:
        model.basis = basis
    elif x0 is not None:
        point = _squeezed("x0", x0)
        if len(point) != len(costs) or not np.isfinite(point).all():
            raise ValueError(f"x0 must have a finite number for each of the {len(costs)} variables")
        model.basis = Basis(_resting(point, lower, upper), _resting(matrix @ point, row_lower, row_upper))

    solution = model.solve(**keywords)
    status, message = _OUTCOMES[solution.status]
    if solution.remark is not None:
        message += f" Note that {solution.remark}."
    parts = _optimum(solution, row_upper, lower, upper) if status == 0 else None
    result = _result(parts, len(most), *_iterations(solution, algorithm), status, message)
    result["fun"], result["basis"] = solution.objective, solution.basis
    return result


def _keywords(options: dict[str, Any], algorithm: str) -> dict[str, Any]:
    """Those for `Model.solve`. As in SciPy, an option that will not do is left out with a warning."""
    keywords: dict[str, Any] = {"algorithm": algorithm}
    for name, value in options.items():
        try:
            if name == "disp":
                if value not in (True, False, None):
                    raise ValueError("it must be True or False")
                keywords["log"] = bool(value)
            elif name in _IDLE_OPTIONS:
                if value is not None and value < 0:
                    raise ValueError("it cannot be negative")
            else:
                own = {_OPTION_NAMES.get(name, name): _PRICING_RULES.get(value, value)}
                for setting in settings(own):
                    _native.check_option(*setting)
                keywords.update(own)
        except (TypeError, ValueError) as error:
            warnings.warn(f"the option {name!r} is ignored: {error}", OptimizeWarning, stacklevel=3)
    limit = keywords.get("iteration_limit")
    if keywords["algorithm"] == "interior-point" and limit is not None:
        # etalu's own limit counts only pivots.
        def is_at_limit(progress: Progress) -> bool:
            return progress.stage == "interior-point" and progress.iterations >= float(limit)

        keywords["callback"] = is_at_limit
    return keywords


def _numbers(name: str, given: object) -> Numbers:
    if type(given) is not np.ndarray and is_sparse(given):
        raise TypeError(f"{name} must be dense")
    return numbers(name, given)


def _squeezed(name: str, given: object) -> Numbers:
    array = _numbers(name, given)
    if array.ndim != 1 and array.squeeze().ndim > 1:
        raise ValueError(f"{name} must have one dimension, not the shape {array.shape}")
    return array.reshape(-1)


def _rows(kind: str, matrix: Any, sides: object, costs: Numbers) -> tuple[Any, Numbers]:
    if matrix is None:
        matrix = np.empty((0, len(costs)))
    elif not is_sparse(matrix):
        matrix = numbers(f"A_{kind}", matrix)
    vector = np.empty(0) if sides is None else _squeezed(f"b_{kind}", sides)
    shape = len(vector), len(costs)
    if matrix.shape != shape:
        raise ValueError(f"A_{kind} has the shape {matrix.shape}; b_{kind} and c call for {shape}")
    return matrix, vector


def _stacked(top: Any, bottom: Any) -> Any:
    if not bottom.shape[0] or not top.shape[0]:
        return bottom if bottom.shape[0] else top
    if is_sparse(top) or is_sparse(bottom):
        from scipy.sparse import csr_array, vstack

        return vstack((csr_array(top), csr_array(bottom)), format="csr")
    return np.concatenate((top, bottom))


def _bounds(bounds: object, count: int) -> tuple[Numbers, Numbers]:
    """None, which has become NaN, stands for no bound."""
    pairs = _numbers("bounds", () if bounds is None else bounds)
    if not pairs.size:
        pairs = np.array([0, np.inf])
    if pairs.shape != (count, 2):
        if pairs.shape not in ((2,), (1, 2), (2, 1)):
            raise ValueError(f"bounds must be one pair or {count} pairs, and have the shape {pairs.shape}")
        pairs = pairs.reshape(1, 2).repeat(count, axis=0)
    return np.fmax(pairs[:, 0], -np.inf), np.fmin(pairs[:, 1], np.inf)


def _resting(values: Numbers, lower: Numbers | float, upper: Numbers | float) -> Any:
    margin = _ON_BOUND * (1 + abs(values))
    rests = [values - lower <= margin, upper - values <= margin]
    return np.select(rests, [BasisStatus.LOWER, BasisStatus.UPPER], BasisStatus.BASIC)


def _iterations(solution: Solution, algorithm: str) -> tuple[int, int]:
    """Those of the main method, and those of crossover."""
    if algorithm != "interior-point" and solution._native.is_simplex:
        return solution.iterations, 0
    statistics = solution.statistics
    if statistics.method == "simplex" and not statistics.interior_point_iterations:
        return statistics.iterations, 0
    steps = (
        statistics.first_order_steps
        if statistics.method == "first-order"
        else statistics.interior_point_iterations
    )
    return steps, max(statistics.crossover_pushes, statistics.iterations)


def _optimum(
    solution: Solution, row_upper: Numbers, lower: Numbers | float, upper: Numbers | float
) -> dict[str, Numbers]:
    """In arrays that the caller may change, as SciPy's are."""
    native = solution._native
    x, reduced_costs = native.values(), native.reduced_costs()
    above, below = x - lower, upper - x
    return {
        "x": x,
        "residuals": row_upper - native.activities(),
        "duals": native.duals(),
        "above": above,
        "below": below,
        # Away from a bound, a reduced cost is rounding.
        "at_lower": np.maximum(reduced_costs, 0.0) * (above <= 0),
        "at_upper": np.minimum(reduced_costs, 0.0) * (below <= 0) + 0.0,
    }


def _result(
    parts: dict[str, Numbers] | None,
    inequalities: int,
    nit: int,
    crossover_nit: int,
    status: int,
    message: str,
) -> Any:
    def part(name: str, span: slice = slice(None)) -> Numbers | None:
        return None if parts is None else parts[name][span]

    first, rest = slice(inequalities), slice(inequalities, None)
    slack, con = part("residuals", first), part("residuals", rest)
    return OptimizeResult(
        x=part("x"),
        fun=None,
        slack=slack,
        con=con,
        ineqlin=OptimizeResult(residual=slack, marginals=part("duals", first)),
        eqlin=OptimizeResult(residual=con, marginals=part("duals", rest)),
        lower=OptimizeResult(residual=part("above"), marginals=part("at_lower")),
        upper=OptimizeResult(residual=part("below"), marginals=part("at_upper")),
        status=status,
        success=status == 0,
        message=message,
        nit=nit,
        crossover_nit=crossover_nit,
        basis=None,
    )
