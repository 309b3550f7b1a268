"""A linear program, with what its last solve has left for the next."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import inf
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _files, _native
from ._analysis import Conflict, Ranges, Ranging, Verification
from ._arrays import (
    Numbers,
    canonical,
    compressed,
    is_sparse,
    native_arrays,
    number,
    numbers,
    read_only,
    side,
    vector,
)
from ._basis import Basis
from ._names import Directory, Key, Keys, Terms
from ._options import Options, settings
from ._progress import Audience, Progress, Stream
from ._solution import Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack

Sense: TypeAlias = Literal["minimize", "maximize"]

# Rises when a pickle's content changes. Every earlier one must still load.
_PICKLE_VERSION = 1

# A change by these makes no arrays, whose cost would show in a small warm solve.
_KEY, _NUMBER = (int, str), (float, int)


class Model:
    """Optimise `costs @ x + constant` with `row_lower <= matrix @ x <= row_upper` and the column bounds.

    The matrix is dense or one of SciPy's sparse ones. One number stands for all bounds of its kind, and one
    of size 1e20 or more is infinite. The model copies what it is given.

    A row or column goes by its index or its name. Indices close up after a removal, as in a list.
    A change that fails leaves the model as it was. Each solve starts from the basis of the last.
    """

    __slots__ = ("_columns", "_native", "_rows")

    def __init__(
        self,
        costs: ArrayLike = (),
        matrix: Any = None,
        *,
        row_lower: ArrayLike = -inf,
        row_upper: ArrayLike = inf,
        column_lower: ArrayLike = 0.0,
        column_upper: ArrayLike = inf,
        sense: Sense = "minimize",
        constant: float = 0.0,
        name: str = "",
        row_names: Iterable[str] | None = None,
        column_names: Iterable[str] | None = None,
    ) -> None:
        cost = vector("costs", costs)
        if matrix is None:
            matrix = np.empty((0, len(cost)))
        elif not is_sparse(matrix):
            matrix = numbers("the matrix", matrix)
        if len(matrix.shape) != 2 or matrix.shape[1] != len(cost):
            raise ValueError(f"the matrix has the shape {matrix.shape}, and there are {len(cost)} costs")
        height, width = matrix.shape
        rows = side("row_lower", row_lower, height), side("row_upper", row_upper, height)
        columns = side("column_lower", column_lower, width), side("column_upper", column_upper, width)
        is_maximized = _is_maximized(sense)
        try:
            entries = compressed(matrix) if is_sparse(matrix) else matrix
            self._adopt(_native.Model(is_maximized, cost, entries, columns, rows, height))
        except _native.NotCanonical:
            entries = compressed(canonical(matrix))
            self._adopt(_native.Model(is_maximized, cost, entries, columns, rows, height))
        self.constant, self.name = constant, name
        if row_names is not None:
            self.row_names = row_names
        if column_names is not None:
            self.column_names = column_names

    def _adopt(self, native: _native.Model) -> Model:
        self._native = native
        self._rows = Directory("row", native.row_names)
        self._columns = Directory("column", native.column_names)
        return self

    @classmethod
    def read(cls, source: _files.Source, *, exact: bool = False) -> Model:
        """Reads MPS or LP, plain or compressed. Each doubt, such as a dropped integer marker, is a warning.

        With `exact`, decimals of more than 15 digits are kept whole, for `solve(exact=True)`.
        """
        with _files.opened(source) as (file, name):
            native, doubts = _native.Model.read(file, name, bool(exact))
        _files.warn(name, doubts)
        return cls.__new__(cls)._adopt(native)

    def write(self, path: _files.PathLike) -> None:
        """Writes a file whose name ends in `.mps` or `.lp`, and perhaps then in `.gz` or `.bz2`."""
        content, doubts = self._native.write(_files.format_of(path, ["mps", "lp"]) == "lp")
        _files.save(path, content)
        _files.warn(path, doubts)

    def copy(self) -> Model:
        """A model of its own, which starts from the same basis."""
        return type(self).__new__(type(self))._adopt(self._native.copy())

    @property
    def name(self) -> str:
        return self._native.name

    @name.setter
    def name(self, name: str) -> None:
        self._native.name = name

    @property
    def sense(self) -> Sense:
        return "maximize" if self._native.is_maximized else "minimize"

    @sense.setter
    def sense(self, sense: Sense) -> None:
        self._native.is_maximized = _is_maximized(sense)

    @property
    def constant(self) -> float:
        return self._native.constant

    @constant.setter
    def constant(self, constant: float) -> None:
        self._native.constant = number("the constant", constant)

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rows, and of columns."""
        return self._native.size()

    @property
    def nonzero_count(self) -> int:
        return self._native.nonzero_count()

    @property
    def row_names(self) -> list[str]:
        return self._native.row_names()

    @row_names.setter
    def row_names(self, names: Iterable[str]) -> None:
        self._native.set_row_names(list(names))
        self._rows.forget()

    @property
    def column_names(self) -> list[str]:
        return self._native.column_names()

    @column_names.setter
    def column_names(self, names: Iterable[str]) -> None:
        self._native.set_column_names(list(names))
        self._columns.forget()

    @property
    def costs(self) -> Numbers:
        """A read-only copy, as the bounds are."""
        return read_only(self._native.costs())

    @property
    def row_lower(self) -> Numbers:
        return read_only(self._native.row_bounds())[0::2]

    @property
    def row_upper(self) -> Numbers:
        return read_only(self._native.row_bounds())[1::2]

    @property
    def column_lower(self) -> Numbers:
        return read_only(self._native.column_bounds())[0::2]

    @property
    def column_upper(self) -> Numbers:
        return read_only(self._native.column_bounds())[1::2]

    @property
    def matrix(self) -> Any:
        """A copy, as a `scipy.sparse.csc_array`. This needs SciPy."""
        from scipy.sparse import csc_array

        return csc_array(self._native.matrix()[::-1], shape=self.shape)

    def row_index(self, name: str) -> int:
        return self._rows.index(name)

    def column_index(self, name: str) -> int:
        return self._columns.index(name)

    def add_column(
        self,
        cost: float = 0.0,
        *,
        lower: float = 0.0,
        upper: float = inf,
        entries: Terms = (),
        name: str | None = None,
    ) -> int:
        """Adds a column with `entries` in some rows, such as `{0: 2.5}`, and returns its index."""
        index = self._native.size()[1]
        name = f"C{index + 1}" if name is None else name
        bounds = _pair(lower, upper)
        self._native.add_column(name, number("cost", cost), bounds, self._rows.terms(entries))
        self._columns.note_added(name, index)
        return index

    def add_row(
        self, terms: Terms, *, lower: float = -inf, upper: float = inf, name: str | None = None
    ) -> int:
        """Adds a row that bounds a sum, such as `{chairs: 5, tables: 20}`, and returns its index."""
        index = self._native.size()[0]
        name = f"R{index + 1}" if name is None else name
        self._native.add_row(name, _pair(lower, upper), self._columns.terms(terms))
        self._rows.note_added(name, index)
        return index

    def remove_rows(self, rows: Keys) -> None:
        """Each call takes a pass over the model, so remove many at once."""
        self._native.remove_rows(self._rows.indices(rows, self.shape[0]))
        self._rows.forget()

    def remove_columns(self, columns: Keys) -> None:
        """Removes them as if they were zero."""
        self._native.remove_columns(self._columns.indices(columns, self.shape[1]))
        self._columns.forget()

    def set_coefficient(self, row: Key, column: Key, value: float) -> None:
        """Changes one entry of the matrix. Zero removes it."""
        value = number("a coefficient", value)
        self._native.set_coefficient(self._rows.index(row), self._columns.index(column), value)

    def set_costs(self, columns: Keys, costs: ArrayLike) -> None:
        """`columns` is one, or a list, slice or mask of them. So it is for the bounds."""
        if isinstance(columns, _KEY) and isinstance(costs, _NUMBER):
            self._native.set_cost(self._columns.index(columns), number("a cost", costs))
        else:
            indices = self._columns.indices(columns, self.shape[1])
            self._native.set_costs(indices, vector("costs", costs, len(indices)))

    def set_column_bounds(self, columns: Keys, lower: ArrayLike, upper: ArrayLike) -> None:
        """Bounds that cross make the model infeasible."""
        if isinstance(columns, _KEY) and isinstance(lower, _NUMBER) and isinstance(upper, _NUMBER):
            index = self._columns.index(columns)
            self._native.set_column_bound(index, number("lower", lower), number("upper", upper))
        else:
            indices = self._columns.indices(columns, self.shape[1])
            self._native.set_column_bounds(indices, _bounds(lower, upper, len(indices)))

    def set_row_bounds(self, rows: Keys, lower: ArrayLike, upper: ArrayLike) -> None:
        if isinstance(rows, _KEY) and isinstance(lower, _NUMBER) and isinstance(upper, _NUMBER):
            index = self._rows.index(rows)
            self._native.set_row_bound(index, number("lower", lower), number("upper", upper))
        else:
            indices = self._rows.indices(rows, self.shape[0])
            self._native.set_row_bounds(indices, _bounds(lower, upper, len(indices)))

    @property
    def basis(self) -> Basis | None:
        """Where the next solve starts. With None it starts from nothing, and presolves."""
        codes = self._native.basis()
        return None if codes is None else Basis(*codes)

    @basis.setter
    def basis(self, basis: Basis | None) -> None:
        if basis is None:
            self._native.forget_basis()
        elif isinstance(basis, Basis):
            self._native.set_basis(basis.columns, basis.rows)
        else:
            raise TypeError(f"expected a Basis or None, not {type(basis).__name__}")

    def read_basis(self, source: _files.Source) -> None:
        """Sets `basis` from a file in MPS basis format."""
        with _files.opened(source) as (file, name):
            self._native.set_basis(*self._native.read_basis(file, name))

    def write_basis(self, path: _files.PathLike) -> None:
        codes = self._native.basis()
        if codes is None:
            raise ValueError("the model has no basis")
        _files.save(path, self._native.write_basis(*codes))

    def solve(
        self,
        *,
        log: bool | Stream | None = False,
        callback: Callable[[Progress], object] | None = None,
        **options: Unpack[Options],
    ) -> Solution:
        """Solves the model, without the GIL. The options hold for this solve alone.

        `log=True` prints the log, and a text stream receives it. `callback` is called many times a second,
        and stops the solve by returning True. What it raises comes through, as `KeyboardInterrupt` does.
        After any stop the next solve goes on from the basis reached.
        """
        if log is False and callback is None:
            return Solution(self._native.solve(settings(options), None))
        audience = Audience(log, callback)
        audience.note(f"etalu {_native.VERSION}: {self._description()}")
        solution = Solution(self._native.solve(settings(options), audience))
        audience.result(solution)
        return solution

    def write_solution(self, path: _files.PathLike) -> None:
        """Writes the last solution, as `.json`, `.csv` or `.sol`."""
        _files.save(path, self._native.write_solution(_files.format_of(path, ["json", "csv", "sol"])))

    def ranging(self, **options: Unpack[Options]) -> Ranging:
        """How far each cost and right-hand side can move while the last solve's basis stays optimal."""
        parts = self._native.ranging(settings(options))
        return Ranging(*(Ranges(*read_only(part).reshape(-1, 3).T) for part in parts))

    def conflict(self, **options: Unpack[Options]) -> Conflict:
        """After an infeasible solve, bounds that cannot all hold, and can without any one of them."""
        native, rows, columns, inequalities, is_irreducible = self._native.conflict(settings(options))
        return Conflict(Model.__new__(Model)._adopt(native), rows, columns, inequalities, is_irreducible)

    def verify(
        self,
        answer: Solution | _files.Source | None = None,
        *,
        values: ArrayLike | None = None,
        duals: ArrayLike | None = None,
        farkas: ArrayLike | None = None,
        ray: ArrayLike | None = None,
        **options: Unpack[Options],
    ) -> Verification:
        """Holds an answer to the check that every solve must pass: a `Solution`, a solution file, or arrays.

        `values` alone claim to be feasible, with `duals` optimal, and with `ray` unbounded. `farkas` claims
        that the model is infeasible.
        """
        evidence = {"optimal": duals, "infeasible": farkas, "unbounded": ray}
        claims = [claim for claim, given in evidence.items() if given is not None]
        has_arrays = values is not None or bool(claims)
        if len(claims) > 1 or has_arrays == (answer is not None):
            raise TypeError("give an answer, or values with duals, a ray or neither, or a Farkas vector")
        if answer is None:
            claim = claims[0] if claims else "feasible"
            return self._verify_numbers(claim, values, evidence.get(claim), options)
        if not isinstance(answer, Solution):
            with _files.opened(answer) as (file, name):
                return Verification(*self._native.verify_file(file, name, settings(options)))
        if hasattr(answer, "_native"):
            return Verification(*self._native.verify_solution(answer._native, settings(options)))
        return self._verify_unpickled(answer, options)

    def _verify_unpickled(self, answer: Solution, options: Options) -> Verification:
        if answer.crossed_bounds is not None:
            does_cross = (self.row_lower > self.row_upper).any() or (
                self.column_lower > self.column_upper
            ).any()
            flaw = None if does_cross else "no bounds cross"
            return Verification(bool(does_cross), None, flaw, flaw or "The bounds cross")
        evidence = {"optimal": answer.duals, "infeasible": answer.farkas, "unbounded": answer.ray}
        return self._verify_numbers(answer.status.value, answer.values, evidence.get(answer.status), options)

    def _verify_numbers(self, claim: str, values: object, evidence: object, options: Options) -> Verification:
        point = vector("values", () if values is None else values)
        proof = vector("the evidence", () if evidence is None else evidence)
        return Verification(*self._native.verify_numbers(claim, point, proof, settings(options)))

    def _description(self) -> str:
        rows, columns = self.shape
        return f"{self.sense}, {rows} rows, {columns} columns, {self.nonzero_count} nonzeros"

    def __repr__(self) -> str:
        return f"<etalu.Model{f' {self.name!r}' if self.name else ''}: {self._description()}>"

    def __copy__(self) -> Model:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Model:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        native = self._native
        return {
            "version": _PICKLE_VERSION,
            "objective": (native.is_maximized, native.costs(), native.constant),
            "matrix": native.matrix(),
            "bounds": (native.column_bounds(), native.row_bounds()),
            "names": (native.name, native.column_names(), native.row_names()),
            "decimals": native.decimals,
            "basis": self.basis,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _PICKLE_VERSION:
            raise ValueError("this model was pickled by a later version of etalu")
        is_maximized, costs, constant = state["objective"]
        matrix = native_arrays("csc", *state["matrix"])
        columns, rows = (_bounds(both[0::2], both[1::2], len(both) // 2) for both in state["bounds"])
        height = len(state["bounds"][1]) // 2
        self._adopt(_native.Model(is_maximized, vector("costs", costs), matrix, columns, rows, height))
        self.name, self.column_names, self.row_names = state["names"]
        self.constant, self._native.decimals, self.basis = constant, state["decimals"], state["basis"]


def _is_maximized(sense: str) -> bool:
    if sense not in ("minimize", "maximize"):
        raise ValueError(f"sense must be 'minimize' or 'maximize', not {sense!r}")
    return sense == "maximize"


def _pair(lower: object, upper: object) -> tuple[float, float]:
    return number("lower", lower), number("upper", upper)


def _bounds(lower: object, upper: object, count: int) -> tuple[Numbers | float, Numbers | float]:
    return side("lower", lower, count), side("upper", upper, count)
