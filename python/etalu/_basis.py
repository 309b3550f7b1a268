"""Which variables are basic, and where the others rest."""

from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import read_only


class BasisStatus(IntEnum):
    """The place of a column, or of a row's activity, in a basic solution."""

    BASIC = 0
    LOWER = 1
    UPPER = 2
    FREE = 3


class Basis:
    """A `BasisStatus` for every column and row. Any statuses will do as a start: the solver mends them."""

    __slots__ = ("columns", "rows")

    def __init__(self, columns: ArrayLike, rows: ArrayLike) -> None:
        self.columns = _statuses("columns", columns)
        self.rows = _statuses("rows", rows)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Basis)
            and np.array_equal(self.columns, other.columns)
            and np.array_equal(self.rows, other.rows)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Basis, (self.columns, self.rows)

    def __repr__(self) -> str:
        return f"Basis(columns={self.columns!r}, rows={self.rows!r})"


def _statuses(what: str, given: ArrayLike) -> NDArray[np.int8]:
    array = np.asarray(given)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise TypeError(f"the {what} of a basis must be a list of BasisStatus")
    statuses = array.astype(np.int8)
    # The solver refuses a code that is no status. Here a large one must not wrap around to one that is.
    if array.dtype != np.int8 and not np.array_equal(statuses, array):
        raise ValueError(f"the {what} of a basis hold a number that is not a BasisStatus")
    return read_only(statuses)
