"""The outcome of a solve."""

from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Numbers, read_only
from ._basis import Basis


class Status(str, Enum):
    """How a solve ended. The first three are said only with a certificate that has been checked."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time-limit"
    ITERATION_LIMIT = "iteration-limit"
    INTERRUPTED = "interrupted"
    NUMERICAL_FAILURE = "numerical-failure"

    def __str__(self) -> str:
        return self.value


# Calling the enum takes as long as a pivot.
_STATUSES = {status.value: status for status in Status}


class Accuracy(NamedTuple):
    """The largest violations of an optimum's conditions, and its duality gap, in the model's units."""

    primal_violation: float
    dual_violation: float
    gap: float


@dataclass(frozen=True)
class Statistics:
    """Counts that are the same on every run with the same model, options and number of threads."""

    method: str
    iterations: int
    degenerate_pivots: int
    refactorizations: int
    interior_point_iterations: int
    first_order_steps: int
    crossover_pushes: int
    work: int


class ExactSolution:
    """The numbers of a `Solution` as fractions. Those that its status does not call for are None."""

    def __init__(self, objective: str | None, values: list[str], *evidence: list[str] | None) -> None:
        self._objective, self._values = objective, values
        self._duals, self._farkas, self._ray = evidence

    @cached_property
    def objective(self) -> Fraction | None:
        return None if self._objective is None else _fraction(self._objective)

    @cached_property
    def values(self) -> tuple[Fraction, ...]:
        return tuple(map(_fraction, self._values))

    @cached_property
    def duals(self) -> tuple[Fraction, ...] | None:
        return _fractions(self._duals)

    @cached_property
    def farkas(self) -> tuple[Fraction, ...] | None:
        return _fractions(self._farkas)

    @cached_property
    def ray(self) -> tuple[Fraction, ...] | None:
        return _fractions(self._ray)

    def __reduce__(self) -> tuple[Any, ...]:
        return ExactSolution, (self._objective, self._values, self._duals, self._farkas, self._ray)


def _fraction(text: str) -> Fraction:
    # `int` refuses a text of more than 4,300 digits.
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))


def _fractions(texts: list[str] | None) -> tuple[Fraction, ...] | None:
    return None if texts is None else tuple(map(_fraction, texts))


class Solution:
    """The status of a solve, and the basic solution at which it ended.

    The arrays are read-only and in the order that the model had then. Each is made once, when first read.
    """

    status: Status
    objective: float | None
    """With its constant; None unless the status is optimal."""
    iterations: int
    seconds: float

    def __init__(self, native: _native.Solution) -> None:
        self._native = native
        status, self.objective, self.iterations, self.seconds = native.summary()
        self.status = _STATUSES[status]

    @cached_property
    def values(self) -> Numbers:
        """Of the columns. They are feasible if the status is optimal or unbounded."""
        return read_only(self._native.values())

    @cached_property
    def reduced_costs(self) -> Numbers:
        """`costs - matrix.T @ duals`."""
        return read_only(self._native.reduced_costs())

    @cached_property
    def activities(self) -> Numbers:
        """`matrix @ values`."""
        return read_only(self._native.activities())

    @cached_property
    def duals(self) -> Numbers:
        """For each row, the objective's rate of change with the row's bound, in either sense."""
        return read_only(self._native.duals())

    @cached_property
    def farkas(self) -> Numbers | None:
        """The proof of infeasibility, unless `crossed_bounds` is.

        It has a multiplier y for each row, positive where the lower bound is used, such that the row bounds
        force `y @ matrix @ x` above the most that the column bounds allow.
        """
        farkas = self._native.farkas()
        return None if farkas is None else read_only(farkas)

    @cached_property
    def crossed_bounds(self) -> tuple[str, int] | None:
        """`"column"` or `"row"`, and the index of the first whose lower bound exceeds its upper one."""
        return self._native.crossed_bounds()

    @cached_property
    def ray(self) -> Numbers | None:
        """If unbounded, a direction over the columns that stays feasible and improves the objective."""
        ray = self._native.ray()
        return None if ray is None else read_only(ray)

    @cached_property
    def basis(self) -> Basis | None:
        """None if the solve ended without crossover."""
        codes = self._native.basis()
        return None if codes is None else Basis(*codes)

    @cached_property
    def exact(self) -> ExactSolution | None:
        """The verdict in fractions, if `exact=True` asked for it and no limit came first."""
        fractions = self._native.fractions()
        return None if fractions is None else ExactSolution(*fractions)

    @cached_property
    def accuracy(self) -> Accuracy | None:
        accuracy = self._native.accuracy()
        return None if accuracy is None else Accuracy(*accuracy)

    @cached_property
    def statistics(self) -> Statistics:
        return Statistics(**self._native.statistics())

    @cached_property
    def remark(self) -> str | None:
        """The cause of a numerical failure, or a bound that holds only within the tolerance."""
        return self._native.remark

    def __getstate__(self) -> dict[str, Any]:
        lazy = [name for name, member in vars(Solution).items() if isinstance(member, cached_property)]
        return {name: getattr(self, name) for name in [*Solution.__annotations__, *lazy]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            setattr(self, name, read_only(value) if isinstance(value, np.ndarray) else value)

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {self.objective!r}"
        return f"<etalu.Solution: {self.status}{objective}, {self.iterations} pivots>"
