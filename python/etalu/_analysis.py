"""What follows from a verdict, and what a check has found."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from ._arrays import Numbers

if TYPE_CHECKING:
    from ._model import Model


class Ranges(NamedTuple):
    """Some numbers of the model, and how low and how high each can go on its own."""

    values: Numbers
    lower: Numbers
    upper: Numbers


class Ranging(NamedTuple):
    """Within a cost's range the values stay optimal, and within a right-hand side's range the duals do.

    A row's right-hand side is the bound nearest its activity, or both if they are equal.
    """

    costs: Ranges
    right_hand_sides: Ranges


@dataclass(frozen=True)
class Conflict:
    """Bounds of rows and columns that cannot all hold."""

    model: Model
    """The conflict alone, without an objective. Each finite bound in it is a member."""
    rows: list[int]
    """For each row of that model, its index in the whole one."""
    columns: list[int]
    inequalities: list[str]
    """Each member as text, such as `demand: 2 x + y >= 3`."""
    is_irreducible: bool
    """Whether the rest was found feasible without each member."""

    def __str__(self) -> str:
        return "\n".join(self.inequalities)


@dataclass(frozen=True)
class Verification:
    """Whether an answer proves its claim, which is also its truth value. It prints as `etalu verify` does."""

    holds: bool
    objective: float | None
    flaw: str | None
    report: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return self.report
